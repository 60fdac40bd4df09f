//! Checks that the plugin's imports run one way, and come from the module that defines each item.

use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
};

type Module = Vec<String>;

fn source_folder() -> PathBuf {
    Path::new(&std::env::var("CARGO_MANIFEST_DIR").unwrap()).join("src")
}

/// The code of each module but `lib.rs`, with no comments and no unit tests.
fn read_modules(folder: &Path, parent: &[String], modules: &mut BTreeMap<Module, String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let module = if name == "mod" { parent.to_vec() } else { [parent, &[name]].concat() };
        if path.is_dir() {
            read_modules(&path, &module, modules);
        } else if path.extension().is_some_and(|extension| extension == "rs") && module != ["lib"] {
            let text = fs::read_to_string(&path).unwrap();
            let lines = text.lines().take_while(|line| *line != "#[cfg(test)]");
            let code: Vec<_> = lines.filter_map(|line| line.split("//").next()).collect();
            modules.insert(module, code.join("\n"));
        }
    }
}

/// Expands the path at the start of `text`, such as `a::{b, c::D}`, and returns the text after it.
fn expand<'a>(text: &'a str, mut prefix: Module, paths: &mut Vec<Module>) -> &'a str {
    if let Some(mut rest) = text.strip_prefix('{') {
        loop {
            rest = rest.trim_start_matches([' ', '\n', ',']);
            if let Some(after) = rest.strip_prefix('}') {
                return after;
            }
            rest = expand(rest, prefix.clone(), paths);
        }
    }
    let end = text.find(|next: char| !next.is_alphanumeric() && next != '_').unwrap();
    assert!(end > 0, "a glob or a renamed import hides what is used: {text:.60}");
    match &text[..end] {
        "super" => _ = prefix.pop(),
        "crate" => prefix.clear(),
        "self" => {}
        name => prefix.push(name.into()),
    }
    match text[end..].strip_prefix("::") {
        Some(rest) => expand(rest, prefix, paths),
        None => {
            paths.push(prefix);
            &text[end..]
        }
    }
}

fn paths_in(module: &Module, code: &str) -> Vec<Module> {
    let mut paths = Vec::new();
    for root in ["crate::", "super::", "self::"] {
        for (start, _) in code.match_indices(root) {
            expand(&code[start..], module.clone(), &mut paths);
        }
    }
    paths
}

/// The modules that each module imports from.
fn imports() -> BTreeMap<Module, Vec<Module>> {
    let mut modules = BTreeMap::new();
    read_modules(&source_folder(), &[], &mut modules);
    let imports_of = |(module, code): (&Module, &String)| {
        let paths = paths_in(module, code);
        let defining_module = |path: Module| {
            let length = (1..=path.len()).rfind(|length| modules.contains_key(&path[..*length]));
            path[..length.unwrap_or_else(|| panic!("{module:?} takes {path:?} from lib.rs"))].into()
        };
        (module.clone(), paths.into_iter().map(defining_module).collect())
    };
    modules.iter().map(imports_of).collect()
}

#[test]
fn a_folder_imports_only_from_those_above_it_in_lib_rs() {
    let lib = fs::read_to_string(source_folder().join("lib.rs")).unwrap();
    let order: Vec<_> =
        lib.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect();
    let rank = |module: &Module| order.iter().position(|name| *name == module[0]).unwrap();
    let imports = imports();
    assert!(imports.values().flatten().count() > 300);
    for (module, used) in &imports {
        let below: Vec<_> = used.iter().filter(|used| rank(used) > rank(module)).collect();
        assert!(below.is_empty(), "{module:?} imports from {below:?}");
    }
}

#[test]
fn no_files_import_from_one_another_in_a_cycle() {
    let mut left = imports();
    while let Some(leaf) = left
        .iter()
        .find(|(module, used)| used.iter().all(|it| it == *module || !left.contains_key(it)))
        .map(|(module, _)| module.clone())
    {
        left.remove(&leaf);
    }
    assert!(left.is_empty(), "these are in a cycle, or import from one: {:?}", left.keys());
}

#[test]
fn the_systems_of_the_built_in_effects_import_nothing_that_a_game_cannot() {
    let lib = fs::read_to_string(source_folder().join("lib.rs")).unwrap();
    let exported = paths_in(&Vec::new(), lib.split("pub mod internal").next().unwrap());
    let mut modules = BTreeMap::new();
    read_modules(&source_folder(), &[], &mut modules);
    let systems =
        ["storm/system", "chain/system", "chain/arrivals", "beam/system", "discharge/system"];
    for file in systems {
        let module: Module = format!("effects/{file}").split('/').map(Into::into).collect();
        let mut private = paths_in(&module, &modules[&module]);
        private.retain(|path| {
            !exported.contains(path) && !path.starts_with(&module[..2]) && path[0] != "util"
        });
        assert!(private.is_empty(), "{file} uses {private:?}");
    }
}
