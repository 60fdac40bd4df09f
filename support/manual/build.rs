//! Turns the pages in `docs/` into doc tests. Each block of Rust gets the two imports that the pages leave out.

use std::{env, fmt::Write, fs, io, path::Path};

const OPENING: &str = "```rust\n";
const IMPORTS: &str = "use bevy::prelude::*; use bevy_lightning::prelude::*; ";
/// Its blocks are parts of one program. `tests/tutorial.rs` compares them with the example that CI builds.
const TUTORIAL: &str = "tutorial";

fn main() -> io::Result<()> {
    let package = env::current_dir()?;
    let mut candidates = package.ancestors().map(|folder| folder.join("docs"));
    let docs = candidates.find(|path| path.exists()).ok_or(io::ErrorKind::NotFound)?;
    println!("cargo::rerun-if-changed={}", docs.display());
    let mut modules = String::new();
    for entry in fs::read_dir(docs)? {
        let path = entry?.path();
        let name = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".md"));
        if let Some(name) = name.filter(|name| *name != TUTORIAL) {
            let page = with_imports(&fs::read_to_string(&path)?);
            _ = writeln!(modules, "#[doc = {page:?}] mod {name} {{}}");
        }
    }
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap_or_default()).join("pages.rs"), modules)
}

fn with_imports(page: &str) -> String {
    let mut page = page.replace("\r\n", "\n");
    if env::var("CARGO_PKG_NAME").is_ok_and(|name| name.ends_with("_0_20")) {
        // bevy_ggrs has no release for Bevy 0.20.
        let parts = page
            .split("```")
            .map(|part| if part.contains("use bevy_ggrs") { "text\n" } else { part });
        page = parts.collect::<Vec<_>>().join("```");
    }
    page.replace(OPENING, &format!("{OPENING}{IMPORTS}"))
}
