//! A file that is cut, altered, newer or of something else is refused, and the error says which.

use orthant::*;

use crate::formats::{FORMATS, Format};
use crate::samples::{self, Sample};

/// Only an index has a version and a checksum.
fn indexes() -> impl Iterator<Item = Sample> {
    samples::all().into_iter().filter(|sample| sample.name != "primitives")
}

fn edited(sample: &Sample, old: &str, new: &str) -> String {
    let text = String::from_utf8((sample.save)(Format::Json)).unwrap();
    (sample.load)(Format::Json, text.replacen(old, new, 1).as_bytes()).unwrap_err()
}

#[test]
fn a_file_that_is_cut_anywhere_is_refused() {
    for (sample, format) in samples::all().iter().flat_map(|it| FORMATS.map(|format| (it, format)))
    {
        let file = (sample.save)(format);
        for len in 0..file.len() {
            let error = (sample.load)(format, &file[..len]).unwrap_err();
            let says_so = ["EOF", "Hit the end", "failed to fill", "end of file"]
                .map(|words| error.contains(words));
            // A checksum that has lost digits is read before its end is missed.
            assert!(says_so.contains(&true) || error.contains("altered"), "{error}");
        }
    }
}

#[test]
fn no_flipped_bit_changes_what_is_loaded() {
    for sample in indexes() {
        for format in FORMATS {
            let file = (sample.save)(format);
            let mut refused = 0;
            for bit in 0..8 * file.len() {
                let mut altered = file.clone();
                altered[bit / 8] ^= 1 << (bit % 8);
                match (sample.load)(format, &altered) {
                    // Such as the sign of a zero, or a last digit that rounds away.
                    Ok((answers, _)) => {
                        assert_eq!(answers, sample.answers, "{}, bit {bit}", sample.name)
                    }
                    Err(_) => refused += 1,
                }
            }
            assert!(refused > 7 * file.len(), "{}: {refused} in {format:?}", sample.name);
        }
    }
}

#[test]
fn a_newer_file_is_refused_for_its_version_whatever_follows() {
    let said = "format version 3 is newer than this Orthant, which reads up to version 2";
    for sample in indexes() {
        let error = edited(&sample, r#""format_version":"#, r#""format_version":3,"novel":"#);
        assert!(error.starts_with(said), "{error}");
    }
    let error =
        Format::MessagePack.load::<Surface>(&Format::MessagePack.save(&(3, 3.5))).unwrap_err();
    assert_eq!(error, said);
}

#[test]
fn each_fault_of_a_json_file_is_named() {
    let sample = &samples::all()[0];
    for (old, new, said) in [
        (":3,", ":4,", "the saved PackedQuadtree<f32, 2> has been altered"),
        ("[0.0,0.0],", "", "has been altered"),
        ("[0.0,0.0]", "[0.0,1e-30]", "has been altered"),
        ("[0.0,0.0]", "[0.0]", "expected 2 coordinates"),
        ("[0.0,0.0]", "[0.0,null]", "invalid type: null"),
        ("f32", "f64", "the saved index is a PackedQuadtree<f64, 2>, not a PackedQuadtree<f32, 2>"),
        (r#""format_version":1,"#, "", "missing field `format_version`"),
        (":1,", ":0,", "there is no format version 0"),
        (":1,", r#":1,"format_version":1,"#, "duplicate field `format_version`"),
        ("bucket_size", "bucket", "unknown field `bucket`"),
        ("parts_crc32", "crc", "unknown field `crc`"),
    ] {
        let error = edited(sample, old, new);
        assert!(error.contains(said), "{error}");
    }
}

#[test]
fn the_setting_of_version_2_cannot_be_lost_changed_or_added() {
    let samples = samples::all();
    let mixed = samples.iter().find(|sample| sample.version == 2).unwrap();
    for (sample, old, new, said) in [
        (mixed, r#","mixed_units":true"#, "", "missing field `mixed_units`"),
        (mixed, "true", "false", "has been altered"),
        (mixed, "true", r#"true,"mixed_units":true"#, "duplicate field `mixed_units`"),
        (mixed, ":2,", ":1,", "format version 1 has no field `mixed_units`"),
        (&samples[0], ":1,", ":2,", "missing field `mixed_units`"),
        (&samples[0], ":1,", r#":2,"mixed_units":true,"#, "has been altered"),
    ] {
        let error = edited(sample, old, new);
        assert!(error.contains(said), "{error}");
    }
}

#[test]
fn a_binary_file_of_another_index_is_named() {
    let file = Format::MessagePack.save(&PackedQuadtree::<f32>::default());
    let error = Format::MessagePack.load::<Quadtree<u8>>(&file).unwrap_err();
    assert_eq!(error, "the saved index is a PackedQuadtree<f32, 2>, not a Quadtree<f64, 2>");
}

#[test]
fn a_tree_of_boxes_does_not_load_as_one_of_segments() {
    let file =
        Format::MessagePack.save(&LazySkdTree::new([Aabb::new([0.0; 2], [1.0; 2])]).unwrap());
    let error =
        Format::MessagePack.load::<LazySkdTree<Segment<f64, 2>, f64, 2>>(&file).unwrap_err();
    assert!(error.contains("or is of other shapes"), "{error}");
}
