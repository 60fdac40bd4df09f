//! Offscreen textures that are drawn into before the main transparent pass.

use bevy::{
    ecs::system::SystemParam,
    platform::collections::HashMap,
    prelude::*,
    render::{
        render_resource::*, renderer::RenderDevice, texture::TextureCache, view::ExtractedView,
    },
};

use crate::compat::{ViewDepthTexture, depth_texture};

/// The usage of a texture that one pass draws into, and a later one reads.
pub const LAYER_USAGE: TextureUsages =
    TextureUsages::RENDER_ATTACHMENT.union(TextureUsages::TEXTURE_BINDING);

/// An offscreen texture that lightning is drawn into.
pub struct Layer {
    pub view: TextureView,
    /// The attachment that `view` is resolved from, if the layer is multisampled.
    pub multisampled: Option<TextureView>,
}

/// The size, format and sample count of a texture.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Target {
    pub size: UVec2,
    pub format: TextureFormat,
    pub samples: u32,
}

impl Target {
    /// Describes a layer that can be drawn together with the view's depth texture.
    ///
    /// The camera's own target size will not do. Cameras on one target share a depth texture, and in the frame
    /// of a resize they may disagree about its size.
    pub fn of_view(view: &ExtractedView, depth: &ViewDepthTexture) -> Self {
        let depth = depth_texture(depth);
        Self {
            size: uvec2(depth.width(), depth.height()),
            format: view.target_format,
            samples: depth.sample_count(),
        }
    }

    /// Creates a texture that must outlast the frame.
    pub fn create(
        self,
        device: &RenderDevice,
        label: &'static str,
        usage: TextureUsages,
    ) -> (Texture, TextureView) {
        let texture = device.create_texture(&self.descriptor(label, usage));
        let view: TextureView = texture.create_view(&default());
        (texture, view)
    }

    fn descriptor(self, label: &'static str, usage: TextureUsages) -> TextureDescriptor<'static> {
        TextureDescriptor {
            label: Some(label),
            size: Extent3d { width: self.size.x, height: self.size.y, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: self.samples,
            dimension: TextureDimension::D2,
            format: self.format,
            usage,
            view_formats: &[],
        }
    }
}

/// The textures that have been handed out in this frame.
#[derive(Resource, Default)]
pub struct SharedTextures(HashMap<(&'static str, Target), TextureView>);

/// Hands out textures that last one frame, from Bevy's cache, which frees them once they are unused.
#[derive(SystemParam)]
pub struct FrameTextures<'w> {
    cache: ResMut<'w, TextureCache>,
    shared: ResMut<'w, SharedTextures>,
    device: Res<'w, RenderDevice>,
}

impl FrameTextures<'_> {
    /// All views that ask for the same label and target get the same texture. Each view is drawn to its end
    /// before the next begins, so they cannot disturb one another.
    pub fn get(&mut self, label: &'static str, target: Target) -> TextureView {
        let usage = if target.samples > 1 { TextureUsages::RENDER_ATTACHMENT } else { LAYER_USAGE };
        let from_cache =
            || self.cache.get(&self.device, target.descriptor(label, usage)).default_view;
        self.shared.0.entry((label, target)).or_insert_with(from_cache).clone()
    }

    pub fn layer(&mut self, label: &'static str, target: Target) -> Layer {
        Layer {
            view: self.get(label, Target { samples: 1, ..target }),
            multisampled: (target.samples > 1).then(|| self.get(label, target)),
        }
    }
}

pub fn release_shared_textures(mut shared: ResMut<SharedTextures>) {
    shared.0.clear();
}

impl Layer {
    pub fn cleared_attachment(&self, color: LinearRgba) -> Option<RenderPassColorAttachment<'_>> {
        cleared_attachment(&self.view, self.multisampled.as_ref(), color)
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
