//! The core and the halo.

use crate::support::*;

fn distance_to(path: &[Vec2], point: Vec2) -> f32 {
    path.windows(2)
        .map(|pair| Segment2d::new(pair[0], pair[1]).closest_point(point).distance(point))
        .fold(f32::MAX, f32::min)
}

#[test]
fn the_core_lies_on_the_path_in_a_coloured_halo() {
    render_test(|stage| {
        let lightning =
            stage.spawn((test_lightning(), style_with(|style| style.branches.chance = 0.0)));
        let (picture, trunk) = (stage.shoot(), trunk(stage, lightning));
        assert!(trunk.iter().every(|point| picture.at(*point).red > 0.6), "white on the path");
        for (point, color) in picture.samples() {
            match distance_to(&trunk, point) {
                44.0.. => assert_eq!(color, LinearRgba::BLACK, "at {point}"),
                4.0..8.0 => assert!(
                    color.blue > 0.05 && color.red < 0.15 * color.blue,
                    "{color:?} at {point}"
                ),
                _ => {}
            }
        }
    });
}

#[test]
fn the_halo_has_no_streaks_whether_bright_or_dim_long_or_short() {
    render_test(|stage| {
        for (half_length, intensity, seed) in
            [(150.0, 1.0, 1), (150.0, 0.2, 2), (25.0, 1.0, 3), (600.0, 0.5, 4)]
        {
            let style = style_with(|style| {
                style.shape.falloff = 1.5;
                (style.look.core_width, style.look.intensity) = (0.0, intensity);
                style.branches.chance = 0.0;
            });
            let lightning = stage.spawn((
                Lightning::between(Vec2::X * -half_length, Vec2::X * half_length).with_seed(seed),
                style,
            ));
            let picture = stage.shoot();
            let peak = picture.samples().map(|(_, color)| color.blue).fold(0.0, f32::max);
            assert!(peak > 0.5 * intensity);
            for (point, color) in picture
                .samples()
                .filter(|(point, _)| point.abs().cmplt(Vec2::new(198.0, 148.0)).all())
            {
                for axis in [Vec2::X, Vec2::Y] {
                    let kink = picture.at(point - axis).blue + picture.at(point + axis).blue
                        - 2.0 * color.blue;
                    assert!(kink.abs() < 0.1 * peak, "a kink of {kink} at {point}, seed {seed}");
                }
            }
            stage.entity(lightning).despawn();
        }
    });
}

#[test]
fn a_dim_bolt_has_no_beads_at_its_joints() {
    render_test(|stage| {
        stage.insert_resource(LightningSettings::default().with_level_of_detail(false));
        let straight = stage.spawn((
            test_lightning(),
            straight_style(|look| (look.intensity, look.core_width) = (0.3, 8.0)),
        ));
        let picture = stage.shoot();
        for y in [0.5, 3.5, 9.5] {
            let row: Vec<f32> = (-110..110).map(|x| picture.at((x as f32, y)).blue).collect();
            assert!(
                row[0] > 0.02 && row.iter().every(|blue| (blue - row[0]).abs() < 0.04 * row[0]),
                "y = {y}: {row:?}"
            );
        }
        stage.entity(straight).despawn();

        let zigzag = Lightning::through(
            (0..12).map(|index| Vec2::new(index as f32 * 30.0 - 165.0, (index % 2) as f32 * 35.0)),
        );
        stage.spawn((
            zigzag,
            straight_style(|look| {
                (look.intensity, look.core_width, look.glow_width) = (0.3, 8.0, 0.0)
            })
            .with_shape(Shape::default().with_detail(Detail::Generations(0))),
        ));
        let brightest = stage.shoot().samples().map(|(_, color)| color.red).fold(0.0, f32::max);
        assert!((brightest - 0.3).abs() < 0.01, "{brightest}");
    });
}

#[test]
fn ends_are_round_and_a_bolt_fades_linearly() {
    render_test(|stage| {
        let style = straight_style(|look| {
            (look.core_width, look.glow_width, look.cooling) = (30.0, 0.0, 0.0)
        });
        let lightning = stage.spawn((
            test_lightning(),
            style.with_animation(Animation::default().with_bolts(1).with_lifetime(1.0)),
        ));
        let picture = stage.shoot();
        let around: Vec<f32> = (-4..=4)
            .map(|index| picture.at(RIGHT + Vec2::from_angle(index as f32 * 0.38) * 11.0).red)
            .collect();
        assert!(around.iter().every(|red| (red - 0.55).abs() < 0.12), "{around:?}");
        assert_eq!(picture.at(RIGHT + Vec2::splat(15.0)).red, 0.0);

        stage.entity(lightning).insert(LightningClock::at(Duration::from_millis(750)));
        assert!((stage.shoot().at(Vec2::ZERO).red - 0.25).abs() < 0.01);
    });
}

#[test]
fn a_loop_has_no_seam() {
    render_test(|stage| {
        let circle = FunctionCurve::new(Interval::UNIT, |t: f32| {
            Vec2::from_angle(t * std::f32::consts::TAU) * 100.0
        });
        stage.spawn((
            Lightning::along(circle),
            straight_style(|look| {
                (look.intensity, look.core_width) = (0.4, 14.0);
                look.along =
                    Ramp::default().with_widths(1.0, 0.5, 1.0).with_end_core_color(Srgba::BLUE);
            }),
        ));
        let picture = stage.shoot();
        assert!(picture.at((100.0, 9.0)).red > 0.3 && picture.at((100.0, -9.0)).red > 0.3);
        for radius in [100.0, 115.0] {
            let mean_near = |angle: f32| {
                (-2..=2)
                    .map(|index| {
                        picture.at(Vec2::from_angle(angle + index as f32 * 0.01) * radius).blue
                    })
                    .sum::<f32>()
                    / 5.0
            };
            let (seam, elsewhere) = (mean_near(0.0), mean_near(std::f32::consts::PI));
            assert!(
                seam > 0.01 && (seam / elsewhere - 1.0).abs() < 0.08,
                "{seam} against {elsewhere}"
            );
        }
    });
}

