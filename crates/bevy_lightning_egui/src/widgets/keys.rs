//! Curves and gradients whose keys are dragged.

use bevy::prelude::*;
use bevy_egui::egui::{
    self, Color32, Pos2, Response, Sense, Shape, Stroke, Ui, WidgetInfo, WidgetType, pos2,
};
use bevy_lightning::{Easing, Keys, limits::MAX_KEYS};

use super::basic::color_button;

const EASINGS: [(&str, Easing); 5] = [
    ("Straight", Easing::Linear),
    ("Smooth", Easing::SmoothStep),
    ("Slow start", Easing::CubicIn),
    ("Slow end", Easing::CubicOut),
    ("Jump", Easing::Step),
];
const KEY_RADIUS: f32 = 5.0;
/// A click this near to a key's position moves that key, since a second one there would make a spike.
const SNAP: f32 = 0.08;
const SAMPLES: u8 = 48;

type Key<T> = (f32, T, Easing);

/// How one kind of value is shown on the plot.
trait Plot<T> {
    const HEIGHT: f32;
    fn paint(&self, ui: &Ui, area: egui::Rect, keys: &Keys<T>);
    /// The height of a key from 0 to 1, and its colour.
    fn marker(&self, value: T) -> (f32, Color32);
    /// The value of a key that is dragged to this height.
    fn dragged(&self, value: T, height: f32) -> T;
    /// The value that the keys give at a position.
    fn sample(&self, keys: &Keys<T>, position: f32) -> T;
    fn edit_value(&self, ui: &mut Ui, value: &mut T);
}

/// A curve from 0 up to this value.
struct Numbers(f32);

/// A gradient, which has this colour while it has no keys.
struct Colors(Srgba);

pub fn curve(ui: &mut Ui, name: &str, keys: &mut Keys<f32>, max: f32) -> Response {
    show(ui, name, keys, &Numbers(max))
}

pub fn gradient(ui: &mut Ui, name: &str, keys: &mut Keys<Srgba>, plain: Srgba) -> Response {
    show(ui, name, keys, &Colors(plain))
}

fn show<T: Copy + Default + PartialEq, P: Plot<T>>(
    ui: &mut Ui,
    name: &str,
    keys: &mut Keys<T>,
    plot: &P,
) -> Response {
    let widgets = |ui: &mut Ui| {
        let (frame, background) =
            ui.allocate_exact_size(egui::vec2(ui.available_width(), P::HEIGHT), Sense::click());
        background
            .widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, format!("{name} plot")));
        let area = frame.shrink(KEY_RADIUS + 1.0);
        let to_plot = |at: Pos2| {
            let fraction =
                vec2((at.x - area.left()) / area.width(), (area.bottom() - at.y) / area.height());
            (fraction.clamp(Vec2::ZERO, Vec2::ONE) * 100.0).round() / 100.0
        };
        ui.painter().rect_filled(frame, 3.0, ui.visuals().extreme_bg_color);
        plot.paint(ui, area, keys);

        let mut rows: Vec<Key<T>> = keys.keys().to_vec();
        let mut selected: usize = ui.data(|data| data.get_temp(background.id)).unwrap_or(0);
        if let Some(at) =
            background.interact_pointer_pos().filter(|_| background.clicked()).map(to_plot)
        {
            if rows.is_empty() {
                rows.extend([0.0, 1.0].map(|end| (end, plot.sample(keys, end), Easing::Linear)));
            }
            if let Some(near) = rows.iter().position(|key| (key.0 - at.x).abs() < SNAP) {
                (selected, rows[near].1) = (near, plot.dragged(rows[near].1, at.y));
            } else if rows.len() < MAX_KEYS {
                selected = rows.partition_point(|key| key.0 < at.x);
                rows.insert(
                    selected,
                    (at.x, plot.dragged(plot.sample(keys, at.x), at.y), Easing::Linear),
                );
            }
        }
        for index in 0..rows.len() {
            let (height, fill) = plot.marker(rows[index].1);
            let center = pos2(
                area.left() + rows[index].0 * area.width(),
                area.bottom() - height * area.height(),
            );
            let handle = ui.interact(
                egui::Rect::from_center_size(center, egui::Vec2::splat(16.0)),
                background.id.with(index),
                Sense::drag(),
            );
            handle.widget_info(|| {
                WidgetInfo::labeled(WidgetType::Button, true, format!("{name} key {}", index + 1))
            });
            if handle.is_pointer_button_down_on() {
                selected = index;
            }
            if let Some(at) = handle
                .interact_pointer_pos()
                .filter(|_| handle.drag_delta() != egui::Vec2::ZERO)
                .map(to_plot)
            {
                // A key stays between its neighbours, or another would come under the pointer.
                let min = index.checked_sub(1).map_or(0.0, |before| rows[before].0);
                let max = rows.get(index + 1).map_or(1.0, |after| after.0);
                (rows[index].0, rows[index].1) =
                    (at.x.max(min).min(max), plot.dragged(rows[index].1, at.y));
            }
            let outline = Stroke::new(
                if index == selected { 2.0 } else { 1.0 },
                if index == selected { Color32::WHITE } else { Color32::GRAY },
            );
            ui.painter().circle(center, KEY_RADIUS, fill, outline);
        }
        if rows.is_empty() {
            let font = egui::FontId::proportional(11.0);
            ui.painter().text(
                frame.center_bottom(),
                egui::Align2::CENTER_BOTTOM,
                "Click to add a key",
                font,
                Color32::GRAY,
            );
        } else {
            selected = selected.min(rows.len() - 1);
            ui.horizontal(|ui| selected_key(ui, name, &mut rows, selected, plot));
        }
        ui.data_mut(|data| data.insert_temp(background.id, selected));
        if rows != keys.keys() && rows.iter().all(|key| key.0.is_finite()) {
            *keys = rows
                .into_iter()
                .fold(default(), |all: Keys<T>, key| all.with_key(key.0, key.1, key.2));
        }
    };
    ui.vertical(widgets).response
}

