//! A pipeline of our own in the `Transparent2d` phase, in files named for Bevy's stages.

mod cover;
mod draw;
mod extract;
mod flash_limiter;
mod halo_layer;
mod max_layer;
mod merge;
mod pipeline;
mod prepare;
mod queue;
mod staging;
mod stamps;
pub mod status;
mod views;

use bevy::{
    asset::load_internal_asset,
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

use crate::show::geometry::frame::Frame;

/// The result is whether there is a renderer.
pub fn set_up(app: &mut App) -> bool {
    if app.get_sub_app(RenderApp).is_none()
        || !app.is_plugin_added::<bevy::core_pipeline::core_2d::Core2dPlugin>()
    {
        return false;
    }
    load_internal_asset!(app, pipeline::SHADER, "lightning.wgsl", Shader::from_wgsl);
    load_internal_asset!(app, pipeline::STAMP_SHADER, "stamp.wgsl", Shader::from_wgsl);
    load_internal_asset!(
        app,
        pipeline::LIMITER_SHADER,
        "flash_limiter/limiter.wgsl",
        Shader::from_wgsl
    );
    let status = status::RenderStatus::default();
    app.insert_resource(status.clone());

    app.sub_app_mut(RenderApp)
        .insert_resource(status)
        .init_resource::<Frame>()
        .init_resource::<pipeline::LightningPipeline>()
        .init_gpu_resource::<SpecializedRenderPipelines<pipeline::LightningPipeline>>()
        .init_gpu_resource::<prepare::GpuFrame>()
        .init_gpu_resource::<staging::Staging>()
        .init_gpu_resource::<stamps::Stamps>()
        .init_gpu_resource::<halo_layer::Tiles>()
        .init_gpu_resource::<flash_limiter::LimiterClock>()
        .init_gpu_resource::<views::ViewDraws>()
        .add_render_command::<Transparent2d, draw::DrawLightning>()
        .add_systems(
            ExtractSchedule,
            (extract::extract_frame, extract::find_meshes_between_batches).chain(),
        )
        .add_systems(
            Render,
            (
                queue::queue_batches.after(RenderSystems::Queue).before(RenderSystems::PhaseSort),
                (
                    prepare::upload_frame,
                    merge::merge_neighbours,
                    stamps::clear_stamps,
                    halo_layer::prepare_tiles,
                    max_layer::prepare_layers,
                    flash_limiter::prepare_limiters,
                    stamps::upload_stamps,
                )
                    .chain()
                    .in_set(RenderSystems::PrepareResources),
                prepare::prepare_bind_groups.in_set(RenderSystems::PrepareBindGroups),
                (queue::unqueue_batches, status::finish_frame).in_set(RenderSystems::Cleanup),
            ),
        )
        .add_systems(
            Core2d,
            (
                halo_layer::draw_tiles.before(main_opaque_pass_2d),
                (max_layer::draw_layers, flash_limiter::draw_limited_layer)
                    .after(main_opaque_pass_2d)
                    .before(main_transparent_pass_2d),
            )
                .in_set(Core2dSystems::MainPass),
        );
    true
}
