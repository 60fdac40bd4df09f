//! Keeps a bind group for each image that ribbons are drawn with.

use bevy::{
    prelude::*,
    render::{
        render_asset::RenderAssets, render_resource::*, renderer::RenderDevice, texture::GpuImage,
    },
};

use super::pipeline::LightningPipeline;
use crate::geometry::frame::Frame;

/// One entry for each of [`Frame::images`], with the ids of what it binds. `None` until the image is on the GPU.
#[derive(Resource, Default)]
pub struct RibbonImages(Vec<Option<(BindGroup, (TextureViewId, SamplerId))>>);

impl RibbonImages {
    pub fn bind_group(&self, index: u32) -> Option<&BindGroup> {
        self.0.get(index as usize)?.as_ref().map(|(bind_group, _)| bind_group)
    }
}

pub fn prepare_images(
    frame: Res<Frame>,
    mut ribbon_images: ResMut<RibbonImages>,
    images: Res<RenderAssets<GpuImage>>,
    (pipeline, cache, device): (Res<LightningPipeline>, Res<PipelineCache>, Res<RenderDevice>),
) {
    ribbon_images.0.resize(frame.images.len(), None);
    for (entry, id) in ribbon_images.0.iter_mut().zip(&frame.images) {
        *entry = images.get(*id).map(|GpuImage { texture_view, sampler, .. }| {
            let sources = (texture_view.id(), sampler.id());
            entry.take().filter(|(_, made_for)| *made_for == sources).unwrap_or_else(|| {
                let layout = cache.get_bind_group_layout(&pipeline.image_layout);
                let entries = BindGroupEntries::sequential((texture_view, sampler));
                (device.create_bind_group("lightning_image", &layout, &entries), sources)
            })
        });
    }
}
