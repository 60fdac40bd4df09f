//! The panel's settings and layout.

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};

use crate::{editor::Editor, sections, widgets::section};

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
                let entity = |world: &mut World| editor.selected?.entities(world).first().copied();
                section(ui, "Tint, texture and aura", false, |ui| {
                    let entity = entity(world);
                    sections::art::show(ui, world, entity);
                });
                #[cfg(feature = "audio")]
                section(ui, "Sound", false, |ui| {
                    let entity = entity(world);
                    sections::sound::show(ui, world, entity);
                });
                #[cfg(feature = "led")]
                section(ui, "LEDs", false, |ui| sections::leds::show(ui, world));
            });
        });
    }
}
