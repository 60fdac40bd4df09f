//! Chains keep their rules while targets die, teleport and change parent, walls come and go, and the
//! game's speed varies.

use bevy::ecs::entity::EntityHashMap;
use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::*;

const GAMES: u64 = 40;
const RANGE: f32 = 150.0;
const TOLERANCE: f32 = 0.5;

struct Game {
    server: Server,
    random: Random,
    groups: [Entity; 3],
    wizard: Entity,
    wand: Entity,
    targets: Vec<Entity>,
    walls: Vec<Entity>,
    /// Where each target, each group and the wand were before the previous frame.
    positions: EntityHashMap<Vec2>,
    /// How far the moves of its ends may have stretched each strike.
    stretches: EntityHashMap<f32>,
}

/// What each chain has reported so far.
#[derive(Resource, Default)]
struct Reports(EntityHashMap<Report>);

#[derive(Default)]
struct Report {
    reached: Vec<Entity>,
    struck: Vec<Entity>,
    was_blocked: bool,
}

impl Game {
    fn new(seed: u64) -> Self {
        let mut server = recording_server();
        let root = group_at(&mut server, Vec2::ZERO);
        let groups = [root, group_at(&mut server, LEFT), group_at(&mut server, RIGHT)];
        let wizard = server.spawn((ChainTarget, ChildOf(root)));
        let wand = server.spawn((ChildOf(wizard), at(Vec2::X * 10.0)));
        server.entity(root).add_children(&groups[1..]);
        server.init_resource::<Reports>().add_observer(check_strike).add_observer(check_end);
        server.add_observer(move |hop: On<ChainHop>, mut reports: ResMut<Reports>| {
            let report = reports.0.entry(hop.entity).or_default();
            assert_ne!(hop.target, wizard, "the caster is hit");
            assert!(!report.was_blocked && !report.reached.contains(&hop.target));
            assert_eq!(hop.index as usize, report.reached.len());
            report.was_blocked = hop.blocked_by.is_some();
            report.reached.extend(hop.blocked_by.is_none().then_some(hop.target));
        });
        // A third of the victims die as they are hit, and a third respawn far away.
        server.add_observer(|hop: On<ChainHop>, mut commands: Commands| match hop.index % 3 {
            _ if hop.blocked_by.is_some() => {}
            0 => commands.entity(hop.target).try_despawn(),
            1 => _ = commands.entity(hop.target).try_insert(at(Vec2::Y * 3000.0)),
            _ => {}
        });
        let random = Random::seed_from_u64(seed);
        let (targets, walls, positions, stretches) = default();
        Self { server, random, groups, wizard, wand, targets, walls, positions, stretches }
    }

    fn make_random_change(&mut self) {
        let Self { server, random, .. } = self;
        self.targets.retain(|target| server.world().get_entity(*target).is_ok());
        let transform = at((Vec2::from_array(random.random()) - 0.5) * 400.0);
        let group = *self.groups.choose(random).unwrap();
        let target = self.targets.choose(random).copied();
        match (random.random_range(0..16), target) {
            (0, Some(target)) => server.entity(target).despawn(),
            (1, Some(target)) => _ = server.entity(target).insert(transform),
            (2, Some(target)) => _ = server.entity(target).insert(ChildOf(group)),
            (3, Some(target)) => _ = server.entity(target).remove::<ChildOf>(),
            (4, _) => _ = server.entity(self.wizard).insert(transform),
            (5, _) => _ = server.entity(group).insert(transform),
            (6, _) if self.walls.len() < 4 => {
                let size = *[vec2(10.0, 500.0), vec2(90.0, 10.0)].choose(random).unwrap();
                self.walls.push(server.spawn((LightningObstacle::Rectangle(size), transform)));
            }
            (6 | 7, _) if !self.walls.is_empty() => server.entity(self.walls.remove(0)).despawn(),
            (8, _) => {
                let speed = *[0.0, 0.3, 1.0, 1.0, 2.0, 10.0].choose(random).unwrap();
                server.world_mut().resource_mut::<Time<Virtual>>().set_relative_speed(speed);
            }
            (9..=11, _) => {
                let chain = ChainLightning::new(self.wand)
                    .with_range(RANGE)
                    .with_max_hops(6)
                    .with_hop_delay(*[0.0, 0.03, 0.1, 0.6].choose(random).unwrap())
                    .with_seed(random.random());
                let routing = *[Routing::Around, Routing::Straight].choose(random).unwrap();
                let (style, is_child) = (straight_style(|_| {}), random.random_bool(0.5));
                let mut chain = server.world_mut().spawn((chain, routing, style));
                chain.insert_if(ChildOf(self.groups[0]), || is_child);
            }
            _ => self.targets.push(server.spawn((ChainTarget, transform, ChildOf(group)))),
        }
    }