fn selected_key<T: Copy>(
    ui: &mut Ui,
    name: &str,
    rows: &mut Vec<Key<T>>,
    index: usize,
    plot: &impl Plot<T>,
) {
    let (_, value, easing) = &mut rows[index];
    plot.edit_value(ui, value);
    let text = EASINGS.into_iter().find(|(_, it)| it == easing).map_or("", |(text, _)| text);
    let menu =
        egui::ComboBox::from_id_salt(name).width(70.0).selected_text(text).show_ui(ui, |ui| {
            EASINGS.into_iter().for_each(|(text, it)| _ = ui.selectable_value(easing, it, text));
        });
    menu.response.on_hover_text("How the value gets here from the key before");
    if ui.small_button("Remove").on_hover_text("Removes the selected key").clicked() {
        rows.remove(index);
    }
}

fn positions() -> impl Iterator<Item = f32> {
    (0..=SAMPLES).map(|index| f32::from(index) / f32::from(SAMPLES))
}

impl Plot<f32> for Numbers {
    const HEIGHT: f32 = 64.0;

    fn paint(&self, ui: &Ui, area: egui::Rect, keys: &Keys<f32>) {
        let y = |value: f32| area.bottom() - self.marker(value).0 * area.height();
        ui.painter().hline(area.x_range(), y(1.0), Stroke::new(1.0, Color32::from_gray(60)));
        let points =
            positions().map(|at| pos2(area.left() + at * area.width(), y(self.sample(keys, at))));
        ui.painter().add(Shape::line(points.collect(), Stroke::new(1.5, Color32::LIGHT_BLUE)));
    }

    fn marker(&self, value: f32) -> (f32, Color32) {
        ((value / self.0).clamp(0.0, 1.0), Color32::LIGHT_BLUE)
    }

    fn dragged(&self, _: f32, height: f32) -> f32 {
        (height * self.0 * 100.0).round() / 100.0
    }

    fn sample(&self, keys: &Keys<f32>, position: f32) -> f32 {
        keys.sample_clamped(position)
    }

    fn edit_value(&self, ui: &mut Ui, value: &mut f32) {
        ui.add(
            egui::DragValue::new(value)
                .speed(0.01)
                .range(0.0..=self.0)
                .clamp_existing_to_range(false)
                .suffix("×"),
        );
    }
}

impl Plot<Srgba> for Colors {
    const HEIGHT: f32 = 30.0;

    fn paint(&self, ui: &Ui, area: egui::Rect, keys: &Keys<Srgba>) {
        let (step, height) =
            (area.width() / f32::from(SAMPLES), if keys.is_empty() { 5.0 } else { area.height() });
        for at in positions().take(SAMPLES.into()) {
            let strip = egui::Rect::from_min_size(
                area.min + egui::vec2(at * area.width(), 0.0),
                egui::vec2(step + 0.5, height),
            );
            ui.painter().rect_filled(strip, 0.0, self.marker(self.sample(keys, at)).1);
        }
    }

    fn marker(&self, value: Srgba) -> (f32, Color32) {
        let [red, green, blue, _] = value.to_u8_array();
        (0.0, Color32::from_rgb(red, green, blue))
    }

    fn dragged(&self, value: Srgba, _: f32) -> Srgba {
        value
    }

    fn sample(&self, keys: &Keys<Srgba>, position: f32) -> Srgba {
        if keys.is_empty() {
            self.0
        } else {
            Srgba::from_u8_array(Srgba::from(keys.sample_clamped(position)).to_u8_array())
        }
    }

    fn edit_value(&self, ui: &mut Ui, value: &mut Srgba) {
        color_button(ui, value, "The colour of the selected key");
    }
}
