use crate::support::*;

/// How many `Struck`, `StrikeFinished` and `ChainFinished` events there have been.
fn event_counts(server: &Server) -> [usize; 3] {
    [
        timed_events::<Struck>(server).len(),
        timed_events::<StrikeFinished>(server).len(),
        timed_events::<ChainFinished>(server).len(),
    ]
}

#[test]
fn a_reusable_strike_rests_when_it_ends_and_fires_again_at_any_moment() {
    let mut server = recording_server();
    let gun = server.spawn((test_lightning(), Strike::default(), Reusable::default()));
    server.run(8);
    let first = trunk(&mut server, gun);
    server.run(99);
    assert_eq!((event_counts(&server), bolts(&mut server, gun)), ([1, 1, 0], vec![]));

    // At rest, then while it grows, and then while it burns.
    for (frames, expected) in [(3, [1, 1, 0]), (8, [2, 1, 0]), (8, [3, 1, 0])] {
        server.world_mut().trigger(FireLightning(gun));
        server.run(frames);
        assert_eq!(event_counts(&server), expected);
    }
    assert!(trunk(&mut server, gun).iter().zip(first).any(|(new, old)| new.distance(old) > 9.0));
    server.run(99);
    assert_eq!(event_counts(&server), [3, 2, 0]);
    server.world_mut().trigger(FireLightning(Entity::PLACEHOLDER));
}

#[test]
fn a_gun_that_waits_does_nothing_until_it_is_fired_and_is_blocked_anew_each_time() {
    let mut server = recording_server();
    server.spawn((LightningObstacle::Circle(20.0), at(RIGHT)));
    let gun = server.spawn((test_lightning(), Strike::default(), Reusable::Waits));
    for firings in 0..3 {
        server.run(60);
        assert_eq!(
            (event_counts(&server), timed_events::<LightningBlocked>(&server).len()),
            ([firings, firings, 0], firings)
        );
        assert_eq!(blocker(&mut server, gun), None);
        server.world_mut().trigger(FireLightning(gun));
    }
}

#[test]
fn a_reusable_chain_strikes_the_same_targets_again() {
    let mut server = recording_server();
    record_events::<ChainHop>(&mut server);
    for x in [50.0, 100.0, 150.0] {
        server.spawn((ChainTarget, at(Vec2::X * x)));
    }
    let chain = server.spawn((ChainLightning::default(), Reusable::Waits));
    server.run(60);
    // The second firing is cut short while its second hop grows.
    for frames in [60, 9, 60] {
        server.world_mut().trigger(FireLightning(chain));
        server.run(frames);
    }
    let hops: Vec<u32> =
        timed_events::<ChainHop>(&server).iter().map(|(_, hop)| hop.index).collect();
    assert_eq!((hops, event_counts(&server)), (vec![0, 1, 2, 0, 0, 1, 2], [7, 7, 2]));
    assert_eq!((count::<ChainLightning>(&mut server), count::<Strike>(&mut server)), (1, 0));
}

#[test]
fn it_can_be_fired_again_from_its_own_last_event() {
    let mut server = recording_server();
    let gun = server.spawn((test_lightning(), Strike::default(), Reusable::default()));
    server.entity(gun).observe(|end: On<StrikeFinished>, mut commands: Commands| {
        commands.trigger(FireLightning(end.entity))
    });
    server.run(110);
    assert_eq!(event_counts(&server), [4, 3, 0]);
}

#[test]
fn a_copy_of_an_old_gun_fires_a_whole_shot_and_each_shot_is_blocked_anew() {
    let mut server = recording_server();
    server.spawn((LightningObstacle::Circle(20.0), at(RIGHT)));
    let old = server.spawn((test_lightning(), Strike::default(), Reusable::Waits));
    server.run(99);
    let copy = server.entity(old).clone_and_spawn();
    for shots in 1..=2 {
        server.world_mut().trigger(FireLightning(copy));
        server.run(3);
        assert_eq!(
            (event_counts(&server), timed_events::<LightningBlocked>(&server).len()),
            ([0; 3], shots)
        );
    }
}
