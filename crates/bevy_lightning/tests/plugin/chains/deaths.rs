use super::*;

/// A target inside a hull that is its parent, and the hull.
fn crew_of_a_hull(server: &mut Server, x: f32) -> [Entity; 2] {
    let hull = server.spawn((LightningObstacle::Circle(80.0), at(Vec2::X * x)));
    [server.spawn((ChainTarget, ChildOf(hull))), hull]
}

#[test]
fn a_chain_makes_the_same_hops_whether_its_targets_live_die_or_are_pooled() {
    for fate in ["lives", "dies", "is pooled"] {
        let mut server = recording_server();
        let [crew, _] = crew_of_a_hull(&mut server, 150.0);
        let other = target_at(&mut server, 300.0);
        server.add_observer(move |hop: On<ChainHop>, mut commands: Commands| match fate {
            "dies" => commands.entity(hop.target).despawn(),
            "is pooled" => _ = commands.entity(hop.target).insert(Disabled),
            _ => {}
        });
        server.spawn(ChainLightning::default().with_range(200.0));
        server.run(60);
        assert_eq!(reached_and_struck(&server), [crew, other], "{fate}");
    }
}

#[test]
fn a_hull_does_not_begin_to_block_when_its_crew_dies() {
    let mut server = recording_server();
    let [crew, _] = crew_of_a_hull(&mut server, 150.0);
    let lightnings = [
        server.spawn(Lightning::between(Vec2::ZERO, crew)),
        server.spawn(Lightning::between(crew, Vec2::ZERO)),
        server.spawn((Lightning::between(Vec2::ZERO, crew), Strike::default())),
        server.spawn(Discharge::around(crew, 200.0).with_seed(1)),
    ];
    server.run(2);
    server.entity(crew).despawn();
    server.run(10);
    assert_eq!(lightnings.map(|lightning| blocker(&mut server, lightning)), [None; 4]);
    assert_eq!(events::<Struck>(&server)[0].target, Some(crew));
}

#[test]
fn the_body_of_a_target_does_not_block_the_hop_that_kills_it() {
    let mut server = recording_server();
    let goblin = target_at(&mut server, 100.0);
    server.spawn((LightningObstacle::Circle(20.0), PartOfBody, ChildOf(goblin)));
    server.add_observer(kill_what_is_reached);
    server.spawn(ChainLightning::default());
    server.run(60);
    assert_eq!(reached_and_struck(&server), [goblin]);
}

#[test]
fn a_moving_target_is_struck_where_its_hop_killed_it() {
    let mut server = recording_server();
    target_at(&mut server, 100.0);
    server.add_systems(Update, |mut targets: Query<&mut Transform, With<ChainTarget>>| {
        targets.iter_mut().for_each(|mut target| target.translation.y += 5.0);
    });
    server.add_observer(kill_what_is_reached);
    server.spawn(ChainLightning::default());
    server.run(60);
    assert_eq!(events::<Struck>(&server)[0].position, events::<ChainHop>(&server)[0].position);
}
