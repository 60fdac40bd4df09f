//! What the renderer draws.

mod batching;
mod cameras;
mod color_spaces;
mod devices;
mod effects;
mod fat_cores;
mod fill;
mod flashing;
mod game_content;
mod glow;
mod impacts;
// Mesa's software Vulkan has the counters. Metal does not.
#[cfg(target_os = "linux")]
mod invocations;
mod keys;
mod looks;
mod pixels;
mod scene;
mod shaders;
mod sparks;
mod stored_pictures;

use crate::support::*;

const BLENDS: [Blend; 3] = [Blend::Additive, Blend::Alpha, Blend::Max];

fn clock_with_both_bolts() -> LightningClock {
    LightningClock::at(Duration::from_millis(1520))
}
