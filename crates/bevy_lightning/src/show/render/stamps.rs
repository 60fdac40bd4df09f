//! The rectangles with which a layer is copied to a view.

use core::ops::Range;

use bevy::{
    prelude::*,
    render::{
        render_resource::{BufferUsages, RawBufferVec},
        renderer::{RenderDevice, RenderQueue},
    },
};
use bytemuck::{Pod, Zeroable};

use super::cover::Screen;

/// Laid out as in `stamp.wgsl`. Each pair of corners is the top left and the bottom right.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Stamp {
    clip: [Vec2; 2],
    texels: [Vec2; 2],
    depth: f32,
}

/// Those of all views.
#[derive(Resource, Deref)]
pub struct Stamps(RawBufferVec<Stamp>);

impl Default for Stamps {
    fn default() -> Self {
        Self(RawBufferVec::new(BufferUsages::VERTEX))
    }
}

impl Stamps {
    /// Adds a stamp at `z` for each of `rectangles`, which are in pixels. `texel_at` says where a pixel is in the layer.
    pub fn add(
        &mut self,
        rectangles: impl Iterator<Item = Rect>,
        z: f32,
        screen: &Screen,
        texel_at: impl Fn(Vec2) -> Vec2,
    ) -> Range<u32> {
        let first = self.0.len() as u32;
        let to_clip = |pixel: Vec2| (2.0 * pixel / screen.size - 1.0) * Vec2::new(1.0, -1.0);
        self.0.extend(rectangles.map(|Rect { min, max }| Stamp {
            clip: [min, max].map(to_clip),
            texels: [min, max].map(&texel_at),
            depth: screen.depth(z),
        }));
        first..self.0.len() as u32
    }
}

pub fn clear_stamps(mut stamps: ResMut<Stamps>) {
    stamps.0.clear();
}

pub fn upload_stamps(
    mut stamps: ResMut<Stamps>,
    device: Res<RenderDevice>,
    queue: Res<RenderQueue>,
) {
    let room: usize = stamps.0.capacity().max(stamps.0.len().next_power_of_two());
    stamps.0.reserve(room, &device);
    stamps.0.write_buffer(&device, &queue);
}
