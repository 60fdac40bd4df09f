//! Gives each block of Rust in the guide the imports that the guide names once, at its top.

use std::{env, fs, io, path::Path};

const GUIDE: &str = "../../docs/guide.md";
const OPENING: &str = "```rust\n";
const IMPORTS: &str = "use bevy::prelude::*; use bevy_lightning::prelude::*; ";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed={GUIDE}");
    let guide = fs::read_to_string(GUIDE)?.replace("\r\n", "\n");
    let copy = Path::new(&env::var_os("OUT_DIR").unwrap_or_default()).join("guide.md");
    fs::write(copy, guide.replace(OPENING, &format!("{OPENING}{IMPORTS}")))
}
