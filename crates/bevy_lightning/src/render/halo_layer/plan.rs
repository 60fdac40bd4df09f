//! Decides which runs get a tile, how coarse it is, and where it lies in the halo layer.

use bevy::prelude::*;

use super::uniforms::{MAX_BANDS, TileBands};
use crate::{
    geometry::{frame::Frame, paint::TEXELS_PER_RADIUS},
    render::{
        coverage::{Screen, ScreenCoverage},
        views::Run,
    },
};

/// The largest texel, in view pixels per side.
const MAX_TEXEL_SIZE: f32 = 8.0;
/// How many texels the upscaling filter reads to either side.
const FILTER_REACH: f32 = 2.0;
/// A tile must save shading at least this many pixels, to be worth its bands and its pass.
const MIN_PIXELS_SAVED: f32 = 20_000.0;
/// The heights in pixels of the bands of a few lightnings, and of a crowd, which fills its bands anyway.
const BAND_HEIGHTS: [f32; 2] = [8.0, 32.0];
const MIN_CROWD_JOINTS: usize = 1024;

/// Packs tiles in rows.
pub struct ShelfPacker {
    max_size: UVec2,
    next: UVec2,
    height: u32,
}

impl ShelfPacker {
    pub fn new(max_size: UVec2) -> Self {
        Self { max_size, next: UVec2::ZERO, height: 0 }
    }

    /// The size of a texture that holds all tiles so far.
    pub fn extent(&self) -> UVec2 {
        // The height is rounded up, so that Bevy's texture cache sees few sizes.
        UVec2::new(self.max_size.x, self.height.next_power_of_two()).min(self.max_size)
    }

    /// Reserves a rectangle of `size`, or returns `None` if it does not fit.
    fn allocate(&mut self, size: UVec2) -> Option<URect> {
        let fits_the_row = self.next.x + size.x <= self.max_size.x;
        let min = if fits_the_row { self.next } else { UVec2::new(0, self.height) };
        let max = min + size;
        max.cmple(self.max_size).all().then(|| {
            (self.next, self.height) = (UVec2::new(max.x, min.y), self.height.max(max.y));
            URect { min, max }
        })
    }
}

/// Allocates a run's tile, and returns its rectangle of texels and its bands. Returns `None` if a tile
/// would save too little, or does not fit. `coverage` is scratch memory.
pub fn plan_tile(
    run: &Run,
    frame: &Frame,
    screen: &Screen,
    coverage: &mut ScreenCoverage,
    packer: &mut ShelfPacker,
) -> Option<(URect, TileBands)> {
    let joints = &run.halos.joints;
    let radius = run.halos.radius * screen.pixels_per_unit().min_element();
    let texel_size = (radius / TEXELS_PER_RADIUS).min(MAX_TEXEL_SIZE);
    if joints.len() < 2 || radius.is_nan() || texel_size < 2.0 {
        return None;
    }
    coverage.clear(screen, BAND_HEIGHTS[usize::from(joints.len() >= MIN_CROWD_JOINTS)]);
    coverage.add(frame, joints.clone(), texel_size / 4.0, screen);

    let (top, band_height, spans) = coverage.bands(MAX_BANDS)?;
    let mut bands =
        TileBands { texel_size, depth: screen.depth(run.z), top, band_height, ..default() };
    let (mut lit, mut upscaled) = (Rect::EMPTY, 0.0);
    for (index, (left, right)) in spans.enumerate() {
        // Two spans share a vector, because an array in a uniform has a stride of 16 bytes.
        bands.spans[index / 2][index % 2 * 2] = left;
        bands.spans[index / 2][index % 2 * 2 + 1] = right;
        bands.count += 1;
        if left < right {
            let bottom = screen.size.y.min(top + band_height * bands.count as f32);
            lit = lit.union(Rect::new(left, top, right, bottom));
            upscaled += (right - left) * band_height;
        }
    }
    // A tile shades fewer pixels, but each pixel of its bands is shaded once more to upscale it.
    if coverage.shaded * (1.0 - 1.0 / (texel_size * texel_size)) - upscaled < MIN_PIXELS_SAVED {
        return None;
    }
    let texels = Rect { min: (lit.min / texel_size).floor(), max: (lit.max / texel_size).ceil() }
        .inflate(FILTER_REACH);
    let rect = packer.allocate(texels.size().as_uvec2())?;
    bands.shift = rect.min.as_vec2() - texels.min;
    Some((rect, bands))
}
