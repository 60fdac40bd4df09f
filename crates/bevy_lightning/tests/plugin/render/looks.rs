use crate::support::*;

/// How many pixels of a column are lit.
fn width_at(picture: &Picture, x: f32) -> usize {
    (-100..100).filter(|y| picture.at((x, *y as f32)).to_vec3().max_element() > 0.05).count()
}

fn lasting(style: LightningStyle) -> LightningStyle {
    style.with_animation(Animation::default().with_bolts(1).with_lifetime(1.0))
}

#[test]
fn width_and_colour_change_along_the_bolt_and_over_its_life() {
    render_test(|stage| {
        let ramp = Ramp::default().with_widths(0.5, 1.0, 3.0).with_end_core_color(Srgba::BLUE);
        let plain = Look::default()
            .with_core_color(Srgba::RED)
            .with_core_width(10.0)
            .with_glow_width(0.0)
            .with_cooling(0.0);
        let lightning = stage.spawn((
            test_lightning(),
            lasting(straight_style(|look| *look = plain.with_along(ramp))),
        ));
        let picture = stage.shoot();
        let widths = [-145.0, 0.0, 145.0].map(|x| width_at(&picture, x));
        assert!(widths[0] * 3 < widths[1] * 2 && widths[1] * 2 < widths[2], "{widths:?}");
        assert!(
            picture.at((-145.0, 0.5)).red > 0.9
                && picture.at((145.0, 0.5)).blue > 0.9
                && picture.at((145.0, 0.5)).red < 0.1
        );

        stage
            .entity(lightning)
            .insert(lasting(straight_style(|look| *look = plain.with_over_life(ramp))));
        let young = stage.shoot();
        stage.entity(lightning).insert(LightningClock::at(Duration::from_millis(750)));
        let old = stage.shoot();
        assert!(width_at(&old, 0.0) > width_at(&young, 0.0));
        assert!(
            young.at((0.0, 0.5)).blue == 0.0
                && (old.at((0.0, 0.5)).blue / old.at((0.0, 0.5)).red - 3.0).abs() < 0.2
        );
    });
}

#[test]
fn flares_light_both_ends_and_nothing_else() {
    render_test(|stage| {
        stage.spawn((
            test_lightning(),
            straight_style(|look| (look.flare, look.glow_width) = (90.0, 0.0)),
        ));
        let picture = stage.shoot();
        assert!([LEFT, RIGHT].iter().every(|end| picture.at(*end + Vec2::splat(6.0)).blue > 0.15));
        assert_eq!(picture.at((0.0, 6.0)), LinearRgba::BLACK);
    });
}

#[test]
fn alpha_blending_shows_on_white() {
    render_test(|stage| {
        stage.insert_resource(ClearColor(Color::WHITE));
        let lightning = stage.spawn((test_lightning(), straight_style(|_| {})));
        assert!(stage.shoot().samples().every(|(_, color)| color == LinearRgba::WHITE));
        stage.entity(lightning).insert(straight_style(|look| {
            (look.blend, look.core_color) = (Blend::Alpha, Srgba::BLACK)
        }));
        let picture = stage.shoot();
        let (core, halo) = (picture.at((0.0, 0.5)), picture.at((0.0, 6.5)));
        assert!(
            core.luminance() < 0.01 && halo.red < 0.7 && halo.blue > 0.98,
            "{core:?}, {halo:?}"
        );
    });
}

#[test]
fn max_blended_bolts_are_as_bright_as_the_brightest_and_added_to_the_scene() {
    render_test(|stage| {
        stage.insert_resource(ClearColor(Color::linear_rgb(0.2, 0.2, 0.2)));
        let style = straight_style(|look| (look.blend, look.intensity) = (Blend::Max, 0.4));
        let first = stage.spawn((test_lightning(), style.clone()));
        let alone = stage.shoot();
        assert!(
            (alone.at((0.0, 0.5)).red - 0.6).abs() < 0.01
                && (alone.at((0.0, 99.0)).red - 0.2).abs() < 0.01
        );

        let crossing = (
            Lightning::between(Vec2::new(0.5, -99.0), Vec2::new(0.5, 99.0)),
            style.clone(),
            Transform::from_xyz(0.0, 0.0, 3.0),
        );
        stage.spawn(crossing);
        let both = stage.shoot();
        stage.entity(first).despawn();
        let other = stage.shoot();
        for (((_, both), (_, alone)), (point, other)) in
            both.samples().zip(alone.samples()).zip(other.samples())
        {
            // A tile's upscaling rounds the crease where two halos meet. Their sum would be 0.4 too bright.
            assert!((both.blue - alone.blue.max(other.blue)).abs() < 0.03, "at {point}");
        }
    });
}

#[test]
fn max_blending_keeps_its_z_order_among_sprites() {
    render_test(|stage| {
        let style = straight_style(|look| look.blend = Blend::Max);
        for layer in 0..3 {
            let transform =
                Transform::from_xyz(0.0, layer as f32 * 90.0 - 90.0, layer as f32 * 2.0);
            stage.spawn((test_lightning(), style.clone(), transform));
        }
        stage.spawn((
            Sprite::from_color(Color::BLACK, Vec2::new(40.0, 300.0)),
            Transform::from_xyz(-50.0, 0.0, 1.0),
        ));
        stage.spawn((
            Sprite::from_color(Color::BLACK, Vec2::new(40.0, 300.0)),
            Transform::from_xyz(50.0, 0.0, 3.0),
        ));
        stage.warm_up();
        let picture = stage.shoot();
        let lit = |x: f32| [-89.5, 0.5, 90.5].map(|y| picture.at((x, y)).red > 0.9);
        assert_eq!(
            [lit(0.0), lit(-50.0), lit(50.0)],
            [[true; 3], [false, true, true], [false, false, true]]
        );
    });
}

#[test]
fn reduced_flashing_holds_every_pixel_to_three_flashes_a_second() {
    render_test(|stage| {
        let camera = stage.camera;
        stage.entity(camera).insert(Msaa::Off);
        for (index, (_, style)) in LightningStyle::builtins().enumerate() {
            let middle =
                Vec2::new((index % 2) as f32 * 200.0 - 100.0, (index / 2) as f32 * 36.0 - 126.0);
            stage.spawn((
                Lightning::between(middle - Vec2::X * 80.0, middle + Vec2::X * 80.0).with_seed(1),
                style,
            ));
        }
        stage.warm_up();
        assert!(stage.worst_flash_rate(1) > 3, "the measure must be able to fail");
        stage.insert_resource(ReducedFlashing(true));
        let rate = stage.worst_flash_rate(4);
        assert!((1..=3).contains(&rate), "{rate}");
    });
}
