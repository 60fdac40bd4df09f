//! Lightning among sprites, parents and time.

use bevy::render::settings::WgpuSettings;

use crate::support::*;

#[test]
fn z_order_flips_in_the_frame_that_z_crosses() {
    render_test(|stage| {
        stage.spawn((
            Sprite::from_color(Color::linear_rgb(1.0, 0.0, 0.0), Vec2::splat(40.0)),
            Transform::from_xyz(-50.0, 0.0, 1.0),
        ));
        let mesh = stage.world_mut().resource_mut::<Assets<Mesh>>().add(Circle::new(20.0));
        let opaque = stage.world_mut().resource_mut::<Assets<ColorMaterial>>().add(Color::BLACK);
        stage.spawn((Mesh2d(mesh), MeshMaterial2d(opaque), Transform::from_xyz(50.0, 0.0, 1.0)));
        stage.warm_up();
        for blend in [Blend::Additive, Blend::Alpha, Blend::Max] {
            let lightning =
                stage.spawn((test_lightning(), straight_style(|look| look.blend = blend)));
            for z in [0.0, 2.0, 0.5, 1.5] {
                stage.entity(lightning).insert(Transform::from_xyz(0.0, 0.0, z));
                let picture = stage.shoot();
                assert_eq!(
                    [-50.0, 0.0, 50.0].map(|x| is_lit(&picture, (x, 0.5))),
                    [z > 1.0, true, z > 1.0],
                    "{blend:?} at {z}"
                );
            }
            stage.entity(lightning).despawn();
        }
    });
}

#[test]
fn it_is_drawn_while_any_of_it_is_in_view_and_culled_otherwise() {
    render_test(|stage| {
        let far = at(Vec2::splat(5000.0));
        let target = stage.spawn(at(Vec2::new(190.0, 0.5)));
        let tip_only = stage.spawn((Lightning::between(Vec2::ZERO, target), far));
        assert!(is_lit(&stage.shoot(), (190.0, 0.5)));
        stage.entity(tip_only).despawn();

        let lightning = stage.spawn((
            test_lightning(),
            straight_style(|look| look.glow_width = 400.0),
            at(Vec2::Y * 220.0),
        ));
        assert!(stage.shoot().at((0.0, 148.0)).blue > 0.03, "only the halo");
        stage.entity(lightning).insert(far);
        stage.shoot();
        assert_eq!(diagnostic(stage, LightningDiagnostics::BOLTS), 0.0);
    });
}

#[test]
fn spawned_in_update_under_a_moving_parent_it_is_never_a_frame_behind() {
    #[derive(Component)]
    struct Mover;
    fn move_and_spawn(
        mut movers: Query<(Entity, &mut Transform), With<Mover>>,
        lightnings: Query<&Lightning>,
        mut commands: Commands,
    ) {
        movers.iter_mut().for_each(|(_, mut transform)| transform.translation.y += 20.0);
        if let ([(parent, _), (target, _)], true) =
            (&movers.iter().collect::<Vec<_>>()[..], lightnings.is_empty())
        {
            commands.spawn((
                Lightning::between(Vec2::ZERO, *target),
                straight_style(|_| {}),
                ChildOf(*parent),
            ));
        }
    }
    Stage::run(
        |app| _ = app.add_plugins(LightningPlugin::default()).add_systems(Update, move_and_spawn),
        |stage| {
            [LEFT, RIGHT]
                .into_iter()
                .for_each(|position| _ = stage.spawn((Mover, at(position), Visibility::default())));
            for y in [20.5, 40.5, 60.5] {
                let picture = stage.shoot();
                assert!(
                    is_lit(&picture, (-149.0, y))
                        && is_lit(&picture, (149.0, y))
                        && !is_lit(&picture, (0.0, y - 20.0))
                );
            }
        },
    );
}

