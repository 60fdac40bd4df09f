//! Offscreen textures that are drawn into before the main transparent pass.

use bevy::{
    prelude::*,
    render::{render_resource::*, renderer::RenderDevice},
};

/// An offscreen texture, and the bind group that reads it.
pub struct Layer {
    pub bind_group: BindGroup,
    pub view: TextureView,
    pub target: Target,
}

/// The size, format and sample count of a texture.
#[derive(Clone, Copy, PartialEq)]
pub struct Target {
    pub size: UVec2,
    pub format: TextureFormat,
    pub samples: u32,
}

impl Target {
    pub fn create(
        self,
        device: &RenderDevice,
        label: &'static str,
        usage: TextureUsages,
    ) -> (Texture, TextureView) {
        let texture = device.create_texture(&TextureDescriptor {
            label: Some(label),
            size: Extent3d { width: self.size.x, height: self.size.y, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: self.samples,
            dimension: TextureDimension::D2,
            format: self.format,
            usage,
            view_formats: &[],
        });
        let view: TextureView = texture.create_view(&default());
        (texture, view)
    }
}

/// A colour attachment that is cleared to `color`. With `multisampled`, the pass draws into that
/// and resolves to `view`.
pub fn cleared_attachment<'a>(
    view: &'a TextureView,
    multisampled: Option<&'a TextureView>,
    color: LinearRgba,
) -> Option<RenderPassColorAttachment<'a>> {
    Some(RenderPassColorAttachment {
        view: multisampled.unwrap_or(view),
        depth_slice: None,
        resolve_target: multisampled.map(|_| &**view),
        ops: Operations { load: LoadOp::Clear(color.into()), store: StoreOp::Store },
    })
}
