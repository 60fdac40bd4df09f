//! Records the game playing itself.

use std::{error::Error, path::Path, process::ExitCode, time::Duration};

use bevy::prelude::*;
use indicatif::ProgressIterator;
use offscreen::{GifWriter, Offscreen};

const SIZE: UVec2 = UVec2::new(800, 450);
const FPS: u32 = 20;
/// The recording starts when the first enemies have arrived.
const LEAD_IN_SECONDS: u32 = 4;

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

fn write_gif(app: App, path: &Path, seconds: u32) -> Result<(), Box<dyn Error>> {
    let mut gif = GifWriter::create(path, FPS.into())?;
    let mut screen = Offscreen::new(app, SIZE);
    screen.warm_up();
    for frame in (0..(LEAD_IN_SECONDS + seconds) * FPS).progress() {
        screen.run_frame(Duration::from_secs(1) / FPS);
        if frame >= LEAD_IN_SECONDS * FPS {
            gif.push(screen.picture().0)?;
        }
    }
    Ok(())
}
