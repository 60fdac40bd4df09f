//! The layers of rock, and the shape of their walls.

use bevy::prelude::*;
use lightning_core::{FbmCurve, derive_seed};

use crate::art::z;

pub const TILE_WIDTH: f32 = 900.0;

pub struct Layer {
    pub speed: f32,
    pub z: f32,
    /// The average distance from the middle of the cavern to a wall, and how much that varies.
    pub half_gap: f32,
    relief: f32,
    /// The most that a stalactite or a stalagmite adds.
    spikes: f32,
    /// A tile has 2 to the power of this many columns of facets.
    pub levels: u32,
    /// The colour at the surface, and at this distance into the rock.
    pub colors: [Color; 2],
    pub shading_depth: f32,
    /// How much the facets differ, and how much of a bolt's light reaches them.
    pub contrast: f32,
    pub exposure: f32,
}

pub const NEAREST: usize = 3;
/// Far rock is pale, blue and flat, as if seen through haze. The rock that can be hit is warm, and has sharp facets.
pub const LAYERS: [Layer; 4] = [
    Layer {
        speed: 14.0,
        z: z::FAR_ROCK,
        half_gap: 0.0,
        relief: 26.0,
        spikes: 0.0,
        levels: 4,
        colors: [Color::srgb(0.1, 0.21, 0.28), Color::srgb(0.06, 0.13, 0.2)],
        shading_depth: 260.0,
        contrast: 0.1,
        exposure: 0.03,
    },
    Layer {
        speed: 40.0,
        z: z::FAR_ROCK + 2.0,
        half_gap: 165.0,
        relief: 110.0,
        spikes: 130.0,
        levels: 5,
        colors: [Color::srgb(0.07, 0.145, 0.215), Color::srgb(0.06, 0.115, 0.185)],
        shading_depth: 150.0,
        contrast: 0.16,
        exposure: 0.045,
    },
    Layer {
        speed: 85.0,
        z: z::FAR_ROCK + 4.0,
        half_gap: 225.0,
        relief: 90.0,
        spikes: 110.0,
        levels: 5,
        colors: [Color::srgb(0.05, 0.085, 0.145), Color::srgb(0.035, 0.055, 0.1)],
        shading_depth: 130.0,
        contrast: 0.4,
        exposure: 0.07,
    },
    Layer {
        speed: 175.0,
        z: z::NEAR_ROCK,
        half_gap: 272.0,
        relief: 58.0,
        spikes: 0.0,
        levels: 5,
        colors: [Color::srgb(0.4, 0.31, 0.3), Color::srgb(0.07, 0.05, 0.075)],
        shading_depth: 125.0,
        contrast: 0.75,
        exposure: 0.6,
    },
];

/// A number from -1 to 1.
pub fn noise(seed: u64, index: usize) -> f32 {
    f32::from(derive_seed(seed, index as u64) as i16) / 32_768.0
}

impl Layer {
    /// Whether its floor meets its ceiling, so that it is the back of the cavern.
    pub fn is_closed(&self) -> bool {
        self.half_gap == 0.0
    }

    /// The floor and the ceiling of one tile. Each ends at the average height, so that it meets the next.
    pub fn walls(&self, seed: u64) -> [Vec<Vec2>; 2] {
        if self.is_closed() {
            let last = 1 << self.levels;
            let height = |index: usize| {
                if index.is_multiple_of(last) { 0.0 } else { self.relief * noise(seed, index) }
            };
            let seam: Vec<Vec2> = (0..=last)
                .map(|index| vec2(index as f32 / last as f32 * TILE_WIDTH, height(index)))
                .collect();
            return [seam.clone(), seam];
        }
        [(-1.0, derive_seed(seed, 0)), (1.0, derive_seed(seed, 1))].map(
            |(side, seed): (f32, u64)| {
                let curve = FbmCurve::new(seed, self.levels, 0.55)
                    .expect("the levels and the exponent are in range");
                let (values, last) = (curve.values(), curve.values().len() - 1);
                let point = |index: usize| {
                    let fraction = index as f32 / last as f32;
                    let level = values[index] - values[last] * fraction;
                    let spike = if index.is_multiple_of(last) {
                        0.0
                    } else {
                        self.spikes * noise(seed, index).max(0.0).powi(7)
                    };
                    vec2(
                        fraction * TILE_WIDTH,
                        side * (self.half_gap + self.relief * (1.5 * level).tanh() - spike)
                            .max(self.half_gap / 5.0),
                    )
                };
                (0..=last).map(point).collect()
            },
        )
    }
}
