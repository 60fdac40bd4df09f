//! `TargetRadius`.

use super::*;

#[track_caller]
fn assert_near(actual: Vec2, expected: Vec2) {
    assert!(actual.distance(expected) < 0.01, "{actual} is not {expected}");
}

#[test]
fn range_and_nearness_are_measured_to_the_edge_where_the_bolt_lands() {
    // A radius that is larger than the range is indexed in another way.
    for (radius, scale) in [(100.0, 1.0), (1000.0, 1.0), (250.0, 2.0)] {
        let mut server = hit_server();
        let place =
            |edge: f32| at(Vec2::X * (edge + radius * scale)).with_scale(Vec3::splat(scale));
        let boss = server.spawn((ChainTarget, Attraction(1.0), TargetRadius(radius), place(301.0)));
        assert_eq!(victims(&mut server, Vec2::ZERO, 1, ()), []);
        server.entity(boss).insert(place(280.0));
        target_at(&mut server, -290.0);
        assert_eq!(victims(&mut server, Vec2::ZERO, 1, ()), [boss]);
        let aimed =
            server.spawn(ChainLightning::default().with_max_hops(1).with_first_target(boss));
        server.run(10);
        assert_eq!(spans(&mut server, aimed), [(Vec2::ZERO, Vec2::X * 280.0)]);
        assert_eq!(events::<LightningHit>(&server).len(), 3);
        events::<LightningHit>(&server)
            .iter()
            .for_each(|hit| assert_near(hit.position, Vec2::X * 280.0));

        assert_eq!(storm_victims(&mut server, seeking_storm().with_warning(0.2)), [boss]);
        let center = place(280.0).translation.xy();
        let edge = center.move_towards(Vec2::Y * 900.0, radius * scale);
        assert_near(events::<LightningHit>(&server).pop().unwrap().position, edge);
        assert_near(events::<StrikeWarning>(&server)[0].position, edge);
    }
}

#[test]
fn a_caster_inside_a_boss_hits_its_centre() {
    let mut server = hit_server();
    let boss = server.spawn((ChainTarget, TargetRadius(500.0), at(Vec2::X * 400.0)));
    assert_eq!(victims(&mut server, Vec2::ZERO, 1, ()), [boss]);
    assert!(events::<LightningHit>(&server).iter().every(|hit| hit.position == Vec2::X * 400.0));
}

#[test]
fn a_hop_leaves_a_boss_from_its_edge() {
    let mut server = hit_server();
    let boss = server.spawn((
        ChainTarget,
        TargetRadius(400.0),
        LightningObstacle::Circle(400.0),
        at(Vec2::X * 500.0),
    ));
    let [beyond, _] = targets_at(&mut server, [(1190.0, 0.0), (500.0, 710.0)]);
    assert_eq!(victims(&mut server, Vec2::ZERO, 3, ()), [boss, beyond]);
    assert!(events::<ChainHop>(&server).iter().every(|hop| hop.conductor.is_none()));
    assert_eq!(victims(&mut server, boss, 1, ()), [beyond]);
}

#[test]
fn a_beam_stays_on_the_near_side_of_a_boss_that_turns_and_moves() {
    let mut server = hit_server();
    let boss = server.spawn((ChainTarget, TargetRadius(100.0), at(Vec2::X * 300.0)));
    let beam = server.spawn(ChainBeam::default());
    server.run(30);
    server.entity(boss).insert(at(Vec2::Y * 300.0).with_rotation(Quat::from_rotation_z(2.0)));
    server.run(1);
    assert!(
        spans(&mut server, beam).into_iter().every(|span| span == (Vec2::ZERO, Vec2::Y * 200.0))
    );
    assert_eq!(victims_of(&server, beam), [boss]);
}
