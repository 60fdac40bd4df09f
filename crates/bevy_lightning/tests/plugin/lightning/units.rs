use crate::support::*;

/// A bolt around a wall and through a door, and a chain, in a game with `unit` world units to the
/// pixel.
fn play(stage: &mut Stage, style: &LightningStyle, unit: f32) -> (Picture, Vec<Vec2>, Vec<bool>) {
    let camera = stage.camera;
    let zoomed = OrthographicProjection { scale: unit, ..OrthographicProjection::default_2d() };
    stage.entity(camera).insert(Projection::from(zoomed));
    stage.insert_resource(LightningUnits(unit));
    let wall =
        |y: f32| (LightningObstacle::Rectangle(vec2(20.0, 150.0) * unit), at(vec2(0.0, y) * unit));
    let spawned = [
        stage.spawn((Lightning::between(LEFT * unit, RIGHT * unit).with_seed(1), style.clone())),
        stage.spawn((
            ChainLightning::new(vec2(-99.0, -99.0) * unit).with_range(200.0 * unit).with_seed(1),
            style.clone(),
        )),
        stage.spawn((ChainTarget, at(vec2(-70.0, 80.0) * unit))),
        stage.spawn(wall(-33.0)),
        stage.spawn(wall(152.0)),
    ];
    (0..8).for_each(|_| stage.run_frame(FRAME));
    let trunks = [0, 1]
        .into_iter()
        .flat_map(|index| trunk(stage, spawned[index]))
        .map(|point| point / unit)
        .collect();
    let hits = with_query(stage, move |query| {
        let probes = (0..200).map(|index| Vec2::from_angle(index as f32) * index as f32 * 0.8);
        probes.map(|probe| query.touching(probe * unit, 9.0 * unit).count() > 0).collect()
    });
    let picture = stage.picture();
    spawned.into_iter().for_each(|entity| stage.entity(entity).despawn());
    (picture, trunks, hits)
}

#[test]
fn a_game_in_metres_gets_the_same_picture_routes_and_hits_from_every_preset() {
    let mut stage = Stage::cold(default(), |app| _ = app.add_plugins(LightningPlugin::default()));
    stage.insert_resource(ClearColor(Color::srgb(0.2, 0.2, 0.2)));
    stage.warm_up();
    let empty = stage.shoot();
    let difference = |a: &Picture, b: &Picture| -> f32 {
        a.samples()
            .zip(b.samples())
            .map(|((_, a), (_, b))| (a.luminance() - b.luminance()).abs())
            .sum()
    };
    for (name, style) in LightningStyle::builtins() {
        let (pixels, metres) = (play(&mut stage, &style, 1.0), play(&mut stage, &style, 0.02));
        assert_eq!(pixels.1.len(), metres.1.len(), "{name}");
        let furthest =
            pixels.1.iter().zip(&metres.1).map(|(a, b)| a.distance(*b)).fold(0.0, f32::max);
        assert!(furthest < 0.05, "{name}: {furthest}");
        assert!(pixels.2 == metres.2 && pixels.2.contains(&true), "{name}");
        let (apart, light) = (difference(&pixels.0, &metres.0), difference(&pixels.0, &empty));
        assert!(apart < 0.02 * light, "{name}: {apart} of {light}");
    }
}

#[test]
fn units_that_make_no_sense_get_one_warning() {
    for units in [0.0, -1.0, f32::NAN, f32::INFINITY] {
        let mut server = Server::new();
        server.logs.listen();
        let lightning = server.spawn((test_lightning(), LightningStyle::spark()));
        server.run(1);
        let expected = bolts(&mut server, lightning);
        server.insert_resource(LightningUnits(units));
        (0..2).for_each(|_| server.run_frame(Duration::ZERO));
        assert_eq!(bolts(&mut server, lightning), expected);
        server.logs.expect(&["LightningUnits"]);
    }
}
