//! The widgets for a ramp and its keys.

use bevy::prelude::*;
use bevy_egui::egui::{self, DragValue, Ui};
use bevy_lightning::{Easing, Keys, Look, Ramp, limits::MAX_KEYS};

use crate::widgets::{color_button, optional_color, slider};

const EASINGS: [Easing; 5] =
    [Easing::Linear, Easing::Smooth, Easing::In, Easing::Out, Easing::Step];

/// `start` and `end` describe where the ramp's ends are.
pub fn show(ui: &mut Ui, ramp: &mut Ramp, base: &Look, start: &str, end: &str) {
    slider(
        ui,
        "start width",
        &mut ramp.start_width,
        0.0..=3.0,
        "×",
        &format!("Multiplies the core and glow widths at {start}"),
    );
    slider(
        ui,
        "middle width",
        &mut ramp.middle_width,
        0.0..=3.0,
        "×",
        "Multiplies the core and glow widths halfway between the start and the end",
    );
    slider(
        ui,
        "end width",
        &mut ramp.end_width,
        0.0..=3.0,
        "×",
        &format!("Multiplies the core and glow widths at {end}"),
    );
    optional_color(
        ui,
        "end core color",
        &mut ramp.end_core_color,
        base.core_color,
        &format!("The core's colour at {end}"),
    );
    optional_color(
        ui,
        "end glow color",
        &mut ramp.end_glow_color,
        base.glow_color,
        &format!("The glow's colour at {end}"),
    );
    for (label, curve, max) in
        [("width", &mut ramp.width, 10.0), ("brightness", &mut ramp.brightness, 1.0)]
    {
        keys(ui, label, curve, 1.0, |ui, value| {
            ui.add(
                DragValue::new(value)
                    .speed(0.01)
                    .range(0.0..=max)
                    .clamp_existing_to_range(false)
                    .suffix("×"),
            );
        });
    }
    for (label, gradient, color) in [
        ("core color", &mut ramp.core_color, base.core_color),
        ("glow color", &mut ramp.glow_color, base.glow_color),
    ] {
        keys(ui, label, gradient, color, |ui, value| {
            _ = color_button(ui, value, "The key's colour")
        });
    }
}

/// A button that adds a key, and a row for each key. The first two have the value `initial`.
fn keys<T: Copy + Default + PartialEq>(
    ui: &mut Ui,
    label: &str,
    keys: &mut Keys<T>,
    initial: T,
    edit_value: impl Fn(&mut Ui, &mut T),
) {
    let mut rows = keys.keys().to_vec();
    let button = egui::Button::new(format!("Add {label} key"));
    let tip = format!("Shapes the {label} with up to {MAX_KEYS} keys");
    if ui.add_enabled(rows.len() < MAX_KEYS, button).on_hover_text(tip).clicked() {
        add_key(&mut rows, initial);
    }
    let mut removed: Option<usize> = None;
    for index in 0..rows.len() {
        // A key stays between its neighbours, or its row would move away from under the pointer.
        let min = index.checked_sub(1).map_or(0.0, |before| rows[before].0);
        let max = rows.get(index + 1).map_or(1.0, |after| after.0);
        let (position, value, easing) = &mut rows[index];
        ui.horizontal(|ui| {
            let drag = DragValue::new(position).speed(0.005).range(min..=max);
            ui.add(drag.clamp_existing_to_range(false).prefix("at "));
            edit_value(ui, value);
            let menu = egui::ComboBox::from_id_salt((label, index)).width(64.0);
            let menu = menu.selected_text(format!("{easing:?}")).show_ui(ui, |ui| {
                EASINGS
                    .into_iter()
                    .for_each(|it| _ = ui.selectable_value(easing, it, format!("{it:?}")));
            });
            menu.response.on_hover_text("How the value gets here from the key before");
            if ui.small_button("Remove").clicked() {
                removed = Some(index);
            }
        });
    }
    removed.into_iter().for_each(|index| _ = rows.remove(index));
    if rows != keys.keys() {
        *keys =
            rows.into_iter().fold(default(), |all: Keys<T>, key| all.with_key(key.0, key.1, key.2));
    }
}

/// Adds a key at each end, or else one in the middle of the widest gap.
fn add_key<T: Copy>(rows: &mut Vec<(f32, T, Easing)>, initial: T) {
    let gaps =
        rows.array_windows().map(|[from, to]| (to.0 - from.0, from.0.midpoint(to.0), from.1));
    match (gaps.max_by(|a, b| a.0.total_cmp(&b.0)), rows.first().copied()) {
        (Some((_, middle, value)), _) => rows.push((middle, value, Easing::Linear)),
        (None, Some((only, value, _))) => rows.push((1.0 - only.round(), value, Easing::Linear)),
        (None, None) => rows.extend([0.0, 1.0].map(|end| (end, initial, Easing::Linear))),
    }
    rows.sort_by(|a, b| a.0.total_cmp(&b.0));
}
