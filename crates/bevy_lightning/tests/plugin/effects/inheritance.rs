//! What an effect passes on to its lightnings.

use bevy::camera::visibility::RenderLayers;

use super::*;

/// Each effect must have lightnings, and each of those must have `expected`.
#[track_caller]
fn assert_inherited<C: Component + PartialEq>(
    server: &Server,
    effects: &[Entity],
    expected: Option<&C>,
) {
    for (index, effect) in effects.iter().enumerate() {
        let mut children = children_of(server, *effect).into_iter();
        assert!(
            (&mut children).every(|child| server.world().get(child) == expected),
            "effect {index}"
        );
    }
}

#[test]
fn lit_lightnings_follow_an_edit_and_a_removal_even_in_a_pause() {
    fn check<C: Component + Clone + PartialEq>(first: C, second: C, is_removable: bool) {
        let mut server = Server::new();
        target_at(&mut server, 100.0);
        let effects = spawn_each_effect(&mut server, first.clone());
        server.run(12);
        server.world_mut().resource_mut::<Time<Virtual>>().pause();
        server.run(1);
        let children = effects.map(|effect| children_of(&server, effect));
        assert_inherited(&server, &effects, Some(&first));
        effects.iter().for_each(|effect| _ = server.entity(*effect).insert(second.clone()));
        server.run(1);
        assert_inherited(&server, &effects, Some(&second));
        if is_removable {
            effects.iter().for_each(|effect| _ = server.entity(*effect).remove::<C>());
            server.run(1);
            assert_inherited::<C>(&server, &effects, None);
        }
        assert_eq!(
            children,
            effects.map(|effect| children_of(&server, effect)),
            "none is replaced"
        );
    }
    check(LightningStyle::tesla(), LightningStyle::tesla().with_color(Color::WHITE), false);
    check(LightningTint(Color::WHITE), LightningTint(Color::BLACK), true);
    check(RenderLayers::layer(1), RenderLayers::layer(2), true);
    check(LightningDepth::Own, LightningDepth::Endpoints, true);
    check(LightningLayers::new(1, 1), LightningLayers::new(1, 3), true);
}

#[test]
fn a_style_that_is_set_after_a_preset_has_loaded_reaches_new_lightnings() {
    let mut server = Server::with(|app| {
        let assets = AssetPlugin { watch_for_changes_override: Some(false), ..default() };
        app.add_plugins((MinimalPlugins, assets, LightningPlugin::default()));
    });
    let blue =
        server.world_mut().resource_mut::<Assets<LightningStyle>>().add(LightningStyle::tesla());
    let storm = server.spawn((busy_storm(), LightningPreset(blue)));
    server.run(10);
    assert_inherited(&server, &[storm], Some(&LightningStyle::tesla()));
    server.entity(storm).insert(LightningStyle::hellfire());
    server.run(60);
    assert_inherited(&server, &[storm], Some(&LightningStyle::hellfire()));
}

#[test]
fn a_value_that_is_not_equal_to_itself_replaces_no_lightning() {
    let mut server = Server::new();
    server.logs.listen();
    target_at(&mut server, 100.0);
    let beam =
        server.spawn((ChainBeam::default(), LightningTint(Color::WHITE.with_alpha(f32::NAN))));
    server.run(2);
    let links = children_of(&server, beam);
    server.run(10);
    assert_eq!((links.len(), &links), (1, &children_of(&server, beam)));
    server.logs.take();
}

#[test]
fn a_component_that_the_game_gives_one_lightning_stays() {
    let mut server = Server::new();
    target_at(&mut server, 100.0);
    let beam = server.spawn(ChainBeam::default());
    server.run(2);
    let link = children_of(&server, beam)[0];
    server.entity(link).insert(LightningTint(Color::BLACK));
    server.entity(beam).insert(Routing::Straight);
    server.run(2);
    assert_eq!(server.world().get(link), Some(&LightningTint(Color::BLACK)));
}
