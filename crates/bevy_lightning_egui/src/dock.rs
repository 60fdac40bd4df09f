//! Docks the panel in the game's window.

use bevy::prelude::*;
use bevy_egui::egui;

use crate::{
    context::panel_context,
    input::{
        capture::InputCapture,
        focus::{self, KeyboardFocus},
    },
    panel::LightningPanel,
};

/// Draws the panel at the right edge of the window, and updates [`InputCapture`].
pub fn show_docked(world: &mut World) {
    let Some((camera, context)) =
        panel_context(world).filter(|_| world.resource::<LightningPanel>().open)
    else {
        world.insert_resource(InputCapture::default());
        world.insert_resource(KeyboardFocus::default());
        return;
    };

    let screen = context.content_rect();
    let area = screen.with_min_x(
        screen.max.x - world.resource::<LightningPanel>().width.min(screen.width()).max(200.0),
    );
    let panel = egui::Area::new("lightning_panel".into()).fixed_pos(area.min).fade_in(false);
    let (layer, mut focus) = (panel.layer(), *world.resource::<KeyboardFocus>());
    let keyboard = focus.show_panel(&context, area, layer, || {
        panel.show(&context, |ui| {
            ui.set_min_size(area.size());
            ui.painter().rect_filled(area, 0.0, ui.visuals().panel_fill);
            let mut inside = ui.new_child(egui::UiBuilder::new().max_rect(area.shrink(8.0)));
            LightningPanel::show(&mut inside, world);
        });
    });
    *world.resource_mut() = focus;

    let to_window = |point: egui::Pos2| Vec2::new(point.x, point.y) * context.zoom_factor();
    let is_dragged =
        context.dragged_id().is_some_and(|id| focus::is_widget_in_layer(&context, id, layer));
    *world.resource_mut() = InputCapture {
        camera: Some(camera),
        area: Some(Rect::from_corners(to_window(area.min), to_window(area.max))),
        pointer_anywhere: is_dragged || keyboard && context.any_popup_open(),
        keyboard,
    };
}
