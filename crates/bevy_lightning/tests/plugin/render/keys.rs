//! Curves and gradients.

use super::*;

/// The number of lit pixels in the column at `x`.
fn width_at(picture: &Picture, x: f32) -> usize {
    (-60..60).filter(|y| picture.at((x, *y as f32)).to_vec3().max_element() > 0.2).count()
}

fn one_bolt(change: impl FnOnce(&mut Look)) -> LightningStyle {
    let style = straight_style(|look| (look.core_width, look.glow_width) = (10.0, 0.0));
    let mut style = style
        .with_animation(Animation::default().with_bolts(1).with_lifetime(1.0).with_sustain(1.0));
    change(&mut style.look);
    style
}

fn flag() -> Keys<Srgba> {
    Keys::new([(0.25, Srgba::RED), (0.5, Srgba::GREEN), (0.75, Srgba::BLUE)])
}

#[test]
fn keys_shape_and_colour_a_bolt_along_its_length() {
    render_test(|stage| {
        // Enough others to put its samples across the end of a row of the paint table.
        let ramp = Ramp::default()
            .with_width_curve(Keys::new([(0.25, 1.0), (0.5, 4.0), (0.75, 2.0)]))
            .with_brightness_curve(Keys::new([(0.8, 1.0), (0.85, 0.0)]))
            .with_core_gradient(flag());
        for index in 0..11 {
            let other = Lightning::between(vec2(-99.0, 120.0), vec2(99.0, 120.0));
            stage.spawn((
                other,
                one_bolt(|look| look.along = ramp),
                Transform::from_xyz(0.0, 0.0, -1.0 - index as f32),
            ));
        }
        for (blend, flat) in [(Blend::Additive, false), (Blend::Alpha, true), (Blend::Max, false)] {
            let style = one_bolt(|look| (look.along, look.blend, look.flat) = (ramp, blend, flat));
            let entity = stage.spawn((test_lightning(), style));
            let picture = stage.shoot();
            let colors = [-75.0, 0.0, 75.0].map(|x| picture.at((x, 0.5)).to_vec3().round());
            assert_eq!(colors, [Vec3::X, Vec3::Y, Vec3::Z], "{blend:?}");
            let [thin, wide, medium, gone] =
                [-120.0, 0.0, 75.0, 140.0].map(|x| width_at(&picture, x) as f32);
            assert!(
                (wide / thin - 4.0).abs() < 0.7 && (wide / medium - 2.0).abs() < 0.3,
                "{thin} {wide} {medium}"
            );
            assert!(gone <= f32::from(u8::from(flat)), "{gone}");
            stage.entity(entity).despawn();
        }
    });
}

#[test]
fn keys_shape_and_colour_a_bolt_over_its_life() {
    render_test(|stage| {
        let ramp = Ramp::default()
            .with_width_curve(Keys::new([(0.25, 1.0), (0.5, 4.0), (0.75, 1.0)]))
            .with_core_gradient(flag());
        let entity = stage.spawn((test_lightning(), one_bolt(|look| look.over_life = ramp)));
        let [young, middle, old] = [250, 500, 750].map(|millis| {
            stage.entity(entity).insert(LightningClock::at(Duration::from_millis(millis)));
            let picture = stage.shoot();
            (picture.at((0.0, 0.5)).to_vec3().round(), width_at(&picture, 0.0))
        });
        assert_eq!([young.0, middle.0, old.0], [Vec3::X, Vec3::Y, Vec3::Z]);
        assert!(young.1 == old.1 && middle.1 > 3 * young.1);
    });
}

#[test]
fn a_leader_is_thinner_than_its_stroke() {
    render_test(|stage| {
        let strike = Strike::smite().with_leader_width(0.25).with_leader_brightness(1.0);
        stage.spawn((test_lightning(), one_bolt(|look| look.core_width = 24.0), strike));
        stage.shoot();
        let [leader, stroke] = [100, 100].map(|millis| {
            stage.run_frame(Duration::from_millis(millis));
            width_at(&stage.shoot(), -100.0)
        });
        assert!(leader > 2 && (3 * leader..5 * leader).contains(&stroke), "{leader} {stroke}");
    });
}
