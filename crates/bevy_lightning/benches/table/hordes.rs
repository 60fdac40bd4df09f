//! What hit tests and walls cost a game, in the default style. Only the plugin's own systems are timed.

use std::time::Instant;

use bevy::{camera::visibility::VisibilitySystems, prelude::*};
use bevy_lightning::prelude::*;
use levels::Level;
use offscreen::memory::live_bytes;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::{
    Row, Samples,
    rig::{Rig, VIEW, milliseconds},
};

pub const TILE: f32 = 32.0;
const REPEATS: usize = 8;
const FRAMES_PER_TURN: usize = 20;

#[derive(Resource)]
struct Stopwatch {
    started: Instant,
    milliseconds: f64,
}

/// The points that a lightning's ends drift around.
#[derive(Component)]
struct Drift([Vec2; 2]);

struct Scene {
    rig: Rig,
    times: Samples,
}

impl Scene {
    /// The camera sees `view` world units around the origin. With a view of nothing, it looks away.
    fn new(view: Vec2, ends: &[[Vec2; 2]], drifts: bool, walls: &[Vec2]) -> Self {
        let start = |mut stopwatch: ResMut<Stopwatch>| stopwatch.started = Instant::now();
        let stop = |mut stopwatch: ResMut<Stopwatch>| {
            stopwatch.milliseconds = stopwatch.started.elapsed().as_secs_f64() * 1000.0;
        };
        let mut rig = Rig::with_view(view, 1.0, |app| {
            app.add_plugins(LightningPlugin::default())
                .insert_resource(Stopwatch { started: Instant::now(), milliseconds: 0.0 })
                .add_systems(Update, drift)
                .add_systems(
                    PostUpdate,
                    (
                        start
                            .before(LightningSystems::Advance)
                            .after(VisibilitySystems::MarkNewlyHiddenEntitiesInvisible),
                        stop.after(LightningSystems::Build),
                    ),
                );
        });
        for (seed, ends) in (0..).zip(ends) {
            let clock = LightningClock::at(std::time::Duration::from_millis(37 * seed));
            let lightning = Lightning::between(ends[0], ends[1]).with_seed(seed);
            let mut entity = rig.world_mut().spawn((lightning, clock));
            if drifts {
                entity.insert(Drift(*ends));
            }
        }
        let mut scene = Self { rig, times: Samples::default() };
        scene.build(walls);
        scene
    }

    fn build(&mut self, walls: &[Vec2]) {
        let tile = LightningObstacle::Rectangle(Vec2::splat(TILE));
        let walls = walls.iter().map(|wall| (tile, Transform::from_translation(wall.extend(0.0))));
        self.rig.world_mut().spawn_batch(walls);
        (0..FRAMES_PER_TURN).for_each(|_| _ = self.rig.frame());
    }

    fn take_turn(&mut self) {
        for _ in 0..FRAMES_PER_TURN {
            self.rig.frame();
            self.times.0.push(self.rig.world().resource::<Stopwatch>().milliseconds);
        }
    }
}

fn drift(mut lightnings: Query<(&Drift, &mut Lightning)>, time: Res<Time>) {
    let arm = Vec2::from_angle(2.0 * time.elapsed_secs()) * 0.3 * TILE;
    for (Drift([from, to]), mut lightning) in &mut lightnings {
        (lightning.from, lightning.to) = ((from + arm).into(), (to - arm).into());
    }
}

fn scattered(count: usize, area: Vec2, length: f32, random: &mut Random) -> Vec<[Vec2; 2]> {
    let ends = |_| {
        let middle = (Vec2::from_array(random.random()) - 0.5) * (area - length);
        let reach = Vec2::from_angle(random.random_range(0.0..6.3)) * length / 2.0;
        [middle - reach, middle + reach]
    };
    (0..count).map(ends).collect()
}

/// A cave that is centred on the origin.
struct Cave(Level);

impl Cave {
    fn center(&self, tile: IVec2) -> Vec2 {
        (tile.as_vec2() + 0.5 - self.0.size.as_vec2() / 2.0) * TILE
    }

    fn view(&self) -> Vec2 {
        self.0.size.as_vec2() * TILE
    }

    fn walls(&self) -> Vec<Vec2> {
        self.0.walls().map(|tile| self.center(tile)).collect()
    }

    /// Ends that are 8 to 20 tiles apart, with a path between them or with none.
    fn ends(&self, count: usize, are_joined: bool, random: &mut Random) -> Vec<[Vec2; 2]> {
        let floor = self.0.floor();
        let pairs =
            std::iter::repeat_with(|| [(); 2].map(|()| floor[random.random_range(0..floor.len())]));
        let fits = |[from, to]: &[IVec2; 2]| {
            (64..=400).contains(&from.distance_squared(*to))
                && self.0.steps_from(*from)[self.0.index(*to)].is_some() == are_joined
        };
        pairs.filter(fits).take(count).map(|ends| ends.map(|tile| self.center(tile))).collect()
    }
}

