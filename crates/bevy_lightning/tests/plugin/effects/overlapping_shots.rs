//! `Reusable::Overlaps`.

use super::*;

#[derive(Resource, Default)]
struct Heard([usize; 3]);

#[test]
fn a_fast_turret_lands_each_shot_where_it_was_aimed() {
    let mut server = Server::new();
    record_events::<LightningHit>(&mut server);
    let targets = [100.0, 200.0, 300.0].map(|x| target_at(&mut server, x));
    let turret = server.spawn((
        Lightning::default(),
        Strike::default(),
        Reusable::Overlaps,
        at(Vec2::Y * 50.0),
    ));
    server
        .init_resource::<Heard>()
        .world_mut()
        .entity_mut(turret)
        .observe(|_: On<LightningHit>, mut heard: ResMut<Heard>| heard.0[0] += 1)
        .observe(|_: On<Struck>, mut heard: ResMut<Heard>| heard.0[1] += 1)
        .observe(|_: On<StrikeFinished>, mut heard: ResMut<Heard>| heard.0[2] += 1);
    server.run(10);
    assert!(bolts(&mut server, turret).is_empty(), "it waits");
    for target in targets {
        server.entity(turret).get_mut::<Lightning>().unwrap().to = target.into();
        server.world_mut().trigger(FireLightning(turret));
        server.run(1);
    }
    server.run(8);
    assert_eq!(
        spans(&mut server, turret),
        [100.0, 200.0, 300.0].map(|x| (Vec2::Y * 50.0, Vec2::X * x))
    );
    server.run(60);
    let hits: Vec<_> =
        events::<LightningHit>(&server).iter().map(|hit| (hit.weapon, hit.target)).collect();
    assert_eq!(hits, targets.map(|target| (turret, target)));
    assert_eq!(server.world().resource::<Heard>().0, [3; 3]);
    assert_eq!(count::<Lightning>(&mut server), 1);
}

#[test]
fn a_shot_hits_as_long_after_it_is_fired_whether_or_not_it_overlaps() {
    let [single, overlapping] = [Reusable::Waits, Reusable::Overlaps].map(|reusable| {
        let mut server = recording_server();
        let turret = server.spawn((test_lightning(), Strike::default(), reusable));
        server.run(5);
        server.world_mut().trigger(FireLightning(turret));
        run_until_event::<Struck>(&mut server);
        timed_events::<Struck>(&server)[0].0
    });
    assert_eq!(single, overlapping);
}

#[test]
fn a_fast_chain_finishes_each_shot_even_across_a_saved_scene() {
    let mut server = recording_server();
    let targets = [100.0, 200.0, 300.0].map(|x| target_at(&mut server, x));
    let turret = server.spawn((ChainLightning::default().with_range(150.0), Reusable::Overlaps));
    for _ in 0..5 {
        server.world_mut().trigger(FireLightning(turret));
        server.run(2);
    }
    let saved = [&targets[..], &[turret], &children_of(&server, turret)].concat();
    copy_via_scene(&mut server, &saved);
    saved[..4].iter().for_each(|original| server.entity(*original).despawn());
    server.run(90);
    assert_eq!(events::<ChainHop>(&server).len(), 15);
    assert_eq!(
        events::<ChainFinished>(&server).iter().map(|end| end.hops).collect::<Vec<_>>(),
        [3; 5]
    );
    assert_eq!(count::<Lightning>(&mut server), 0);
}

#[test]
fn a_chain_has_a_limited_number_of_shots() {
    let mut server = recording_server();
    target_at(&mut server, 100.0);
    let turret = server.spawn((ChainLightning::default(), Reusable::Overlaps));
    (0..1000).for_each(|_| server.world_mut().trigger(FireLightning(turret)));
    server.run(60);
    assert_eq!(events::<ChainHop>(&server).len(), 256);
}
