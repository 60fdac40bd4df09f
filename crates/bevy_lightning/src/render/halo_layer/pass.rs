//! The render pass that draws a view's wide halos into their tiles.

use bevy::{
    prelude::*,
    render::{
        diagnostic::RecordDiagnostics,
        render_resource::*,
        renderer::{RenderContext, ViewQuery},
        view::{ExtractedView, ViewUniformOffset},
    },
};

use super::prepare::HaloTiles;
use crate::render::{
    draw::DrawResources,
    textures::cleared_attachment,
    views::{PreparedViews, TileDraw},
};

pub fn draw_tiles(
    view: ViewQuery<(&ExtractedView, &ViewUniformOffset)>,
    prepared_views: Res<PreparedViews>,
    tiles: Res<HaloTiles>,
    resources: DrawResources,
    mut context: RenderContext,
) {
    let (view, uniform) = view.into_inner();
    let Some(prepared) = prepared_views.get(&view.retained_view_entity) else { return };
    let halos = &prepared.halo_layer;
    let (Some(layer), Some(tables), [_, ..]) =
        (&halos.texture, tiles.table_bind_group(), &halos.draws[..])
    else {
        return;
    };

    let diagnostics = context.diagnostic_recorder();
    let diagnostics = diagnostics.as_deref();
    let mut pass = context.begin_tracked_render_pass(RenderPassDescriptor {
        label: Some("lightning_halo_layer"),
        color_attachments: &[cleared_attachment(layer, None, LinearRgba::NONE)],
        ..default()
    });
    let span = diagnostics.pass_span(&mut pass, "lightning_halo_layer");
    let drawer = resources.for_view(prepared, uniform);
    for TileDraw { kind, joints, table_offset } in &halos.draws {
        pass.set_bind_group(1, tables, &[*table_offset]);
        drawer.draw_quads(&mut pass, *kind, None, 0, joints);
    }
    span.end(&mut pass);
}
