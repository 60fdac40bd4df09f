//! The renderer: custom pipelines that draw in the `Transparent2d` phase.
//!
//! A frame goes through [`extract`], [`queue`], [`prepare`], [`merge`], [`draw`] and [`cleanup`].
//!
//! Widening the joints in the vertex shader halves the upload, and keeps a core a pixel wide at any zoom. WebGL2 has no
//! storage buffers, so the table of paints is a texture, and each quad is an instance that reads two joints.
//!
//! Bolts are not `Mesh` assets, for three reasons. Changing a mesh in each frame is slow, 2D meshes have no additive
//! blending, and Bevy 0.19 keeps the old z order of a blended mesh that moves. The plugin also does its own culling,
//! because Bevy's bounding box is in an entity's own space, and a lightning's ends can be on other entities.

mod bind_group;
mod blit;
mod cleanup;
mod compile;
mod coverage;
mod draw;
mod extract;
mod flash_limiter;
mod halo_layer;
mod images;
mod max_layer;
mod merge;
pub mod pipeline;
mod prepare;
mod queue;
mod shaders;
mod staging;
mod textures;
mod views;

use bevy::{
    core_pipeline::{
        Core2d, Core2dSystems,
        core_2d::{Transparent2d, main_opaque_pass_2d, main_transparent_pass_2d},
    },
    prelude::*,
    render::{
        GpuResourceAppExt, Render, RenderApp, RenderSystems, render_phase::AddRenderCommand,
        render_resource::SpecializedRenderPipelines,
    },
};

use crate::geometry::{frame::Frame, render_status::RenderStatus};

/// Adds the renderer, and returns whether the app can render at all.
pub fn add_renderer(app: &mut App) -> bool {
    if app.get_sub_app(RenderApp).is_none()
        || !app.is_plugin_added::<bevy::core_pipeline::core_2d::Core2dPlugin>()
    {
        return false;
    }
    let status = RenderStatus::default();
    app.insert_resource(status.clone()).add_plugins(shaders::plugin);

    let is_busy = |views: Res<views::PreparedViews>| views.is_busy;
    app.sub_app_mut(RenderApp)
        .insert_resource(status)
        .init_resource::<Frame>()
        .init_resource::<pipeline::LightningPipeline>()
        .init_gpu_resource::<SpecializedRenderPipelines<pipeline::LightningPipeline>>()
        .init_gpu_resource::<prepare::GpuFrame>()
        .init_gpu_resource::<staging::Staging>()
        .init_gpu_resource::<images::RibbonImages>()
        .init_gpu_resource::<blit::BlitQuads>()
        .init_gpu_resource::<halo_layer::prepare::HaloTiles>()
        .init_gpu_resource::<textures::SharedTextures>()
        .init_gpu_resource::<compile::BlendableFormats>()
        .init_gpu_resource::<views::PreparedViews>()
        .add_render_command::<Transparent2d, draw::DrawLightning>()
        .add_systems(
            ExtractSchedule,
            (
                extract::extract_frame.run_if(extract::is_built),
                extract::find_meshes_between_batches
                    .run_if(|frame: Res<Frame>| frame.batches.len() > 1),
            )
                .chain(),
        )
        .add_systems(
            Render,
            (
                queue::queue_batches.after(RenderSystems::Queue).before(RenderSystems::PhaseSort),
                (prepare::upload_frame, merge::merge_batches, halo_layer::prepare::prepare_tiles)
                    .chain()
                    .run_if(is_busy)
                    .in_set(RenderSystems::PrepareResources),
                // The layers need the views' depth textures, which are there only by now.
                (
                    blit::clear_blit_quads,
                    max_layer::prepare_layers,
                    flash_limiter::layer::prepare_limiters,
                    blit::upload_blit_quads,
                    prepare::prepare_bind_groups,
                    images::prepare_images,
                    halo_layer::prepare::bind_tiles,
                )
                    .chain()
                    .run_if(is_busy)
                    .in_set(RenderSystems::PrepareBindGroups),
                (
                    (queue::unqueue_batches, textures::release_shared_textures).run_if(is_busy),
                    cleanup::report_status.run_if(cleanup::has_changed),
                )
                    .in_set(RenderSystems::Cleanup),
            ),
        )
        .add_systems(
            Core2d,
            (
                halo_layer::pass::draw_tiles.before(main_opaque_pass_2d),
                (max_layer::draw_layers, flash_limiter::layer::draw_limited_layer)
                    .after(main_opaque_pass_2d)
                    .before(main_transparent_pass_2d),
            )
                .run_if(is_busy)
                .in_set(Core2dSystems::MainPass),
        );
    true
}
