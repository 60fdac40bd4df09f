//! Asks for the pipelines that one view needs, and for no others.

use bevy::{
    ecs::system::SystemParam,
    prelude::*,
    render::{
        render_resource::*,
        renderer::{RenderAdapter, RenderDevice},
        settings::WgpuFeatures,
    },
};

use super::{
    pipeline::{HALO_FORMAT, LightningPipeline, PipelineKey, PipelineKind},
    views::PreparedView,
};
use crate::{geometry::render_status::DrawMode, style::look::Blend};

#[derive(SystemParam)]
pub struct PipelineCompiler<'w> {
    pipeline: Res<'w, LightningPipeline>,
    pipelines: ResMut<'w, SpecializedRenderPipelines<LightningPipeline>>,
    cache: Res<'w, PipelineCache>,
    formats: ResMut<'w, BlendableFormats>,
    adapter: Res<'w, RenderAdapter>,
    device: Res<'w, RenderDevice>,
}

/// The formats that the device has been asked about, and whether it can blend into each.
#[derive(Resource, Default)]
pub struct BlendableFormats(Vec<(TextureFormat, bool)>);

impl PipelineCompiler<'_> {
    /// Whether lightning can be drawn into `format`. A pipeline for any other would make Bevy quit.
    pub fn can_blend_into(&mut self, format: TextureFormat) -> bool {
        if let Some((_, can_blend)) = self.formats.0.iter().find(|(known, _)| *known == format) {
            return *can_blend;
        }
        let can_blend = |features: TextureFormatFeatures| {
            features.allowed_usages.contains(TextureUsages::RENDER_ATTACHMENT)
                && features.flags.contains(TextureFormatFeatureFlags::BLENDABLE)
        };
        let features = self.device.features();
        // WebGL2 needs an extension even for some formats that WebGPU guarantees.
        let can_blend = can_blend(self.adapter.get_texture_format_features(format))
            && (features.contains(WgpuFeatures::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES)
                || can_blend(format.guaranteed_format_features(features)));
        self.formats.0.push((format, can_blend));
        can_blend
    }

    /// Starts to compile the pipeline for `key` in the background, unless that has been done.
    fn compile(&mut self, view: &mut PreparedView, key: PipelineKey) {
        let id = &mut view.pipelines[key.kind as usize][usize::from(key.has_ribbons)];
        id.get_or_insert_with(|| self.pipelines.specialize(&self.cache, &self.pipeline, key));
    }

    /// Compiles all that the view needs to draw in `mode`. The kind in `key` is ignored.
    pub fn compile_mode(&mut self, view: &mut PreparedView, key: PipelineKey, mode: DrawMode) {
        let (DrawMode { blend, has_ribbons, is_limited }, kinds) =
            (mode, view.pipelines_for(mode.blend));
        let has_halo_layer = self.can_blend_into(HALO_FORMAT);
        let mut compile =
            |kind, has_ribbons| self.compile(view, PipelineKey { kind, has_ribbons, ..key });
        compile(kinds.strips, has_ribbons);
        // Wide halos and sparks are never ribbons.
        compile(kinds.strips, false);
        if has_halo_layer {
            compile(kinds.halos, false);
        }
        if is_limited {
            for kind in [PipelineKind::Limit, PipelineKind::Darken, PipelineKind::Lighten] {
                compile(kind, false);
            }
        } else if blend == Blend::Max {
            compile(PipelineKind::Composite, false);
            // Past the limit on layers, a max-blended run is added.
            compile(PipelineKind::Additive, has_ribbons);
        }
    }
}
