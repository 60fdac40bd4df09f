use super::*;

#[test]
fn a_cloud_glows_in_its_own_pattern_around_the_start_of_a_flash() {
    render_test(|stage| {
        let image = add_image(stage, image_of(&["wwww", "w.ww"]));
        let sprite = Sprite {
            color: Color::BLACK,
            custom_size: Some(vec2(400.0, 100.0)),
            ..Sprite::from_image(image)
        };
        let cloud = stage.spawn((
            sprite.clone(),
            LightningCloud::default().with_radius(300.0),
            at(Vec2::Y * 100.0),
        ));
        assert_eq!(settled(stage).total_luminance(), 0.0);

        let invisible = one_straight_bolt(|look| (look.core_width, look.glow_width) = (0.0, 0.0));
        let bolt =
            stage.spawn((Lightning::between(vec2(-110.0, 110.0), Vec2::NEG_Y * 100.0), invisible));
        let picture = settled(stage);
        let light = |picture: &Picture, x: f32, y: f32| picture.at((x, y)).blue;
        let along = [-110.0, -30.0, 60.0, 195.0].map(|x| light(&picture, x, 110.0));
        assert!(
            along[0] > 0.9 && along.is_sorted_by(|a, b| *a > 1.5 * b) && along[3] == 0.0,
            "{along:?}"
        );
        assert!(light(&picture, -50.0, 75.0) == 0.0 && light(&picture, -110.0, 45.0) == 0.0);

        // The hole in the image moves with a flip or a mirroring scale.
        for (flip_y, scale_x, hole) in [(true, 1.0, (-50.0, 125.0)), (false, -1.0, (50.0, 75.0))] {
            stage.entity(cloud).insert((
                Sprite { flip_y, ..sprite.clone() },
                at(Vec2::Y * 100.0).with_scale(vec3(scale_x, 1.0, 1.0)),
            ));
            let picture = stage.shoot();
            assert!(light(&picture, hole.0, hole.1) == 0.0 && light(&picture, -50.0, 75.0) > 0.1);
        }

        stage.entity(bolt).insert(LightningTint(Color::srgb(1.0, 0.0, 0.0)));
        let red = stage.shoot().at((-110.0, 110.0));
        assert!(red.red > 0.2 && red.blue == 0.0);
        stage.entity(bolt).despawn();
        assert_eq!(stage.shoot().total_luminance(), 0.0);
    });
}
