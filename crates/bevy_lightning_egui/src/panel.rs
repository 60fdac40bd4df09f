//! The panel's settings and layout.

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};

use crate::{
    context::panel_context,
    editor::Editor,
    input::{
        capture::InputCapture,
        focus::{self, KeyboardFocus},
    },
    sections,
    widgets::section,
};

/// Whether the panel is open, its key and its width. Insert your own to change them.
#[derive(Resource, Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LightningPanel {
    /// Whether it is shown, at the right edge of the window. Default true.
    pub open: bool,
    /// The key that opens and closes it. Default F1.
    pub toggle_key: Option<KeyCode>,
    /// How much of the window it covers, in logical pixels, from 200 up. Default 336.
    pub width: f32,
}

impl Default for LightningPanel {
    fn default() -> Self {
        Self { open: true, toggle_key: Some(KeyCode::F1), width: 336.0 }
    }
}

lightning_core::setters!(LightningPanel {
    with_open => open: bool,
    with_width => width: f32,
    with_toggle_key => toggle_key: Option<KeyCode>,
});

impl LightningPanel {
    /// Draws the panel's contents in a `Ui` of your own, such as an editor's tab. The world must
    /// have [`LightningPanelPlugin`](crate::LightningPanelPlugin).
    pub fn show(ui: &mut Ui, world: &mut World) {
        world.try_resource_scope(|world, mut editor: Mut<Editor>| {
            ui.spacing_mut().slider_width = 118.0;
            sections::playback::show(ui, world);
            ui.separator();
            sections::selection::show(ui, world, &mut editor);
            ui.separator();
            egui::ScrollArea::vertical().auto_shrink([false; 2]).show(ui, |ui| {
                if let Some(session) = editor.session() {
                    session.edit(ui, world, sections::style::show);
                    section(ui, "Gameplay", false, |ui| {
                        sections::gameplay::show(ui, world, session)
                    });
                }
                #[cfg(feature = "led")]
                section(ui, "LEDs", false, |ui| sections::leds::show(ui, world));
            });
        });
    }
}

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
    let (layer, mut focus): (egui::LayerId, KeyboardFocus) = (panel.layer(), *world.resource());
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
