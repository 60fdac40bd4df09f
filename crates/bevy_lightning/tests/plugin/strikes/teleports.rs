use crate::support::*;

const SPAWN_POINT: Vec2 = Vec2::new(3000.0, 0.0);

fn along_x(spans: &[(f32, f32)]) -> Vec<(Vec2, Vec2)> {
    spans.iter().map(|(start, end)| (Vec2::X * start, Vec2::X * end)).collect()
}

#[test]
fn a_strike_that_has_hit_follows_a_walk_and_not_a_teleport() {
    for teleporter in [0, 1] {
        let mut server = recording_server();
        let ends = [0.0, 100.0].map(|x| target_at(&mut server, x));
        let strike = server.spawn((Lightning::between(ends[0], ends[1]), Strike::default()));
        let beam = server.spawn(Lightning::between(ends[0], ends[1]));
        server.run(8);
        server.entity(ends[1]).insert(at(Vec2::X * 110.0));
        server.run(1);
        server.entity(ends[teleporter]).insert(at(SPAWN_POINT));
        server.run(3);
        assert_eq!(spans(&mut server, strike), along_x(&[(0.0, 110.0)]));
        let (start, end) = spans(&mut server, beam)[0];
        assert_eq!([start, end][teleporter], SPAWN_POINT, "a beam is tied to its ends");
    }
}

#[test]
fn a_turret_that_fires_again_finds_a_target_that_has_teleported() {
    let mut server = recording_server();
    let target = target_at(&mut server, 100.0);
    let shot = Lightning::between(Vec2::ZERO, target);
    let turret = server.spawn((shot, Strike::default(), Reusable::default()));
    server.run(8);
    server.entity(target).insert(at(SPAWN_POINT));
    server.run(2);
    server.world_mut().trigger(FireLightning(turret));
    server.run(8);
    let hit = events::<Struck>(&server)[1];
    assert_eq!((hit.target, hit.position), (Some(target), SPAWN_POINT));
}

#[test]
fn the_position_of_a_dead_target_moves_with_its_parent() {
    let mut server = recording_server();
    let root = group_at(&mut server, Vec2::ZERO);
    let [wizard, victim, next] = [0.0, 100.0, 200.0].map(|x| target_at(&mut server, x));
    let shot = Lightning::between(wizard, victim);
    let strike = server.spawn((shot.clone(), Strike::default(), IgnoreObstacles));
    let beam = server.spawn(shot);
    let chain = server.spawn(ChainLightning::new(wizard).with_range(150.0).with_hop_delay(0.2));
    server.entity(root).add_children(&[wizard, victim, next, strike, beam, chain]);
    server.run(8);
    server.entity(victim).despawn();
    server.entity(root).insert(at(Vec2::X * 5000.0));
    server.run(12);
    assert_eq!(spans(&mut server, strike), along_x(&[(5000.0, 5100.0)]));
    assert_eq!(spans(&mut server, beam), along_x(&[(5000.0, 5100.0); 2]));
    assert_eq!(spans(&mut server, chain), along_x(&[(5000.0, 5100.0), (5100.0, 5200.0)]));
}

#[test]
fn a_dead_targets_position_does_not_move_with_the_ship_that_shot_it() {
    let mut server = recording_server();
    let (ship, victim) = (group_at(&mut server, Vec2::ZERO), target_at(&mut server, 100.0));
    let strike =
        server.spawn((Lightning::between(Vec2::ZERO, victim), Strike::default(), ChildOf(ship)));
    server.run(8);
    server.entity(victim).despawn();
    server.entity(ship).insert(at(Vec2::X * 10.0));
    server.run(1);
    assert_eq!(spans(&mut server, strike), along_x(&[(10.0, 100.0)]));
}

#[test]
fn a_strike_goes_along_when_both_its_ends_are_shifted() {
    let mut server = recording_server();
    let ends = [0.0, 100.0].map(|x| target_at(&mut server, x));
    let strike = server.spawn((Lightning::between(ends[0], ends[1]), Strike::default()));
    server.run(8);
    for end in ends {
        server.entity(end).get_mut::<Transform>().unwrap().translation.x += 5000.0;
    }
    server.run(1);
    assert_eq!(spans(&mut server, strike), along_x(&[(5000.0, 5100.0)]));
}
