//! `LightningHit`.

use super::*;

fn hit_server() -> Server {
    let mut server = recording_server();
    record_events::<LightningHit>(&mut server);
    server
}

fn hits(server: &Server) -> Vec<(Entity, Entity, Vec2, f32)> {
    events::<LightningHit>(server)
        .iter()
        .map(|hit| (hit.weapon, hit.target, hit.position, hit.strength))
        .collect()
}

#[test]
fn each_kind_of_weapon_reports_each_hit_once() {
    let mut server = hit_server();
    let [near, far] = [100.0, 200.0].map(|x| target_at(&mut server, x));
    let strike =
        server.spawn((Lightning::between(Vec2::ZERO, far), Strike::default().with_grow(0.12)));
    let chain = server.spawn(ChainLightning::default().with_falloff(0.5));
    let beam = server.spawn(ChainBeam::default().with_max_hops(1));
    server.spawn((test_lightning(), Strike::default()));
    server.spawn(Lightning::between(Vec2::ZERO, near));
    server.run(60);
    let (at_near, at_far) = (Vec2::X * 100.0, Vec2::X * 200.0);
    let expected = [
        (beam, near, at_near, 1.0),
        (chain, near, at_near, 1.0),
        (strike, far, at_far, 1.0),
        (chain, far, at_far, 0.5),
    ];
    assert_eq!(hits(&server), expected);
}

#[test]
fn a_storm_is_the_weapon_of_its_strikes() {
    #[derive(Component)]
    struct Heard(usize);

    let mut server = hit_server();
    let rod = server.spawn(Attraction(1.0));
    let storm = server.spawn((busy_storm().with_seek_radius(20.0), Heard(0)));
    server.entity(storm).observe(|_: On<LightningHit>, mut heard: Single<&mut Heard>| heard.0 += 1);
    server.run(60);
    let struck = events::<Struck>(&server);
    let aimed = struck.iter().filter(|struck| struck.target.is_some()).count();
    assert!(aimed > 5 && aimed < struck.len());
    assert_eq!(hits(&server), vec![(storm, rod, Vec2::ZERO, 1.0); aimed]);
    assert_eq!(server.world().get::<Heard>(storm).unwrap().0, aimed);
}

#[test]
fn a_bolt_that_is_blocked_or_whose_target_is_gone_is_no_hit() {
    let mishaps: [fn(&mut Server, Entity); 3] = [
        |server, _| _ = server.spawn(long_wall(50.0)),
        |server, target| server.entity(target).despawn(),
        |server, target| _ = server.entity(target).insert(Disabled),
    ];
    for mishap in mishaps {
        let mut server = hit_server();
        let target = target_at(&mut server, 100.0);
        server.spawn((
            Lightning::between(Vec2::ZERO, target),
            Strike::default(),
            Routing::Straight,
        ));
        server.spawn(ChainLightning::default());
        server.run(2);
        mishap(&mut server, target);
        server.run(60);
        assert_eq!((events::<Struck>(&server).len(), hits(&server)), (2, vec![]));
    }
}

#[test]
fn a_target_that_one_hit_kills_is_not_hit_again_in_that_frame() {
    let mut server = hit_server();
    target_at(&mut server, 100.0);
    (0..3).for_each(|_| _ = server.spawn(ChainLightning::default()));
    server.add_observer(|hit: On<LightningHit>, mut commands: Commands| {
        commands.entity(hit.target).despawn()
    });
    server.run(60);
    assert_eq!((hits(&server).len(), events::<ChainHop>(&server).len()), (1, 3));
}
