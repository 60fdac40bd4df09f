//! The controls above the stage: the background, sound and the export.

use bevy::prelude::*;
use bevy_egui::{EguiContexts, EguiPrimaryContextPass, egui};
use bevy_lightning_audio::prelude::*;

use crate::capture::{Export, ExportStatus};

const BACKGROUNDS: [(&str, [u8; 3]); 4] = [
    ("Night", [12, 13, 24]),
    ("Dusk", [74, 84, 112]),
    ("Sand", [176, 152, 112]),
    ("Paper", [242, 235, 217]),
];

pub fn plugin(app: &mut App) {
    app.insert_resource(ClearColor(Srgba::from_u8_array_no_alpha(BACKGROUNDS[0].1).into()))
        .add_systems(EguiPrimaryContextPass, show);
}

fn show(
    mut contexts: EguiContexts,
    (mut background, mut audio): (ResMut<ClearColor>, ResMut<LightningAudioSettings>),
    mut status: ResMut<ExportStatus>,
    mut commands: Commands,
) -> Result {
    let area = egui::Area::new("stage".into()).fixed_pos((6.0, 6.0)).order(egui::Order::Background);
    area.show(contexts.ctx_mut()?, |ui| {
        egui::Frame::popup(ui.style()).inner_margin(4).show(ui, |ui| {
            ui.set_max_width(360.0);
            ui.horizontal(|ui| {
                let mut color = background.0.to_srgba().to_u8_array_no_alpha();
                ui.menu_button("Background", |ui| {
                    BACKGROUNDS.into_iter().for_each(|(name, option)| {
                        _ = ui.selectable_value(&mut color, option, name)
                    });
                });
                ui.color_edit_button_srgb(&mut color).on_hover_text("Any other background");
                background.0 = Srgba::from_u8_array_no_alpha(color).into();
                // A page has its own button.
                if !cfg!(target_arch = "wasm32") {
                    ui.checkbox(&mut audio.muted, "Mute").on_hover_text("M");
                }
                let export = ui.add_enabled(
                    !matches!(*status, ExportStatus::Busy(_)),
                    egui::Button::new("Export"),
                );
                if export
                    .on_hover_text("Makes a sprite sheet and a GIF of what you are editing")
                    .clicked()
                {
                    commands.trigger(Export);
                }
            });
            match &*status {
                ExportStatus::Idle => {}
                ExportStatus::Busy(fraction) => {
                    _ = ui.add(egui::ProgressBar::new(*fraction).desired_width(240.0))
                }
                ExportStatus::Done(message) => {
                    ui.label(message);
                    if ui.button("Close").clicked() {
                        *status = ExportStatus::Idle;
                    }
                }
            }
        });
    });
    Ok(())
}
