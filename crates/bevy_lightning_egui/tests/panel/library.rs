//! The cards of built-ins and files.

use crate::*;

#[test]
fn each_card_gets_a_thumbnail_of_its_own_and_the_game_gets_no_entities() {
    let mut panel = Panel::new();
    panel.click("Library");
    (0..10).for_each(|_| panel.settle());
    let textures = panel.harness.ctx.tex_manager();
    let names =
        Vec::from_iter(textures.read().allocated().map(|(_, texture)| texture.name.clone()));
    let built_ins = LightningEffect::builtins()
        .map(|(name, _)| name)
        .chain(LightningStyle::builtins().map(|(name, _)| name));
    assert_eq!(
        Vec::from_iter(built_ins.filter(|name| !names.iter().any(|it| it == name))),
        [""; 0]
    );
    assert_eq!(panel.count::<Lightning>(), 1);
}

#[test]
fn the_games_files_are_listed_and_an_edit_changes_the_asset_that_it_casts() {
    let mut panel = Panel::new();
    fs::create_dir(panel.path("spells")).unwrap();
    fs::write(
        panel.path("spells/zap.effect.ron"),
        r#"(layers: [(name: "bolt", play: Strike(), hits: true)])"#,
    )
    .unwrap();
    fs::write(panel.path("broken.effect.ron"), "(layres: [])").unwrap();
    let handle = panel.load::<LightningEffect>("spells/zap.effect.ron");
    panel.click_all(&["Library", "broken.effect.ron"]);
    assert!(panel.shows_text("layres"));

    panel.click("spells/zap.effect.ron");
    panel.drag_to_end("Core width");
    let in_game =
        panel.world().resource::<Assets<LightningEffect>>().get(&handle).unwrap().layers[0].clone();
    assert_eq!((in_game.style.look.core_width, in_game.hits), (40.0, true));
    panel.click("Save");
    assert_eq!(
        LightningEffect::from_ron(fs::read(panel.path("spells/zap.effect.ron")).unwrap())
            .unwrap()
            .layers,
        [in_game]
    );
}

#[test]
fn a_style_goes_to_the_selected_layer_and_can_become_an_effect() {
    let mut panel = Panel::new();
    panel.click_all(&["Library", "tesla: a built-in style", "Make an effect"]);
    assert_eq!(panel.effect().layers[0].style, LightningStyle::tesla());
    panel.click_all(&["Library", "ink: a built-in style"]);
    assert_eq!(
        (&panel.effect().layers[0].style, panel.style()),
        (&LightningStyle::ink(), LightningStyle::tesla())
    );
}
