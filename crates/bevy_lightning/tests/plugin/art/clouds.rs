use bevy::sprite::{Anchor, SpriteScalingMode};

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

#[test]
fn the_light_lies_on_the_sprite_in_every_scaling_mode() {
    use SpriteScalingMode::*;
    let stage = &mut Stage::cold(default(), |app| _ = app.add_plugins(LightningPlugin::default()));
    let images =
        [&["w.ww", "ww.."][..], &["w.", "ww", ".w", "w."]].map(|it| add_image(stage, image_of(it)));
    let invisible = one_straight_bolt(|look| (look.core_width, look.glow_width) = (0.0, 0.0));
    let tint = LightningTint(Color::srgb(0.0, 0.0, 1.0));
    stage.spawn((Lightning::between(Vec2::ZERO, Vec2::X), invisible, tint));
    let cloud = stage.spawn(LightningCloud::default().with_radius(5000.0));
    stage.warm_up();
    for (index, mode) in
        [FitStart, FitCenter, FitEnd, FillStart, FillCenter, FillEnd].into_iter().enumerate()
    {
        for (image, anchor, is_flipped) in [
            (&images[0], Anchor::BOTTOM_CENTER, true),
            (&images[1], Anchor::TOP_RIGHT, true),
            (&images[index % 2], Anchor::CENTER, false),
        ] {
            let sprite = Sprite {
                color: Color::srgb(1.0, 0.0, 0.0),
                custom_size: Some(Vec2::splat(96.0)),
                image_mode: SpriteImageMode::Scale(mode),
                flip_x: is_flipped,
                flip_y: is_flipped,
                ..Sprite::from_image(image.clone())
            };
            stage.entity(cloud).insert((sprite, anchor));
            stage.shoot();
            let picture = stage.shoot();
            let count = |red: bool, blue: bool| {
                let samples = picture.samples();
                samples.filter(|(_, it)| (it.red > 0.3, it.blue > 0.3) == (red, blue)).count()
            };
            let (both, one) = (count(true, true), count(true, false) + count(false, true));
            assert!(both > 2000 && one < 50, "{mode:?}, {anchor:?}: {both} and {one}");
        }
    }
}
