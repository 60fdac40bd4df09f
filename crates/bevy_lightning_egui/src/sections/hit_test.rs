//! Shows what `LightningQuery` answers for a circle at the pointer.

use bevy::prelude::*;
use bevy_egui::egui::{Color32, LayerId, Pos2, Stroke, Ui};
use bevy_lightning::LightningQuery;

use super::rules;
use crate::widgets::world_slider;

/// The result of a hit test, in the window's logical pixels.
struct ProbeResult {
    center: Vec2,
    radius: f32,
    nearest: Option<Vec2>,
    touches: bool,
}

pub fn show(ui: &mut Ui, world: &mut World, entity: Entity, probe_radius: &mut Option<f32>) {
    let describe = |In(entity): In<Entity>, query: LightningQuery| -> String {
        let blocked = query
            .blocked_by(entity)
            .map_or(String::new(), |obstacle| format!(", blocked by {obstacle}"));
        format!("Brightness {:.2}{blocked}", query.brightness(entity))
    };
    ui.label(world.run_system_cached_with(describe, entity).unwrap_or_default());

    let units = rules::units(world);
    let mut probing = probe_radius.is_some();
    if ui
        .checkbox(&mut probing, "test at the pointer")
        .on_hover_text("Shows a circle at the pointer, which turns green when it touches a bolt")
        .changed()
    {
        *probe_radius = probing.then_some(20.0 * units);
    }
    let Some(radius) = probe_radius else { return };
    world_slider(ui, "radius", radius, 100.0, units, "The circle's radius, in world units");

    let zoom = ui.ctx().zoom_factor();
    let Some(pointer) = ui.ctx().pointer_latest_pos() else { return };
    let Ok(Some(result)) = world
        .run_system_cached_with(probe, (entity, Vec2::new(pointer.x, pointer.y) * zoom, *radius))
    else {
        return;
    };
    let painter = ui.ctx().layer_painter(LayerId::background());
    let stroke = Stroke::new(1.5, if result.touches { Color32::GREEN } else { Color32::GRAY });
    let to_egui = |point: Vec2| -> Pos2 { Pos2::new(point.x, point.y) / zoom };
    painter.circle_stroke(to_egui(result.center), result.radius / zoom, stroke);
    if let Some(nearest) = result.nearest {
        painter.line_segment([to_egui(result.center), to_egui(nearest)], stroke);
    }
}

fn probe(
    In((entity, pointer, radius)): In<(Entity, Vec2, f32)>,
    cameras: Query<(&Camera, &GlobalTransform), With<Camera2d>>,
    query: LightningQuery,
) -> Option<ProbeResult> {
    let under_pointer = |camera: &Camera| {
        camera.is_active
            && camera.logical_viewport_rect().is_some_and(|area| area.contains(pointer))
    };
    let (camera, transform) = cameras
        .iter()
        .filter(|(camera, _)| under_pointer(camera))
        .min_by_key(|(camera, _)| camera.order)?;
    let center = camera.viewport_to_world_2d(transform, pointer).ok()?;
    let to_window = |point: Vec2| -> Option<Vec2> {
        camera.world_to_viewport(transform, point.extend(0.0)).ok()
    };
    Some(ProbeResult {
        center: pointer,
        radius: to_window(center + Vec2::X * radius)?.distance(pointer),
        nearest: query.nearest_point(entity, center).and_then(to_window),
        touches: query.touches(entity, center, radius),
    })
}
