//! The panel's settings and layout.

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};

use crate::{editor::Editor, sections, widgets::section};

/// The resource that controls whether the tuning panel is open, which key toggles it and how wide it is.
/// Insert your own, or change it while the game runs.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning_egui::prelude::*;
/// // The panel starts closed, and F12 opens it.
/// fn configure_panel(app: &mut App) {
///     let panel = LightningPanel::default().with_open(false).with_toggle_key(Some(KeyCode::F12));
///     app.insert_resource(panel);
/// }
/// ```
#[derive(Resource, Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LightningPanel {
    /// Whether the panel is shown at the right edge of the window. Default `true`.
    pub open: bool,
    /// The key that opens and closes the panel, or `None` for no key. Default F1.
    pub toggle_key: Option<KeyCode>,
    /// The width of the panel, in logical pixels. Values below 200 are treated as 200. Default 336.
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
    /// Draws the panel's contents in an egui `Ui` of your own, such as a tab of an editor. Set
    /// [`open`](field@Self::open) to `false` if you do not also want the panel at the edge of the window.
    ///
    /// It draws nothing unless the app has [`LightningPanelPlugin`](crate::LightningPanelPlugin).
    ///
    /// # Example
    ///
    /// ```
    /// # use bevy::prelude::*;
    /// # use bevy_egui::egui;
    /// # use bevy_lightning_egui::prelude::*;
    /// fn lightning_tab(ui: &mut egui::Ui, world: &mut World) {
    ///     ui.heading("Lightning");
    ///     LightningPanel::show(ui, world);
    /// }
    /// ```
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