    /// How far each target, each group and the wand have moved since the previous call.
    fn moves(&mut self) -> EntityHashMap<f32> {
        let world = self.server.world();
        let moves =
            self.targets.iter().chain([&self.wand]).chain(&self.groups).filter_map(|entity| {
                let lineage =
                    std::iter::successors(Some(*entity), |it| Some(world.get::<ChildOf>(*it)?.0));
                let offsets = lineage.map(|it| Some(world.get::<Transform>(it)?.translation.xy()));
                let position: Vec2 = offsets.sum::<Option<_>>()?;
                Some((*entity, self.positions.insert(*entity, position)?.distance(position)))
            });
        moves.collect()
    }

    /// `new_hops` were reported in the frame that has just run.
    fn check_frame(&mut self, new_hops: &[ChainHop], moves: &EntityHashMap<f32>) {
        let server = &mut self.server;
        let longest_step = 24.0 + 2400.0 * server.world().resource::<Time<Virtual>>().delta_secs();
        let mut strikes = server.world_mut().query_filtered::<Entity, With<Strike>>();
        for strike in strikes.iter(server.world()).collect::<Vec<_>>() {
            let Lightning { from, to, .. } = server.world().get(strike).unwrap();
            // An end whose entity is gone moves with its group.
            let moved = |end: &Endpoint, limit: f32| {
                let own = end.entity().and_then(|entity| moves.get(&entity));
                let of_groups = self.groups.iter().filter_map(|group| moves.get(group));
                let all = own.into_iter().chain(of_groups.filter(|_| own.is_none())).copied();
                all.filter(|it| *it <= limit.min(2.0 * RANGE)).fold(0.0, f32::max)
            };
            // A hop may start at a target that the hop before it follows in a teleport within range.
            let from_limit = if from.entity() == Some(self.wand) { longest_step } else { f32::MAX };
            let stretch = self.stretches.entry(strike).or_default();
            *stretch += moved(from, from_limit) + moved(to, longest_step);
            let longest = RANGE + *stretch;
            for (start, end) in spans(server, strike) {
                // A bolt that is still growing ends at one of its crooked points.
                assert!(start.distance(end) <= longest + 2.0, "a hop from {start} to {end}");
            }
        }
        let hits = events::<Struck>(server);
        for hop in new_hops {
            // A blocked hop gives its target's position, and its strike gives the bolt's end.
            let has_its_strike = hits.iter().any(|hit| {
                (hit.spawner, hit.blocked_by) == (Some(hop.entity), hop.blocked_by)
                    && (hop.blocked_by.is_some() || hit.position.distance(hop.position) < TOLERANCE)
            });
            assert!(has_its_strike, "{hop:?} is not where its bolt ends");
        }
    }
}

fn check_strike(
    hit: On<Struck>,
    lightnings: Query<&Lightning>,
    chains: Query<&ChainLightning>,
    query: LightningQuery,
    mut reports: ResMut<Reports>,
) {
    let report = reports.0.entry(hit.spawner.unwrap()).or_default();
    report.struck.extend(hit.target);
    let chain = chains.get(hit.spawner.unwrap()).unwrap();
    let from = lightnings.get(hit.entity).unwrap().from.entity().unwrap();
    assert!(
        report.reached.contains(&from) || chain.from.entity() == Some(from),
        "{from} was never reached"
    );
    let starts_in_a_wall = query.bolts(hit.entity).is_empty() && hit.blocked_by.is_some();
    assert!(starts_in_a_wall || query.touches(hit.entity, hit.position, TOLERANCE), "{:?}", *hit);
}

fn check_end(end: On<ChainFinished>, mut reports: ResMut<Reports>) {
    let Report { reached, struck, .. } = reports.0.entry(end.entity).or_default();
    assert_eq!(end.hops as usize, reached.len());
    assert!(struck.len() == reached.len() && struck.iter().all(|it| reached.contains(it)));
}

#[test]
fn chains_keep_their_rules_in_a_changing_world() {
    let (mut reached, mut blocked) = (0, 0);
    for seed in 0..GAMES {
        println!("game {seed}");
        let mut game = Game::new(seed);
        let mut hops = Vec::new();
        for _ in 0..150 {
            (0..2).for_each(|_| game.make_random_change());
            let moves = game.moves();
            game.server.run(1);
            let known = std::mem::replace(&mut hops, events::<ChainHop>(&game.server)).len();
            game.check_frame(&hops[known..], &moves);
        }
        blocked += hops.iter().filter(|hop| hop.blocked_by.is_some()).count();
        reached += hops.iter().filter(|hop| hop.blocked_by.is_none() && hop.index > 0).count();
    }
    assert!(reached > 1000 && blocked > 50, "{reached} reached, {blocked} blocked");
}
