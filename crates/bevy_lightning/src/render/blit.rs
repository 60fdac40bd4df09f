//! The quads that copy (blit) parts of an offscreen layer to a view.

use core::ops::Range;

use bevy::{
    prelude::*,
    render::{
        render_resource::{BufferUsages, RawBufferVec},
        renderer::{RenderDevice, RenderQueue},
    },
};
use bytemuck::{Pod, Zeroable};

use super::coverage::Screen;

/// One rectangle to copy, laid out as in `blit.wesl`. Each pair of corners is the top left and the
/// bottom right.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct BlitQuad {
    clip: [Vec2; 2],
    texels: [Vec2; 2],
    depth: f32,
}

/// The instance buffer that holds the blit quads of all views.
#[derive(Resource, Deref)]
pub struct BlitQuads(RawBufferVec<BlitQuad>);

impl Default for BlitQuads {
    fn default() -> Self {
        Self(RawBufferVec::new(BufferUsages::VERTEX))
    }
}

impl BlitQuads {
    /// Adds a quad at `z` for each of `rectangles`, which are in pixels, and returns their range in
    /// the buffer. `origin` is the view's top left corner in the layer.
    pub fn add(
        &mut self,
        rectangles: impl Iterator<Item = Rect>,
        z: f32,
        screen: &Screen,
        origin: Vec2,
    ) -> Range<u32> {
        let first = self.0.len() as u32;
        let to_clip = |pixel: Vec2| (2.0 * pixel / screen.size - 1.0) * Vec2::new(1.0, -1.0);
        self.0.extend(rectangles.map(|Rect { min, max }| BlitQuad {
            clip: [min, max].map(to_clip),
            texels: [origin + min, origin + max],
            depth: screen.depth(z),
        }));
        first..self.0.len() as u32
    }
}

pub fn clear_blit_quads(mut blits: ResMut<BlitQuads>) {
    blits.0.clear();
}

pub fn upload_blit_quads(
    mut blits: ResMut<BlitQuads>,
    device: Res<RenderDevice>,
    queue: Res<RenderQueue>,
) {
    let capacity = blits.0.capacity().max(blits.0.len().next_power_of_two());
    blits.0.reserve(capacity, &device);
    blits.0.write_buffer(&device, &queue);
}
