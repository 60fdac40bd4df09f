//! Keeps a bind group for each image that ribbons are drawn with.

use bevy::{
    prelude::*,
    render::{
        render_asset::RenderAssets, render_resource::*, renderer::RenderDevice, texture::GpuImage,
    },
};

use super::{bind_group::CachedBindGroup, pipeline::LightningPipeline};
use crate::geometry::frame::Frame;

/// One entry for each of [`Frame::images`]. It is empty until the image is on the GPU.
#[derive(Resource, Default)]
pub struct RibbonImages(Vec<CachedBindGroup<(TextureViewId, SamplerId)>>);

impl RibbonImages {
    pub fn bind_group(&self, index: u32) -> Option<&BindGroup> {
        self.0.get(index as usize)?.get()
    }
}

pub fn prepare_images(
    frame: Res<Frame>,
    mut ribbon_images: ResMut<RibbonImages>,
    images: Res<RenderAssets<GpuImage>>,
    (pipeline, cache, device): (Res<LightningPipeline>, Res<PipelineCache>, Res<RenderDevice>),
) {
    ribbon_images.0.resize(frame.images.len(), default());
    for (entry, id) in ribbon_images.0.iter_mut().zip(&frame.images) {
        let Some(GpuImage { texture_view, sampler, .. }) = images.get(*id) else {
            entry.clear();
            continue;
        };
        entry.update((texture_view.id(), sampler.id()), || {
            let layout = cache.get_bind_group_layout(&pipeline.image_layout);
            let entries = BindGroupEntries::sequential((texture_view, sampler));
            device.create_bind_group("lightning_image", &layout, &entries)
        });
    }
}
