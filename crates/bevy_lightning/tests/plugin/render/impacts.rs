//! The flares at each end, and the ring and flash of an impact.

use super::*;

fn light_near(picture: &Picture, center: Vec2, radii: core::ops::Range<f32>) -> f32 {
    // The bolt itself runs along the x axis.
    let is_near = |point: Vec2| point.y.abs() > 5.0 && radii.contains(&point.distance(center));
    picture.samples().filter(|(point, _)| is_near(*point)).map(|(_, color)| color.luminance()).sum()
}

fn thin(kind: &str) -> LightningStyle {
    let mut style = straight_style(|look| (look.core_width, look.glow_width) = (2.0, 3.0));
    (style.look.flat, style.pixels.size) =
        (kind == "flat", if kind == "pixels" { 2.0 } else { 0.0 });
    style
}

#[test]
fn each_end_has_its_own_flare_or_none() {
    render_test(|stage| {
        for (kind, blend) in
            [("smooth", Blend::Additive), ("smooth", Blend::Alpha), ("pixels", Blend::Alpha)]
        {
            for (source, target) in [(Some(0.0), None), (None, Some(0.0)), (Some(30.0), None)] {
                let mut style = thin(kind);
                style.look = style
                    .look
                    .with_flare(80.0)
                    .with_source_flare(source)
                    .with_target_flare(target)
                    .with_blend(blend);
                let entity = stage.spawn((test_lightning(), style, clock_with_both_bolts()));
                let picture = stage.shoot();
                for (end, width) in [(LEFT, source), (RIGHT, target)] {
                    let is_lit = [5.0..12.0, 17.0..40.0]
                        .map(|radii| light_near(&picture, end, radii) > 0.05);
                    assert_eq!(
                        is_lit,
                        [width != Some(0.0), width.is_none()],
                        "{kind} {source:?} {target:?}"
                    );
                }
                stage.entity(entity).despawn();
            }
        }
    });
}

#[test]
fn a_ring_expands_from_where_a_strike_is_stopped() {
    render_test(|stage| {
        stage.spawn((LightningObstacle::Circle(20.0), at(vec2(20.0, 0.5))));
        for kind in ["smooth", "flat", "pixels"] {
            let style = thin(kind).with_impact(
                Impact::default()
                    .with_ring_diameter(200.0)
                    .with_ring_thickness(4.0)
                    .with_duration(0.4),
            );
            let strike = Strike::default().with_grow(0.05).with_hold(0.5);
            let entity = stage.spawn((test_lightning(), style, strike, Routing::Straight));
            stage.shoot();
            let lit_bands = [30, 30, 170, 240].map(|millis| {
                stage.run_frame(Duration::from_millis(millis));
                let picture = stage.shoot();
                [10.0..45.0, 70.0..105.0].map(|radii| light_near(&picture, Vec2::ZERO, radii) > 1.0)
            });
            assert_eq!(
                lit_bands,
                [[false, false], [true, false], [false, true], [false, false]],
                "{kind}"
            );
            stage.entity(entity).despawn();
        }
    });
}

#[test]
fn a_flash_shows_from_out_of_view_but_not_with_reduced_flashing() {
    render_test(|stage| {
        let [usual, reduced] = [false, true].map(|is_reduced| {
            stage.insert_resource(ReducedFlashing(is_reduced));
            let style = thin("smooth").with_impact(Impact::default().with_flash_diameter(400.0));
            let above = Lightning::between(Vec2::Y * 400.0, Vec2::Y * 180.0);
            let entity = stage.spawn((above, style, Strike::default().with_grow(0.0)));
            stage.run_frame(FRAME);
            let light = stage.shoot().total_luminance();
            stage.entity(entity).despawn();
            light
        });
        assert!(usual > 50.0 && reduced == 0.0, "{usual} {reduced}");
    });
}
