//! Files of each format version, which every later release must load. Never change those in
//! `version_1/` and `version_2/`.

use std::fs;
use std::path::PathBuf;

use crate::formats::Format;
use crate::samples::{self, Sample};

const ENDINGS: [(Format, &str); 2] = [(Format::Json, "json"), (Format::Postcard, "postcard")];

fn file(sample: &Sample, ending: &str) -> Vec<u8> {
    let folder = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/saving");
    fs::read(folder.join(format!("version_{}/{}.{ending}", sample.version, sample.name))).unwrap()
}

#[test]
fn they_load_and_give_the_answers_that_they_gave() {
    for sample in samples::all() {
        let answers: serde_json::Value = Format::Json.load(&file(&sample, "answers.json")).unwrap();
        for (format, ending) in ENDINGS {
            let (found, _) = (sample.load)(format, &file(&sample, ending)).unwrap();
            assert_eq!(found, answers, "{}.{ending}", sample.name);
        }
    }
}

/// So an index without `mixed_units` stays readable by the first release, and one with it keeps it.
#[test]
fn they_are_saved_again_byte_for_byte() {
    for (sample, (format, ending)) in
        samples::all().iter().flat_map(|it| ENDINGS.map(|to| (it, to)))
    {
        let old = file(sample, ending);
        assert!((sample.load)(format, &old).unwrap().1 == old, "{}.{ending}", sample.name);
    }
}
