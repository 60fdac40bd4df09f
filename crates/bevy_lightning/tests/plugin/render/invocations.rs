//! How many pixels and vertices are shaded, by the device's own counters.

use bevy::render::diagnostic::RenderDiagnosticsPlugin;

use super::*;

fn stage_with_statistics() -> Stage {
    Stage::cold(default(), |app| {
        app.add_plugins((RenderDiagnosticsPlugin, LightningPlugin::default()));
    })
}

#[test]
fn a_lone_lightning_shades_a_few_times_what_it_lights() {
    let mut stage = stage_with_statistics();
    for (end, blend, max_overdraw) in [
        (Vec2::new(170.0, 0.0), Blend::Additive, 5.0),
        (Vec2::new(150.0, 100.0), Blend::Additive, 5.0),
        (Vec2::new(60.0, 0.0), Blend::Max, 9.0),
    ] {
        let lightning = Lightning::between(-end, end).with_seed(2);
        let bundle =
            (lightning, clock_with_both_bolts(), style_with(|style| style.look.blend = blend));
        let mut entity = Entity::PLACEHOLDER;
        let invocations = stage.invocations_added_by(|world| entity = world.spawn(bundle).id());
        let lit = stage.picture().pixels().filter(|pixel| pixel[2] > 0).count() as f64;
        assert!(
            (lit..max_overdraw * lit).contains(&invocations.pixels),
            "{blend:?}: {invocations:?} for {lit}"
        );
        stage.entity(entity).despawn();
    }
}

#[test]
fn a_crowd_shares_one_tile_at_any_depths_over_an_opaque_floor() {
    let mut stage = stage_with_statistics();
    spawn_mesh(&mut stage, Vec2::splat(400.0), Color::BLACK, Vec3::NEG_Z);
    let invocations = stage.invocations_added_by(|world| {
        for seed in 0..40 {
            let end = Vec2::from_angle(seed as f32) * 170.0;
            let transform = Transform::from_xyz(0.0, 0.0, seed as f32);
            world.spawn((
                Lightning::between(-end, end).with_seed(seed),
                clock_with_both_bolts(),
                transform,
            ));
        }
    });
    assert!(
        invocations.pixels / 40.0 < 83_000.0 && invocations.vertices / 40.0 < 2000.0,
        "{invocations:?}"
    );
    assert_eq!(diagnostic(&stage, LightningDiagnostics::DRAW_CALLS), 2.0);
}

#[test]
fn every_style_and_blend_stays_within_the_budget() {
    let mut stage = stage_with_statistics();
    let blends = BLENDS.map(|blend| ("blend", style_with(|style| style.look.blend = blend)));
    for (name, style) in LightningStyle::builtins().chain(blends) {
        let mut lightnings = Vec::new();
        let invocations = stage.invocations_added_by(|world| {
            lightnings.extend((0..20).map(|seed| {
                let end = Vec2::from_angle(seed as f32 * 0.06 - 0.6) * 150.0;
                let lightning = Lightning::between(-end, end).with_seed(seed);
                world.spawn((lightning, style.clone(), clock_with_both_bolts())).id()
            }));
        });
        // A tenth of the budget for 200: twelve screens of 1920×1080, and 800,000 vertices.
        assert!(
            invocations.pixels < 2_490_000.0 && invocations.vertices < 80_000.0,
            "{name}: {invocations:?}"
        );
        lightnings.into_iter().for_each(|lightning| stage.entity(lightning).despawn());
    }
}
