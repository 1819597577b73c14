//! Text stays text in the examples' pictures.

use crate::readers::picture::{self, Picture};
use crate::support::Folder;

const MARKUP: &str = "</text><script>&x;]]>\u{1}\u{b}\u{ffff}";

#[test]
fn a_caption_is_escaped() {
    let folder = Folder::new();
    let picture = Picture::new(picture::window([[0.0; 2]]), &format!("Åre {MARKUP}\0"));
    picture.save(&folder.path("out.svg"), &[]).unwrap();
    let escaped = format!("Åre &lt;/text&gt;&lt;script&gt;&amp;x;]]&gt;{}", "\u{fffd}".repeat(4));
    assert!(folder.read("out.svg").contains(&escaped));
}

#[test]
fn no_title_or_name_becomes_markup() {
    let name = if cfg!(unix) { "<script>&x;\u{1}" } else { "&x;" };
    let mesh = format!("{MARKUP}\n1 3\n1 0 0 1\n2 1 0 2\n3 0 1 3\n1 3 1 2 3\n");
    let feature = |kind: &str| {
        let geometry = format!(r#"{{"type": "{kind}", "coordinates": [[0, 0], [1, 1]]}}"#);
        let id = serde_json::to_string(MARKUP).unwrap();
        format!(r#"{{"type": "Feature", "id": {id}, "geometry": {geometry}}}"#)
    };
    let cases = [
        ("subdomain", mesh.clone(), Some("--circle=0,0,1")),
        ("remap", mesh, Some(name)),
        ("point_cloud", format!("{MARKUP}\n1 0\n0 0.5\n0 0\n"), None),
        ("refine", format!("o {MARKUP}\nv 0 0 0\nv 1 0 0\nv 0 1 1\nf 1 2 3\n"), Some("--level=0")),
        ("curves", format!("0 0 1 1 # {MARKUP}"), None),
        ("custom_shape", feature("MultiPoint"), None),
        ("intersections", feature("LineString"), None),
    ];
    for (example, contents, more) in cases {
        let folder = Folder::new().with(name, contents);
        folder.output_of(example, &[&[name, "--svg=out.svg"], more.as_slice()].concat());
        let picture = folder.read("out.svg");
        let faults = ["<script", "&x;", "]]>", "\u{1}", "\u{b}", "\u{ffff}"];
        assert!(!faults.iter().any(|fault| picture.contains(fault)), "{example}");
    }
}
