//! Saved scenes name our types, so a type's path must not change when its file moves.

use super::{saved_34aa277::rendered_game, saved_f73d41a::reflected_names, *};

#[test]
fn a_new_reflected_type_has_the_path_of_its_crate_or_of_a_public_module() {
    let released = read("34aa277", "reflected.txt");
    let names = reflected_names(&rendered_game());
    let is_new_type =
        |name: &&String| !name.contains(' ') && !released.lines().any(|it| it == *name);
    let mut new: Vec<&String> = names.iter().filter(is_new_type).collect();
    assert!(new.len() > 25);
    new.retain(|path| {
        let (module, _) = path.split('<').next().unwrap().rsplit_once("::").unwrap();
        module.contains("::") && module != "bevy_lightning::effect"
    });
    assert!(new.is_empty(), "these need a `type_path`: {new:#?}");
}
