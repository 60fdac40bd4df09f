//! Chains that are pooled, copied and saved.

use bevy::ecs::entity_disabling::DefaultQueryFilters;

use super::*;

#[test]
fn a_chain_that_is_cloned_or_saved_in_flight_goes_on_by_itself() {
    for cloned in [true, false] {
        let mut server = Server::new();
        let targets = [50.0, 100.0, 150.0].map(|x| server.spawn((ChainTarget, at(Vec2::X * x))));
        let chain = server.spawn(ChainLightning::default());
        server.run(9);
        let hops = server.world().get::<Children>(chain).unwrap().to_vec();
        let copy = if cloned {
            server.entity(chain).clone_and_spawn_with_opt_out(|it| _ = it.linked_cloning(true))
        } else {
            let copy = copy_via_scene(&mut server, &[&[chain], &hops[..], &targets].concat())[0];
            targets.into_iter().for_each(|target| server.entity(target).despawn());
            copy
        };
        server.entity(chain).despawn();
        record_events::<ChainHop>(&mut server);
        server.run(60);
        let hops: Vec<_> = timed_events::<ChainHop>(&server)
            .iter()
            .map(|(_, hop)| (hop.entity, hop.index, hop.position.x))
            .collect();
        assert_eq!(hops, [(copy, 1, 100.0), (copy, 2, 150.0)]);
        assert_eq!(count::<Strike>(&mut server), 0);
    }
}

#[test]
fn a_disabled_chain_takes_its_strikes_with_it() {
    #[derive(Component)]
    struct Asleep;
    let mut server = Server::with(|app| {
        app.add_plugins((MinimalPlugins, LightningPlugin::default()));
        let asleep = app.world_mut().register_component::<Asleep>();
        app.world_mut().resource_mut::<DefaultQueryFilters>().register_disabling_component(asleep);
    });
    record_events::<Struck>(&mut server);
    server.spawn((ChainTarget, at(RIGHT)));
    let chains = [(); 2].map(|()| server.spawn(ChainLightning::default()));
    server.run(2);
    server.entity(chains[0]).insert(Disabled);
    server.entity(chains[1]).insert(Asleep);
    server.run(60);
    assert_eq!((count::<Strike>(&mut server), timed_events::<Struck>(&server).len()), (0, 0));
    chains.into_iter().for_each(|chain| _ = server.entity(chain).remove::<(Disabled, Asleep)>());
    server.run(60);
    assert_eq!(
        (count::<ChainLightning>(&mut server), timed_events::<Struck>(&server).len()),
        (0, 2)
    );
}

#[test]
fn a_hop_that_was_blocked_still_is_when_its_chain_comes_back() {
    for frames in 1..7 {
        let mut server = Server::new();
        record_events::<ChainHop>(&mut server);
        let (target, shield) =
            (server.spawn(at(RIGHT)), server.spawn((LightningObstacle::Circle(9.0), at(RIGHT))));
        let chain = server.spawn(ChainLightning::default().with_first_target(target));
        server.run(frames);
        server.entity(chain).insert(Disabled);
        server.run(2);
        server.entity(chain).remove::<Disabled>();
        server.run(10);
        assert_eq!(timed_events::<ChainHop>(&server)[0].1.blocked_by, Some(shield));
    }
}
