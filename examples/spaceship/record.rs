//! Records the game playing itself.

use std::{error::Error, path::Path, process::ExitCode, time::Duration};

use bevy::prelude::*;
use indicatif::ProgressIterator;
use offscreen::{GifWriter, Offscreen};

use crate::effects::Effects;

const SIZE: UVec2 = UVec2::new(800, 450);
pub const FPS: u32 = 20;
/// It is long enough for The Switch.
pub const DEFAULT_SECONDS: u32 = 14;
/// The recording starts when the first enemies have arrived.
pub const LEAD_IN_SECONDS: u32 = 2;

pub fn record(app: App, path: &Path, seconds: u32) -> ExitCode {
    match write_gif(app, path, seconds) {
        Ok(()) => {
            println!("{}", path.display());
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: could not record to {}: {error}", path.display());
            ExitCode::FAILURE
        }
    }
}

/// Waits for the files and the shaders, so that every run is the same.
pub fn start(app: App, size: UVec2) -> Offscreen {
    let mut screen = Offscreen::new(app, size);
    let is_loading = |world: &World| {
        world
            .resource::<Effects>()
            .all()
            .any(|it| world.resource::<AssetServer>().load_state(it).is_loading())
    };
    while is_loading(screen.world()) {
        screen.run_frame(Duration::ZERO);
    }
    screen.warm_up();
    screen
}

fn write_gif(app: App, path: &Path, seconds: u32) -> Result<(), Box<dyn Error>> {
    let mut gif = GifWriter::create(path, FPS.into())?;
    let mut screen = start(app, SIZE);
    for frame in (0..(LEAD_IN_SECONDS + seconds) * FPS).progress() {
        screen.run_frame(Duration::from_secs(1) / FPS);
        if frame >= LEAD_IN_SECONDS * FPS {
            gif.push(screen.picture().0)?;
        }
    }
    Ok(())
}