#[test]
fn degenerate_input_makes_no_spike_and_no_black_square_under_bloom() {
    render_test(|stage| {
        stage.logs.listen();
        let camera = stage.camera;
        stage.entity(camera).insert(bevy::post_process::bloom::Bloom::NATURAL);
        stage.insert_resource(ClearColor(Color::linear_rgb(0.1, 0.1, 0.1)));
        stage.warm_up();
        let hairpin = Lightning::through([
            Vec2::X * -60.0,
            Vec2::ZERO,
            Vec2::ZERO,
            Vec2::from_angle(179f32.to_radians()) * 60.0,
        ]);
        let cases = [
            (
                Lightning::between(Vec2::ZERO, Vec2::ZERO),
                style_with(|style| style.look.flare = 40.0),
            ),
            (hairpin.clone(), straight_style(|look| look.core_width = 10.0)),
            (
                hairpin.clone(),
                straight_style(|look| (look.core_width, look.glow_width) = (0.0, 0.0)),
            ),
            (hairpin, straight_style(|look| look.intensity = 1e30)),
        ];
        for (index, case) in cases.into_iter().enumerate() {
            let lightning = stage.spawn(case);
            let picture = stage.shoot();
            assert!(picture.samples().every(|(_, color)| color.red > 0.08), "case {index}");
            assert!(
                picture.samples().every(|(point, color)| point.x < 50.0 || color.red < 0.4),
                "case {index}"
            );
            // A hairpin pinches to a point over its last segment.
            let near_the_tip = if index == 0 { -1.0 } else { -5.0 };
            assert_eq!(picture.at((near_the_tip, 0.0)).red > 0.5, index != 2, "case {index}");
            stage.entity(lightning).despawn();
        }
        stage.logs.expect(&["look.intensity"]);
    });
}

#[test]
fn zoomed_far_out_the_core_is_an_unbroken_line() {
    render_test(|stage| {
        let camera = stage.camera;
        for zoom in [4.0, 100.0] {
            stage.entity(camera).insert(Msaa::Off).insert(Projection::Orthographic(
                OrthographicProjection { scale: zoom, ..OrthographicProjection::default_2d() },
            ));
            let lightning = stage.spawn(Lightning::between(LEFT * zoom, RIGHT * zoom).with_seed(1));
            stage.warm_up();
            let picture = stage.shoot();
            for x in -149..149 {
                let brightest =
                    (-140..140).map(|y| picture.at((x as f32, y as f32)).blue).fold(0.0, f32::max);
                assert!(brightest > 0.5, "zoom {zoom}, column {x}: {brightest}");
            }
            stage.entity(lightning).despawn();
        }
    });
}

#[test]
fn level_of_detail_saves_points_and_does_not_pop() {
    render_test(|stage| {
        let fine = LightningStyle::default()
            .with_shape(Shape::default().with_detail(Detail::Generations(10)).with_falloff(2.0));
        stage.spawn((test_lightning(), fine.with_look(Look::default().with_core_width(1.0))));
        let (camera, mut previous, mut counts) = (stage.camera, None::<Picture>, Vec::new());
        // Over a doubling of the zoom, one generation must come and go.
        for index in 0..=240 {
            let zoom = 2f32.powf(index as f32 / 240.0);
            stage.entity(camera).insert(Transform::from_scale(Vec3::new(zoom, zoom, 1.0)));
            let picture = stage.shoot();
            counts.push(diagnostic(stage, LightningDiagnostics::POINTS));
            if let Some(previous) = previous.filter(|_| counts[index] != counts[index - 1]) {
                assert!(
                    (picture.total_luminance() / previous.total_luminance() - 1.0).abs() < 0.06,
                    "{} after {}",
                    picture.total_luminance(),
                    previous.total_luminance()
                );
            }
            previous = Some(picture);
        }
        stage.insert_resource(LightningSettings::default().with_level_of_detail(false));
        stage.shoot();
        assert!(
            counts[240] < 0.6 * counts[0]
                && counts[0] < 0.3 * diagnostic(stage, LightningDiagnostics::POINTS),
            "{counts:?}"
        );
    });
}

#[test]
fn a_dim_core_that_is_wider_than_its_segments_does_not_sparkle() {
    render_test(|stage| {
        stage.insert_resource(LightningSettings::default().with_level_of_detail(false));
        for (half_length, width, seed) in
            [(15.0, 3.0, 1), (40.0, 3.0, 7), (130.0, 9.0, 7), (150.0, 20.0, 2)]
        {
            let style = style_with(|style| {
                (style.look.core_width, style.look.glow_width, style.look.intensity) =
                    (width, 0.0, 0.25);
                style.branches.chance = 0.0;
            });
            let lightning = stage.spawn((
                Lightning::between(Vec2::X * -half_length, Vec2::X * half_length).with_seed(seed),
                style,
            ));
            let picture = stage.shoot();
            let brightest = picture.samples().map(|(_, color)| color.red).fold(0.0, f32::max);
            assert!(brightest < 0.29, "{brightest} at width {width}");
            assert!(
                trunk(stage, lightning).iter().every(|point| picture.at(*point).red > 0.08),
                "width {width}"
            );
            stage.entity(lightning).despawn();
        }
    });
}
