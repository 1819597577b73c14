//! The files of subdomains, and what a refused write leaves behind.

use std::fs;
use std::num::NonZeroU32;
use std::path::Path;

use orthant_mesh::fort14::WarningKind;
use orthant_mesh::{ErrorKind, Mesh, MeshIndex, Selection, Subdomain, fort14, write_subdomains};
use tempfile::TempDir;

use crate::fort14_forms::{BAY, written};

const INTERVAL: NonZeroU32 = NonZeroU32::new(60).unwrap();

/// Three triangles in a row, with labels that are not positions.
const STRIP: &str = "strip\n3 5\n50 0 0 1\n40 1 1 2\n30 2 0 3\n20 3 1 4\n10 4 0 5\n\
                     7 3 50 30 40\n8 3 30 20 40\n9 3 30 10 20\n";

fn strip_on_disk() -> (TempDir, Mesh) {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("fort.14"), STRIP).unwrap();
    let mesh = fort14::read(folder.path().join("fort.14")).unwrap().0;
    (folder, mesh)
}

fn one_element(mesh: &Mesh, id: u32) -> Subdomain<'_> {
    MeshIndex::new(mesh).extract(&Selection::from_iter([id])).unwrap()
}

fn count_files(folder: &Path) -> usize {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.map(|path| if path.is_dir() { count_files(&path) } else { 1 }).sum()
}

#[test]
fn several_subdomains_share_one_list_of_nodes_to_record() {
    let (folder, mesh) = strip_on_disk();
    let (west, east, at) =
        (one_element(&mesh, 0), one_element(&mesh, 2), |name| folder.path().join(name));
    write_subdomains([(&west, at("west")), (&east, at("far/east"))], folder.path(), INTERVAL)
        .unwrap();

    let read = |name| fs::read_to_string(at(name)).unwrap();
    assert_eq!(read("fort.015"), "1\n60\n0\n3\n3\n2\n4\n");
    assert_eq!(read("west/fort.015"), "0\n0\n1\n");
    assert_eq!(read("far/east/py.140").split_once('\n').unwrap().1, "1 30\n2 20\n3 10\n");
    assert_eq!(read("far/east/py.141").split_once('\n').unwrap().1, "1 9\n");
    assert_eq!(fort14::read(at("west/fort.14")).unwrap(), (west.into_mesh(), vec![]));
    assert_eq!((read("fort.14").as_str(), count_files(folder.path())), (STRIP, 10));
    let permissions = |name| fs::metadata(at(name)).unwrap().permissions();
    assert_eq!(permissions("west/fort.14"), permissions("fort.14"));
}

#[test]
fn nodes_are_recorded_by_position_and_mapped_by_label_even_from_zero() {
    let text = "square\n2 4\n3 0 0 1\n2 1 0 1\n0 1 1 1\n1 0 1 1\n1 3 3 2 0\n0 3 3 0 1\n\
                0\n0\n1\n2\n2 20\n0\n1\n";
    let (mesh, warnings) = fort14::parse(text).unwrap();
    assert_eq!((mesh.node_id(0), mesh.element_label(1), warnings), (Some(2), Some(0), vec![]));
    assert_eq!(fort14::parse(written(&mesh)).unwrap().0, mesh);

    let (part, folder) = (one_element(&mesh, 1), TempDir::new().unwrap());
    write_subdomains([(&part, folder.path().join("part"))], &folder, INTERVAL).unwrap();
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(read("fort.015"), "1\n60\n0\n2\n1\n3\n");
    assert_eq!(read("part/py.140").split_once('\n').unwrap().1, "1 3\n2 0\n3 1\n");
    assert_eq!(read("part/py.141").split_once('\n').unwrap().1, "1 0\n");
    assert!(read("part/fort.14").ends_with("\n2 20\n2\n3\n"));
}

#[test]
fn a_subdomain_warns_of_its_own_quadrilaterals_by_line() {
    let mesh = fort14::parse(BAY).unwrap().0;
    assert_eq!(one_element(&mesh, 1).warnings(), []);

    let part = one_element(&mesh, 0);
    let [warning] = &part.warnings()[..] else { panic!("{:?}", part.warnings()) };
    assert_eq!((warning.kind(), warning.count()), (WarningKind::Quadrilateral, 1));
    let text = String::from_utf8(written(part.mesh())).unwrap();
    assert_eq!(text.lines().nth(warning.line() - 1), Some("1 4 1 2 3 4"));
}

#[test]
fn the_input_is_never_overwritten() {
    let (folder, mesh) = strip_on_disk();
    let (part, at) = (one_element(&mesh, 0), |name| folder.path().join(name));
    let refusals = [
        write_subdomains([(&part, at("first")), (&part, at("new/.."))], at("full"), INTERVAL),
        fort14::write(&mesh, at("./fort.14")),
        fort14::write(part.mesh(), at("fort.14")),
    ];
    assert_eq!(
        refusals.map(|outcome| outcome.unwrap_err().kind()),
        [ErrorKind::WouldOverwriteInput; 3]
    );
    assert_eq!(
        (fs::read_to_string(at("fort.14")).unwrap().as_str(), count_files(folder.path())),
        (STRIP, 1)
    );
}

#[test]
#[cfg(unix)]
fn links_do_not_lead_a_write_to_the_input() {
    let (folder, mesh) = strip_on_disk();
    let (part, at) = (one_element(&mesh, 0), |name| folder.path().join(name));
    std::os::unix::fs::symlink(at("fort.14"), at("soft.14")).unwrap();
    fs::hard_link(at("fort.14"), at("hard.14")).unwrap();
    assert_eq!(
        fort14::write(part.mesh(), at("soft.14")).unwrap_err().kind(),
        ErrorKind::WouldOverwriteInput
    );
    fort14::write(part.mesh(), at("hard.14")).unwrap();
    std::os::unix::fs::symlink(folder.path(), at("loop")).unwrap();
    assert!(fort14::write(part.mesh(), at("loop")).is_err() && at("loop").is_symlink());
    assert_eq!(fs::read_to_string(at("fort.14")).unwrap(), STRIP);
}

#[test]
fn a_refused_write_leaves_no_file() {
    let (folder, mesh) = strip_on_disk();
    let (other_mesh, at) = (mesh.clone(), |name| folder.path().join(name));
    let (part, stranger) = (one_element(&mesh, 0), one_element(&other_mesh, 0));
    fs::create_dir_all(at("blocked/py.141")).unwrap();
    let cases = [
        (vec![(&part, at("blocked"))], "py.141: cannot write: a folder or a device is in the way"),
        (vec![(&part, at("a")), (&part, at("fort.14/b"))], "cannot make the folder"),
        (vec![(&part, at("a")), (&part, at("./a"))], "give each domain a folder of its own"),
        (vec![(&part, at("full"))], "give each domain a folder of its own"),
        (
            vec![(&part, at("a")), (&stranger, at("b"))],
            "subdomains 0 and 1 are of different meshes",
        ),
        (vec![], "there is no subdomain to write"),
    ];
    for (subdomains, words) in cases {
        let message = write_subdomains(subdomains, at("full"), INTERVAL).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
        assert_eq!(count_files(folder.path()), 1);
    }
}
