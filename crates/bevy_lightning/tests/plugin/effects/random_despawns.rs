//! Observers despawn random casters, targets, effects and children. Nothing panics, an effect that is gone does
//! nothing more, and nothing is left.

use bevy_lightning::internal::OnAdd;
use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::*;

#[derive(Resource)]
struct Chaos {
    random: Random,
    despawns: usize,
    events: usize,
}

/// Despawns, at random, one of the entities that an event names or any other.
fn strike_back(named: &[Entity], commands: &mut Commands) {
    let named = named.to_vec();
    commands.queue(move |world: &mut World| {
        let all: Vec<Entity> =
            world.query_filtered::<Entity, With<Transform>>().iter(world).collect();
        let parents: Vec<Entity> =
            named.iter().filter_map(|it| Some(world.get::<ChildOf>(*it)?.parent())).collect();
        let chaos = &mut *world.resource_mut::<Chaos>();
        chaos.events += 1;
        let group = [&named, &parents, &all].choose(&mut chaos.random).copied().unwrap();
        if let Some(&victim) =
            group.choose(&mut chaos.random).filter(|_| chaos.random.random_bool(0.06))
        {
            chaos.despawns += 1;
            _ = world.try_despawn(victim);
        }
    });
}

fn observe<E: EntityEvent>(server: &mut Server, other: fn(&E) -> Option<Entity>) {
    server.add_observer(move |event: On<E>, living: Query<()>, mut commands: Commands| {
        let entity = event.event_target();
        assert!(
            living.contains(entity),
            "{} on an entity that is gone",
            std::any::type_name::<E>()
        );
        strike_back(&[entity, other(&event).unwrap_or(entity)], &mut commands);
    });
}

fn game(seed: u64) -> Server {
    let plugin = LightningPlugin::default();
    let plugin =
        if seed.is_multiple_of(2) { plugin } else { plugin.with_schedule(FixedPostUpdate) };
    let mut server = Server::with(|app| _ = app.add_plugins((MinimalPlugins, plugin, orb::plugin)));
    server.insert_resource(Chaos { random: Random::seed_from_u64(seed), despawns: 0, events: 0 });
    observe::<LightningHit>(&mut server, |hit| Some(hit.target));
    observe::<Struck>(&mut server, |struck| struck.target);
    observe::<StrikeFinished>(&mut server, |_| None);
    observe::<StrikeWarning>(&mut server, |warning| warning.target);
    observe::<ChainHop>(&mut server, |hop| hop.from);
    observe::<ChainFinished>(&mut server, |_| None);
    observe::<ChainLinked>(&mut server, |link| Some(link.target));
    observe::<LightningBlocked>(&mut server, |_| None);
    server
        .add_observer(|link: On<ChainUnlinked>, mut commands: Commands| {
            strike_back(&[link.target], &mut commands)
        })
        .add_observer(|added: OnAdd<(Lightning, LightningTint)>, mut commands: Commands| {
            strike_back(&[added.entity], &mut commands);
        });
    server
}

/// Spawns a unit with a weapon. The weapon is the unit itself, or its child.
fn spawn_unit(server: &mut Server, random: &mut Random) -> Entity {
    let position = (Vec2::from_array(random.random()) - 0.5) * 400.0;
    let unit = server.spawn((ChainTarget, Attraction(1.0), Visibility::default(), at(position)));
    let other = server
        .world_mut()
        .query_filtered::<Entity, With<ChainTarget>>()
        .iter(server.world())
        .next();
    let weapon =
        if random.random() { unit } else { server.spawn((ChildOf(unit), Transform::default())) };
    let (shot, chain) =
        (Lightning::between(unit, other.unwrap()), ChainLightning::new(unit).with_forks(2));
    server.entity(weapon).insert(LightningTint::default());
    let Ok(mut weapon) = server.world_mut().get_entity_mut(weapon) else { return unit };
    match random.random_range(0..9) {
        0 => weapon.insert(busy_storm().with_rate(9.0).with_seek_radius(200.0)),
        1 => weapon.insert(busy_storm().with_rate(9.0).with_seek_radius(200.0).with_warning(0.08)),
        2 => weapon.insert(chain.with_hop_delay(0.0)),
        3 => weapon.insert((chain, Reusable::Overlaps)),
        4 => weapon.insert(ChainBeam::new(unit)),
        5 => weapon.insert(Discharge::default().with_arcs(2)),
        6 => weapon.insert((shot, Strike::default(), Reusable::Overlaps)),
        7 => weapon.insert((shot, EndOnDespawn)),
        _ => weapon.insert(orb::ball_lightning(position, Vec2::X, 1)),
    };
    unit
}

#[test]
fn observers_may_despawn_anything() {
    let (mut despawns, mut events) = (0, 0);
    for seed in 0..24 {
        println!("game {seed}");
        let (mut server, mut random) = (game(seed), Random::seed_from_u64(seed));
        let mut roots = vec![server.spawn(wall((0.0, 0.0), (10.0, 200.0)))];
        for _ in 0..100 {
            if random.random_bool(0.5) {
                roots.push(spawn_unit(&mut server, &mut random));
            }
            let world = server.world_mut();
            let turrets: Vec<_> =
                world.query_filtered::<Entity, With<Reusable>>().iter(world).collect();
            turrets
                .choose(&mut random)
                .into_iter()
                .for_each(|turret| world.trigger(FireLightning(*turret)));
            server.run_frame(FRAME * *[1, 1, 1, 8].choose(&mut random).unwrap());

            let world = server.world_mut();
            let mut lightnings =
                world.query_filtered::<(Entity, Has<ChildOf>), With<LightningClock>>();
            assert!(
                lightnings
                    .iter(world)
                    .all(|(entity, has_parent)| has_parent || roots.contains(&entity))
            );
        }
        roots.iter().for_each(|root| _ = server.world_mut().try_despawn(*root));
        server.run(2);
        assert_eq!([count::<Transform>(&mut server), count::<LightningStyle>(&mut server)], [0, 0]);
        let chaos = server.world().resource::<Chaos>();
        (despawns, events) = (despawns + chaos.despawns, events + chaos.events);
    }
    assert!(despawns > 500 && events > 10_000, "{despawns} despawns, {events} events");
}
