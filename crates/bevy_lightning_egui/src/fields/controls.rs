//! The controls that a table of fields can name.

use core::{mem::discriminant, ops::RangeInclusive};

use bevy::prelude::*;
use bevy_egui::egui::{
    self, ComboBox, DragValue, Response, TextEdit, Ui, WidgetInfo, WidgetType, emath::Numeric,
};
use bevy_lightning::{Detail, Growth, Keys, Offset, Routing};

use crate::widgets::{bare_slider, color_button, keys, world_suffix};

/// The place in a row where its control goes.
pub struct Control<'a> {
    pub ui: &'a mut Ui,
    /// The length of a style unit in the lengths that are edited.
    pub units: f32,
    pub label: &'a str,
}

impl Control<'_> {
    pub fn number<T: Numeric>(
        self,
        value: &mut T,
        range: RangeInclusive<T>,
        unit: &str,
    ) -> Response {
        self.ui.add(bare_slider(value, range, unit))
    }

    /// A size in a style. A style unit is one pixel in most games, which is what an artist thinks in.
    pub fn size(self, value: &mut f32, max: f32) -> Response {
        self.number(value, 0.0..=max, " px")
    }

    /// A length that is in world units on an entity. It goes up to `max` style units.
    pub fn length(self, value: &mut f32, max: f32) -> Response {
        let (max, unit) = (max * self.units, world_suffix(self.units));
        self.number(value, 0.0..=max, unit)
    }

    pub fn seconds(self, value: &mut f32, max: f32) -> Response {
        self.number(value, 0.0..=max, " s")
    }

    pub fn fraction(self, value: &mut f32) -> Response {
        self.number(value, 0.0..=1.0, "")
    }

    pub fn tick(self, value: &mut bool) -> Response {
        let response = self.ui.checkbox(value, "");
        response
            .widget_info(|| WidgetInfo::selected(WidgetType::Checkbox, true, *value, self.label));
        response
    }

    /// An option is the selected one if it is the same variant, whatever that holds.
    pub fn choice<T: Clone>(self, value: &mut T, options: &[(&str, T)]) -> Response {
        let selected =
            options.iter().position(|(_, option)| discriminant(option) == discriminant(value));
        let menu = ComboBox::from_id_salt(self.label).width(self.ui.available_width()).truncate();
        let menu = menu.selected_text(selected.map_or("", |index| options[index].0)).show_ui(
            self.ui,
            |ui| {
                for (index, (name, option)) in options.iter().enumerate() {
                    if ui.selectable_label(selected == Some(index), *name).clicked()
                        && selected != Some(index)
                    {
                        *value = option.clone();
                    }
                }
            },
        );
        menu.response
    }

    pub fn color(self, value: &mut Srgba) -> Response {
        let button = color_button(self.ui, value, "Click to pick a colour");
        let shown = value.to_hex();
        let mut typed = shown.clone();
        self.text(&mut typed, "#RRGGBB").on_hover_text("The colour in hex digits");
        if let Some(color) = Srgba::hex(&typed).ok().filter(|_| typed != shown) {
            *value = color;
        }
        button
    }

    /// A value that can be left out. It starts as `initial` when it is ticked.
    fn optional<T>(
        self,
        value: &mut Option<T>,
        initial: T,
        show: impl FnOnce(Control, &mut T) -> Response,
    ) -> Response {
        let mut is_set = value.is_some();
        let tick = self.ui.checkbox(&mut is_set, "");
        if tick.changed() {
            *value = is_set.then_some(initial);
        }
        self.ui.spacing_mut().slider_width -= tick.rect.width() + 4.0;
        if let Some(value) = value {
            show(self, value);
        }
        tick
    }

    pub fn optional_size(self, value: &mut Option<f32>, initial: f32, max: f32) -> Response {
        self.optional(value, initial, |control, value| control.size(value, max))
    }

    pub fn optional_count(self, value: &mut Option<u32>, max: u32) -> Response {
        self.optional(value, 1, |control, value| control.number(value, 1..=max, ""))
    }

    pub fn optional_color(self, value: &mut Option<Srgba>) -> Response {
        self.optional(value, Srgba::WHITE, |control, value| control.color(value))
    }

    pub fn optional_rect(self, value: &mut Option<Rect>) -> Response {
        self.optional(value, Rect::new(0.0, 0.0, 64.0, 64.0), |control, value| control.rect(value))
    }

    pub fn grown(self, value: &mut Option<Growth>) -> Response {
        self.optional(value, Growth::default(), |control, _| control.ui.response())
    }

    pub fn point(self, value: &mut Vec2) -> Response {
        let [x, y] = value.as_mut();
        let first = self.ui.add(DragValue::new(x).speed(self.units).prefix("x "));
        self.ui.add(DragValue::new(y).speed(self.units).prefix("y "));
        first
    }

    /// The length of a vector, which keeps its direction.
    pub fn radius(self, value: &mut Vec2, max: f32) -> Response {
        let (before, least) = (value.length(), self.units);
        let mut length = before;
        let response = self.length(&mut length, max);
        if length != before && length.is_finite() {
            // With no length it would lose its direction.
            *value = value.normalize_or(Vec2::X) * length.max(least);
        }
        response
    }

    pub fn direction(self, value: &mut Vec2) -> Response {
        let before = value.to_angle().to_degrees().round();
        let mut degrees = before;
        let response = self.number(&mut degrees, -180.0..=180.0, "°");
        if degrees != before && degrees.is_finite() {
            *value = Vec2::from_angle(degrees.to_radians()) * value.length();
        }
        response
    }

    pub fn rect(self, value: &mut Rect) -> Response {
        let Rect { min, max } = value;
        let sides = [
            [("left ", &mut min.x), ("right ", &mut max.x)],
            [("bottom ", &mut min.y), ("top ", &mut max.y)],
        ];
        let (mut is_changed, speed) = (false, self.units);
        let rows = self.ui.vertical(|ui| {
            for row in sides {
                ui.horizontal(|ui| {
                    row.into_iter().for_each(|(name, side)| {
                        is_changed |=
                            ui.add(DragValue::new(side).speed(speed).prefix(name)).changed()
                    });
                });
            }
        });
        if is_changed {
            *value = Rect::from_corners(value.min, value.max);
        }
        rows.response
    }

    pub fn jaggedness(self, value: &mut Offset) -> Response {
        match value {
            Offset::Relative(fraction) => self.number(fraction, 0.0..=0.4, "×"),
            Offset::World(size) => self.size(size, 300.0),
            _ => self.ui.response(),
        }
    }

    pub fn detail(self, value: &mut Detail) -> Response {
        match value {
            Detail::Generations(count) => self.number(count, 0..=10, ""),
            Detail::Threshold(size) => self.number(size, 0.2..=30.0, " px"),
            _ => self.ui.response(),
        }
    }

    pub fn routing(self, value: &mut Routing) -> Response {
        let Self { ui, units, label } = self;
        let options = [
            ("Go around", Routing::Around),
            ("Go around if near", Routing::Detour(100.0 * units)),
            ("Stop", Routing::Straight),
        ];
        let widgets = ui.vertical(|ui| {
            let menu = Control { ui, units, label }.choice(value, &options);
            if let Routing::Detour(length) = value {
                Control { ui, units, label }
                    .length(length, 1000.0)
                    .on_hover_text("The most that the way around may add");
            }
            menu
        });
        widgets.inner
    }

    pub fn curve(self, value: &mut Keys<f32>, max: f32) -> Response {
        keys::curve(self.ui, self.label, value, max)
    }

    /// Text that takes effect when the user has finished typing it, since half a name or path means something else.
    pub fn text(self, value: &mut String, hint: &str) -> Response {
        let id = self.ui.id().with(self.label);
        let mut typed: String =
            self.ui.data(|data| data.get_temp(id)).unwrap_or_else(|| value.clone());
        let response = self.ui.add(
            TextEdit::singleline(&mut typed).id(id).hint_text(hint).desired_width(f32::INFINITY),
        );
        if response.has_focus() {
            self.ui.data_mut(|data| data.insert_temp(id, typed));
        } else {
            self.ui.data_mut(|data| data.remove::<String>(id));
            if response.lost_focus() && !self.ui.input(|input| input.key_pressed(egui::Key::Escape))
            {
                *value = typed.trim().into();
            }
        }
        response
    }

    pub fn path(self, value: &mut Option<String>, hint: &str) -> Response {
        let mut text = value.clone().unwrap_or_default();
        let response = self.text(&mut text, hint);
        *value = Some(text.replace('\\', "/")).filter(|text| !text.is_empty());
        response
    }
}
