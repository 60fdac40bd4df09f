use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::support::*;

/// The beams' events in order: whether it is a link, the beam and the target.
#[derive(Resource, Default)]
struct Changes(Vec<(bool, Entity, Entity)>);

/// Spawns a beam whose own observers record its events.
fn spawn_beam(server: &mut Server, beam: impl Bundle) -> Entity {
    server.init_resource::<Changes>();
    server
        .world_mut()
        .spawn(beam)
        .observe(|it: On<ChainLinked>, mut all: ResMut<Changes>| {
            all.0.push((true, it.entity, it.target))
        })
        .observe(|it: On<ChainUnlinked>, mut all: ResMut<Changes>| {
            all.0.push((false, it.entity, it.target))
        })
        .id()
}

/// Runs two frames, and returns the events since the last call.
fn changes(server: &mut Server) -> Vec<(bool, Entity)> {
    server.run(2);
    server
        .world_mut()
        .resource_mut::<Changes>()
        .0
        .drain(..)
        .map(|(is_link, _, target)| (is_link, target))
        .collect()
}

/// The child, start and target of each link that is switched on.
fn links(server: &mut Server) -> Vec<(Entity, Option<Entity>, Entity)> {
    let mut all = server.world_mut().query::<(Entity, &Lightning)>();
    let on = all.iter(server.world()).filter(|(_, link)| link.enabled);
    let mut links: Vec<_> =
        on.map(|(child, link)| (child, link.from.entity(), link.to.entity().unwrap())).collect();
    links.sort_by_key(|link| link.2.index_u32());
    links
}

fn three_in_a_row() -> (Server, Entity, [Entity; 3]) {
    let mut server = recording_server();
    let targets = targets_at(&mut server, [(60.0, 0.0), (120.0, 0.0), (180.0, 0.0)]);
    let beam = spawn_beam(&mut server, ChainBeam::default().with_range(130.0).with_max_hops(3));
    assert_eq!(changes(&mut server), targets.map(|target| (true, target)));
    (server, beam, targets)
}

#[test]
fn links_stay_as_targets_move_and_better_ones_come_near() {
    let (mut server, beam, [a, b, c]) = three_in_a_row();
    let before = links(&mut server);
    assert_eq!(
        before.iter().map(|link| (link.1, link.2)).collect::<Vec<_>>(),
        [(None, a), (Some(a), b), (Some(b), c)]
    );
    server.spawn((ChainTarget, Attraction(100.0), at(Vec2::X * 5.0)));
    server.entity(c).insert(at(vec2(20.0, 30.0)));
    server.run(120);
    assert_eq!((changes(&mut server), links(&mut server)), (vec![], before));
    assert!(with_query(&mut server, move |query| query.touches(beam, vec2(20.0, 30.0), 0.1)));
}

#[test]
fn only_the_link_to_a_lost_target_is_remade() {
    let losses: [fn(&mut Server, Entity); 7] = [
        |server, b| server.entity(b).despawn(),
        |server, b| _ = server.entity(b).insert(at(Vec2::Y * 3000.0)),
        |server, b| _ = server.entity(b).insert(Disabled),
        |server, b| _ = server.entity(b).remove::<ChainTarget>(),
        |server, b| _ = server.entity(b).insert(Attraction(0.0)),
        |server, b| _ = server.entity(b).insert(LightningLayers::new(0, 0)),
        |server, b| {
            server.entity(b).insert(at(vec2(120.0, 30.0)));
            server.spawn(wall((0.0, 20.0), (4000.0, 5.0)));
        },
    ];
    for lose in losses {
        let (mut server, beam, [a, b, c]) = three_in_a_row();
        let [spare] = targets_at(&mut server, [(240.0, 0.0)]);
        let first = links(&mut server)[0];
        lose(&mut server, b);
        assert_eq!(changes(&mut server), [(false, b), (true, spare)]);
        let now = links(&mut server);
        assert_eq!((now[0], now[1].1, now[1].2, now[2].1), (first, Some(a), c, Some(c)));
        // The old link fades where it was.
        assert!(dense_points(&mut server, beam).iter().every(|point| point.y < 80.0));
        server.run(60);
        assert_eq!(count::<Lightning>(&mut server), 3);
    }
}

