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
        assert_eq!(reached_and_struck(&server), [], "{hop_delay}, {frames}");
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
        assert_eq!((reached_and_struck(&server), hop_counts(&server)), (targets.to_vec(), vec![3]));
    }
}

#[test]
fn a_blocked_first_target_is_not_counted() {
    let mut server = recording_server();
    let [first, _] = [100.0, 200.0].map(|x| target_at(&mut server, x));
    server.spawn(long_wall(50.0));
    server.spawn((ChainLightning::default().with_first_target(first), Routing::Straight));
    server.run(60);
    assert_eq!((reached_and_struck(&server), hop_counts(&server)), (vec![], vec![0]));
}

#[test]
fn a_first_target_with_no_valid_position_is_passed_over() {
    let mut server = recording_server();
    let [lost, near] = [f32::NAN, 100.0].map(|x| target_at(&mut server, x));
    server.spawn(ChainLightning::default().with_first_target(lost));
    server.run(60);
    assert_eq!(reached_and_struck(&server), [near]);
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
        assert_eq!(reached_and_struck(&server), [reachable], "{crowd}");
    }
}

#[test]
fn no_hops_path_is_longer_than_the_range() {
    for (wall_length, comes_late, reaches) in
        [(4000.0, false, false), (4000.0, true, false), (125.0, false, false), (60.0, false, true)]
    {
        let mut server = Server::new();
        record_events::<ChainHop>(&mut server);
        server.spawn((ChainTarget, at(Vec2::X * 100.0)));
        let chain = server.spawn(ChainLightning::default().with_range(150.0));
        server.run(if comes_late { 2 } else { 0 });
        server.spawn((LightningObstacle::Rectangle(vec2(10.0, wall_length)), at(Vec2::X * 50.0)));
        server.run(8);
        let hops = timed_events::<ChainHop>(&server);
        assert_eq!(hops.iter().any(|(_, hop)| hop.blocked_by.is_none()), reaches, "{wall_length}");
        let drawn = bolts(&mut server, chain);
        assert_eq!(drawn.len(), usize::from(reaches || comes_late), "{wall_length}");
        for bolt in drawn {
            assert!(bolt.paths[0].points.iter().every(|point| point.length() < 150.0));
        }
    }
}

#[test]
fn a_chain_and_its_first_hop_agree_on_what_is_their_own() {
    let mut server = Server::new();
    record_events::<ChainHop>(&mut server);
    server.spawn((ChainTarget, at(RIGHT)));
    let turret = server.spawn((ChainLightning::default(), Reusable::default(), Routing::Straight));
    server.spawn((LightningObstacle::Circle(9.0), at(Vec2::X * 40.0), ChildOf(turret)));
    server.run(10);
    assert_eq!(timed_events::<ChainHop>(&server)[0].1.blocked_by, None);
}

#[test]
fn a_straight_chain_leaps_only_to_what_it_can_see() {
    let mut server = Server::new();
    record_events::<ChainHop>(&mut server);
    server.spawn((LightningObstacle::Circle(10.0), at(Vec2::X * 30.0)));
    let [hidden, seen] = [vec2(60.0, 0.0), vec2(40.0, 90.0)]
        .map(|position| server.spawn((ChainTarget, at(position))));
    server.spawn((ChainLightning::default(), Routing::Straight));
    server.run(30);
    assert_eq!(
        timed_events::<ChainHop>(&server).iter().map(|(_, hop)| hop.target).collect::<Vec<_>>(),
        [seen, hidden]
    );
}
