//! Uploads the frame: one vertex buffer and one table of paints, both reused.

use bevy::{
    prelude::*,
    render::{
        render_resource::*,
        renderer::{RenderDevice, RenderQueue},
        view::ViewUniforms,
    },
};
use lightning_core::Joint;

use super::{pipeline::LightningPipeline, staging::Staging};
use crate::geometry::{frame::Frame, paint::Paint};

pub const JOINT_BYTES: u64 = size_of::<Joint>() as u64;
/// As in the shader. It keeps a full table within WebGL2's 2,048 texels each way.
const PAINTS_PER_ROW: usize = 256;
const TEXELS_PER_PAINT: usize = size_of::<Paint>() / 16;

#[derive(Resource, Default)]
pub struct GpuFrame {
    pub joints: Option<Buffer>,
    /// How many of the frame's joints are in the buffer.
    pub joint_count: u32,
    paints: Option<(Texture, TextureView)>,
    /// With the view buffer and the table that it was made for.
    bind_group: Option<(BindGroup, BufferId, TextureViewId)>,
    has_warned: bool,
}

impl GpuFrame {
    pub fn bind_group(&self) -> Option<&BindGroup> {
        self.bind_group.as_ref().map(|(bind_group, ..)| bind_group)
    }

    fn upload_joints(
        &mut self,
        frame: &Frame,
        staging: &mut Staging,
        device: &RenderDevice,
        queue: &RenderQueue,
    ) {
        let wanted: u64 =
            frame.pieces.iter().map(|piece| piece.joints().len() as u64 * JOINT_BYTES).sum();
        let largest: u64 = device.limits().max_buffer_size / JOINT_BYTES * JOINT_BYTES;
        if wanted > largest && !core::mem::replace(&mut self.has_warned, true) {
            warn!(
                "some lightnings are not drawn: they need {wanted} bytes, and the device's largest buffer has {largest}"
            );
        }
        let size: u64 = wanted.min(largest);
        self.joint_count = (size / JOINT_BYTES) as u32;
        self.joints.take_if(|buffer| buffer.size() < size);
        let buffer: &Buffer = self.joints.get_or_insert_with(|| {
            device.create_buffer(&BufferDescriptor {
                label: Some("lightning_joints"),
                size: (size + size / 2).next_multiple_of(1 << 16).min(largest),
                usage: BufferUsages::VERTEX | BufferUsages::COPY_DST,
                mapped_at_creation: false,
            })
        });
        let pieces = frame.pieces.iter().map(|piece| bytemuck::cast_slice(piece.joints()));
        staging.write(pieces, buffer, size, device, queue);
    }

    fn upload_paints(
        &mut self,
        paints: &mut Vec<Paint>,
        device: &RenderDevice,
        queue: &RenderQueue,
    ) {
        let rows: usize = paints.len().div_ceil(PAINTS_PER_ROW);
        paints.resize(rows * PAINTS_PER_ROW, Paint::default());
        let size: Extent3d = Extent3d {
            width: (PAINTS_PER_ROW * TEXELS_PER_PAINT) as u32,
            height: rows as u32,
            depth_or_array_layers: 1,
        };
        self.paints.take_if(|(texture, _)| texture.height() < size.height);
        let (texture, _) = self.paints.get_or_insert_with(|| {
            let size: Extent3d = Extent3d { height: size.height.next_power_of_two(), ..size };
            create_texture(
                device,
                "lightning_paints",
                size,
                TextureFormat::Rgba32Float,
                TextureUsages::COPY_DST,
            )
        });
        let bytes_per_row: Option<u32> = Some((PAINTS_PER_ROW * size_of::<Paint>()) as u32);
        let layout: TexelCopyBufferLayout =
            TexelCopyBufferLayout { offset: 0, bytes_per_row, rows_per_image: None };
        queue.write_texture(texture.as_image_copy(), bytemuck::cast_slice(paints), layout, size);
    }
}

/// A texture that the shader can read.
pub fn create_texture(
    device: &RenderDevice,
    label: &'static str,
    size: Extent3d,
    format: TextureFormat,
    usage: TextureUsages,
) -> (Texture, TextureView) {
    let texture: Texture = device.create_texture(&TextureDescriptor {
        label: Some(label),
        size,
        mip_level_count: 1,
        sample_count: 1,
        dimension: TextureDimension::D2,
        format,
        usage: usage | TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
    });
    let view: TextureView = texture.create_view(&default());
    (texture, view)
}

pub fn upload_frame(
    mut frame: ResMut<Frame>,
    mut gpu: ResMut<GpuFrame>,
    mut staging: ResMut<Staging>,
    device: Res<RenderDevice>,
    queue: Res<RenderQueue>,
) {
    if !frame.batches.is_empty() {
        gpu.upload_joints(&frame, &mut staging, &device, &queue);
        gpu.upload_paints(&mut frame.paints, &device, &queue);
    }
}

pub fn prepare_bind_group(
    mut gpu: ResMut<GpuFrame>,
    views: Res<ViewUniforms>,
    pipeline: Res<LightningPipeline>,
    cache: Res<PipelineCache>,
    device: Res<RenderDevice>,
) {
    let GpuFrame { paints: Some((_, paints)), bind_group, .. } = &mut *gpu else { return };
    let Some((buffer, binding)) = views.uniforms.buffer().zip(views.uniforms.binding()) else {
        return;
    };
    bind_group.take_if(|(_, old_buffer, old_paints)| {
        (*old_buffer, *old_paints) != (buffer.id(), paints.id())
    });
    bind_group.get_or_insert_with(|| {
        let layout: BindGroupLayout = cache.get_bind_group_layout(&pipeline.frame_layout);
        let entries = BindGroupEntries::sequential((binding, &*paints));
        (device.create_bind_group("lightning_frame", &layout, &entries), buffer.id(), paints.id())
    });
}
