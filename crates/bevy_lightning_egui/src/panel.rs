use bevy::prelude::*;
use bevy_egui::{
    EguiContext, PrimaryEguiContext,
    egui::{self, Context, Ui},
};

use crate::{editor::Editor, input::Claim, sections, widgets::section};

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

pub fn show_docked(world: &mut World) {
    let mut contexts = world.query_filtered::<&mut EguiContext, With<PrimaryEguiContext>>();
    let context: Option<Context> =
        contexts.iter_mut(world).next().map(|mut context| context.get_mut().clone());
    let Some(context) = context.filter(|_| world.resource::<LightningPanel>().open) else {
        *world.resource_mut::<Claim>() = Claim::default();
        return;
    };

    let screen: egui::Rect = context.content_rect();
    let area: egui::Rect = screen.with_min_x(
        screen.max.x - world.resource::<LightningPanel>().width.min(screen.width()).max(200.0),
    );
    let shown = egui::Area::new("lightning_panel".into()).fixed_pos(area.min).fade_in(false).show(
        &context,
        |ui| {
            ui.set_min_size(area.size());
            ui.painter().rect_filled(area, 0.0, ui.visuals().panel_fill);
            let mut inside: Ui = ui.new_child(egui::UiBuilder::new().max_rect(area.shrink(8.0)));
            LightningPanel::show(&mut inside, world);
        },
    );

    let is_ours = |id: egui::Id| {
        context.read_response(id).is_some_and(|widget| widget.layer_id == shown.response.layer_id)
    };
    let to_window = |point: egui::Pos2| Vec2::new(point.x, point.y) * context.zoom_factor();
    let mut claim: Mut<Claim> = world.resource_mut();
    claim.area = Some(Rect::from_corners(to_window(area.min), to_window(area.max)));
    claim.whole_pointer = context.any_popup_open() || context.dragged_id().is_some_and(is_ours);
    claim.keyboard =
        context.any_popup_open() || context.memory(egui::Memory::focused).is_some_and(is_ours);
}
