//! The few kinds of widget that every section is made of.

use core::ops::RangeInclusive;

use bevy::prelude::*;
use bevy_egui::egui::{self, Slider, SliderClamping, Ui, emath::Numeric};

/// The most entities or endpoints that a section lists.
pub const MAX_ROWS: usize = 24;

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
    let spans_magnitudes =
        range.start().to_f64() > 0.0 && range.end().to_f64() / range.start().to_f64() > 40.0;
    let mut edited = *value;
    let slider = Slider::new(&mut edited, range)
        .clamping(SliderClamping::Never)
        .logarithmic(spans_magnitudes && !T::INTEGRAL);
    ui.add(slider.text(label).suffix(unit)).on_hover_text(tip);
    // Merely showing NaN makes egui turn it into infinity.
    if edited.to_f64().is_finite() {
        *value = edited;
    }
}

/// A slider for a length in world units. It goes up to `max` style units, of `units` each.
pub fn world_slider(ui: &mut Ui, label: &str, value: &mut f32, max: f32, units: f32, tip: &str) {
    slider(ui, label, value, 0.0..=max * units, " u", tip);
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

/// A colour that can be left out. It starts as `initial` when it is ticked.
pub fn optional_color(
    ui: &mut Ui,
    label: &str,
    value: &mut Option<Srgba>,
    initial: Srgba,
    tip: &str,
) {
    ui.horizontal(|ui| {
        let mut ticked = value.is_some();
        if ui.checkbox(&mut ticked, label).on_hover_text(tip).changed() {
            *value = ticked.then_some(initial);
        }
        if let Some(value) = value {
            color_button(ui, value, tip);
        }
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

/// The first [`MAX_ROWS`] entities that have a `C`.
pub fn entities_with<C: Component>(world: &mut World) -> Vec<Entity> {
    world.query_filtered::<Entity, With<C>>().iter(world).take(MAX_ROWS).collect()
}

/// Shows `widgets` for a copy of an entity's component, which is written back only if it changed.
pub fn edit_component<
    C: Component<Mutability = bevy::ecs::component::Mutable> + Clone + PartialEq,
>(
    world: &mut World,
    entity: Entity,
    widgets: impl FnOnce(&mut C),
) {
    if let Some(mut component) = world.get_mut::<C>(entity) {
        let mut copy = component.clone();
        widgets(&mut copy);
        component.set_if_neq(copy);
    }
}

/// Shows `widgets` for a component whose absence means its default. It is added once it is changed.
pub fn edit_optional_component<C: Component + Clone + Default + PartialEq>(
    world: &mut World,
    entity: Entity,
    widgets: impl FnOnce(&mut C),
) {
    let before: C = world.get(entity).cloned().unwrap_or_default();
    let mut edited = before.clone();
    widgets(&mut edited);
    if edited != before {
        world.entity_mut(entity).insert(edited);
    }
}

/// A checkbox that adds a default `C` to the entity, or removes it.
pub fn marker<C: Component + Default>(
    ui: &mut Ui,
    world: &mut World,
    entity: Entity,
    label: &str,
    tip: &str,
) {
    let mut is_present = world.get::<C>(entity).is_some();
    if ui.checkbox(&mut is_present, label).on_hover_text(tip).changed() {
        let mut entity = world.entity_mut(entity);
        if is_present {
            entity.insert(C::default())
        } else {
            entity.remove::<C>()
        };
    }
}
