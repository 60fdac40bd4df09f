use super::*;

#[test]
fn a_chain_stays_where_it_hit_when_its_victim_respawns() {
    for (hop_delay, distance) in [(0.1, 3000.0), (0.1, 220.0), (0.9, 3000.0)] {
        let mut server = recording_server();
        let [victim, next] = [100.0, 200.0].map(|x| target_at(&mut server, x));
        let spawn_point = Vec2::Y * distance;
        server.spawn((ChainTarget, at(spawn_point + Vec2::Y * 20.0)));
        server.add_observer(move |hop: On<ChainHop>, mut commands: Commands| {
            commands.entity(hop.target).insert(at(spawn_point));
        });
        let chain =
            server.spawn(ChainLightning::default().with_range(150.0).with_hop_delay(hop_delay));
        server.run(14);
        assert_eq!(spans(&mut server, chain)[0], (Vec2::ZERO, Vec2::X * 100.0));
        server.run(200);
        assert_eq!(reached_and_struck(&server), [victim, next], "{hop_delay}, {distance}");
    }
}

#[test]
fn a_hop_misses_a_target_that_teleports_out_of_range_but_not_one_that_walks() {
    for (x, is_hit) in [(3000.0, false), (160.0, true), (-100.0, true)] {
        let mut server = recording_server();
        let target = target_at(&mut server, 145.0);
        let chain = server.spawn(ChainLightning::default().with_range(150.0));
        server.run(2);
        server.entity(target).insert(at(Vec2::X * x));
        server.run(8);
        let (start, end) = spans(&mut server, chain)[0];
        assert_eq!((start, end), (Vec2::ZERO, Vec2::X * if is_hit { x } else { 145.0 }));
        server.run(60);
        assert_eq!(reached_and_struck(&server).len(), usize::from(is_hit), "{x}");
        assert_eq!(hop_counts(&server), [u32::from(is_hit)]);
    }
}

#[test]
fn a_hop_reaches_a_target_that_runs_out_of_range() {
    let mut server = recording_server();
    let runner = target_at(&mut server, 250.0);
    let chain =
        server.spawn(ChainLightning::default().with_strike(Strike::default().with_grow(0.6)));
    for step in 0..=40 {
        server.entity(runner).insert(at(Vec2::X * (250.0 + 6.0 * step.min(30) as f32)));
        server.run(1);
    }
    assert_eq!(events::<ChainHop>(&server)[0].position, Vec2::X * 430.0);
    assert_eq!(spans(&mut server, chain), [(Vec2::ZERO, Vec2::X * 430.0)]);
}

#[test]
fn a_hop_is_chosen_again_if_its_source_teleports_out_of_its_range() {
    let mut server = recording_server();
    let [first, _, behind] = [140.0, 280.0, -280.0].map(|x| target_at(&mut server, x));
    let chain = ChainLightning::default().with_range(150.0).with_hop_delay(0.02);
    server.spawn(chain.with_strike(Strike::default().with_grow(0.3)));
    server.run(5);
    server.entity(first).insert(at(Vec2::X * -140.0));
    server.run(90);
    assert_eq!(reached_and_struck(&server), [first, behind]);
}
