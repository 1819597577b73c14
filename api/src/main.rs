//! Prints the public items in a file of rustdoc's JSON, one to a line.

mod defaults;

use anyhow::Context;

/// Auto traits that a stable compiler lets no program name.
const UNSTABLE_TRAITS: [&str; 2] = ["core::marker::Freeze", "core::marker::UnsafeUnpin"];

fn main() -> anyhow::Result<()> {
    let path = std::env::args().nth(1).context("usage: orthant-api CRATE.json")?;
    let api = public_api::Builder::from_rustdoc_json(&path).omit_blanket_impls(true).build();
    let api = api.with_context(|| format!("{path}: does `public-api` suit this rustdoc?"))?;
    for item in api.items().map(ToString::to_string) {
        if !UNSTABLE_TRAITS.iter().any(|name| item.contains(name)) {
            println!("{item}");
        }
    }
    let documented = serde_json::from_slice(&std::fs::read(&path)?)?;
    defaults::lines(&documented).iter().for_each(|line| println!("{line}"));
    Ok(())
}
