//! A pipeline of our own in the `Transparent2d` phase, in files named for Bevy's stages.

mod draw;
mod extract;
mod max_layer;
mod merge;
mod pipeline;
mod prepare;
mod queue;
mod staging;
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
    let status: status::RenderStatus = status::RenderStatus::default();
    app.insert_resource(status.clone());

    app.sub_app_mut(RenderApp)
        .insert_resource(status)
        .init_resource::<Frame>()
        .init_resource::<pipeline::LightningPipeline>()
        .init_gpu_resource::<SpecializedRenderPipelines<pipeline::LightningPipeline>>()
        .init_gpu_resource::<prepare::GpuFrame>()
        .init_gpu_resource::<staging::Staging>()
        .init_gpu_resource::<views::ViewDraws>()
        .add_render_command::<Transparent2d, draw::DrawLightning>()
        .add_systems(ExtractSchedule, extract::extract_frame)
        .add_systems(
            Render,
            (
                queue::queue_batches.after(RenderSystems::Queue).before(RenderSystems::PhaseSort),
                (prepare::upload_frame, merge::merge_neighbours, max_layer::prepare_layers)
                    .chain()
                    .in_set(RenderSystems::PrepareResources),
                prepare::prepare_bind_groups.in_set(RenderSystems::PrepareBindGroups),
                (queue::unqueue_batches, status::finish_frame).in_set(RenderSystems::Cleanup),
            ),
        )
        .add_systems(
            Core2d,
            max_layer::draw_layers
                .in_set(Core2dSystems::MainPass)
                .after(main_opaque_pass_2d)
                .before(main_transparent_pass_2d),
        );
    true
}
