use super::*;

#[test]
fn a_chain_ends_at_a_door_that_shuts_while_a_hop_grows() {
    // The door shuts up to the very frame of the arrival, and later hops may be under way.
    for (hop_delay, frames) in [(0.1, 2), (0.1, 5), (0.03, 2), (0.03, 5), (0.0, 1), (0.0, 5)] {
        let mut server = recording_server();
        let [first, _] = [100.0, 200.0].map(|x| target_at(&mut server, x));
        server.spawn(ChainLightning::default().with_range(150.0).with_hop_delay(hop_delay));
        server.run(frames);
        let door = server.spawn(long_wall(50.0));
        server.run(60);
        assert_eq!(reached(&server), [], "{hop_delay}, {frames}");
        let [hop] = events::<ChainHop>(&server)[..] else { panic!("{hop_delay}, {frames}") };
        assert_eq!((hop.target, hop.blocked_by), (first, Some(door)));
        let [hit] = events::<Struck>(&server)[..] else { panic!("{hop_delay}, {frames}") };
        assert!(hit.position.distance(Vec2::X * 45.0) < 0.5, "{}", hit.position);
        assert_eq!(hop_counts(&server), [0]);
    }
}

#[test]
fn a_chain_goes_on_if_the_door_opens_in_time_or_shuts_behind_it() {
    for (shuts, opens) in [(1, 2), (7, 60)] {
        let mut server = recording_server();
        let targets = [100.0, 200.0, 300.0].map(|x| target_at(&mut server, x));
        let hop_delay = if shuts == 1 { 0.01 } else { 0.1 };
        server.spawn(ChainLightning::default().with_range(150.0).with_hop_delay(hop_delay));
        server.run(shuts);
        let door = server.spawn(long_wall(50.0));
        server.run(opens);
        server.entity(door).despawn();
        server.run(60);
        assert_eq!((reached(&server), hop_counts(&server)), (targets.to_vec(), vec![3]));
    }
}

#[test]
fn a_blocked_first_target_is_not_counted() {
    let mut server = recording_server();
    let [first, _] = [100.0, 200.0].map(|x| target_at(&mut server, x));
    server.spawn(long_wall(50.0));
    server.spawn((ChainLightning::default().with_first_target(first), Routing::Straight));
    server.run(60);
    assert_eq!((reached(&server), hop_counts(&server)), (vec![], vec![0]));
}

#[test]
fn a_first_target_with_no_valid_position_is_passed_over() {
    let mut server = recording_server();
    let [lost, near] = [f32::NAN, 100.0].map(|x| target_at(&mut server, x));
    server.spawn(ChainLightning::default().with_first_target(lost));
    server.run(60);
    assert_eq!(reached(&server), [near]);
}

#[test]
fn a_crowd_behind_a_wall_does_not_hide_a_target_that_can_be_reached() {
    for (crowd, needs_a_detour) in [(70, false), (70, true), (1000, true), (20_000, false)] {
        let mut server = recording_server();
        server.spawn(long_wall(20.0));
        for index in 0..crowd {
            server.spawn((ChainTarget, at(vec2(40.0, 100.0 * index as f32 / crowd as f32))));
        }
        if needs_a_detour {
            server.spawn((LightningObstacle::Circle(20.0), at(Vec2::X * -100.0)));
        }
        let reachable = target_at(&mut server, -200.0);
        server.spawn(ChainLightning::default().with_max_hops(1));
        server.run(10);
        assert_eq!(reached(&server), [reachable], "{crowd}");
    }
}
