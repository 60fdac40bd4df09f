//! Gives each block of Rust in the guide the imports that the guide names once, at its top.

use std::{env, fs, io, path::Path};

const GUIDE: &str = "docs/guide.md";
const OPENING: &str = "```rust\n";
const IMPORTS: &str = "use bevy::prelude::*; use bevy_lightning::prelude::*; ";

fn main() -> io::Result<()> {
    let package = env::current_dir()?;
    let mut candidates = package.ancestors().map(|folder| folder.join(GUIDE));
    let path = candidates.find(|path| path.exists()).ok_or(io::ErrorKind::NotFound)?;
    println!("cargo::rerun-if-changed={}", path.display());
    let mut guide = fs::read_to_string(path)?.replace("\r\n", "\n");
    if env::var("CARGO_PKG_NAME").is_ok_and(|name| name.ends_with("_0_20")) {
        // bevy_ggrs has no release for Bevy 0.20.
        let parts = guide
            .split("```")
            .map(|part| if part.contains("use bevy_ggrs") { "text\n" } else { part });
        guide = parts.collect::<Vec<_>>().join("```");
    }
    let copy = Path::new(&env::var_os("OUT_DIR").unwrap_or_default()).join("guide.md");
    fs::write(copy, guide.replace(OPENING, &format!("{OPENING}{IMPORTS}")))
}
