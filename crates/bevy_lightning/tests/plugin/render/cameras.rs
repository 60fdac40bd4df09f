use bevy::{
    camera::{CompositingSpace, Hdr, Viewport, visibility::RenderLayers},
    post_process::bloom::Bloom,
};

use crate::support::*;

#[test]
fn hdr_msaa_bloom_and_compositing_can_be_switched_live() {
    render_test(|stage| {
        let blends = [(-80.0, Blend::Additive), (0.0, Blend::Alpha), (80.0, Blend::Max)];
        for (y, blend) in blends {
            stage.spawn((
                test_lightning(),
                straight_style(|look| look.blend = blend),
                at(Vec2::Y * y),
            ));
        }
        let camera = stage.camera;
        for index in 0..8 {
            let mut camera = stage.entity(camera);
            camera.remove::<(Bloom, Hdr, CompositingSpace)>().insert(if index % 2 == 0 {
                Msaa::Off
            } else {
                Msaa::Sample4
            });
            match index / 2 {
                0 => camera.insert(Hdr),
                1 => camera.insert(CompositingSpace::Srgb),
                2 => camera.insert(Bloom::NATURAL),
                _ => &mut camera,
            };
            stage.warm_up();
            let picture = stage.shoot();
            for (y, blend) in blends {
                assert!(
                    picture.at((0.0, y + 0.5)).red > 0.8 && picture.at((0.0, y + 30.0)).red < 0.1,
                    "case {index}, {blend:?}"
                );
            }
        }
    });
}

#[test]
fn each_camera_shows_just_its_layers() {
    render_test(|stage| {
        let half = |x, order| Camera {
            viewport: Some(Viewport {
                physical_position: UVec2::new(x, 0),
                physical_size: UVec2::new(200, 300),
                ..default()
            }),
            order,
            ..default()
        };
        let first = stage.camera;
        stage.entity(first).insert(half(0, 0));
        let msaa = *stage.entity(first).get::<Msaa>().unwrap();
        let right_camera = || (Camera2d, half(200, 1), msaa, Hdr, RenderLayers::layer(1));
        let mut second = stage.spawn(right_camera());
        for (y, layers, blend) in [
            (80.0, &[0][..], Blend::Max),
            (0.0, &[0, 1], Blend::Additive),
            (-80.0, &[1], Blend::Max),
        ] {
            stage.spawn((
                test_lightning(),
                straight_style(|look| look.blend = blend),
                at(Vec2::Y * y),
                RenderLayers::from_layers(layers),
            ));
        }
        for _ in 0..2 {
            stage.warm_up();
            let picture = stage.shoot();
            let lit = |x: f32| [80.5, 0.5, -79.5].map(|y| picture.at((x, y)).red > 0.8);
            assert_eq!([lit(-100.0), lit(100.0)], [[true, true, false], [false, true, true]]);
            stage.entity(second).despawn();
            second = stage.spawn(right_camera());
        }
    });
}

#[test]
fn a_transparent_target_composites_with_no_dark_fringe() {
    render_test(|stage| {
        stage.insert_resource(ClearColor(Color::NONE));
        for blend in [Blend::Additive, Blend::Alpha, Blend::Max] {
            let lightning =
                stage.spawn((test_lightning(), style_with(|style| style.look.blend = blend)));
            let picture = stage.shoot();
            assert!(picture.at(LEFT).alpha > 0.9 && picture.at((0.0, 140.0)) == LinearRgba::NONE);
            // Blue is at full in both colours, so over white it must stay at full.
            for (point, color) in picture.samples() {
                assert!(color.blue + (1.0 - color.alpha) > 0.97, "{blend:?}: {color:?} at {point}");
            }
            assert!(
                picture.unpremultiplied().pixels().every(|pixel| pixel[3] < 16 || pixel[2] > 240)
            );
            stage.entity(lightning).despawn();
        }
    });
}