#[test]
fn every_way_of_ending_a_beam_unlinks_each_target_once() {
    let ends: [fn(EntityWorldMut); 7] = [
        |beam| beam.despawn(),
        |mut beam| beam.get_mut::<ChainBeam>().unwrap().enabled = false,
        |mut beam| beam.get_mut::<ChainBeam>().unwrap().max_hops = 0,
        |mut beam| _ = beam.insert(Disabled),
        |mut beam| _ = beam.remove::<ChainBeam>(),
        |mut beam| _ = beam.remove_with_requires::<ChainBeam>(),
        |mut beam| {
            let parent = beam.world_scope(|world| world.spawn(Transform::default()).id());
            beam.insert(ChildOf(parent));
            beam.into_world_mut().despawn(parent);
        },
    ];
    for end in ends {
        let (mut server, beam, targets) = three_in_a_row();
        end(server.entity(beam));
        assert_eq!(changes(&mut server), targets.map(|target| (false, target)));
        server.run(60);
        assert_eq!(count::<Lightning>(&mut server), 0);
        _ = server.world_mut().try_despawn(beam);
        assert_eq!(changes(&mut server), []);
    }
}

#[test]
fn a_beam_spares_its_caster_and_lets_go_when_that_dies() {
    let mut server = recording_server();
    let [wizard, goblin] = targets_at(&mut server, [(0.0, 0.0), (100.0, 0.0)]);
    let wand = server.spawn((ChildOf(wizard), at(Vec2::X * 10.0)));
    spawn_beam(&mut server, ChainBeam::new(wand));
    assert_eq!(changes(&mut server), [(true, goblin)]);
    server.entity(wizard).despawn();
    assert_eq!(changes(&mut server), [(false, goblin)]);
}

#[test]
fn events_stay_paired_if_an_observer_despawns_the_beam() {
    let mut server = recording_server();
    let [a, _] = targets_at(&mut server, [(60.0, 0.0), (120.0, 0.0)]);
    spawn_beam(&mut server, ChainBeam::default());
    server.add_observer(|link: On<ChainLinked>, mut commands: Commands| {
        commands.entity(link.entity).despawn()
    });
    assert_eq!(changes(&mut server), [(true, a), (false, a)]);
}

#[test]
fn a_beam_holds_a_target_through_a_conductor_and_follows_its_own_style() {
    let mut server = recording_server();
    let [far] = targets_at(&mut server, [(500.0, 0.0)]);
    let pond = server.spawn((Conductor::Rectangle(vec2(400.0, 20.0)), at(Vec2::X * 250.0)));
    let beam = spawn_beam(&mut server, ChainBeam::default().with_range(100.0));
    assert_eq!(changes(&mut server), [(true, far)]);
    assert_eq!(ends(&mut server, beam), (Vec2::ZERO, Vec2::X * 500.0));
    for change in [Routing::Around, Routing::Straight] {
        server.entity(beam).insert((LightningStyle::tesla(), change));
        assert_eq!(changes(&mut server), []);
        let [(link, ..)] = links(&mut server)[..] else { panic!() };
        assert_eq!(server.world().get(link), Some(&LightningStyle::tesla()));
        assert_eq!(server.world().get(link), Some(&change));
    }
    server.entity(pond).despawn();
    assert_eq!(changes(&mut server), [(false, far)]);
}

