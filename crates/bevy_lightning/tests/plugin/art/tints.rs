use super::*;

#[test]
fn a_tint_multiplies_the_colour_and_alpha_of_every_kind_of_bolt() {
    render_test(|stage| {
        let white = LightningTexture::new(add_image(stage, image_of(&["w"]))).with_width(9.0);
        let wide = |look: &mut Look| (look.core_width, look.glow_width) = (9.0, 0.0);
        let mut pixels = one_straight_bolt(wide);
        pixels.pixels.size = 1.0;
        let mut flat = one_straight_bolt(wide);
        flat.look.flat = true;
        for (index, style) in
            [one_straight_bolt(wide), pixels, flat, one_straight_bolt(wide)].into_iter().enumerate()
        {
            let bolt = stage.spawn((test_lightning(), style));
            stage.entity(bolt).insert_if(white.clone(), || index == 3);
            let plain = settled(stage);
            let [same, red, half, clear] = [
                Color::WHITE,
                Color::srgb(1.0, 0.0, 0.0),
                Color::WHITE.with_alpha(0.5),
                Color::NONE,
            ]
            .map(|tint| {
                stage.entity(bolt).insert(LightningTint(tint));
                stage.shoot()
            });
            assert!(same == plain && clear.total_luminance() == 0.0, "{index}");
            assert_eq!([&plain, &red].map(|it| letter(it.at((0.0, 0.5)))), ['w', 'r'], "{index}");
            assert!(
                (0.2..0.8).contains(&(half.total_luminance() / plain.total_luminance())),
                "{index}"
            );
            assert_eq!(bolts(stage, bolt).len(), 1, "a clear bolt still hits");
            stage.entity(bolt).despawn();
        }
    });
}

#[test]
fn effects_pass_on_a_tint_and_a_texture_and_later_changes_to_them() {
    let mut server = Server::new();
    server.spawn((ChainTarget, at(RIGHT)));
    let long = Strike::default().with_fade(100.0);
    let effects = [
        server.spawn(Storm::default().with_rate(30.0).with_strike(long)),
        server.spawn(ChainLightning::default().with_strike(long)),
        server.spawn(ChainBeam::default()),
        server.spawn(Discharge::default()),
    ];
    let mut first_children = Vec::new();
    for step in 1..4 {
        let (tint, texture) = (
            LightningTint(Color::WHITE.with_alpha(1.0 / step as f32)),
            LightningTexture::default().with_scroll(step as f32),
        );
        effects
            .into_iter()
            .for_each(|effect| _ = server.entity(effect).insert((tint, texture.clone())));
        server.run(20);
        let children =
            effects.map(|effect| server.world().get::<Children>(effect).unwrap().to_vec());
        for child in children.concat() {
            assert_eq!(
                (server.world().get(child), server.world().get(child)),
                (Some(&tint), Some(&texture))
            );
        }
        first_children.push(children.map(|children| children[0]));
    }
    assert!(first_children.iter().every(|it| *it == first_children[0]), "none is replaced");
}

#[test]
fn a_tint_colours_and_dims_the_light_that_is_cast() {
    let mut server = Server::new();
    server.logs.listen();
    let bolt = server.spawn((
        test_lightning(),
        LightningStyle::default().with_color(Color::WHITE),
        CastsLight::default(),
    ));
    let [plain, red, clear, bad] = [
        Color::WHITE,
        Color::srgb(1.0, 0.0, 0.0),
        Color::NONE,
        Color::linear_rgb(f32::NAN, 1.0, 1.0),
    ]
    .map(|tint| {
        server.entity(bolt).insert(LightningTint(tint));
        server.run_frame(Duration::ZERO);
        with_query(&mut server, |query| {
            query.lights(Rect::new(-500.0, -500.0, 500.0, 500.0), 9).first().copied()
        })
    });
    assert!(
        red.unwrap().color.green < 0.6 * plain.unwrap().color.green
            && clear.is_none()
            && bad == plain
    );
    server.logs.expect(&["LightningTint"]);
}

#[test]
fn a_scaled_style_looks_like_a_scaled_entity() {
    render_test(|stage| {
        let mut sized = LightningStyle::spark();
        (sized.shape.offset, sized.sparks.rate) = (Offset::World(20.0), 60.0);
        for style in [sized, LightningStyle::pixel(), LightningStyle::toon()] {
            let half = Lightning::between(LEFT / 2.0, RIGHT / 2.0).with_seed(1);
            let entity =
                stage.spawn((half, style.clone(), Transform::from_scale(Vec3::splat(2.0))));
            set_clock(stage, entity, 1.0);
            let expected = settled(stage);
            stage.entity(entity).insert((
                test_lightning(),
                style.scaled(2.0),
                Transform::default(),
            ));
            assert!(stage.shoot().difference(&expected) < 0.01 * expected.total_luminance());
            stage.entity(entity).despawn();
        }
    });
}

#[test]
fn a_scale_draws_what_a_scaled_style_draws() {
    render_test(|stage| {
        let mut shoot = |style: LightningStyle, scale: f32| -> Vec<LinearRgba> {
            let clock = LightningClock::default().with_speed(0.0);
            let entity = stage.spawn((test_lightning(), style, LightningScale(scale), clock));
            let picture = settled(stage);
            stage.world_mut().despawn(entity);
            picture.samples().map(|(_, color)| color).collect()
        };
        let style = LightningStyle::default();
        let [plain, scaled, expected] =
            [shoot(style.clone(), 1.0), shoot(style.clone(), 2.0), shoot(style.scaled(2.0), 1.0)];
        let difference = |a: &[LinearRgba], b: &[LinearRgba]| -> f32 {
            a.iter().zip(b).map(|(a, b)| a.to_vec4().distance(b.to_vec4())).sum()
        };
        assert!(difference(&scaled, &expected) < 0.02 * difference(&plain, &expected));
    });
}
