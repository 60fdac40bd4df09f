//! The layers of an effect over time.

pub mod edits;
pub mod spans;
pub mod templates;
pub mod toolbar;
mod tracks;

use bevy_egui::egui::Ui;
use bevy_lightning::LightningEffect;

use crate::preview::state::Preview;

/// `selected` is the index of the selected layer.
pub fn show(
    ui: &mut Ui,
    effect: &mut LightningEffect,
    selected: &mut usize,
    preview: &mut Preview,
) {
    toolbar::transport(ui, preview, effect.is_held());
    toolbar::layer_buttons(ui, effect, selected);
    *selected = (*selected).min(effect.layers.len().saturating_sub(1));
    tracks::show(ui, effect, selected, preview);
}