#[test]
fn a_saved_beam_keeps_its_links_and_a_cloned_one_makes_its_own() {
    let (mut server, beam, targets) = three_in_a_row();
    record_events::<ChainLinked>(&mut server);
    record_events::<ChainUnlinked>(&mut server);
    let children = server.world().get::<Children>(beam).unwrap().to_vec();
    let copy = copy_via_scene(&mut server, &[&targets[..], &[beam], &children].concat());
    server.run(5);
    assert_eq!((events::<ChainLinked>(&server).len(), count::<Lightning>(&mut server)), (0, 6));
    server.entity(copy[3]).despawn();
    assert_eq!(
        events::<ChainUnlinked>(&server).iter().map(|it| it.target).collect::<Vec<_>>(),
        copy[..3]
    );

    let clone = server.entity(beam).clone_and_spawn();
    server.run(5);
    assert_eq!(
        events::<ChainLinked>(&server).iter().map(|it| it.entity).collect::<Vec<_>>(),
        [clone; 3]
    );
}

#[test]
fn events_pair_up_and_match_the_links_in_a_changing_world() {
    let mut total = 0;
    for seed in 0..12 {
        let (mut server, mut random) = (recording_server(), Random::seed_from_u64(seed));
        let (mut things, mut held) = (Vec::<Entity>::new(), Vec::new());
        server.init_resource::<Changes>();
        for frame in 0..=200 {
            things.retain(|thing| server.world().get_entity(*thing).is_ok());
            let place = at((Vec2::from_array(random.random()) - 0.5) * 400.0);
            match (random.random_range(0..14), things.choose(&mut random).copied()) {
                _ if frame == 200 => {
                    things.drain(..).for_each(|thing| server.entity(thing).despawn())
                }
                (0 | 1, Some(thing)) => server.entity(thing).despawn(),
                (2..=4, Some(thing)) => _ = server.entity(thing).insert(place),
                (5, Some(thing)) => _ = server.entity(thing).insert(Disabled),
                (6 | 7, Some(thing)) => _ = server.entity(thing).remove::<Disabled>(),
                (8, _) => things
                    .push(spawn_beam(&mut server, (ChainBeam::default().with_range(120.0), place))),
                (9, _) => things
                    .push(server.spawn((LightningObstacle::Rectangle(vec2(8.0, 150.0)), place))),
                (10, _) => things.push(server.spawn((Conductor::Circle(30.0), place))),
                _ => things.push(server.spawn((ChainTarget, place))),
            }
            server.run(1);
            for (is_link, beam, target) in server.world_mut().resource_mut::<Changes>().0.drain(..)
            {
                assert_ne!(held.contains(&(beam, target)), is_link, "game {seed}");
                if is_link {
                    held.push((beam, target))
                } else {
                    held.retain(|it| *it != (beam, target))
                }
                total += 1;
            }
            let shown = links(&mut server);
            assert_eq!(shown.len(), held.len(), "game {seed}");
            for (link, _, target) in shown {
                assert!(
                    held.contains(&(server.world().get::<ChildOf>(link).unwrap().parent(), target))
                );
                assert_eq!(blocker(&mut server, link), None, "game {seed}");
            }
        }
        assert_eq!(held, []);
    }
    assert!(total > 1000, "{total}");
}

#[test]
fn a_pooled_beam_comes_back_with_no_old_links() {
    let (mut server, beam, _) = three_in_a_row();
    server.entity(beam).insert(Disabled);
    server.run(1);
    server.entity(beam).insert(at(Vec2::Y * 5000.0)).remove::<Disabled>();
    server.run(1);
    assert_eq!(bolts(&mut server, beam), []);
}

#[test]
fn a_beam_that_is_removed_with_all_it_requires_unlinks_in_fixed_steps_too() {
    let plugin = LightningPlugin::default().with_schedule(FixedPostUpdate);
    let mut server = Server::with(|app| _ = app.add_plugins((MinimalPlugins, plugin)));
    let [target] = targets_at(&mut server, [(60.0, 0.0)]);
    let beam = spawn_beam(&mut server, ChainBeam::default());
    assert_eq!(changes(&mut server), [(true, target)]);
    server.entity(beam).remove_with_requires::<ChainBeam>();
    assert_eq!(changes(&mut server), [(false, target)]);
}
