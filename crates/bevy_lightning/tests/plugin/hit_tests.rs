use crate::support::*;

#[test]
fn hit_tests_are_about_the_crooked_bolt_and_its_forks() {
    let mut server = Server::new();
    let (lightning, other) = (
        server.spawn(arc()),
        server.spawn(Lightning::between(Vec2::splat(900.0), Vec2::splat(990.0))),
    );
    server.run(14);
    let drawn = bolts(&mut server, lightning);
    let points: Vec<Vec2> =
        drawn.iter().flat_map(|bolt| &bolt.paths).flat_map(|path| path.points.clone()).collect();
    assert!(drawn.len() == 2 && drawn[0].paths.len() > 1);

    ask(&mut server, move |query| {
        assert!(points.iter().all(|point| query.touches(lightning, *point, 0.001)));
        for probe in (0..100).map(|step| Vec2::from_angle(step as f32) * step as f32 * 3.0) {
            let distance = query.nearest_point(lightning, probe).unwrap().distance(probe);
            let to_a_point =
                points.iter().map(|point| point.distance(probe)).fold(f32::MAX, f32::min);
            assert!(distance <= to_a_point + 0.001 && distance > to_a_point - 5.0);
            assert!(
                query.touches(lightning, probe, distance + 0.01)
                    && !query.touches(lightning, probe, distance - 0.01)
            );
        }
        assert_eq!(
            query.touching(Vec2::splat(990.0), 1.0).map(|touch| touch.entity).collect::<Vec<_>>(),
            [other]
        );
        assert!((query.brightness(lightning) - 0.85).abs() < 0.001);
        assert_eq!(
            (query.brightness(Entity::PLACEHOLDER), query.nearest_point(lightning, Vec2::NAN)),
            (0.0, None)
        );
    });
}

#[test]
fn the_answers_are_the_same_on_screen_off_screen_zoomed_out_and_on_a_server() {
    let scene = |world: &mut World| {
        world.spawn((LightningObstacle::Circle(25.0), at(Vec2::new(0.0, 900.0))));
        let routed =
            Lightning::between(LEFT + Vec2::Y * 900.0, RIGHT + Vec2::Y * 900.0).with_seed(2);
        [world.spawn((arc(), IgnoreObstacles)).id(), world.spawn(routed).id()]
    };
    let mut server = Server::new();
    let entities = scene(server.world_mut());
    server.run(14);
    let expected = entities.map(|entity| bolts(&mut server, entity));
    drop(server);

    rendered(|stage| {
        let entities = scene(stage.world_mut());
        (0..14).for_each(|_| stage.step(FRAME));
        for view in [
            Transform::default(),
            at(Vec2::X * 1e5),
            Transform::from_scale(Vec3::new(30.0, 30.0, 1.0)),
        ] {
            let camera = stage.camera;
            stage.entity(camera).insert(view);
            stage.shoot();
            assert_eq!(entities.map(|entity| bolts(stage, entity)), expected);
        }
    });
}

#[test]
fn a_fence_that_is_switched_off_stops_hitting_as_soon_with_reduced_flashing() {
    for reduced in [false, true] {
        let mut server = Server::new();
        server.insert_resource(ReducedFlashing(reduced));
        let fence = server.spawn(arc());
        server.run(41);
        server.world_mut().get_mut::<Lightning>(fence).unwrap().enabled = false;
        let hits = (0..90)
            .filter(|_| {
                (server.run(1), ask(&mut server, move |query| query.touches(fence, LEFT, 1.0))).1
            })
            .count();
        assert!((18..=20).contains(&hits), "{hits}");
    }
}
