//! The layers of a player.

use bevy_lightning::effect::{Layer, Play};

use crate::support::*;

fn cast(stage: &mut Stage, effect: LightningEffect, extras: impl Bundle) -> Entity {
    let effect = stage.world_mut().resource_mut::<Assets<LightningEffect>>().add(effect);
    let goblin =
        stage.spawn((ChainTarget, at(RIGHT), Sprite::from_color(Color::BLACK, Vec2::splat(40.0))));
    stage.spawn((LightningPlayer::new(effect, LEFT, goblin).with_seed(3), extras))
}

fn shoot_at(stage: &mut Stage, player: Entity, milliseconds: u64) -> Picture {
    stage.entity(player).insert(LightningClock::at(Duration::from_millis(milliseconds)));
    stage.shoot()
}

fn solid(color: Srgba, width: f32) -> LightningStyle {
    let look = Look::default().with_core_color(color).with_core_width(width).with_glow_width(0.0);
    LightningStyle::default().with_look(look.with_blend(Blend::Alpha).with_cooling(0.0))
}

#[test]
fn a_follower_has_the_shape_of_each_hop_in_the_order_of_the_list_and_may_linger() {
    render_test(|stage| {
        stage.spawn((LightningObstacle::Circle(50.0), at(Vec2::ZERO)));
        let strike =
            Strike::default().with_grow(0.0).with_hold(0.2).with_restrikes(0).with_fade(0.0);
        let chain = ChainLightning::default().with_range(900.0).with_strike(strike);
        let rim = Layer::new("rim", Play::Redraw)
            .following("hops")
            .with_style(solid(Srgba::RED, 16.0))
            .with_linger(2.0);
        let core = Layer::new("hops", chain)
            .with_style(solid(Srgba::GREEN, 5.0).with_shape(LightningStyle::classic().shape));
        let mut trunk_points = Vec::new();
        for (layers, is_core_in_front) in
            [([rim.clone(), core.clone()], true), ([core, rim], false)]
        {
            let player = cast(stage, LightningEffect::new(layers), ());
            let picture = shoot_at(stage, player, 100);
            trunk_points = trunk(stage, player)[3..30].to_vec();
            let greens =
                trunk_points.iter().filter(|point| picture.at(**point).green > 0.5).count();
            assert!(if is_core_in_front { greens > 22 } else { greens < 3 }, "{greens}");

            let afterglow = shoot_at(stage, player, 400);
            assert!(
                bolts(stage, player).is_empty()
                    && afterglow.samples().all(|(_, color)| color.green < 0.01)
            );
            assert!(trunk_points.iter().every(|point| afterglow.at(*point).red > 0.2));
            stage.entity(player).insert(LightningTint(Color::srgb(0.0, 1.0, 1.0)));
            assert!(stage.shoot().total_luminance() < 0.01 * afterglow.total_luminance());
            stage.entity(player).insert((LightningTint::default(), Visibility::Hidden));
            assert_eq!(stage.shoot().total_luminance(), 0.0);
            stage.entity(player).insert(Visibility::Visible);
            assert!(stage.shoot() == afterglow);
            stage.entity(player).despawn();
            assert_eq!(stage.shoot().total_luminance(), 0.0);
            let goblins: Vec<_> = stage
                .world_mut()
                .query_filtered::<Entity, With<ChainTarget>>()
                .iter(stage.world())
                .collect();
            goblins.into_iter().for_each(|goblin| stage.entity(goblin).despawn());
        }
        assert!(trunk_points.iter().any(|point| point.y.abs() > 50.0));
    });
}

#[test]
fn a_seek_gives_the_picture_that_playing_gives() {
    let mut stage = Stage::cold(default(), |app| _ = app.add_plugins(LightningPlugin::default()));
    stage.warm_up();
    for (effect, frames) in [
        (LightningEffect::smite(), 8),
        (LightningEffect::railgun(), 4),
        (LightningEffect::channel(), 9),
    ] {
        let player = cast(&mut stage, effect, ());
        stage.shoot();
        stage.warm_up();
        (0..frames).for_each(|_| stage.run_frame(Duration::from_millis(90)));
        let played = stage.shoot();
        let other = shoot_at(&mut stage, player, 50);
        let sought = shoot_at(&mut stage, player, 90 * frames);
        let light = played.total_luminance();
        assert!(
            sought.difference(&played) < 0.002 * light && other.difference(&played) > 0.5 * light,
            "{frames}"
        );
        stage.entity(player).despawn();
    }
}

#[test]
fn with_reduced_flashing_rapid_casts_stay_within_the_limit() {
    let mut stage = Stage::cold(default(), |app| {
        app.add_plugins(LightningPlugin::default()).insert_resource(ReducedFlashing(true));
    });
    stage.resize(uvec2(200, 100));
    let camera = stage.camera;
    stage.entity(camera).insert(Transform::from_scale(vec3(2.0, 2.0, 1.0)));
    let player = cast(&mut stage, LightningEffect::railgun(), Reusable::Overlaps);
    stage.warm_up();
    let flashes = stage.count_flashes(2, |stage, frame| {
        if frame.is_multiple_of(10) {
            stage.world_mut().trigger(FireLightning(player));
        }
    });
    assert!((1..=3).contains(&flashes.worst_rate()));
}
