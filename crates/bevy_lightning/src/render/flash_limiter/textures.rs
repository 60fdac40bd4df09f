//! The textures that each view's limiter keeps from frame to frame.

use core::ops::Range;

use bevy::render::{render_resource::*, renderer::RenderDevice};

use super::depth_grid::DepthGrid;
use crate::render::{pipeline::LIMITER_STATE_FORMAT, textures::Target};

/// The state of one view's flash limiter.
#[derive(Default)]
pub struct Limiter {
    pub grid: DepthGrid,
    pub textures: Option<LimiterTextures>,
    /// The blit quads of all the grid's slices.
    pub blits: Range<u32>,
}

pub struct LimiterTextures {
    pub target: Target,
    pub layer: TextureView,
    /// The attachment that `layer` is resolved from, if the view is multisampled.
    pub multisampled: Option<TextureView>,
    /// The limited light, and the bind group that reads it.
    pub output: (TextureView, BindGroup),
    /// The previous frame's history, and the one that this frame writes.
    pub histories: [History; 2],
}

pub struct History {
    /// The shader's `averages`, `extremes` and `counters`.
    pub views: [TextureView; 3],
    /// The bind group that reads the layer and this history.
    pub bind_group: BindGroup,
}

impl Limiter {
    /// The bind group that reads this frame's limited output.
    pub fn output(&self) -> Option<&BindGroup> {
        self.textures.as_ref().map(|textures| &textures.output.1)
    }
}

impl LimiterTextures {
    pub fn new(
        target: Target,
        [limiter_layout, output_layout]: &[BindGroupLayout; 2],
        ticks: BindingResource,
        device: &RenderDevice,
    ) -> Self {
        let attachment = TextureUsages::RENDER_ATTACHMENT;
        let create = |format: TextureFormat| {
            let usage = attachment | TextureUsages::TEXTURE_BINDING;
            Target { format, samples: 1, ..target }.create(device, "lightning_limiter", usage).1
        };
        let layer = create(target.format);
        let histories = [(); 2].map(|()| {
            let views = [target.format, LIMITER_STATE_FORMAT, LIMITER_STATE_FORMAT].map(create);
            let [averages, extremes, counters] = &views;
            let entries =
                BindGroupEntries::sequential((&layer, averages, extremes, counters, ticks.clone()));
            let bind_group =
                device.create_bind_group("lightning_limiter", limiter_layout, &entries);
            History { views, bind_group }
        });
        let view = create(target.format);
        let entries = BindGroupEntries::single(&view);
        let bind_group = device.create_bind_group("lightning_limiter", output_layout, &entries);
        let multisampled =
            (target.samples > 1).then(|| target.create(device, "lightning_limiter", attachment).1);
        Self { target, layer, multisampled, output: (view, bind_group), histories }
    }
}
