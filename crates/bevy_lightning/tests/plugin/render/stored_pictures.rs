//! Each built-in style looks as it does in `tests/pictures`.

use offscreen::Thumbnail;

use super::*;

/// Draws a beam, and below it a strike soon after its hit, on a background that shows dark ink too.
fn draw(stage: &mut Stage, style: &LightningStyle) -> Thumbnail {
    stage.insert_resource(ClearColor(Color::srgb(0.16, 0.16, 0.2)));
    let beam = Lightning::between(vec2(-160.0, 50.0), vec2(160.0, 70.0)).with_seed(3);
    let strike = Lightning::between(vec2(-150.0, -60.0), vec2(130.0, -80.0)).with_seed(4);
    let entities = [
        stage.spawn((beam, style.clone(), clock_with_both_bolts())),
        stage.spawn((strike, style.clone(), Strike::default())),
    ];
    stage.warm_up();
    stage.run_frame(Duration::from_millis(90));
    stage.run_frame(Duration::from_millis(60));
    let picture = stage.picture();
    entities.into_iter().for_each(|entity| stage.entity(entity).despawn());
    Thumbnail::of(&picture)
}

#[test]
fn every_builtin_style_looks_like_its_stored_picture() {
    let folder = offscreen::repository().join("crates/bevy_lightning/tests/pictures");
    render_test(|stage| {
        let check = |(name, style)| draw(stage, &style).check(&folder.join(format!("{name}.png")));
        let errors: Vec<_> = LightningStyle::builtins().map(check).flat_map(Result::err).collect();
        assert!(errors.is_empty(), "{errors:#?}");
    });
    assert_eq!(std::fs::read_dir(folder).unwrap().count(), LightningStyle::builtins().count());
}

#[test]
fn the_tolerance_lets_no_visible_change_pass() {
    let changes: [fn(&mut LightningStyle); 6] = [
        |style| style.look.intensity *= 1.1,
        |style| style.look.glow_width *= 1.1,
        |style| style.look.core_width *= 1.2,
        |style| style.look.glow_color.green += 0.05,
        |style| style.branches.chance *= 0.5,
        |style| style.look.blend = Blend::Max,
    ];
    let stage = &mut Stage::cold(default(), |app| _ = app.add_plugins(LightningPlugin::default()));
    let unchanged = draw(stage, &default());
    assert!(draw(stage, &default()).matches(&unchanged));
    for (index, change) in changes.into_iter().enumerate() {
        let changed = draw(stage, &style_with(change));
        assert!(!changed.matches(&unchanged), "{index}: {}", changed.difference(&unchanged));
    }
}
