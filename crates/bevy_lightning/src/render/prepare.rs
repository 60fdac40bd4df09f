//! Uploads the frame into a reused vertex buffer and paint texture, and creates the bind groups.

use bevy::{
    core_pipeline::tonemapping::{Tonemapping, TonemappingLuts, get_lut_bindings},
    prelude::*,
    render::{
        render_asset::RenderAssets,
        render_resource::*,
        renderer::{RenderDevice, RenderQueue},
        texture::{FallbackImage, GpuImage},
        view::{ExtractedView, ViewUniforms},
    },
};
use lightning_core::Joint;

use super::{
    halo_layer::uniforms::MAX_BANDS, pipeline::LightningPipeline, staging::Staging,
    textures::Target, views::PreparedViews,
};
use crate::geometry::{
    frame::Frame,
    paint::{Paint, TEXELS_PER_PAINT},
};

pub const JOINT_BYTES: u64 = size_of::<Joint>() as u64;
/// The vertex buffer starts with this many unused bytes, so that any run's bands can come before its joints.
pub const PADDING_BYTES: u64 = MAX_BANDS as u64 * JOINT_BYTES;
/// It keeps a full table within WebGL2's limit of 2,048 texels per side.
pub const PAINTS_PER_ROW: usize = 128;
const _: () = assert!(size_of::<Paint>() == TEXELS_PER_PAINT * size_of::<Vec4>());

/// The GPU's copy of the [`Frame`].
#[derive(Resource, Default)]
pub struct GpuFrame {
    pub joints: Option<Buffer>,
    /// How many of the frame's joints are in the buffer.
    pub joint_count: u32,
    paints: Option<(Texture, TextureView)>,
    has_warned: bool,
}

impl GpuFrame {
    fn upload_joints(
        &mut self,
        frame: &Frame,
        staging: &mut Staging,
        device: &RenderDevice,
        queue: &RenderQueue,
    ) {
        let padding: &[u8] = &[0; PADDING_BYTES as usize];
        let slices = || [padding].into_iter().chain(frame.slices().map(bytemuck::cast_slice));
        let wanted: u64 = slices().map(|bytes| bytes.len() as u64).sum();
        let largest = device.limits().max_buffer_size / JOINT_BYTES * JOINT_BYTES;
        if wanted > largest && !core::mem::replace(&mut self.has_warned, true) {
            warn!(
                "some lightnings are not drawn: they need {wanted} bytes, and the device's largest buffer has {largest}"
            );
        }
        let size = wanted.min(largest);
        self.joint_count = (size.saturating_sub(PADDING_BYTES) / JOINT_BYTES) as u32;
        self.joints.take_if(|buffer| buffer.size() < size);
        let buffer = self.joints.get_or_insert_with(|| {
            device.create_buffer(&BufferDescriptor {
                label: Some("lightning_joints"),
                // Room to spare keeps a slowly growing scene from making a new buffer in each frame.
                size: (size + size / 2).next_multiple_of(1 << 16).min(largest),
                usage: BufferUsages::VERTEX | BufferUsages::COPY_DST,
                mapped_at_creation: false,
            })
        });
        staging.write(slices(), buffer, size, device, queue);
    }

    fn upload_paints(
        &mut self,
        paints: &mut Vec<Paint>,
        device: &RenderDevice,
        queue: &RenderQueue,
    ) {
        let rows = paints.len().div_ceil(PAINTS_PER_ROW);
        // A texture is written in whole rows.
        paints.resize(rows * PAINTS_PER_ROW, Paint::default());
        let size = Extent3d {
            width: (PAINTS_PER_ROW * TEXELS_PER_PAINT) as u32,
            height: rows as u32,
            depth_or_array_layers: 1,
        };
        self.paints.take_if(|(texture, _)| texture.height() < size.height);
        let (texture, _) = self.paints.get_or_insert_with(|| {
            let size = UVec2::new(size.width, size.height.next_power_of_two());
            let target = Target { size, format: TextureFormat::Rgba32Float, samples: 1 };
            let usage = TextureUsages::COPY_DST | TextureUsages::TEXTURE_BINDING;
            target.create(device, "lightning_paints", usage)
        });
        let bytes_per_row = Some((PAINTS_PER_ROW * size_of::<Paint>()) as u32);
        let layout = TexelCopyBufferLayout { offset: 0, bytes_per_row, rows_per_image: None };
        queue.write_texture(texture.as_image_copy(), bytemuck::cast_slice(paints), layout, size);
    }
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

pub fn prepare_bind_groups(
    gpu: Res<GpuFrame>,
    views: Query<(&ExtractedView, Option<&Tonemapping>)>,
    mut prepared_views: ResMut<PreparedViews>,
    uniforms: Res<ViewUniforms>,
    (images, luts, fallback): (
        Res<RenderAssets<GpuImage>>,
        Res<TonemappingLuts>,
        Res<FallbackImage>,
    ),
    pipeline: Res<LightningPipeline>,
    cache: Res<PipelineCache>,
    device: Res<RenderDevice>,
) {
    let (Some((_, paints)), Some(buffer), Some(binding)) =
        (&gpu.paints, uniforms.uniforms.buffer(), uniforms.uniforms.binding())
    else {
        return;
    };
    for (view, tonemapping) in &views {
        let Some(prepared) = prepared_views.get_mut(&view.retained_view_entity) else { continue };
        let (lut, sampler) =
            get_lut_bindings(&images, &luts, tonemapping.unwrap_or(&Tonemapping::None), &fallback);
        prepared.bind_group.update((buffer.id(), paints.id(), lut.id()), || {
            let layout = cache.get_bind_group_layout(&pipeline.frame_layout);
            let entries = BindGroupEntries::sequential((binding.clone(), paints, lut, sampler));
            device.create_bind_group("lightning_frame", &layout, &entries)
        });
    }
}
