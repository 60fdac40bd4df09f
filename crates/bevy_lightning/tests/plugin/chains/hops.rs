use super::*;

fn with_targets(xs: &[f32]) -> (Server, Vec<Entity>) {
    let mut server = Server::new();
    record_events::<ChainHop>(&mut server);
    record_events::<ChainFinished>(&mut server);
    let targets = xs.iter().map(|x| server.spawn((ChainTarget, at(Vec2::X * *x)))).collect();
    (server, targets)
}

fn hop_targets(server: &Server) -> Vec<Entity> {
    timed_events::<ChainHop>(server).iter().map(|(_, hop)| hop.target).collect()
}

#[test]
fn a_chain_takes_the_nearest_target_from_each_hop_and_none_twice() {
    for fps in [4, 60, 500] {
        let (mut server, targets) = with_targets(&[0.0, 200.0, -110.0, 100.0, 290.0, 900.0]);
        server.spawn(at(Vec2::X * 5.0));
        server.spawn(
            ChainLightning::new(targets[0]).with_range(150.0).with_max_hops(9).with_hop_delay(0.2),
        );
        server.run_frame(Duration::ZERO);
        (0..2 * fps).for_each(|_| server.run_frame(Duration::from_secs(1) / fps));

        assert_eq!(hop_targets(&server), [targets[3], targets[1], targets[4]]);
        for (index, (time, hop)) in (0..).zip(timed_events::<ChainHop>(&server)) {
            assert_eq!(hop.index, index);
            assert!(
                (-1e-4..=1.01 / fps as f32)
                    .contains(&(time.as_secs_f32() - 0.08 - 0.2 * index as f32))
            );
        }
        assert_eq!(
            timed_events::<ChainFinished>(&server)
                .iter()
                .map(|(_, event)| event.hops)
                .collect::<Vec<_>>(),
            [3]
        );
        assert_eq!((count::<ChainLightning>(&mut server), count::<Lightning>(&mut server)), (0, 0));
    }
}

#[test]
fn the_hop_count_ends_it_and_so_does_an_empty_range() {
    let (mut server, targets) = with_targets(&[50.0, 100.0, 150.0]);
    server.spawn(ChainLightning::new(Vec2::ZERO).with_max_hops(2).with_hop_delay(0.0));
    server.spawn(ChainLightning::new(Vec2::Y * 1000.0));
    server.run(60);
    assert_eq!(hop_targets(&server), targets[..2]);
    assert_eq!(
        timed_events::<ChainFinished>(&server)
            .iter()
            .map(|(_, event)| event.hops)
            .collect::<Vec<_>>(),
        [0, 2]
    );
}

#[test]
fn targets_that_die_do_not_break_it() {
    let (mut server, targets) = with_targets(&[100.0, 200.0, 300.0]);
    server.add_observer(|hop: On<ChainHop>, mut commands: Commands| {
        commands.entity(hop.target).try_despawn()
    });
    let chain =
        server.spawn((ChainLightning::new(Vec2::ZERO).with_range(120.0), LightningStyle::spark()));
    server.run(2);
    server.world_mut().despawn(targets[0]);
    server.run(19);
    let hops: Vec<(f32, f32)> = bolts(&mut server, chain)
        .iter()
        .map(|bolt| &bolt.paths[0].points)
        .map(|trunk| (trunk[0].x, trunk[trunk.len() - 1].x))
        .collect();
    assert_eq!(hops, [(0.0, 100.0), (100.0, 200.0), (200.0, 300.0)]);
    assert_eq!(hop_targets(&server), targets);
    let hop = server.world().get::<Children>(chain).unwrap()[0];
    assert_eq!(server.world().get(hop), Some(&LightningStyle::spark()));
}

#[test]
fn a_walled_off_target_is_passed_over() {
    let (mut server, targets) = with_targets(&[60.0, -200.0]);
    server.spawn((LightningObstacle::Circle(30.0), at(Vec2::X * 60.0)));
    server.spawn(ChainLightning::new(Vec2::ZERO));
    server.run(60);
    assert_eq!(hop_targets(&server), [targets[1]]);
}

#[test]
fn a_chain_can_start_at_an_enemy_that_dies_in_the_same_frame() {
    let (mut server, targets) = with_targets(&[1000.0, 1100.0]);
    server.run(1);
    server.spawn(ChainLightning::new(targets[0]));
    server.world_mut().despawn(targets[0]);
    server.run(10);
    assert_eq!(hop_targets(&server), [targets[1]]);
}

#[test]
fn pausing_a_chain_pauses_its_strikes_and_resuming_frees_them() {
    let (mut server, _) = with_targets(&[100.0]);
    let chain =
        server.spawn((ChainLightning::default(), LightningClock::default().with_speed(0.0)));
    for (speed, frames, strikes) in [(0.0, 60, 1), (1.0, 10, 1), (0.0, 60, 1), (1.0, 60, 0)] {
        server.world_mut().get_mut::<LightningClock>(chain).unwrap().speed = speed;
        server.run(frames);
        assert_eq!(count::<Strike>(&mut server), strikes);
    }
    assert_eq!(timed_events::<ChainFinished>(&server).len(), 1);
}

#[test]
fn a_hop_that_is_cut_off_while_it_grows_says_so() {
    let (mut server, _) = with_targets(&[100.0]);
    server.spawn(ChainLightning::default());
    server.run(2);
    let shield = server.spawn((LightningObstacle::Circle(30.0), at(Vec2::X * 100.0)));
    server.run(10);
    assert_eq!(timed_events::<ChainHop>(&server)[0].1.blocked_by, Some(shield));
}

#[test]
fn a_chain_can_be_given_its_first_target() {
    let hops = |prepare: fn(&mut Server, Entity), grow: f32| {
        let mut server = Server::new();
        record_events::<ChainHop>(&mut server);
        let aimed_at = server.spawn(at(Vec2::X * 900.0));
        for x in [50.0, 1000.0] {
            server.spawn((ChainTarget, at(Vec2::X * x)));
        }
        let chain = ChainLightning::default().with_strike(Strike::default().with_grow(grow));
        server.spawn(chain.with_first_target(aimed_at));
        prepare(&mut server, aimed_at);
        server.run(60);
        assert_eq!(count::<ChainLightning>(&mut server), 0);
        timed_events::<ChainHop>(&server)
            .iter()
            .map(|(_, hop)| (hop.position.x, hop.blocked_by.is_some()))
            .collect::<Vec<_>>()
    };
    for grow in [0.0, 0.08] {
        assert_eq!(hops(|_, _| {}, grow), [(900.0, false), (1000.0, false)]);
        assert_eq!(hops(|server, target| server.entity(target).despawn(), grow), [(50.0, false)]);
        let shield = |server: &mut Server, target| {
            _ = server.spawn((LightningObstacle::Circle(9.0), ChildOf(target)))
        };
        assert_eq!(hops(shield, grow), [(900.0, true)]);
    }
}
