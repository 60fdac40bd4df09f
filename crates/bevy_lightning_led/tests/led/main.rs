//! Tests of the flicker component and the ring.

mod coexistence;
#[cfg(feature = "ddp")]
mod ddp;
mod flicker;
mod rendered;
mod ring;
mod scenes;
mod wiring;

use std::time::Duration;

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use bevy_lightning_led::prelude::*;

/// How long a flicker shows each level.
const LEVEL_DURATION: Duration = Duration::from_millis(4);

fn headless() -> App {
    let mut app = App::new();
    app.add_plugins((MinimalPlugins, LedPlugin::default(), LightningPlugin::default()));
    app.finish();
    app.update();
    app
}

/// Runs `frames` frames, and reads the entity's component after each.
fn sample_frames<C: Component, T>(
    app: &mut App,
    entity: Entity,
    frames: usize,
    delta: Duration,
    read: impl Fn(&C) -> T,
) -> Vec<T> {
    (0..frames)
        .map(|_| (offscreen::run_frame(app, delta), read(app.world().get(entity).unwrap())).1)
        .collect()
}
