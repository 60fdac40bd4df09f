use std::collections::BTreeSet;

use bevy::camera::visibility::RenderLayers;
use offscreen::Stage;

use crate::*;

pub fn render_test(test: impl Fn(&mut Stage)) {
    Stage::run(|app| _ = app.add_plugins((LedPlugin::default(), LightningPlugin::default())), test);
}

/// Bevy 0.20 reads sprites early in `PostUpdate`, in a system that no plugin can run before. It
/// therefore draws an LED's sprite one frame late.
pub fn wait_for_sprites(stage: &mut offscreen::Stage) {
    if cfg!(bevy_0_20) {
        stage.run_frame(Duration::ZERO);
    }
}

#[test]
fn each_pixel_is_at_its_position_in_its_colour() {
    let color = |index: usize| {
        [[255, 0, 0], [0, 128, 0], [0, 0, 255], [200, 50, 3], [40, 40, 40]][index % 5]
    };
    render_test(|stage| {
        let entity = stage.spawn(NeoPixelRing::default().with_exposure(1.0));
        for count in [10, 12, 16, 24, 60] {
            let mut ring = stage.world_mut().get_mut::<NeoPixelRing>(entity).unwrap();
            ring.resize(count);
            (0..count).for_each(|index| ring.set_pixel(index, color(index)));
            let ring = ring.clone();
            stage.warm_up();
            let picture = stage.shoot();
            for index in 0..count {
                let angle = std::f32::consts::TAU * index as f32 / count as f32;
                let position = Vec2::new(angle.sin(), angle.cos()) * 100.0;
                assert!(ring.pixel_position(index).unwrap().distance(position) < 0.001);
                // The bytes come back as linear light, so gamma was applied to them exactly once.
                let found = picture.at(position).to_u8_array_no_alpha();
                assert!(
                    found.iter().zip(color(index)).all(|(a, b)| a.abs_diff(b) <= 2),
                    "{index} of {count}: {found:?}"
                );
            }
        }
    });
}

#[test]
fn light_spills_and_the_board_follows_its_ring() {
    render_test(|stage| {
        let mut ring = NeoPixelRing::default();
        ring.set_pixel(0, [0, 255, 0]);
        let entity = stage.spawn(ring);
        stage.warm_up();
        let picture = stage.shoot();
        assert!(
            picture.at((0.0, 55.0)).green > 0.02 && picture.at((0.0, -55.0)) == LinearRgba::BLACK
        );
        assert!(picture.at((12.0, -112.0)).luminance() > 0.1, "an unlit package is seen");

        stage.entity(entity).insert(RenderLayers::layer(2));
        assert_eq!(stage.shoot().total_luminance(), 0.0);
        stage.entity(entity).remove::<(RenderLayers, NeoPixelRing)>();
        assert_eq!(stage.shoot().total_luminance(), 0.0);
        for count in [0, 1] {
            stage.entity(entity).insert(NeoPixelRing::new(count));
            assert!(stage.shoot().total_luminance() > 0.0);
        }
    });
}

#[test]
fn a_very_dim_ring_still_flickers_on_screen() {
    render_test(|stage| {
        stage.spawn(NeoPixelRing::default().with_seed(1).with_brightness(1));
        stage.warm_up();
        let reds: BTreeSet<u8> = (0..30)
            .map(|_| {
                (stage.run_frame(LEVEL_DURATION * 12), stage.picture().get_pixel(195, 47)[0]).1
            })
            .collect();
        assert!(reds.last().unwrap() - reds.first().unwrap() > 10, "{reds:?}");
    });
}

#[test]
fn a_flicker_colours_its_own_sprite_or_material_and_no_other() {
    render_test(|stage| {
        let mesh = Mesh2d(stage.world_mut().resource_mut::<Assets<Mesh>>().add(Circle::new(20.0)));
        let shared = MeshMaterial2d(
            stage.world_mut().resource_mut::<Assets<ColorMaterial>>().add(Color::WHITE),
        );
        let led = LedFlicker::new(FlickerStyle::torch()).with_seed(3);
        let sprite = stage.spawn((
            led.clone(),
            Sprite::sized(Vec2::splat(40.0)),
            Transform::from_xyz(-100.0, 0.0, 0.0),
        ));
        stage.spawn((led, mesh.clone(), shared.clone()));
        stage.spawn((mesh, shared, Transform::from_xyz(100.0, 0.0, 0.0)));
        stage.warm_up();
        let materials = stage.world().resource::<Assets<ColorMaterial>>().len();
        for _ in 0..10 {
            stage.run_frame(LEVEL_DURATION * 15);
            wait_for_sprites(stage);
            let (picture, expected) = (
                stage.picture(),
                stage.world().get::<LedFlicker>(sprite).unwrap().color().to_vec3(),
            );
            assert!(
                [-100.0, 0.0]
                    .iter()
                    .all(|x| picture.at((*x, 0.0)).to_vec3().distance(expected) < 0.01)
            );
            assert_eq!(picture.at((100.0, 0.0)), LinearRgba::WHITE);
        }
        assert_eq!(stage.world().resource::<Assets<ColorMaterial>>().len(), materials);
    });
}

#[test]
fn leds_follow_reduced_flashing() {
    render_test(|stage| {
        let camera = stage.camera;
        stage.entity(camera).insert(Msaa::Off);
        let source =
            stage.spawn((Storm::default().with_rate(6.0).with_seed(1), Visibility::Hidden));
        let neon = FlickerStyle::failing_neon();
        stage.spawn((
            NeoPixelRing::default().with_style(neon).with_seed(1).with_mode(RingMode::FlickerEach),
            LitByLightning::new(source),
        ));
        stage.spawn((LedFlicker::new(neon).with_seed(1), Sprite::sized(Vec2::splat(30.0))));
        stage.warm_up();
        assert!(stage.worst_flash_rate(2) > 3);
        stage.insert_resource(ReducedFlashing(true));
        assert!((1..=3).contains(&stage.worst_flash_rate(3)));
    });
}
