//! A row has a label, a control, and a button that resets a changed value.

use bevy::prelude::*;
use bevy_egui::egui::{
    self, Align, Button, Label, Layout, Response, RichText, Ui, WidgetInfo, WidgetType,
};

use super::controls::Control;
use crate::widgets::{CHANGED, hint};

const RESET_WIDTH: f32 = 24.0;

/// One setting of a `T`. Make these with [`fields!`].
pub struct Field<T> {
    /// Its path in Rust and in a file, with a dot at the end.
    pub path: &'static str,
    pub label: &'static str,
    pub tip: &'static str,
    pub show: fn(Control, &mut T) -> Response,
    pub differs: fn(&T, &T) -> bool,
    pub reset: fn(&mut T, &T),
}

/// Defines tables of fields. Each row is a label, a path, a method of [`Control`] with its further arguments, and a tooltip.
macro_rules! fields {
    // These controls show only a part of their value, and another row has the rest.
    (@differs radius, $a:expr, $b:expr) => { ($a.length() - $b.length()).abs() > 1e-4 * $b.length() };
    (@differs direction, $a:expr, $b:expr) => { $a.angle_to($b).abs() > 1e-3 };
    (@differs choice, $a:expr, $b:expr) => { core::mem::discriminant(&$a) != core::mem::discriminant(&$b) };
    (@differs $other:ident, $a:expr, $b:expr) => { $crate::document::differs(&$a, &$b) };
    (@reset radius, $value:expr, $original:expr) => { $value.normalize_or(bevy::math::Vec2::X) * $original.length() };
    (@reset direction, $value:expr, $original:expr) => { $original.normalize_or(bevy::math::Vec2::X) * $value.length() };
    (@reset $other:ident, $value:expr, $original:expr) => { Clone::clone(&$original) };
    ($($(#[$doc:meta])* $NAME:ident: $Type:ty {
        $($label:literal, $($part:ident).+, $control:ident($($argument:expr),*), $tip:literal;)*
    })*) => {
        $($(#[$doc])* pub const $NAME: &[$crate::fields::rows::Field<$Type>] = &[$($crate::fields::rows::Field {
            path: concat!($(stringify!($part), "."),+),
            label: $label,
            tip: $tip,
            show: |control, value| control.$control(&mut value.$($part).+, $($argument),*),
            differs: |a, b| fields!(@differs $control, a.$($part).+, b.$($part).+),
            reset: |value, original| value.$($part).+ = fields!(@reset $control, value.$($part).+, original.$($part).+),
        },)*];)*
    };
}
pub(super) use fields;

/// Says why the setting at a path has no effect at the moment, if it has none.
pub type WhyUnused<'a, T> = &'a dyn Fn(&str, &T) -> Option<&'static str>;

/// Shows the fields of one value.
pub struct Rows<'a, T> {
    pub value: &'a mut T,
    /// What a changed value is compared with, and reset to.
    pub original: &'a T,
    /// The length of a style unit in the value's own lengths.
    pub units: f32,
    pub why_unused: WhyUnused<'a, T>,
}

impl<'a, T> Rows<'a, T> {
    pub fn new(value: &'a mut T, original: &'a T) -> Self {
        Self { value, original, units: 1.0, why_unused: &|_, _| None }
    }

    pub fn with_units(self, units: f32) -> Self {
        Self { units, ..self }
    }

    pub fn with_reasons(self, why_unused: WhyUnused<'a, T>) -> Self {
        Self { why_unused, ..self }
    }

    pub fn show(&mut self, ui: &mut Ui, fields: &[Field<T>]) {
        let mut previous: Option<&str> = None;
        for field in fields {
            let path = field.path.trim_end_matches('.');
            let reason = (self.why_unused)(path, self.value);
            // Rows that follow one another share their reason.
            if let Some(reason) = reason.filter(|_| reason != previous) {
                // The arrow shows that it is about the rows below.
                hint(ui, &format!("⏷ {reason}"));
            }
            previous = reason;
            let is_changed = (field.differs)(self.value, self.original);
            let tip = format!(
                "{}.{}\n\nIn a file: {path}",
                field.tip,
                reason.map_or(String::new(), |it| format!("\n\n{it}"))
            );
            let scope = egui::UiBuilder::new().id(ui.id().with((field.label, field.path)));
            ui.scope_builder(scope, |ui| {
                ui.multiply_opacity(if reason.is_some() { 0.5 } else { 1.0 });
                let units = self.units;
                if row(ui, field.label, &tip, is_changed, |ui| {
                    (field.show)(Control { ui, units, label: field.label }, self.value)
                }) {
                    (field.reset)(self.value, self.original);
                }
            });
        }
    }

    /// Shows `fields` in a section that is folded at first, and marked while it has a changed value.
    pub fn section(&mut self, ui: &mut Ui, title: &str, fields: &[Field<T>]) {
        let is_changed = fields.iter().any(|field| (field.differs)(self.value, self.original));
        folded(ui, title, is_changed, |ui| self.show(ui, fields));
    }
}

pub fn folded(ui: &mut Ui, title: &str, is_changed: bool, contents: impl FnOnce(&mut Ui)) {
    let text = RichText::new(title).strong();
    egui::CollapsingHeader::new(if is_changed { text.color(CHANGED) } else { text })
        .show_unindented(ui, contents);
}

/// Shows one row, and returns whether its reset button was clicked.
pub fn row(
    ui: &mut Ui,
    label: &str,
    tip: &str,
    is_changed: bool,
    control: impl FnOnce(&mut Ui) -> Response,
) -> bool {
    let (width, height) = (ui.available_width(), ui.spacing().interact_size.y);
    let label_width = (0.33 * width).min(130.0);
    let cell = Layout::left_to_right(Align::Center);
    let widgets = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        let name = ui.allocate_ui_with_layout(egui::vec2(label_width, height), cell, |ui| {
            ui.set_min_width(label_width);
            let text = RichText::new(label);
            ui.add(
                Label::new(if is_changed { text.color(CHANGED) } else { text })
                    .truncate()
                    .selectable(false),
            )
        });
        let name = name.inner.on_hover_text(tip);
        let control_width = width - label_width - RESET_WIDTH - 8.0;
        ui.allocate_ui_with_layout(
            egui::vec2(control_width, height),
            Layout::left_to_right(Align::Min),
            |ui| {
                ui.set_min_width(control_width);
                ui.spacing_mut().slider_width = (control_width - 68.0).max(30.0);
                control(ui).labelled_by(name.id);
            },
        );
        is_changed && {
            let reset = ui.add(Button::new("⟲").small()).on_hover_text("Resets this value");
            reset.widget_info(|| {
                WidgetInfo::labeled(WidgetType::Button, true, format!("Reset {label}"))
            });
            reset.clicked()
        }
    };
    ui.horizontal_top(widgets).inner
}
