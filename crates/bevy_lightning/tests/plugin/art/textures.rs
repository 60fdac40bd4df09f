use bevy::render::render_resource::TextureFormat;

use super::*;

#[test]
fn an_image_is_tiled_stretched_scrolled_and_played_in_every_blend() {
    render_test(|stage| {
        let quarters =
            LightningTexture::new(add_image(stage, image_of(&["rg", "bw"]))).with_width(100.0);
        let sheet =
            LightningTexture::new(add_image(stage, image_of(&["rgbw", "bwrg"]))).with_width(50.0);
        let sheet = sheet.with_grid(uvec2(2, 2)).with_frames_per_second(2.0);
        for blend in [Blend::Additive, Blend::Alpha, Blend::Max] {
            let bolt = stage.spawn((
                test_lightning(),
                one_straight_bolt(|look| look.blend = blend),
                quarters.clone(),
            ));
            settled(stage);
            for (texture, seconds, rows) in [
                (quarters.clone(), 0.0, ["rgrgrg", "bwbwbw"]),
                (quarters.clone().with_mode(TextureMode::Stretch), 0.0, ["rrrggg", "bbbwww"]),
                (
                    quarters.clone().with_mode(TextureMode::Stretch).with_scroll(1.0 / 6.0),
                    1.0,
                    ["grrrgg", "wbbbww"],
                ),
                (sheet.clone(), 0.5, ["bwbwbw"; 2]),
                (sheet.clone(), 1.5, ["rgrgrg"; 2]),
            ] {
                stage.entity(bolt).insert(texture);
                set_clock(stage, bolt, seconds);
                let picture = stage.shoot();
                assert_eq!(
                    [row(&picture, 20.0), row(&picture, -20.0)],
                    rows,
                    "{blend:?} at {seconds}"
                );
                assert_eq!(row(&picture, 53.0), "......");
                // Nearest sampling mixes no colours.
                assert!((-148..148).every(|x| letter(picture.at((x as f32, 20.0))) != '?'));
            }
            stage.entity(bolt).despawn();
        }
    });
}

#[test]
fn a_textured_bolt_has_no_gaps_at_its_joints_or_forks() {
    render_test(|stage| {
        let texture = LightningTexture::new(add_image(stage, image_of(&["w"]))).with_width(9.0);
        let mut style = LightningStyle::classic();
        style.branches = style
            .branches
            .with_chance(0.8)
            .with_generations(2)
            .with_brightness(1.0)
            .with_width(1.0)
            .with_max_depth(1);
        (style.animation.bolts, style.look.blend, style.shape.detail) =
            (1, Blend::Alpha, Detail::Generations(4));
        let bolt = stage.spawn((test_lightning(), style, texture));
        let picture = settled(stage);
        let paths = bolts(stage, bolt).remove(0).paths;
        assert!(paths.len() > 1);
        for path in paths {
            // A fork's last points are thinner than a pixel.
            let thick = if path.depth == 0 { path.points.len() - 1 } else { path.points.len() / 2 };
            let segments = path.points[..thick].windows(2);
            let points = segments
                .flat_map(|ends| (1..=10).map(|step| ends[0].lerp(ends[1], step as f32 / 10.0)));
            points.for_each(|point| assert_eq!(letter(picture.at(point)), 'w', "{point}"));
        }
    });
}

#[test]
fn bolts_that_share_an_image_share_a_draw_call() {
    render_test(|stage| {
        let images = ["r", "g"].map(|pixel| add_image(stage, image_of(&[pixel])));
        for index in 0..20 {
            let texture = LightningTexture::new(images[index % 2].clone())
                .with_width(4.0 + index as f32 / 4.0);
            stage.spawn((
                test_lightning(),
                one_straight_bolt(|_| {}),
                texture,
                at(Vec2::Y * (12.0 * index as f32 - 120.0)),
            ));
        }
        let picture = settled(stage);
        stage.shoot();
        assert_eq!([row(&picture, 0.5), row(&picture, 12.5)], ["rrrrrr", "gggggg"]);
        assert_eq!(diagnostic(stage, LightningDiagnostics::DRAW_CALLS), 2.0);
    });
}

