//! Sections, and the widgets that carry their own labels.

use core::ops::RangeInclusive;

use bevy::prelude::*;
use bevy_egui::egui::{self, Slider, SliderClamping, Ui, emath::Numeric};

pub fn section(ui: &mut Ui, title: &str, open: bool, contents: impl FnOnce(&mut Ui)) {
    egui::CollapsingHeader::new(egui::RichText::new(title).strong())
        .default_open(open)
        .show_unindented(ui, |ui| {
            ui.spacing_mut().slider_width = 118.0;
            contents(ui);
        });
}

/// A slider over the useful `range`. A value outside it, set from code or typed, is left alone.
pub fn slider<T: Numeric>(
    ui: &mut Ui,
    label: &str,
    value: &mut T,
    range: RangeInclusive<T>,
    unit: &str,
    tip: &str,
) {
    ui.add(bare_slider(value, range, unit).text(label)).on_hover_text(tip);
}

pub fn bare_slider<'a, T: Numeric>(
    value: &'a mut T,
    range: RangeInclusive<T>,
    unit: &str,
) -> Slider<'a> {
    let spans_magnitudes =
        range.start().to_f64() > 0.0 && range.end().to_f64() / range.start().to_f64() > 40.0;
    let get_set = move |edited: Option<f64>| {
        // Merely showing NaN makes egui turn it into infinity.
        if let Some(edited) = edited.map(T::from_f64).filter(|edited| edited.to_f64().is_finite()) {
            *value = edited;
        }
        value.to_f64()
    };
    let slider = Slider::from_get_set(range.start().to_f64()..=range.end().to_f64(), get_set);
    let slider = if T::INTEGRAL { slider.integer() } else { slider };
    slider
        .clamping(SliderClamping::Never)
        .logarithmic(spans_magnitudes && !T::INTEGRAL)
        .suffix(unit)
}

/// A slider for a length in world units. It goes up to `max` style units, of `units` each.
pub fn world_slider(ui: &mut Ui, label: &str, value: &mut f32, max: f32, units: f32, tip: &str) {
    slider(ui, label, value, 0.0..=max * units, world_suffix(units), tip);
}

/// The unit of a length in the world. A style unit is always shown as a pixel, which it is in most games.
pub fn world_suffix(units: f32) -> &'static str {
    if units == 1.0 { " px" } else { " units" }
}

/// A row of choices. A choice is selected if it is the same variant, whatever that holds.
pub fn choice<T: Copy>(ui: &mut Ui, label: &str, value: &mut T, options: &[(&str, T)], tip: &str) {
    ui.horizontal(|ui| {
        ui.label(label).on_hover_text(tip);
        for (name, option) in options {
            let selected = core::mem::discriminant(value) == core::mem::discriminant(option);
            if ui.selectable_label(selected, *name).on_hover_text(tip).clicked() && !selected {
                *value = *option;
            }
        }
    });
}

pub fn color(ui: &mut Ui, label: &str, value: &mut Srgba, tip: &str) {
    ui.horizontal(|ui| {
        let name = ui.label(label).on_hover_text(tip);
        color_button(ui, value, tip).labelled_by(name.id);
    });
}

pub fn color_button(ui: &mut Ui, value: &mut Srgba, tip: &str) -> egui::Response {
    let mut bytes = value.to_u8_array();
    let response = ui.color_edit_button_srgba_unmultiplied(&mut bytes).on_hover_text(tip);
    if response.changed() {
        *value = Srgba::from_u8_array(bytes);
    }
    response
}

pub fn point(ui: &mut Ui, label: &str, value: &mut Vec2, units: f32, tip: &str) {
    ui.horizontal(|ui| {
        ui.add(egui::DragValue::new(&mut value.x).speed(units).prefix("x ")).on_hover_text(tip);
        ui.add(egui::DragValue::new(&mut value.y).speed(units).prefix("y ")).on_hover_text(tip);
        ui.label(label).on_hover_text(tip);
    });
}