#[test]
fn it_follows_a_parent_that_is_hidden_moved_shown_and_mirrored() {
    render_test(|stage| {
        let parent = stage.spawn((Transform::default(), Visibility::default()));
        stage.spawn((test_lightning(), ChildOf(parent)));
        let upright = stage.shoot();
        stage.entity(parent).insert((Visibility::Hidden, at(Vec2::Y * 50.0)));
        assert_eq!(stage.shoot().total_luminance(), 0.0);
        stage
            .entity(parent)
            .insert((Visibility::Visible, Transform::from_scale(Vec3::new(1.0, -1.0, 1.0))));
        let mirrored = stage.shoot();
        let difference: f32 = upright
            .samples()
            .map(|(point, color)| {
                (mirrored.at(point * Vec2::new(1.0, -1.0)).luminance() - color.luminance()).abs()
            })
            .sum();
        assert!(
            upright.total_luminance() > 500.0 && difference < 0.03 * upright.total_luminance(),
            "{difference} of {}",
            upright.total_luminance()
        );

        stage.entity(parent).insert(
            Transform::from_rotation(Quat::from_rotation_z(1.0)).with_scale(Vec3::splat(0.7)),
        );
        assert!((stage.shoot().total_luminance() / upright.total_luminance() - 0.49).abs() < 0.05);
    });
}

#[test]
fn nothing_to_draw_is_silent() {
    render_test(|stage| {
        stage.shoot();
        stage.spawn(test_lightning().with_enabled(false));
        stage.spawn(Lightning::default());
        stage.spawn((
            test_lightning(),
            straight_style(|look| (look.core_width, look.glow_width) = (0.0, 0.0)),
        ));
        assert_eq!(stage.shoot().total_luminance(), 0.0);
        stage.spawn(test_lightning());
        assert!(stage.shoot().total_luminance() > 100.0, "the stage can draw");
    });
}

#[test]
fn a_strike_shorter_than_a_frame_is_seen_once() {
    render_test(|stage| {
        let strike =
            (test_lightning(), straight_style(|look| look.blend = Blend::Alpha), Strike::default());
        let compiles_the_shaders = stage.spawn(strike.clone());
        stage.warm_up();
        stage.shoot();
        stage.entity(compiles_the_shaders).despawn();
        record_events::<Struck>(stage);
        stage.spawn(strike);
        let seen: Vec<bool> = (0..5)
            .map(|_| {
                stage
                    .world_mut()
                    .resource_mut::<Time<Virtual>>()
                    .set_max_delta(Duration::from_secs(9));
                stage.run_frame(Duration::from_secs(1));
                is_lit(&stage.picture(), (149.0, 0.5))
            })
            .collect();
        assert_eq!(
            (seen, timed_events::<Struck>(stage).len()),
            (vec![false, true, false, false, false], 1)
        );
    });
}

#[test]
fn the_first_strike_after_start_up_waits_for_the_shaders() {
    let mut stage =
        Stage::cold(WgpuSettings::default(), |app| _ = app.add_plugins(LightningPlugin::default()));
    record_events::<Struck>(&mut stage);
    record_events::<StrikeFinished>(&mut stage);
    stage.spawn((
        test_lightning(),
        straight_style(|_| {}),
        Strike::default().with_grow(0.0).with_restrikes(0).with_fade(0.001),
    ));
    let seen = (0..130)
        .filter(|_| (stage.run_frame(FRAME), is_lit(&stage.picture(), (0.0, 0.5))).1)
        .count();
    assert!(seen >= 1);
    assert_eq!(
        (timed_events::<Struck>(&stage).len(), timed_events::<StrikeFinished>(&stage).len()),
        (1, 1)
    );
}

#[test]
fn a_storms_strike_is_drawn_in_its_first_frame_on_its_layer() {
    render_test(|stage| {
        let line = Storm::between(Rect::from_corners(LEFT, LEFT), Rect::from_corners(RIGHT, RIGHT));
        let storm = line.with_rate(900.0).with_strike(Strike::default().with_grow(0.0));
        stage.spawn((storm, straight_style(|_| {}), at(Vec2::Y * 50.0)));
        stage.spawn((
            storm,
            straight_style(|_| {}),
            bevy::camera::visibility::RenderLayers::layer(3),
        ));
        stage.shoot();
        stage.run_frame(FRAME);
        assert!(is_lit(&stage.picture(), (0.0, 50.5)) && !is_lit(&stage.picture(), (0.0, 0.5)));
    });
}
