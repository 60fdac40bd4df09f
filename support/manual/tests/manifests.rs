//! The manifests for Bevy 0.19 and 0.20 agree, and a checkout needs nothing that Windows lacks.

use std::{
    collections::BTreeSet,
    fs,
    path::{Path, PathBuf},
};

use toml::{Table, Value};

/// Settings that may differ, by the end of their key: names, paths, and what only crates.io shows.
const OWN_SETTINGS: [&str; 14] = [
    "package.name",
    "package.build",
    "package.publish",
    "package.keywords",
    "package.categories",
    "package.readme",
    "package.include",
    "docs.rs.all-features",
    "workspace.members",
    "workspace.default-members",
    "workspace.exclude",
    "workspace.package.rust-version",
    ".package",
    ".path",
];
/// The crates whose version goes with Bevy's.
const VERSIONED: [&str; 10] = [
    "avian2d",
    "bevy",
    "bevy_egui",
    "bevy_light_2d",
    "bevy_picking",
    "bevy_reflect",
    "bevy_ui",
    "glam",
    "naga",
    "wgpu",
];
/// The crates that have no release for Bevy 0.20, or that only the benchmark uses.
const ONLY_ON_0_19: [&str; 3] = ["bevy_ggrs", "bevy_prototype_lyon", "polyanya"];

fn root() -> PathBuf {
    Path::new(&std::env::var("CARGO_MANIFEST_DIR").unwrap()).join("../..")
}

fn manifest(folder: &Path) -> Table {
    let path = folder.join("Cargo.toml");
    fs::read_to_string(&path).unwrap_or_else(|_| panic!("there is no {path:?}")).parse().unwrap()
}

/// The folders in `folder`, or its other entries.
fn entries(folder: &Path, are_folders: bool) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.is_dir() == are_folders).collect()
}

/// Each package's folder for Bevy 0.19, and its folder for 0.20.
fn packages() -> Vec<(PathBuf, PathBuf)> {
    let second = root().join("crates/bevy_0_20");
    let folders = ["crates", "support"].map(|name| entries(&root().join(name), true)).concat();
    // `unpack` belongs to the site, which is built only for Bevy 0.19.
    let is_on_both = |folder: &PathBuf| *folder != second && !folder.ends_with("unpack");
    let pair = |first: PathBuf| (first.clone(), second.join(first.file_name().unwrap()));
    let pairs = folders.into_iter().filter(is_on_both).map(pair);
    pairs.chain([(root(), second.join("examples"))]).collect()
}

/// Adds a line such as `features.sound = "alloc"` for each setting, and for each item of a list.
fn flatten(key: &str, value: &Value, lines: &mut BTreeSet<String>) {
    let parts: Vec<&str> = key.split('.').collect();
    let is_a_version = matches!(parts[..], ["workspace", "dependencies", name] | ["workspace", "dependencies", name, "version"] if VERSIONED.contains(&name));
    if OWN_SETTINGS.iter().any(|end| key.ends_with(end)) && !value.is_table()
        || is_a_version && value.is_str()
        || parts.iter().any(|part| ONLY_ON_0_19.contains(part))
    {
        return;
    }
    match value {
        Value::Table(table) => {
            for (name, value) in table {
                flatten(&format!("{key}.{}", name.replace("_0_20", "")), value, lines);
            }
        }
        Value::Array(items) if !items.is_empty() => {
            items.iter().for_each(|item| flatten(key, item, lines))
        }
        Value::String(text) => _ = lines.insert(format!("{key} = {text}")),
        other => _ = lines.insert(format!("{key} = {other:?}")),
    }
}

/// The settings under `sections` that only one of two manifests has.
fn differences(first: &Path, second: &Path, sections: &[&str]) -> Vec<String> {
    let [first, second] = [first, second].map(|folder| {
        let (manifest, mut lines) = (manifest(folder), BTreeSet::new());
        for (key, value) in manifest.iter().filter(|(key, _)| sections.contains(&key.as_str())) {
            flatten(key, value, &mut lines);
        }
        lines
    });
    assert!(first.len() > 3);
    let only_first = first.difference(&second).map(|line| format!("0.19 has {line}"));
    only_first.chain(second.difference(&first).map(|line| format!("0.20 has {line}"))).collect()
}

