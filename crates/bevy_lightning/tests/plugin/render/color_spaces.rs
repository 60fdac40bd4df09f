use bevy::{
    camera::{CompositingSpace, Hdr},
    core_pipeline::tonemapping::Tonemapping,
    render::view::{ColorGrading, ColorGradingGlobal},
};

use crate::support::*;

/// The tonemapping that applies only colour grading.
#[cfg(not(bevy_0_20))]
const GRADING_ONLY: Tonemapping = Tonemapping::None;
#[cfg(bevy_0_20)]
const GRADING_ONLY: Tonemapping = Tonemapping::Linear;

#[test]
fn a_halo_has_its_colour_in_every_compositing_space() {
    render_test(|stage| {
        let camera = stage.camera;
        for (y, blend) in [(80.0, Blend::Additive), (0.0, Blend::Alpha), (-80.0, Blend::Max)] {
            stage.spawn((
                test_lightning(),
                straight_style(|look| look.blend = blend),
                at(Vec2::Y * y),
            ));
        }
        for space in [CompositingSpace::Oklab, CompositingSpace::Srgb, CompositingSpace::Linear] {
            // Bevy 0.20's default tonemapping would clip Oklab's negative channels, for sprites too.
            stage.entity(camera).insert((Hdr, space, Tonemapping::None));
            stage.warm_up();
            let picture = stage.shoot();
            let [added, covering, max] = [84.5, 4.5, -75.5].map(|y| picture.at((0.0, y)).to_vec3());
            assert!([added, covering, max].iter().every(|halo| halo.z > 3.0 * halo.x), "{space:?}");
            assert!(
                max.normalize().distance(added.normalize()) < 0.02,
                "{space:?}: {max}, {added}"
            );
            // The additive halo is upscaled from a tile, so it is a little off on this steep slope.
            let lightness = (max.length() / added.length()).cbrt();
            assert!((lightness - 1.0).abs() < 0.06, "{space:?}: {max}, {added}");
        }
    });
}

#[test]
fn without_hdr_it_is_graded_as_sprites_are() {
    render_test(|stage| {
        let (camera, color) = (stage.camera, Srgba::rgb(0.9, 0.6, 0.3));
        stage.spawn((Sprite::from_color(color, Vec2::splat(20.0)), at(Vec2::Y * 130.0)));
        for (y, blend) in [(80.0, Blend::Additive), (0.0, Blend::Alpha), (-80.0, Blend::Max)] {
            let plain = Look::default().with_core_color(color).with_core_width(20.0);
            let style = straight_style(|look| *look = plain.with_glow_width(0.0).with_blend(blend));
            stage.spawn((test_lightning(), style, at(Vec2::Y * y)));
        }
        for (tonemapping, exposure, post_saturation) in [
            (Tonemapping::Reinhard, -12.0, 1.0),
            (Tonemapping::TonyMcMapface, 1.0, 1.0),
            (GRADING_ONLY, -1.0, 0.2),
        ] {
            let global = ColorGradingGlobal { exposure, post_saturation, ..default() };
            stage.entity(camera).insert((tonemapping, ColorGrading { global, ..default() }));
            stage.warm_up();
            let picture = stage.shoot();
            let sprite = picture.at((0.0, 130.0)).to_vec3();
            assert!(sprite.distance(LinearRgba::from(color).to_vec3()) > 0.1);
            assert!(sprite.length() > 0.1 || exposure == -12.0, "{tonemapping:?}");
            for y in [80.5, 0.5, -79.5] {
                let core = picture.at((0.0, y)).to_vec3();
                assert!(core.distance(sprite) < 0.02, "{tonemapping:?}: {core}, {sprite}");
            }
        }
    });
}
