//! Gives each block of Rust in the guide's pages the imports that its page names once, at its top.

use std::{env, fs, io, path::Path};

const OPENING: &str = "```rust\n";
const IMPORTS: &str = "use bevy::prelude::*; use bevy_lightning::prelude::*; ";
const PAGES: [&str; 3] = ["art.md", "guide.md", "weapons.md"];

fn main() -> io::Result<()> {
    PAGES.into_iter().try_for_each(copy_page)
}

fn copy_page(name: &str) -> io::Result<()> {
    let package = env::current_dir()?;
    let mut candidates = package.ancestors().map(|folder| folder.join("docs").join(name));
    let path = candidates.find(|path| path.exists()).ok_or(io::ErrorKind::NotFound)?;
    println!("cargo::rerun-if-changed={}", path.display());
    let mut page = fs::read_to_string(path)?.replace("\r\n", "\n");
    if env::var("CARGO_PKG_NAME").is_ok_and(|name| name.ends_with("_0_20")) {
        // bevy_ggrs has no release for Bevy 0.20.
        let parts = page
            .split("```")
            .map(|part| if part.contains("use bevy_ggrs") { "text\n" } else { part });
        page = parts.collect::<Vec<_>>().join("```");
    }
    let copy = Path::new(&env::var_os("OUT_DIR").unwrap_or_default()).join(name);
    fs::write(copy, page.replace(OPENING, &format!("{OPENING}{IMPORTS}")))
}