#[test]
fn the_plain_bolt_is_drawn_while_the_image_is_missing_or_unusable() {
    render_test(|stage| {
        stage.logs.listen();
        let bolt = stage.spawn((test_lightning(), one_straight_bolt(|_| {})));
        let plain = settled(stage);
        let late = stage.world().resource::<Assets<Image>>().reserve_handle();
        let mut unfilterable = image_of(&["r"]);
        unfilterable.texture_descriptor.format = TextureFormat::Rgba8Uint;
        let mut main_only = image_of(&["r"]);
        main_only.asset_usage = RenderAssetUsages::MAIN_WORLD;
        for image in [
            add_image(stage, unfilterable),
            add_image(stage, main_only),
            Handle::default(),
            late.clone(),
        ] {
            stage.entity(bolt).insert(
                LightningTexture::new(image)
                    .with_width(20.0)
                    .with_scroll(f32::NAN)
                    .with_grid(UVec2::ZERO),
            );
            assert!(stage.shoot() == plain);
        }
        stage.world_mut().resource_mut::<Assets<Image>>().insert(&late, image_of(&["g"])).unwrap();
        assert_eq!(row(&settled(stage), 5.0), "gggggg");
        stage.world_mut().resource_mut::<Assets<Image>>().remove(&late);
        assert!(stage.shoot() == plain);
        stage.logs.expect(&[
            "its image must be",
            "LightningTexture::scroll",
            "LightningTexture::grid",
        ]);
    });
}

#[test]
fn reduced_flashing_limits_a_flickering_sheet_an_aura_and_a_cloud() {
    let stage = &mut Stage::cold(default(), |app| _ = app.add_plugins(LightningPlugin::default()));
    let camera = stage.camera;
    stage.entity(camera).insert(Msaa::Off);
    let blinking =
        LightningTexture::new(add_image(stage, image_of(&["w."]))).with_grid(uvec2(2, 1));
    stage.spawn((
        test_lightning(),
        blinking.with_width(40.0).with_frames_per_second(20.0),
        at(Vec2::Y * -110.0),
    ));
    stage.spawn((
        Sprite::from_color(Color::NONE, Vec2::splat(60.0)),
        LightningAura::default().with_arcs(8),
        at(vec2(-150.0, -20.0)),
    ));
    stage.spawn((
        Sprite::from_color(Color::BLACK, vec2(400.0, 100.0)),
        LightningCloud::default(),
        at(Vec2::Y * 100.0),
    ));
    let region = |y| Rect::new(0.0, y, 150.0, y);
    stage.spawn(
        Storm::between(region(100.0), region(0.0))
            .with_rate(6.0)
            .with_strike(Strike::natural())
            .with_seed(1),
    );
    stage.warm_up();
    assert!(stage.worst_flash_rate(1) > 3, "the measure must be able to fail");
    stage.insert_resource(ReducedFlashing(true));
    stage.warm_up();
    assert!(stage.worst_flash_rate(3) <= 3);
    let picture = stage.shoot();
    assert!(
        picture.samples().any(|(point, color)| point.y < -80.0 && color.red > 0.1),
        "the texture still shows"
    );
}

#[test]
fn tiles_keep_their_length_on_a_loop() {
    render_test(|stage| {
        let corners =
            [(-100.0, 100.0), (100.0, 100.0), (100.0, -100.0), (-100.0, -100.0), (-100.0, 100.0)];
        let texture =
            LightningTexture::new(add_image(stage, image_of(&["rrrrrggggg"]))).with_width(10.0);
        stage.spawn((
            Lightning::through(corners.map(Vec2::from)),
            one_straight_bolt(|_| {}),
            texture,
        ));
        let picture = settled(stage);
        assert_eq!(
            [-70.0, -30.0, 30.0, 70.0].map(|x| letter(picture.at((x, 100.0)))),
            ['r', 'g', 'r', 'g']
        );
    });
}

#[test]
fn overlapping_bolts_keep_their_order_when_another_is_tinted() {
    render_test(|stage| {
        let style = one_straight_bolt(|look| look.blend = Blend::Alpha);
        let [red, _] = ["r", "g"].map(|pixel| {
            let texture =
                LightningTexture::new(add_image(stage, image_of(&[pixel]))).with_width(20.0);
            stage.spawn((test_lightning(), style.clone(), texture))
        });
        let before = settled(stage);
        stage.entity(red).insert(LightningTint(Color::WHITE));
        assert!(stage.shoot() == before && matches!(letter(before.at((0.0, 0.5))), 'r' | 'g'));
    });
}
