//! Observers that despawn effects and their lightnings.

use bevy_lightning::internal::OnAdd;

use super::*;

#[test]
fn two_beams_that_kill_each_other_leave_nothing() {
    let mut server = Server::new();
    for x in [0.0, 100.0] {
        server.spawn((ChainTarget, ChainBeam::default(), Discharge::default(), at(Vec2::X * x)));
    }
    server.add_observer(|link: On<ChainLinked>, mut commands: Commands| {
        commands.entity(link.target).try_despawn();
    });
    server.run(1);
    let world = server.world_mut();
    let survivor = world.query_filtered::<Entity, With<ChainBeam>>().single(world).unwrap();
    world.despawn(survivor);
    assert_eq!(count::<Lightning>(&mut server), 0);
}

#[test]
fn a_storm_that_is_despawned_by_its_warning_does_not_strike() {
    let mut server = recording_server();
    server.spawn((busy_storm().with_warning(0.08), at(Vec2::X * 5000.0)));
    server.add_observer(|warning: On<StrikeWarning>, mut commands: Commands| {
        commands.entity(warning.entity).try_despawn();
    });
    (0..10).for_each(|_| server.run_frame(Duration::from_millis(200)));
    assert_eq!(events::<StrikeWarning>(&server).len(), 1);
    assert_eq!(events::<Struck>(&server), []);
}

#[test]
fn a_chain_that_is_despawned_by_its_first_hop_triggers_nothing_more() {
    let mut server = recording_server();
    [50.0, 100.0, 150.0].into_iter().for_each(|x| _ = target_at(&mut server, x));
    server.spawn(ChainLightning::default().with_fan(3));
    server.add_observer(|hop: On<ChainHop>, mut commands: Commands| {
        commands.entity(hop.entity).try_despawn();
    });
    server.run(60);
    assert_eq!(events::<ChainHop>(&server).len(), 1);
    assert_eq!(events::<Struck>(&server), []);
}

#[test]
fn an_observer_may_despawn_each_lightning_as_it_is_spawned() {
    let mut server = recording_server();
    server.add_observer(|added: OnAdd<Lightning>, mut commands: Commands| {
        commands.entity(added.entity).try_despawn();
    });
    target_at(&mut server, 100.0);
    let [_, chain, ..] =
        spawn_each_effect(&mut server, (LightningTint::default(), Routing::Straight));
    server.spawn(busy_storm().with_warning(0.1));
    server.run(30);
    assert_eq!(count::<Lightning>(&mut server), 0);
    assert_eq!((events::<Struck>(&server), events::<ChainHop>(&server)), (vec![], vec![]));
    assert!(!exists(&server, chain), "a chain with no strikes ends");
}

#[test]
fn a_chain_starts_where_its_caster_died_in_either_order_of_commands() {
    for despawns_first in [false, true] {
        let mut server = recording_server();
        let [victim, next] = [100.0, 350.0].map(|x| target_at(&mut server, x));
        let first = server.spawn(ChainLightning::default().with_max_hops(1));
        server.entity(first).observe(move |hop: On<ChainHop>, mut commands: Commands| {
            if despawns_first {
                commands.entity(hop.target).despawn();
            }
            commands.spawn(ChainLightning::new(hop.target));
            commands.entity(hop.target).try_despawn();
        });
        server.run(60);
        let hops: Vec<_> = events::<ChainHop>(&server).iter().map(|hop| hop.target).collect();
        assert_eq!(hops, [victim, next], "{despawns_first}");
    }
}

#[test]
fn a_storm_has_a_limited_number_of_strikes() {
    let mut server = Server::new();
    server.logs.listen();
    let storm = busy_storm().with_rate(1000.0).with_strike(Strike::default().with_fade(3600.0));
    server.spawn(storm);
    (0..48).for_each(|_| server.run_frame(Duration::from_millis(250)));
    assert_eq!(count::<Strike>(&mut server), 10_000);
    server.logs.expect(&["10000"]);
}
