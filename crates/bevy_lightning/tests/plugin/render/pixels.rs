use std::collections::HashSet;

use crate::support::*;

fn colors(picture: &Picture) -> HashSet<[u8; 4]> {
    picture.pixels().map(|pixel| pixel.0).collect()
}

#[test]
fn it_has_few_colours_and_an_unbroken_core_of_one_pixel() {
    render_test(|stage| {
        stage.insert_resource(ClearColor(Color::srgb(0.1, 0.3, 0.2)));
        let mut seen = HashSet::new();
        for seed in 0..6 {
            let end = Vec2::from_angle(seed as f32 * 0.55) * 120.0;
            let mut style = LightningStyle::pixel();
            (style.look.flare, style.sparks.rate) = (0.0, 0.0);
            let clock = LightningClock::at(Duration::from_millis(2000));
            let entity = stage.spawn((Lightning::between(-end, end).with_seed(seed), style, clock));
            let picture = stage.shoot();
            let white: HashSet<IVec2> = picture
                .samples()
                .filter(|(_, color)| *color == LinearRgba::WHITE)
                .map(|(point, _)| point.floor().as_ivec2())
                .collect();
            let neighbours = |cell: IVec2| {
                white.iter().filter(|other| other.chebyshev_distance(cell) == 1).count()
            };
            let ends = [-end, end].map(|end| end.floor().as_ivec2());
            assert!(ends.iter().every(|end| white.contains(end)), "seed {seed}");
            assert!(
                white
                    .iter()
                    .every(|cell| neighbours(*cell) == if ends.contains(cell) { 1 } else { 2 }),
                "seed {seed}"
            );

            stage.entity(entity).insert(LightningStyle::pixel());
            (0..5).for_each(|_| {
                seen.extend(colors(&(stage.run_frame(3 * FRAME), stage.picture()).1))
            });
            stage.entity(entity).despawn();
        }
        assert_eq!(seen.len(), 1 + 5);
    });
}

#[test]
fn a_sharp_camera_shows_the_canvas_enlarged() {
    render_test(|stage| {
        let short = Lightning::between(Vec2::new(-40.0, -9.0), Vec2::new(35.0, 14.0)).with_seed(2);
        let entity = stage.spawn((
            short,
            LightningStyle::pixel(),
            LightningClock::at(Duration::from_millis(1300)),
        ));
        let canvas = stage.shoot();
        stage.entity(entity).insert(Transform::from_scale(Vec3::splat(4.0)));
        let sharp = stage.shoot();
        assert!(
            colors(&sharp).len() > 4
                && sharp.samples().every(|(point, color)| color == canvas.at(point / 4.0))
        );
    });
}

#[test]
fn beams_and_strikes_fade_and_move_at_the_styles_frame_rate() {
    render_test(|stage| {
        for is_a_strike in [false, true] {
            let entity = stage.spawn((test_lightning(), LightningStyle::pixel()));
            stage
                .entity(entity)
                .insert_if(Strike::default().with_grow(0.0).with_fade(1.0), || is_a_strike);
            let mut frames = vec![stage.shoot()];
            frames.extend((1..32).map(|_| (stage.run_frame(FRAME), stage.picture()).1));
            for (index, pair) in (1..).zip(frames.windows(2)) {
                assert_eq!(pair[0] != pair[1], index % 4 == 0, "frame {index}, {is_a_strike}");
            }
            stage.entity(entity).despawn();
        }
    });
}

#[test]
fn a_path_that_doubles_back_reaches_its_stop() {
    render_test(|stage| {
        let straight =
            LightningStyle::pixel().with_shape(Shape::default().with_offset(Offset::Relative(0.0)));
        stage.spawn((Lightning::through([LEFT, RIGHT, LEFT]), straight));
        let picture = stage.shoot();
        assert!((-150..=150).every(|x| picture.at((x as f32 + 0.5, 0.5)) == LinearRgba::WHITE));
    });
}

#[test]
fn no_size_exhausts_memory() {
    let mut stage = Stage::cold(default(), |app| _ = app.add_plugins(LightningPlugin::default()));
    stage.warm_up();
    for (size, length) in [(1e-30, 1e9), (1e6, 1.0), (1.0, 1e9), (1.0, 0.0)] {
        let mut style = LightningStyle::pixel().with_shape(
            Shape::default()
                .with_detail(Detail::Generations(12))
                .with_offset(Offset::Relative(4.0))
                .with_falloff(1.0),
        );
        style.pixels.size = size;
        let entity = stage.spawn((Lightning::between(Vec2::ZERO, Vec2::X * length), style));
        stage.shoot();
        let [bolts, bytes] = [LightningDiagnostics::BOLTS, LightningDiagnostics::BYTES]
            .map(|path| diagnostic(&stage, path));
        assert!(bolts > 0.0 && bytes > 0.0 && bytes < 1e7, "{size}, {length}: {bolts}, {bytes}");
        stage.entity(entity).despawn();
    }
}

#[test]
fn recoloured_pixel_art_has_no_blue_sparks_left_and_other_sparks_keep_their_colour() {
    let yellow = Srgba::rgb(1.0, 0.8, 0.1);
    assert_eq!(LightningStyle::pixel().with_color(yellow).sparks.color, yellow);
    assert_eq!(
        LightningStyle::thunderbolt().with_color(yellow).sparks,
        LightningStyle::thunderbolt().sparks
    );
}
