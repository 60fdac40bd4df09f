//! `Figure`, and grown lightning in a game.

use crate::support::*;

fn points(server: &mut Server, entity: Entity) -> Vec<Vec2> {
    let paths = bolts(server, entity).into_iter().flat_map(|bolt| bolt.paths);
    paths.flat_map(|path| path.points).collect()
}

fn grown(server: &mut Server, figure: Figure) -> (Entity, Vec<Vec2>) {
    let entity = server.spawn((figure.with_held(true), LightningStyle::grown()));
    server.run(30);
    (entity, points(server, entity))
}

#[test]
fn a_figure_grows_outwards_reports_its_centre_and_goes() {
    let mut server = recording_server();
    record_events::<LightningHit>(&mut server);
    let owner = server.spawn(at(RIGHT));
    let entity = server.spawn(Figure::around(owner, 100.0).with_seed(1));
    let counts = [5, 7, 8].map(|frames| (server.run(frames), points(&mut server, entity).len()).1);
    assert!(counts[0] > 10 && counts.is_sorted_by(|a, b| a + 100 < *b), "{counts:?}");
    server.run(60);
    let [struck] = events::<Struck>(&server)[..] else { panic!("it strikes once") };
    assert_eq!((struck.position, struck.target), (RIGHT, None));
    assert!(
        events::<LightningHit>(&server).is_empty() && server.world().get_entity(entity).is_err()
    );
}

#[test]
fn a_figure_fills_its_circle_or_cone_and_can_be_squashed() {
    let mut server = Server::new();
    for seed in 0..8 {
        let (_, circle) =
            grown(&mut server, Figure::around(Vec2::ZERO, 100.0).with_squash(0.5).with_seed(seed));
        let round = Vec::from_iter(circle.iter().map(|point| *point * vec2(1.0, 2.0)));
        assert!(round.iter().every(|point| point.length() < 100.1));
        for direction in [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y] {
            assert!(round.iter().any(|point| point.dot(direction) > 45.0), "{seed}");
        }
        let (_, cone) =
            grown(&mut server, Figure::cone(Vec2::ZERO, Vec2::Y * 200.0, 60.0).with_seed(seed));
        let far = Vec::from_iter(cone.iter().filter(|point| point.length() > 30.0));
        assert!(
            far.len() > 150
                && far.iter().every(|point| Vec2::Y.angle_to(**point).abs().to_degrees() < 33.0)
        );
    }
}

#[test]
fn a_figure_stays_as_long_as_the_game_wants_and_then_takes_its_time_to_fade() {
    for plugin in [default(), LightningPlugin::default().with_schedule(FixedPostUpdate)] {
        let mut server = Server::with(|app| _ = app.add_plugins((MinimalPlugins, plugin)));
        let (entity, shape) = grown(&mut server, Figure::default());
        play(&mut server, 20, 10);
        assert_eq!(
            (points(&mut server, entity), bolts(&mut server, entity)[0].brightness),
            (shape, 1.0)
        );
        server.entity(entity).get_mut::<Figure>().unwrap().held = false;
        server.run(15);
        assert!((0.15..0.35).contains(&bolts(&mut server, entity)[0].brightness));
        server.run(20);
        assert!(server.world().get_entity(entity).is_err());
    }
}

#[test]
fn a_figure_follows_edits_and_its_entity_and_outlives_that() {
    let mut server = Server::new();
    let owner = server.spawn(at(Vec2::ZERO));
    let (entity, before) = grown(&mut server, Figure::around(owner, 100.0).with_seed(2));
    server.entity(entity).get_mut::<Figure>().unwrap().reach *= 2.0;
    server.entity(owner).insert(at(RIGHT));
    server.run(1);
    server.entity(owner).despawn();
    server.run(2);
    let after = points(&mut server, entity);
    assert!(
        before
            .iter()
            .zip(after)
            .every(|(before, after)| (*before * 2.0 + RIGHT).distance(after) < 0.01)
    );
}

#[test]
fn a_figure_stops_at_obstacles_but_not_at_one_around_its_centre() {
    let mut server = recording_server();
    let wall = Vec2::X * 70.0;
    server.spawn((LightningObstacle::Circle(20.0), at(Vec2::ZERO)));
    server.spawn((LightningObstacle::Circle(40.0), at(wall)));
    let (entity, points) = grown(&mut server, Figure::around(Vec2::ZERO, 150.0).with_seed(1));
    assert!(points.len() > 400 && blocker(&mut server, entity).is_none());
    assert!(dense_points(&mut server, entity).iter().every(|point| point.distance(wall) > 39.9));
}

#[test]
fn the_course_of_a_figure_is_its_area() {
    let mut server = Server::new();
    let (entity, _) =
        grown(&mut server, Figure::cone(Vec2::ZERO, Vec2::X * 100.0, 200.0).with_squash(0.5));
    let places = [(95.0, 0.0), (0.0, -48.0), (40.0, 20.0), (105.0, 0.0), (0.0, 55.0), (-30.0, 0.0)];
    let touched = with_query(&mut server, move |query| {
        places.map(|it| query.touches_course(entity, it.into(), 1.0))
    });
    assert_eq!(touched, [true, true, true, false, false, false]);
}

#[test]
fn too_many_points_are_refused_in_a_file_and_clamped_in_code() {
    let message =
        LightningStyle::from_ron("(shape: (growth: (points: 5000)))").unwrap_err().to_string();
    assert!(
        message.contains("`shape.growth.points` is 5000") && message.contains("4096"),
        "{message}"
    );

    let mut server = Server::with_logs(Logs::capture(), |app| {
        app.add_plugins((MinimalPlugins, LightningPlugin::default()));
    });
    let mut style = LightningStyle::grown();
    style.shape.growth = Some(Growth::default().with_points(u32::MAX));
    let entity = server.spawn((Figure::default().with_squash(f32::NAN), style));
    server.run(20);
    assert!((3000..5000).contains(&points(&mut server, entity).len()));
    server.logs.expect(&["shape.growth.points", "Figure::squash"]);
}

#[test]
fn a_grown_trunk_ends_on_a_moving_target_through_any_number_of_legs() {
    let mut server = Server::new();
    for stops in [0, 3, 200] {
        let target = server.spawn(at(RIGHT));
        let via =
            (0..stops).map(|index| Endpoint::from(vec2(index as f32, 40.0 * (index % 2) as f32)));
        let path = [LEFT.into()].into_iter().chain(via).chain([target.into()]);
        let entity = server.spawn((Lightning::through(path), LightningStyle::grown()));
        for step in 0..3 {
            let place = RIGHT + Vec2::Y * 17.3 * step as f32;
            server.entity(target).insert(at(place));
            server.run(1);
            assert_eq!(ends(&mut server, entity), (LEFT, place));
        }
    }
}

#[test]
fn the_overlapping_shots_of_a_figure_are_figures() {
    let mut server = Server::new();
    let weapon = server.spawn((Figure::around(Vec2::ZERO, 100.0).with_seed(1), Reusable::Overlaps));
    for _ in 0..2 {
        server.world_mut().trigger(FireLightning(weapon));
        server.run(20);
    }
    let shots = bolts(&mut server, weapon);
    assert!(shots.len() == 2 && shots[0].paths != shots[1].paths);
    let reaches_back = |path: &DrawnPath| path.points.iter().any(|point| point.x < -40.0);
    assert!(shots.iter().every(|shot| shot.paths.iter().any(reaches_back)));
}
