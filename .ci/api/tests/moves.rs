//! The check, on two small crates that are documented before and after a change.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

const BASE: &str = "mod hidden { pub struct Point(pub f64); } pub use hidden::Point;";
const SHAPES: &str = "
    pub trait Meets<Q = f64> { fn meets(&self, other: &Q) -> bool; }
    impl Meets for Point { fn meets(&self, _: &f64) -> bool { true } }
    pub struct Ray<T = f64>(pub T);
    impl<T: Copy> Ray<T> { pub fn origin(&self) -> Point { Point(0.0) } }
    impl<T: Ord> Ray<T> { pub fn length(&self) {} }
    pub mod solids { pub fn volume(_: super::Ray) {} }";
const TREE: &str = "pub fn cast<E: Meets>(_: Ray, _: E) {}";

/// Documents the crates `base` and `tree`, and runs the check on them.
fn check(folder: &Path, flags: &[&str], [base, tree]: [&str; 2]) -> Output {
    for (name, source) in [("base", base), ("tree", tree)] {
        fs::write(folder.join(name).with_extension("rs"), source).unwrap();
    }
    let json = "-Z unstable-options --output-format json -o .";
    for (program, arguments) in [
        ("rustc", "base.rs --emit metadata".to_owned()),
        ("rustdoc", format!("base.rs {json}")),
        ("rustdoc", format!("tree.rs --extern base=libbase.rmeta {json}")),
    ] {
        let mut command = Command::new(program);
        command.args(["--edition", "2024", "--crate-type", "lib"]).args(arguments.split(' '));
        assert!(
            command.env("RUSTC_BOOTSTRAP", "1").current_dir(folder).status().unwrap().success()
        );
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_orthant-api"));
    command.args(flags).args(["listings", "base.json", "tree.json"]).current_dir(folder);
    command.output().unwrap()
}

/// The lines that are gone once the shapes, changed as given, have moved from `tree` to `base`.
fn gone_after_move(re_export: &str, (old, new): (&str, &str)) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("listings")).unwrap();
    let before = [BASE, &format!("use base::Point; {SHAPES} {TREE}")];
    assert!(check(folder.path(), &["--update"], before).status.success());
    assert!(check(folder.path(), &[], before).status.success());

    let base =
        format!("{BASE} pub mod shapes {{ use super::Point; {} }}", SHAPES.replace(old, new));
    let after = check(folder.path(), &[], [&base, &format!("{re_export} {TREE}")]);
    // The new paths are additions, which must be listed too.
    assert!(!after.status.success());
    let lines = String::from_utf8(after.stdout).unwrap();
    assert!(lines.contains("+ path base::shapes::Ray = "), "{lines}");
    lines.split_inclusive('\n').filter(|line| line.starts_with('-')).collect()
}

const ALL: &str = "pub use base::shapes::{Meets, Ray, solids};";
const UNCHANGED: (&str, &str) = ("", "");

#[test]
fn a_move_that_is_re_exported_is_no_break() {
    assert_eq!(gone_after_move(ALL, UNCHANGED), "");
    assert_eq!(gone_after_move("pub use base::shapes::*;", UNCHANGED), "");
}

#[test]
fn a_path_that_is_not_re_exported_is_gone() {
    let gone = gone_after_move("pub use base::shapes::{Meets, Ray};", UNCHANGED);
    assert!(gone.contains("- path tree::solids::volume") && !gone.contains("Meets"), "{gone}");
}

#[test]
fn a_change_to_what_has_moved_still_shows() {
    for (change, line) in [
        (("origin(&self)", "origin(self)"), "pub fn tree::Ray<T>::origin(&self) -> base::Point"),
        (("T: Ord", "T: Copy"), "pub fn tree::Ray<T>::length"),
        (("Q = f64> {", "Q = f64>: Sized {"), "pub trait tree::Meets"),
        (("Ray<T = f64>", "Ray<T = f32>"), "default tree::Ray<T = f64>"),
    ] {
        let gone = gone_after_move(ALL, change);
        assert!(gone.contains(line), "{gone}");
    }
}
