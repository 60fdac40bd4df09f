//! What choosing targets costs as a horde grows. The whole simulation is timed, on a server.

use std::time::Instant;

use bevy::{ecs::schedule::SingleThreadedExecutor, prelude::*};
use bevy_lightning::prelude::*;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::{Row, Samples, rig::FRAME};

/// One target for each square of this side, which puts about 110 in range of a hop.
const SPACING: f32 = 50.0;
const REPEATS: usize = 10;
const FRAMES_PER_TURN: usize = 60;

#[derive(Resource)]
struct Stopwatch {
    started: Instant,
    times: Samples,
}

struct Horde {
    app: App,
    side: f32,
    casts_per_frame: usize,
    random: Random,
}

impl Horde {
    /// The targets walk, so that no index can be kept from one frame to the next for free.
    fn new(targets: usize, casts_per_frame: usize) -> Self {
        let walk = |mut targets: Query<&mut Transform, With<ChainTarget>>| {
            targets.iter_mut().for_each(|mut target| target.translation.x += 0.01);
        };
        let start = |mut stopwatch: ResMut<Stopwatch>| stopwatch.started = Instant::now();
        let stop = |mut stopwatch: ResMut<Stopwatch>| {
            let milliseconds = stopwatch.started.elapsed().as_secs_f64() * 1000.0;
            stopwatch.times.0.push(milliseconds);
        };
        let mut app = App::new();
        app.add_plugins((MinimalPlugins, LightningPlugin::default()))
            .insert_resource(Stopwatch { started: Instant::now(), times: default() })
            .add_systems(Update, walk)
            .add_systems(
                PostUpdate,
                start.after(TransformSystems::Propagate).before(LightningSystems::Advance),
            )
            .add_systems(PostUpdate, stop.after(LightningSystems::Follow))
            .edit_schedule(PostUpdate, |schedule| {
                _ = schedule.set_executor(SingleThreadedExecutor::new())
            });
        app.finish();
        let side = SPACING * (targets as f32).sqrt();
        let mut horde = Self { app, side, casts_per_frame, random: Random::seed_from_u64(1) };
        for _ in 0..targets {
            let transform = Transform::from_translation(horde.random_point().extend(0.0));
            horde.app.world_mut().spawn((ChainTarget, transform));
        }
        horde.take_turn();
        horde.app.world_mut().resource_mut::<Stopwatch>().times.0.clear();
        horde
    }

    fn random_point(&mut self) -> Vec2 {
        Vec2::from_array(self.random.random()) * self.side
    }

    fn take_turn(&mut self) {
        for _ in 0..FRAMES_PER_TURN {
            for _ in 0..self.casts_per_frame {
                let chain = ChainLightning::new(self.random_point());
                self.app.world_mut().spawn(chain);
            }
            offscreen::run_frame(&mut self.app, FRAME);
        }
    }
}

pub fn measure() -> Vec<Row> {
    let sizes = [(2_000, 10), (20_000, 10), (0, 0), (20_000, 0)];
    let mut hordes = sizes.map(|(targets, casts)| Horde::new(targets, casts));
    (0..REPEATS).for_each(|_| hordes.iter_mut().for_each(Horde::take_turn));
    let [small, large, empty, idle] =
        hordes.map(|horde| horde.app.world().resource::<Stopwatch>().times.median());
    vec![
        ("casts_10x", large / small),
        ("casts_ms_2k", small),
        ("casts_ms_20k", large),
        ("idle_targets_ms", idle - empty),
    ]
}
