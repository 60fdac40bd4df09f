//! What sound costs the game's frame and the audio thread. `docs/performance.md` explains the figures.

use std::{
    hint::black_box,
    time::{Duration, Instant},
};

use bevy::{ecs::schedule::SingleThreadedExecutor, prelude::*};
use bevy_lightning::prelude::*;
use bevy_lightning_audio::{
    internal::{Mixer, Output},
    prelude::*,
    synthesis::{ElectricArc, SAMPLE_RATE, Thunder, Zap},
};

const FPS: u32 = 60;
const TURNS: usize = 30;
const FRAMES_PER_TURN: usize = 20;

fn milliseconds(work: impl FnOnce()) -> f64 {
    let started = Instant::now();
    work();
    started.elapsed().as_secs_f64() * 1000.0
}

fn percentile(times: &mut [f64], fraction: f64) -> f64 {
    times.sort_by(f64::total_cmp);
    times[((times.len() - 1) as f64 * fraction) as usize]
}

/// The time to compute a sound, as a fraction of the time that it plays for.
fn load<I: Iterator<Item = f32>>(sound: impl Fn(u64) -> I) -> f64 {
    let loads = (0..20).map(|seed| {
        let mut samples = 0;
        let time = milliseconds(|| samples = sound(seed).map(black_box).count());
        time / (1000.0 * samples as f64 / f64::from(SAMPLE_RATE))
    });
    percentile(&mut loads.collect::<Vec<f64>>(), 0.5)
}

/// A server with a storm of 500 thunderbolts a second.
struct Scene {
    app: App,
    mixer: Mixer,
    frame_times: Vec<f64>,
    mix_times: Vec<f64>,
}

impl Scene {
    fn new(has_sound: bool) -> Self {
        let mut app = App::new();
        app.add_plugins((
            MinimalPlugins,
            LightningPlugin::default(),
            LightningAudioPlugin::default(),
        ))
        .edit_schedule(PostUpdate, |schedule| {
            _ = schedule.set_executor(SingleThreadedExecutor::new())
        });
        app.finish();
        let region = |y: f32| Rect::new(-600.0, y, 600.0, y);
        let storm = Storm::between(region(300.0), region(-300.0)).with_rate(500.0).with_seed(1);
        let mut storm = app.world_mut().spawn((storm, LightningStyle::thunderbolt()));
        if has_sound {
            storm.insert(LightningSound::default());
        }
        let mixer = app.world_mut().resource_mut::<Output>().connect();
        Self { app, mixer, frame_times: Vec::new(), mix_times: Vec::new() }
    }

    fn take_turn(&mut self) {
        for _ in 0..FRAMES_PER_TURN {
            self.frame_times.push(milliseconds(|| {
                offscreen::run_frame(&mut self.app, Duration::from_secs(1) / FPS)
            }));
            let samples = (&mut self.mixer).take((2 * SAMPLE_RATE / FPS) as usize);
            self.mix_times.push(milliseconds(|| samples.for_each(|sample| _ = black_box(sample))));
        }
    }
}

fn main() {
    // `scripts/bench` passes on the names of the parts to run.
    let parts: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    if !parts.is_empty() && !parts.iter().any(|part| part == "sound") {
        return;
    }
    let mut scenes = [false, true].map(Scene::new);
    (0..TURNS).for_each(|_| scenes.iter_mut().for_each(Scene::take_turn));
    let [silent, heard] = &mut scenes;
    let thunder = |seed: u64| Thunder::new(&[], seed).with_restrikes(2, 0.06).samples();
    let mut start_times: Vec<f64> =
        (0..50).map(|seed| milliseconds(|| drop(black_box(thunder(seed))))).collect();
    let frame_milliseconds = 1000.0 / f64::from(FPS);
    let rows = [
        ("thunder_load", load(thunder)),
        ("zap_load", load(|seed| Zap::new(seed).with_restrikes(2, 0.06).samples())),
        ("arc_load", load(|seed| ElectricArc::new(seed).samples().take(SAMPLE_RATE as usize))),
        ("thunder_start_ms", percentile(&mut start_times, 0.5)),
        ("storm_mix_load", percentile(&mut heard.mix_times, 0.5) / frame_milliseconds),
        ("storm_mix_load_p99", percentile(&mut heard.mix_times, 0.99) / frame_milliseconds),
        (
            "storm_sound_frame",
            percentile(&mut heard.frame_times, 0.5) / percentile(&mut silent.frame_times, 0.5),
        ),
        ("storm_sound_frame_ms_p99", percentile(&mut heard.frame_times, 0.99)),
    ];
    for (name, value) in rows {
        println!("{name} {value:.4}");
    }
}
