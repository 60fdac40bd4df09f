//! `EndOnDespawn`.

use super::*;

#[test]
fn a_continuous_lightning_fades_and_is_despawned_with_any_of_its_ends() {
    for gone in 0..3 {
        let mut server = Server::new();
        let stops = [0.0, 100.0, 200.0].map(|x| target_at(&mut server, x));
        let plain = server.spawn(Lightning::through(stops));
        let kept = server.spawn((Lightning::through(stops), EndOnDespawn, Reusable::default()));
        let ending = [
            server.spawn((Lightning::through(stops), EndOnDespawn)),
            server.spawn((ChainBeam::new(stops[gone]), EndOnDespawn)),
            server.spawn((Discharge::around(stops[gone], 80.0), EndOnDespawn)),
        ];
        server.run(60);
        server.entity(stops[gone]).despawn();
        server.run(2);
        assert!(ending.iter().every(|it| !bolts(&mut server, *it).is_empty()), "they fade first");
        server.run(60);
        assert!(ending.iter().every(|it| !exists(&server, *it)));
        assert!(exists(&server, kept) && bolts(&mut server, kept).is_empty());
        assert!(!bolts(&mut server, plain).is_empty());
    }
}

#[test]
fn a_strike_is_cancelled_only_until_it_has_hit() {
    for (frames, events_expected) in [(2, 0), (10, 1)] {
        let mut server = recording_server();
        let target = target_at(&mut server, 100.0);
        let strike =
            server.spawn((Lightning::between(Vec2::ZERO, target), Strike::default(), EndOnDespawn));
        server.run(frames);
        server.entity(target).despawn();
        server.run(1);
        assert_eq!(exists(&server, strike), events_expected == 1);
        server.run(60);
        assert_eq!(
            [events::<Struck>(&server).len(), events::<StrikeFinished>(&server).len()],
            [events_expected; 2]
        );
    }
}

#[test]
fn an_overlapping_shot_is_cancelled_with_its_own_target() {
    let mut server = recording_server();
    let [doomed, other] = [100.0, 200.0].map(|x| target_at(&mut server, x));
    let turret =
        server.spawn((Lightning::default(), Strike::default(), Reusable::Overlaps, EndOnDespawn));
    for target in [doomed, other] {
        server.entity(turret).get_mut::<Lightning>().unwrap().to = target.into();
        server.world_mut().trigger(FireLightning(turret));
        server.run(1);
    }
    server.entity(doomed).despawn();
    server.run(60);
    assert_eq!(
        events::<Struck>(&server).iter().map(|it| it.target).collect::<Vec<_>>(),
        [Some(other)]
    );
    assert!(exists(&server, turret));
}

#[test]
fn a_chain_calls_off_a_hop_whose_target_dies() {
    for (has_option, strikes) in [(false, 1), (true, 0)] {
        let mut server = Server::new();
        let target = target_at(&mut server, 100.0);
        let chain = server.spawn(ChainLightning::default());
        server.entity(chain).insert_if(EndOnDespawn, || has_option);
        server.run(2);
        server.entity(target).despawn();
        server.run(1);
        assert_eq!(count::<Strike>(&mut server), strikes);
        server.run(60);
        assert!(!exists(&server, chain));
    }
}
