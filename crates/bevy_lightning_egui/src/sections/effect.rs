//! The editor of an effect: its timeline, and the settings of the selected layer.

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use bevy_lightning::{
    LightningEffect,
    effect::{Layer, Play},
};

use super::layer;
use crate::{
    document::Document,
    fields::{
        self,
        controls::Control,
        rows::{Rows, row},
    },
    preview::state::Preview,
    recolor::{main_color, recolor},
    session::EditSession,
    timeline,
    widgets::hint,
};

/// Returns the path of a preset that the user wants to edit.
pub fn show(
    ui: &mut Ui,
    world: &mut World,
    session: &mut EditSession,
    more: impl FnOnce(&mut Ui, &mut World),
) -> Option<String> {
    let (Document::Effect(effect), Document::Effect(original)) =
        (&mut session.content.document, &session.origin.document)
    else {
        return None;
    };
    let mut preview = world.resource_mut::<Preview>();
    timeline::show(ui, effect, &mut session.layer, &mut preview);
    if effect.layers.iter().any(|layer| preview.solo.contains(&layer.name)) {
        hint(ui, "Solo changes only the preview. The file has all layers.");
    }
    whole_color(ui, effect);
    ui.separator();
    let contents = egui::ScrollArea::vertical()
        .id_salt(("settings", session.layer))
        .auto_shrink([false; 2])
        .show(ui, |ui| {
            let preset = if session.layer < effect.layers.len() {
                layer::show(ui, world, effect, session.layer, original)
            } else {
                hint(ui, "This effect has no layers. Click Add layer.");
                None
            };
            ui.separator();
            Rows::new(effect, original).section(ui, "Where previews play", fields::layer::PREVIEW);
            more(ui, world);
            preset
        });
    contents.inner
}

/// One colour for all layers whose style is in this file.
fn whole_color(ui: &mut Ui, effect: &mut LightningEffect) {
    let has_color = |layer: &Layer| {
        layer.preset.is_none()
            && !matches!(layer.play, Play::Sound(_))
            && (layer.follows.is_none() || layer.play == Play::Redraw)
    };
    let Some(main) = effect
        .layers
        .iter()
        .filter(|layer| has_color(layer))
        .min_by_key(|layer| (!layer.hits, layer.follows.is_some()))
    else {
        return;
    };
    let (before, tip) = (
        main_color(&main.style),
        "Recolours all layers at once, and keeps the differences between them",
    );
    let mut color = before;
    row(ui, "Effect colour", tip, false, |ui| {
        Control { ui, units: 1.0, label: "Effect colour" }.color(&mut color)
    });
    if color != before {
        effect
            .layers
            .iter_mut()
            .filter(|layer| has_color(layer))
            .for_each(|layer| recolor(&mut layer.style, before, color));
    }
}
