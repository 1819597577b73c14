//! Compares the public API of several crates with their listings, or rewrites those.
//!
//! The crates are taken as one, so an item may move among them if its old path still leads to it.

mod defaults;
mod listing;
mod paths;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use listing::Listing;
use paths::Paths;
use rustdoc_types::Crate;

const USAGE: &str = "usage: orthant-api [--update] LISTINGS_FOLDER CRATE.json...";

fn main() -> Result<()> {
    let mut arguments = std::env::args_os().skip(1).map(PathBuf::from).peekable();
    let is_update = arguments.next_if(|first| first == "--update").is_some();
    let (folder, files) = (arguments.next().context(USAGE)?, Vec::from_iter(arguments));
    ensure!(!files.is_empty(), USAGE);

    let mut listed = Listing::default();
    for entry in fs::read_dir(&folder).with_context(|| folder.display().to_string())? {
        listed.merge(Listing::parse(&fs::read_to_string(entry?.path())?));
    }
    let crates: Vec<Crate> = files.iter().map(|file| read(file)).collect::<Result<_>>()?;
    let paths = Paths::new(&crates, &listed.canonical_paths());

    let mut current = Listing::default();
    for (file, documented) in files.iter().zip(&crates) {
        let listing = Listing::of(file, documented, &paths)?;
        if is_update {
            let name = Path::new(paths::crate_name(documented)).with_extension("txt");
            fs::write(folder.join(name), listing.to_string())?;
        }
        current.merge(listing);
    }
    let (gone, added) = (listed.without(&current), current.without(&listed));
    for (sign, lines) in [('-', &gone), ('+', &added)] {
        lines.to_string().lines().for_each(|line| println!("{sign} {line}"));
    }
    ensure!(
        is_update || (gone.is_empty() && added.is_empty()),
        "the public API differs from its listings. A line that is gone may break users' programs. \
         If all of it is meant, run this again with --update."
    );
    Ok(())
}

fn read(file: &Path) -> Result<Crate> {
    let parse = || -> Result<Crate> { Ok(serde_json::from_slice(&fs::read(file)?)?) };
    parse().with_context(|| format!("{}: does `rustdoc-types` suit this rustdoc?", file.display()))
}
