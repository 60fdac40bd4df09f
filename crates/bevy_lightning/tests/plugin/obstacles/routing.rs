use crate::support::*;

#[test]
fn a_straight_bolt_stops_at_the_first_obstacle_and_reports_it() {
    let mut server = Server::new();
    record_events::<LightningBlocked>(&mut server);
    record_events::<Struck>(&mut server);
    let [_, near] =
        [60.0, -40.0].map(|x| server.spawn((LightningObstacle::Circle(10.0), at(vec2(x, 0.5)))));
    let (gun, beam) = (
        server.spawn((test_lightning(), Routing::Straight, Strike::default())),
        server.spawn(test_lightning()),
    );
    let grazing = server.spawn((test_lightning(), Routing::Straight, at(Vec2::Y * 11.0)));
    server.run(10);

    let stop = vec2(-50.0, 0.5);
    assert!(
        matches!(timed_events::<LightningBlocked>(&server)[..], [(_, event)] if (event.entity, event.obstacle) == (gun, near))
    );
    assert!(
        matches!(timed_events::<Struck>(&server)[..], [(_, hit)] if hit.blocked_by == Some(near) && hit.position.distance(stop) < 0.5)
    );
    assert!(ends(&mut server, gun).1.distance(stop) < 0.5);
    assert_eq!([beam, grazing].map(|it| ends(&mut server, it).1.x), [RIGHT.x; 2]);
    assert!(
        dense_points(&mut server, grazing)
            .iter()
            .every(|point| point.distance(vec2(-40.0, 0.5)) > 10.0)
    );
}

#[test]
fn a_detour_is_taken_only_if_it_is_short_enough() {
    let mut server = Server::new();
    server.logs.listen();
    // The detour adds 2 · (250 - 150) = 200.
    server.spawn((LightningObstacle::Rectangle(vec2(0.0, 400.0)), at(Vec2::Y * 0.5)));
    for (max_detour, reaches) in
        [(0.0, false), (195.0, false), (205.0, true), (f32::NAN, true), (-1.0, false)]
    {
        let lightning =
            server.spawn((test_lightning(), straight_style(|_| {}), Routing::Detour(max_detour)));
        server.run(1);
        assert_eq!(blocker(&mut server, lightning).is_none(), reaches, "{max_detour}");
        let length: f32 =
            trunk(&mut server, lightning).windows(2).map(|pair| pair[0].distance(pair[1])).sum();
        assert!(max_detour != 205.0 || length <= 505.1, "{length}");
    }
    server.logs.expect(&["Routing::Detour"]);
}
