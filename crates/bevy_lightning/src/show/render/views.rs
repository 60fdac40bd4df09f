//! What each view draws in this frame. The stages fill it in, in their order.

use core::ops::Range;

use bevy::{
    platform::collections::HashMap,
    prelude::*,
    render::{render_resource::*, view::RetainedViewEntity},
};

use super::pipeline::Pass;

#[derive(Resource, Default, Deref, DerefMut)]
pub struct ViewDraws(HashMap<RetainedViewEntity, Draws>);

#[derive(Default)]
pub struct Draws {
    /// Indexed by [`Pass`].
    pub pipelines: [Option<CachedRenderPipelineId>; Pass::ALL.len()],
    pub target: Option<Target>,
    /// Its max layers must be tested against the scene's depth as they are drawn.
    pub layers_are_occluded: bool,
    /// Indexed by a phase item's `extra_index`.
    pub in_scene: Vec<Draw>,
    /// The strips that go into max layers beforehand.
    pub in_layers: Vec<Draw>,
    /// With the view buffer, the paints and the tonemapping table that it was made for.
    pub bind_group: Option<(BindGroup, (BufferId, TextureViewId, TextureViewId))>,
    pub layers: Vec<MaxLayer>,
    /// What an occluded layer is drawn into first, if the view is multisampled.
    pub multisampled: Option<(TextureView, Target)>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Target {
    pub size: UVec2,
    pub format: TextureFormat,
    pub samples: u32,
}

#[derive(Clone)]
pub struct Draw {
    pub joints: Range<u32>,
    pub layer: Option<usize>,
}

pub struct MaxLayer {
    pub bind_group: BindGroup,
    pub view: TextureView,
    pub target: Target,
}

impl Draws {
    pub fn layer_pass(&self) -> Pass {
        if self.layers_are_occluded { Pass::OccludedMax } else { Pass::Max }
    }
}
