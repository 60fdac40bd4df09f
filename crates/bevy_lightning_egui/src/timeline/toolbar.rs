//! The buttons above the timeline.

use bevy_egui::egui::{self, Button, DragValue, Ui};
use bevy_lightning::{
    LightningEffect,
    effect::{Layer, Play, Start},
    limits::MAX_LAYERS,
};

use super::{
    edits,
    templates::{self, Tie},
};
use crate::{
    preview::state::Preview,
    widgets::{hint, readable},
};

pub fn transport(ui: &mut Ui, preview: &mut Preview, is_held: bool) {
    ui.horizontal(|ui| {
        let text = if preview.is_playing() { "Freeze" } else { "Play" };
        if ui
            .add(Button::new(text).min_size(egui::vec2(48.0, 0.0)))
            .on_hover_text("Plays or freezes the preview")
            .clicked()
        {
            preview.toggle();
        }
        if ui
            .add_enabled(preview.is_shown(), Button::new("Stop"))
            .on_hover_text("Removes the preview")
            .clicked()
        {
            preview.stop();
        }
        ui.toggle_value(&mut preview.loops, "Loop").on_hover_text("Plays it again and again");
        let speed = DragValue::new(&mut preview.speed)
            .speed(0.01)
            .range(0.02..=2.0)
            .prefix("Speed ")
            .suffix("×");
        ui.add(speed).on_hover_text("Slows the preview down. Drag this, or click it to type");
        if is_held {
            let hold = DragValue::new(&mut preview.hold)
                .speed(0.02)
                .range(0.1..=20.0)
                .prefix("Hold ")
                .suffix(" s");
            ui.add(hold).on_hover_text(
                "How long the preview holds the effect. In a game, the player decides",
            );
        }
    });
}

pub fn layer_buttons(ui: &mut Ui, effect: &mut LightningEffect, selected: &mut usize) {
    ui.horizontal(|ui| {
        let (count, index) = (effect.layers.len(), *selected);
        ui.add_enabled_ui(count < MAX_LAYERS, |ui| {
            ui.menu_button("Add layer", |ui| add_menu(ui, effect, selected))
                .response
                .on_disabled_hover_text("An effect can have 32 layers");
        });
        let Some(layer) =
            effect.layers.get(index).filter(|_| effect.layers.len() == count).cloned()
        else {
            return;
        };
        // A layer can have only one light and one sound.
        let can_copy =
            count < MAX_LAYERS && (layer.follows.is_none() || layer.play == Play::Redraw);
        if ui
            .add_enabled(can_copy, Button::new("Copy"))
            .on_hover_text("Adds a copy of the selected layer")
            .clicked()
        {
            *selected += 1;
            edits::insert(effect, *selected, layer);
        }
        let moves = [
            ("Up", "Draws it further back", index.checked_sub(1)),
            ("Down", "Draws it further in front", Some(index + 1)),
        ];
        for (text, tip, other) in
            moves.map(|(text, tip, other)| (text, tip, other.filter(|other| *other < count)))
        {
            if ui.add_enabled(other.is_some(), Button::new(text)).on_hover_text(tip).clicked()
                && let Some(other) = other
            {
                effect.layers.swap(index, other);
                *selected = other;
            }
        }
        if ui
            .button("Delete")
            .on_hover_text("Removes the selected layer, and those that follow it")
            .clicked()
        {
            edits::remove(effect, index);
        }
    });
}

fn add_menu(ui: &mut Ui, effect: &mut LightningEffect, selected: &mut usize) {
    let mut tie = Tie::None;
    for template in templates::all() {
        let added = template.add_to(effect, *selected);
        if core::mem::replace(&mut tie, template.tie) != template.tie {
            let layer = added.as_ref().map(|(effect, index)| &effect.layers[*index]);
            let heading = match layer.map(|layer| (&layer.follows, &layer.start)) {
                Some((Some(leader), _)) => format!("Following \"{leader}\""),
                Some((_, Start::OnHit(cause))) => format!("Where \"{cause}\" hits"),
                _ if tie == Tie::OnHit => "At the target".into(),
                _ => "Following the selected layer".into(),
            };
            ui.separator();
            hint(ui, &readable(ui, &heading));
        }
        let button = ui
            .add_enabled(added.is_some(), Button::new(template.title))
            .on_hover_text(template.tip);
        if button.on_disabled_hover_text("Select a layer that has bolts first").clicked()
            && let Some(added) = added
        {
            (*effect, *selected) = added;
            let layer = &effect.layers[*selected];
            ui.data_mut(|data| data.insert_temp(id_of(layer), layer.clone()));
        }
    }
}

fn id_of(layer: &Layer) -> egui::Id {
    egui::Id::new(("lightning layer", &layer.name, core::mem::discriminant(&layer.play)))
}

/// Returns a layer as it was when it was added, or else when it was first shown.
pub fn as_added(ui: &Ui, layer: &Layer) -> Layer {
    ui.data_mut(|data| data.get_temp_mut_or_insert_with(id_of(layer), || layer.clone()).clone())
}
