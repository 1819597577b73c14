//! Keeps the README's table, and the list of pages whose snippets are tested, in step with `docs/`.

use std::fs;
use std::path::Path;

#[test]
fn every_page_is_linked_from_the_readme_and_has_its_snippets_tested() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let read = |path| fs::read_to_string(root.join(path)).unwrap();
    let (readme, tested) = (read("README.md"), read("docs/snippets.rs"));

    let names = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().file_name());
    let names = names.map(|name| name.display().to_string());
    let pages: Vec<String> = names.filter(|name| name.ends_with(".md")).collect();
    assert!(!pages.is_empty());
    for page in pages {
        assert!(readme.contains(&format!("(docs/{page})")), "the README does not link to {page}");
        assert!(tested.contains(&format!("\"{page}\"")), "snippets.rs does not include {page}");
    }
}