#[test]
fn the_workspaces_have_the_same_dependencies_lints_and_profiles() {
    let mut found =
        differences(&root(), &root().join("crates/bevy_0_20"), &["workspace", "profile"]);
    // The site is built only for Bevy 0.19.
    found.retain(|line| !line.starts_with("0.19 has profile.web."));
    assert_eq!(found, ["0.20 has workspace.dependencies.glam.features = i32"]);
}

#[test]
fn each_package_has_the_same_features_and_dependencies() {
    let sections = ["package", "features", "dependencies", "dev-dependencies", "target", "lints"];
    let mut found = Vec::new();
    for (first, second) in packages() {
        let name = second.file_name().unwrap().display();
        let lines = differences(&first, &second, &sections);
        found.extend(lines.iter().map(|line| format!("{name}: {line}")));
    }
    found.retain(|line| {
        !line.starts_with("examples: 0.19 has target.cfg(target_arch = \"wasm32\")")
    });
    found.sort();
    assert_eq!(
        found,
        [
            "bevy_lightning: 0.20 has dependencies.bevy.features = bevy_curve",
            "bevy_lightning: 0.20 has dependencies.bevy.features = bevy_sprite_render",
            // Only the demo uses it.
            "examples: 0.19 has dev-dependencies.bevy_gilrs = 0.19.0",
            "released: 0.20 has dev-dependencies.lyon_tessellation.workspace = Boolean(true)",
        ]
    );
}

#[test]
fn bevy_0_20_has_every_test_and_example_that_it_can_run() {
    let mut missing = Vec::new();
    for (first, second) in packages() {
        let manifest = manifest(&second);
        for (folder, section) in [("tests", "test"), ("examples", "example")] {
            let listed = manifest.get(section).and_then(Value::as_array).into_iter().flatten();
            let listed: Vec<&str> = listed.map(|target| target["name"].as_str().unwrap()).collect();
            let mut targets = entries(&first.join(folder), true);
            targets.retain(|target| target.join("main.rs").exists());
            targets.extend(entries(&first.join(folder), false));
            let names = targets.iter().map(|target| target.file_stem().unwrap().to_str().unwrap());
            missing.extend(names.filter(|name| !listed.contains(name)).map(str::to_owned));
        }
    }
    missing.sort();
    // These need bevy_prototype_lyon, or only read the repository's text.
    assert_eq!(
        missing,
        [
            "curves",
            "layers",
            "links",
            "manifests",
            "paths",
            "reel",
            "spaceship",
            "storm",
            "tutorial"
        ]
    );
}

#[test]
fn each_published_crate_has_a_copy_of_the_licences_and_pins_the_others() {
    let workspace = &manifest(&root())["workspace"];
    let exact = format!("={}", workspace["package"]["version"].as_str().unwrap());
    let mut published = packages();
    published.retain(|(folder, _)| manifest(folder)["package"].get("publish").is_none());
    assert_eq!(published.len(), 5);
    for (folder, _) in published {
        let name = folder.file_name().unwrap().to_str().unwrap();
        assert_eq!(workspace["dependencies"][name]["version"].as_str(), Some(&*exact));
        for licence in ["LICENSE-APACHE", "LICENSE-MIT"] {
            let [copy, original] = [&folder, &root()].map(|it| fs::read(it.join(licence)).unwrap());
            assert!(copy == original, "{name}/{licence}");
        }
    }
}

/// Git on Windows checks a symbolic link out as a text file.
#[test]
fn no_file_is_a_symbolic_link() {
    let (mut folders, mut files) = (vec![root()], 0);
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
            if [".git", "out", "target"].iter().any(|ignored| entry.file_name() == *ignored) {
                continue;
            }
            let kind = entry.file_type().unwrap();
            assert!(!kind.is_symlink(), "{:?}", entry.path());
            folders.extend(kind.is_dir().then(|| entry.path()));
            files += 1;
        }
    }
    assert!(files > 500);
}
