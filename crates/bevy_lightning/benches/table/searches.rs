//! How the cost of choosing targets grows with conductors, hops and walls. Only `LightningSystems::Spawn` is
//! timed, on a server.

use std::time::Instant;

use bevy::{ecs::schedule::SingleThreadedExecutor, prelude::*};
use bevy_lightning::prelude::*;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::{Row, Samples, rig::FRAME};

const REPEATS: usize = 30;
/// The side of the square that puddles and targets are spread over.
const SIDE: f32 = 1000.0;
const FAR_AWAY: Vec3 = Vec3::new(50_000.0, 0.0, 0.0);

#[derive(Resource)]
struct Stopwatch {
    started: Instant,
    milliseconds: f64,
}

struct Level {
    app: App,
    random: Random,
}

/// Sets up a frame, runs it, and returns its milliseconds.
type Trial = Box<dyn FnMut() -> f64>;

impl Level {
    fn with_puddles(puddles: usize) -> Self {
        let start = |mut stopwatch: ResMut<Stopwatch>| stopwatch.started = Instant::now();
        let stop = |mut stopwatch: ResMut<Stopwatch>| {
            stopwatch.milliseconds = stopwatch.started.elapsed().as_secs_f64() * 1000.0;
        };
        let mut app = App::new();
        app.add_plugins((MinimalPlugins, LightningPlugin::default()))
            .insert_resource(Stopwatch { started: Instant::now(), milliseconds: 0.0 })
            .add_systems(
                PostUpdate,
                start.after(LightningSystems::Advance).before(LightningSystems::Spawn),
            )
            .add_systems(
                PostUpdate,
                stop.after(LightningSystems::Spawn).before(LightningSystems::Style),
            )
            .edit_schedule(PostUpdate, |schedule| {
                _ = schedule.set_executor(SingleThreadedExecutor::new())
            });
        app.finish();
        let mut level = Self { app, random: Random::seed_from_u64(1) };
        for _ in 0..puddles {
            let radius = level.random.random_range(20.0..50.0);
            level.scatter(1, Conductor::Circle(radius), Rect::new(0.0, 0.0, SIDE, SIDE));
        }
        level
    }

    fn scatter(&mut self, count: usize, bundle: impl Bundle + Clone, area: Rect) -> Vec<Entity> {
        let spawn = |_| {
            let position = area.min + area.size() * Vec2::from_array(self.random.random());
            self.app
                .world_mut()
                .spawn((bundle.clone(), Transform::from_translation(position.extend(0.0))))
                .id()
        };
        (0..count).map(spawn).collect()
    }

    fn run_frame(&mut self) -> f64 {
        offscreen::run_frame(&mut self.app, FRAME);
        self.app.world().resource::<Stopwatch>().milliseconds
    }

    fn links(&mut self) -> usize {
        let world = self.app.world_mut();
        world.query::<&Lightning>().iter(world).filter(|link| link.enabled).count()
    }
}

/// Ten beams among puddles. The level has targets, but none in reach.
fn idle_beams(puddles: usize) -> Trial {
    let mut level = Level::with_puddles(puddles);
    level.scatter(10, ChainBeam::default(), Rect::new(0.0, 0.0, SIDE, SIDE));
    level.scatter(20, ChainTarget, Rect::new(2.0 * SIDE, 0.0, 3.0 * SIDE, SIDE));
    Box::new(move || level.run_frame())
}

/// The frame in which a fan chooses `hops` of 20 times as many targets, all in range.
fn fan(hops: u32) -> Trial {
    let mut level = Level::with_puddles(0);
    level.scatter(20 * hops as usize, ChainTarget, Rect::new(-200.0, -200.0, 200.0, 200.0));
    Box::new(move || {
        let chain = ChainLightning::default().with_fan(hops).with_max_hops(hops);
        let chain = level.app.world_mut().spawn(chain).id();
        let milliseconds = level.run_frame();
        assert_eq!(level.links(), hops as usize);
        level.app.world_mut().despawn(chain);
        milliseconds
    })
}

/// The frame after all targets of a beam have been moved away, among 2,000 targets and 100 puddles.
fn lost_targets(hops: u32) -> Trial {
    let mut level = Level::with_puddles(100);
    level.scatter(2000, ChainTarget, Rect::new(0.0, 0.0, SIDE, SIDE));
    Box::new(move || {
        let beam = ChainBeam::new(Vec2::splat(SIDE / 2.0)).with_max_hops(hops);
        let beam = level.app.world_mut().spawn(beam).id();
        level.run_frame();
        let world = level.app.world_mut();
        let held: Vec<Entity> =
            world.query::<&Lightning>().iter(world).filter_map(|it| it.to.entity()).collect();
        let shift = |world: &mut World, offset: Vec3| {
            held.iter().for_each(|target| {
                world.get_mut::<Transform>(*target).unwrap().translation += offset
            });
        };
        shift(world, FAR_AWAY);
        let milliseconds = level.run_frame();
        assert_eq!(level.links(), hops as usize);
        shift(level.app.world_mut(), -FAR_AWAY);
        level.app.world_mut().despawn(beam);
        milliseconds
    })
}

/// Ten beams face 200 targets behind a wall.
fn walled_off(puddles: usize) -> Trial {
    let mut level = Level::with_puddles(0);
    level.app.world_mut().spawn(LightningObstacle::Rectangle(vec2(10.0, 4000.0)));
    level.scatter(10, ChainBeam::default(), Rect::new(-100.0, -100.0, -50.0, 100.0));
    level.scatter(200, ChainTarget, Rect::new(30.0, -100.0, 120.0, 100.0));
    level.scatter(puddles, Conductor::Circle(30.0), Rect::new(-300.0, -300.0, -50.0, 300.0));
    Box::new(move || {
        let milliseconds = level.run_frame();
        assert_eq!(level.links(), 0);
        milliseconds
    })
}

fn medians(mut trials: [Trial; 2]) -> [f64; 2] {
    let mut samples: [Samples; 2] = default();
    for _ in 0..REPEATS {
        trials.iter_mut().zip(&mut samples).for_each(|(trial, samples)| samples.0.push(trial()));
    }
    samples.map(|samples| samples.median())
}

pub fn measure() -> Vec<Row> {
    let [idle_10, idle_100] = medians([10, 100].map(idle_beams));
    let [fan_100, fan_1000] = medians([100, 1000].map(fan));
    let [lost_10, lost_100] = medians([10, 100].map(lost_targets));
    let [walled, walled_wet] = medians([0, 20].map(walled_off));
    vec![
        ("idle_beams_10x", idle_100 / idle_10),
        ("idle_beams_ms", idle_100),
        ("fan_10x", fan_1000 / fan_100),
        ("fan_ms", fan_1000),
        ("lost_targets_10x", lost_100 / lost_10),
        ("lost_targets_ms", lost_100),
        ("walled_ms", walled),
        ("walled_puddles_ms", walled_wet),
    ]
}
