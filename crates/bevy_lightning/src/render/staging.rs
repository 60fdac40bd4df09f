//! Uploads a frame's joints to the GPU through reusable staging buffers.

use crate::compat::WgpuWrapper;
use bevy::{
    prelude::*,
    render::{
        render_resource::{Buffer, BufferSize, CommandEncoder},
        renderer::{RenderDevice, RenderQueue},
    },
    tasks::{ComputeTaskPool, TaskPool},
};
use wgpu::{COPY_BUFFER_ALIGNMENT, util::StagingBelt};

/// Uploads of up to this many bytes use the queue's own staging, which needs no extra submit.
const SMALL_UPLOAD: u64 = 1 << 20;
const CHUNK_BYTES: usize = 1 << 20;
/// Several chunks share one staging buffer, as each buffer costs a mapping in every frame.
const STAGING_BUFFER_BYTES: u64 = 8 << 20;

/// A staging belt that reuses its memory, and is filled on several threads. The queue allocates
/// fresh memory for each write, and for a large one the page faults cost several times as much as
/// the copy.
#[derive(Resource)]
pub struct Staging(WgpuWrapper<StagingBelt>);

impl FromWorld for Staging {
    fn from_world(world: &mut World) -> Self {
        let device: &RenderDevice = world.resource();
        Self(WgpuWrapper::new(StagingBelt::new(device.wgpu_device().clone(), STAGING_BUFFER_BYTES)))
    }
}

impl Staging {
    /// Writes the first `size` bytes of the concatenated `slices` to the start of `target`.
    pub fn write<'a>(
        &mut self,
        slices: impl Iterator<Item = &'a [u8]>,
        target: &Buffer,
        size: u64,
        device: &RenderDevice,
        queue: &RenderQueue,
    ) {
        let chunks = slices.flat_map(|slice| slice.chunks(CHUNK_BYTES)).scan(
            0,
            |offset: &mut u64, chunk| {
                let length = BufferSize::new((chunk.len() as u64).min(size - *offset))?;
                *offset += length.get();
                Some((*offset - length.get(), length, &chunk[..length.get() as usize]))
            },
        );
        // A browser has no threads to share the work, and no mapped memory to save a copy.
        if size <= SMALL_UPLOAD || cfg!(target_arch = "wasm32") {
            chunks.for_each(|(offset, _, bytes)| queue.write_buffer(target, offset, bytes));
            return;
        }

        // The belt panics on a device that has been lost. The queue only refuses, so it is asked first.
        let probe = BufferSize::new(COPY_BUFFER_ALIGNMENT)
            .and_then(|size| queue.write_buffer_with(target, 0, size));
        if probe.is_none() {
            return;
        }
        drop(probe);
        let mut encoder: CommandEncoder = device.create_command_encoder(&default());
        ComputeTaskPool::get_or_init(TaskPool::default).scope(|scope| {
            for (offset, length, bytes) in chunks {
                let mut view =
                    WgpuWrapper::new(self.0.write_buffer(&mut encoder, target, offset, length));
                scope.spawn(async move { view.copy_from_slice(bytes) });
            }
        });
        self.0.finish();
        queue.submit([encoder.finish()]);
        self.0.recall();
    }
}