/// The guide's system, with a count in place of its log.
fn shock(lightnings: LightningQuery, goblins: Query<&Transform, With<ChainTarget>>) -> usize {
    goblins.iter().map(|goblin| lightnings.touching(goblin.translation.xy(), 12.0).count()).sum()
}

fn trace_each(lightnings: LightningQuery, entities: Query<Entity, With<Lightning>>) -> usize {
    entities.iter().map(|entity| lightnings.bolts(entity).len()).sum()
}

/// The milliseconds of `shock` and of `trace_each`, each as the first query of its frame.
fn hit_tests(times: usize, random: &mut Random) -> [f64; 2] {
    let area = VIEW * (times as f32).sqrt();
    let mut scene = Scene::new(VIEW, &scattered(50 * times, area, 400.0, random), true, &[]);
    let world = scene.rig.world_mut();
    for [position, _] in scattered(1000 * times, area, 0.0, random) {
        world.spawn((ChainTarget, Transform::from_translation(position.extend(0.0))));
    }
    let systems = [world.register_system(shock), world.register_system(trace_each)];
    let mut samples: [Samples; 2] = default();
    for turn in 0..200 {
        scene.rig.frame();
        let run_query = || {
            assert!(
                scene.rig.world_mut().run_system(systems[turn % 2]).is_ok_and(|found| found > 0)
            )
        };
        samples[turn % 2].0.push(milliseconds(run_query));
    }
    samples.map(|samples| samples.median())
}

/// What the plugin keeps for each wall, beyond the entity itself.
fn bytes_per_wall(walls: &[Vec2]) -> f64 {
    let mut scene = Scene::new(VIEW, &[], false, &[]);
    let tile = LightningObstacle::Rectangle(Vec2::splat(TILE));
    let walls = walls.iter().map(|wall| (tile, Transform::from_translation(wall.extend(0.0))));
    let count = scene.rig.world_mut().spawn_batch(walls).count();
    let before = live_bytes();
    scene.rig.frame();
    (live_bytes() - before) as f64 / count as f64
}

pub fn measure() -> Vec<Row> {
    let random = &mut Random::seed_from_u64(1);
    let (cave, large) =
        (Cave(Level::cave(IVec2::splat(93), 1)), Cave(Level::cave(IVec2::splat(302), 1)));
    let (walls, large_walls) = (cave.walls(), large.walls());
    let far_walls = |count: usize| -> Vec<Vec2> {
        large_walls
            .iter()
            .cycle()
            .take(count)
            .enumerate()
            .map(|(index, wall)| wall + Vec2::X * 1e4 * (1 + index / large_walls.len()) as f32)
            .collect()
    };
    let crowd = scattered(200, VIEW, 400.0, random);
    let (joined, sealed) = (cave.ends(20, true, random), cave.ends(5, false, random));
    let (still, many) = (cave.ends(100, true, random), large.ends(200, true, random));

    let mut scenes = [
        ("nothing", Scene::new(VIEW, &[], false, &[])),
        ("200, no walls", Scene::new(VIEW, &crowd, true, &[])),
        ("200, 20,000 far walls", Scene::new(VIEW, &crowd, true, &far_walls(20_000))),
        ("200, 200,000 far walls", Scene::new(VIEW, &crowd, true, &far_walls(200_000))),
        ("20 in the open", Scene::new(cave.view(), &joined, true, &[])),
        ("20 in the cave", Scene::new(cave.view(), &joined, true, &walls)),
        ("200 in a cave of 10×", Scene::new(large.view(), &many, true, &large_walls)),
        ("5 in the open", Scene::new(cave.view(), &sealed, true, &[])),
        ("5 sealed off", Scene::new(cave.view(), &sealed, true, &walls)),
        ("100 still, no walls", Scene::new(Vec2::ZERO, &still, false, &[])),
        ("100 still in the cave", Scene::new(Vec2::ZERO, &still, false, &walls)),
    ];
    for _ in 0..REPEATS {
        scenes.iter_mut().for_each(|(_, scene)| scene.take_turn());
    }
    println!("The cave has {} walls, and the large one {}.", walls.len(), large_walls.len());
    println!("{:<28}{:>10}", "median ms", "our systems");
    let [_, no_walls, far, very_far, open, in_cave, in_large, few, few_sealed, idle, idle_in_cave] =
        scenes.map(|(name, scene)| {
            println!("{name:<28}{:>10.3}", scene.times.median());
            scene.times.median()
        });
    let ([shocked, traced], [shocked_10x, _]) = (hit_tests(1, random), hit_tests(10, random));
    println!("{:<28}{shocked:>10.3}\n{:<28}{traced:>10.3}\n", "shock", "bolts() of each");
    vec![
        ("hit_tests", shocked / traced),
        ("far_walls", far / no_walls),
        ("cave_routes", in_cave / open),
        ("sealed_targets", few_sealed / few),
        ("still_routes", idle_in_cave / idle),
        ("hit_tests_10x", shocked_10x / shocked),
        ("far_walls_10x", very_far / far),
        ("cave_routes_10x", in_large / in_cave),
        ("bytes_per_wall", bytes_per_wall(&walls)),
        ("bytes_per_wall_10x", bytes_per_wall(&large_walls)),
    ]
}
