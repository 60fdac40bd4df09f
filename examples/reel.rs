//! Records the README's GIF from the scenes of the `storm`, `towers` and `art` examples, with no window.
//!
//! Its one argument is the file to write.

#[path = "towers/building.rs"]
mod building;
#[path = "storm/clouds.rs"]
mod clouds;
#[path = "towers/enemies.rs"]
mod enemies;
#[path = "art/gallery.rs"]
mod gallery;
#[path = "towers/landscape.rs"]
mod landscape;
#[path = "towers/scorch_marks.rs"]
mod scorch_marks;
#[path = "towers/shapes.rs"]
mod shapes;
#[path = "towers/storm.rs"]
mod storm;
#[path = "storm/scene.rs"]
mod storm_scene;
#[path = "towers/towers.rs"]
mod towers;

use std::{error::Error, path::PathBuf, time::Duration};

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use offscreen::{GifWriter, Offscreen};

const SIZE: UVec2 = UVec2::new(800, 450);
const FPS: u32 = 20;

fn main() -> Result<(), Box<dyn Error>> {
    let path: PathBuf = std::env::args_os().nth(1).ok_or("usage: reel FILE.gif")?.into();
    let mut gif = GifWriter::create(&path, FPS.into())?;
    // Each scene, with the seconds at which its recording starts and ends.
    let scenes: [(fn(&mut App), [f32; 2]); 3] = [
        (|app| _ = app.add_plugins((storm_scene::plugin, clouds::plugin)), [1.3, 3.5]),
        (
            |app| {
                app.add_plugins((landscape::plugin, enemies::plugin, towers::plugin))
                    .add_plugins((building::plugin, storm::plugin, scorch_marks::plugin));
            },
            [2.0, 5.4],
        ),
        (|app| _ = app.add_plugins(gallery::plugin), [1.0, 3.4]),
    ];
    for (set_up, seconds) in scenes {
        let mut app = App::new();
        app.add_plugins((
            offscreen::plugins(default()).disable::<bevy::log::LogPlugin>(),
            LightningPlugin::default(),
        ));
        set_up(&mut app);
        let mut screen = Offscreen::new(app, SIZE);
        screen.warm_up();
        let [first, end] = seconds.map(|seconds| (seconds * FPS as f32) as u32);
        for frame in 0..end {
            screen.run_frame(Duration::from_secs(1) / FPS);
            if frame >= first {
                gif.push(screen.picture().0)?;
            }
        }
    }
    Ok(())
}
