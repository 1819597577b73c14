//! The examples' reader of OBJ files.

use crate::readers::obj;

const ROOF: &str = "v 1 1 1\nv 3 1 1\nv 3 2 2\nv 1 2 2\nf 1 2 3\nf 1 3 4\n";

#[test]
fn what_is_not_used_cannot_fail_a_file() {
    let triangles = |text: &str| Vec::from_iter(obj::parse(text.as_bytes()).unwrap().triangles());
    let forms = [
        ROOF.replace("3 2 2", "3 2 2 nan -nan(ind) 1.#QNAN"),
        ROOF.replace("3 2 2", "3 2 2 inf 1e999 0,5 None"),
        ROOF.replace("f ", "fo "),
        format!("{ROOF}v nan nan nan\nvn nan nan nan\nres 4 4\n"),
        format!("v 0 inf 0\n{}", ROOF.replace("1 2 3\nf 1 3 4", "2 3 4\nf -4 -2 -1")),
    ];
    for form in forms {
        assert_eq!(triangles(&form), triangles(ROOF), "{form}");
    }
}

#[test]
fn what_would_change_the_surface_is_refused() {
    let cases = [
        ("3 1 1\n", "3 1 1 ", "line 2: a second statement"),
        ("3 1 1\n", "3 1 1 0 0 1", "line 2: a second statement"),
        ("3 1 1\n", "3 nan 1 0 0 1\n", "line 2: \"nan\" is not a number"),
        ("f 1 3 4", "bzp 1 2 3 4", "line 6: free-form surfaces are not supported"),
    ];
    for (from, to, words) in cases {
        let error = obj::parse(ROOF.replace(from, to).as_bytes()).err().unwrap();
        assert!(format!("{error:#}").starts_with(words), "{error:#}");
    }
}
