//! The panel's settings, and one frame of it.

use bevy::prelude::*;
use bevy_egui::egui::Ui;
use bevy_lightning::LightningEffect;

use crate::{
    editor::Editor,
    files::drafts,
    history::{self, History},
    layout,
    preview::{self, ends::DockedArea},
    target::EditTarget,
};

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
    /// Whether the panel is shown. It starts at the right edge of the window, and the user can move it. Default `true`.
    pub open: bool,
    /// The key that opens and closes the panel, or `None` for no key. Default F1.
    pub toggle_key: Option<KeyCode>,
    /// The width of the panel, in logical pixels. Values below 200 are treated as 200. It changes when the user
    /// drags the panel's edge. Default 336.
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
    /// Selects an effect that the game has loaded, as choosing it in the panel's list does. It does not open the panel.
    pub fn edit(world: &mut World, effect: impl Into<AssetId<LightningEffect>>) {
        world.try_resource_scope(|world, mut editor: Mut<Editor>| {
            editor.select(EditTarget::Effect(effect.into()), world);
            editor.shows_library = false;
        });
    }

    /// Returns the part of the window that the panel covers, in logical pixels, so that a game can move its view out of the
    /// way. That is the right edge, or the bottom of an upright phone. It is `None` while the panel is closed or has been
    /// dragged away.
    pub fn docked_area(world: &World) -> Option<Rect> {
        world.get_resource::<DockedArea>()?.0
    }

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
        if !world.contains_resource::<Editor>() {
            return;
        }
        world.resource_mut::<History>().follow_input(ui.ctx());
        world.resource_scope(|world, mut editor: Mut<Editor>| {
            editor.refresh(world);
            editor.edit(world, |editor, world| layout::show(ui, world, editor));
        });
        history::undo_or_redo(world);
        world.resource_scope(|world, mut editor: Mut<Editor>| {
            if !ui.input(|input| input.pointer.any_down()) {
                editor
                    .sessions
                    .iter_mut()
                    .for_each(|session| drafts::update(session, world.resource()));
            }
            preview::player::update(world, editor.session().map(|session| &*session));
        });
    }
}
