//! What the plugin adds to the CPU time of an empty frame, with Bevy's parallel executor.

use bevy::{log::LogPlugin, prelude::*};
use bevy_lightning::prelude::*;
use offscreen::Offscreen;

use crate::{Row, Samples, rig::FRAME};

const TURNS: usize = 60;
const FRAMES_PER_TURN: u32 = 50;

/// The CPU time of all threads of this process, in milliseconds. Only Linux gives it this exactly.
fn process_time() -> Option<f64> {
    let nanoseconds = std::fs::read_dir("/proc/self/task").ok()?.filter_map(|task| {
        let statistics = std::fs::read_to_string(task.ok()?.path().join("schedstat")).ok()?;
        statistics.split(' ').next()?.parse::<f64>().ok()
    });
    Some(nanoseconds.sum::<f64>() / 1e6)
}

fn empty_game(has_plugin: bool) -> Offscreen {
    let mut app = App::new();
    let assets = AssetPlugin { watch_for_changes_override: Some(false), ..default() };
    app.add_plugins(offscreen::plugins(default()).set(assets).disable::<LogPlugin>());
    if has_plugin {
        app.add_plugins(LightningPlugin::default());
    }
    let mut game = Offscreen::new(app, UVec2::splat(16));
    game.world_mut().spawn((Camera2d, Msaa::Off));
    game.warm_up();
    // Diagnostics are published for a few seconds more.
    (0..300).for_each(|_| game.run_frame(FRAME));
    game
}

pub fn measure() -> Vec<Row> {
    let mut games = [false, true].map(empty_game);
    let (mut empty, mut ratios): (Samples, Samples) = default();
    for _ in 0..TURNS {
        let times = games.each_mut().map(|game| {
            let started = process_time()?;
            (0..FRAMES_PER_TURN).for_each(|_| game.run_frame(FRAME));
            Some((process_time()? - started) / f64::from(FRAMES_PER_TURN))
        });
        let [Some(without), Some(with)] = times else { return Vec::new() };
        empty.0.push(without);
        ratios.0.push(with / without);
    }
    vec![("idle_ratio", ratios.median()), ("idle_empty_ms", empty.median())]
}
