use crate::support::*;

#[test]
fn its_z_is_just_in_front_of_the_nearer_end_for_chains_and_storms_too() {
    render_test(|stage| {
        // Posts as close in z as those of a game that sorts by y.
        for (x, z) in [(-60.0, -7.001), (0.0, -7.0), (60.0, -6.999)] {
            stage.spawn((
                Sprite::from_color(Color::BLACK, vec2(20.0, 300.0)),
                Transform::from_xyz(x, 0.0, z),
            ));
        }
        let ends = |stage: &mut Stage, y: f32, depths: [f32; 2]| {
            [0, 1].map(|end| stage.spawn(Transform::from_xyz([-150.0, 150.0][end], y, depths[end])))
        };
        let rules = || (LightningDepth::Endpoints, straight_style(|_| {}));
        let lasting = Strike::default().with_grow(0.0).with_restrikes(0).with_fade(99.0);
        let [from, to] = ends(stage, 90.5, [-7.0, -9.0]);
        stage.spawn((Lightning::between(from, to), rules()));
        let [caster, target] = ends(stage, 0.5, [-9.0, -7.0]);
        stage.spawn((
            ChainLightning::new(caster).with_first_target(target).with_strike(lasting),
            rules(),
        ));
        let line = Storm::between(Rect::from_corners(LEFT, LEFT), Rect::from_corners(RIGHT, RIGHT));
        stage.spawn((
            line.with_rate(300.0).with_seed(1).with_strike(lasting),
            rules(),
            Transform::from_xyz(0.0, -90.0, -7.0),
        ));
        stage.warm_up();
        stage.run_frame(FRAME);

        let seen = |stage: &mut Stage, y: f32| {
            let picture = stage.shoot();
            [-60.0, 0.0, 60.0].map(|x| is_lit(&picture, (x, y)))
        };
        stage.entity(target).despawn();
        for y in [90.5, 0.5, -89.5] {
            assert_eq!(seen(stage, y), [true, true, false], "at {y}");
        }
        stage.entity(to).insert(Transform::from_xyz(150.0, 90.5, 1.0));
        assert_eq!(seen(stage, 90.5), [true; 3]);
    });
}
