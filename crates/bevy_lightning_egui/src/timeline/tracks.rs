//! The ruler, and a row for each layer.

use bevy::color::ColorToPacked;
use bevy_egui::egui::{
    self, Align2, Color32, CursorIcon, FontId, Id, Rangef, Rect, Response, Sense, Stroke, Ui,
    WidgetInfo, WidgetType, pos2,
};
use bevy_lightning::{
    LightningEffect,
    effect::{Layer, Play, Start},
};

use super::spans::{Span, Spans, stretched_time};
use crate::{
    preview::state::Preview,
    recolor::main_color,
    widgets::{CHANGED, readable},
};

const ROW_HEIGHT: f32 = 18.0;
const TOGGLE_WIDTH: f32 = 16.0;
const EDGE_WIDTH: f32 = 8.0;
/// More rows scroll, so that the settings below keep some room.
const MAX_ROWS_SHOWN: f32 = 8.5;

/// Maps seconds to the x of the tracks.
#[derive(Clone, Copy)]
struct Axis {
    x: Rangef,
    seconds: f32,
}

impl Axis {
    fn to_x(self, time: f32) -> f32 {
        self.x.min + (time / self.seconds).clamp(0.0, 1.0) * self.x.span()
    }

    fn to_seconds(self, width: f32) -> f32 {
        width / self.x.span() * self.seconds
    }
}

pub fn show(
    ui: &mut Ui,
    effect: &mut LightningEffect,
    selected: &mut usize,
    preview: &mut Preview,
) {
    let spans = Spans::new(effect, preview.hold);
    let max_height = (MAX_ROWS_SHOWN * ROW_HEIGHT).min(0.35 * ui.available_height());
    let (mut whole, id) = (ui.available_rect_before_wrap().x_range(), ui.id().with("timeline"));
    if effect.layers.len() as f32 * ROW_HEIGHT > max_height {
        whole.max -= ui.spacing().scroll.allocated_width();
    }
    // The scale stays during a drag, or the bar would slip from under the pointer.
    let kept: Option<f32> =
        ui.data(|data| data.get_temp(id)).filter(|_| ui.input(|input| input.pointer.any_down()));
    let seconds = kept.unwrap_or((1.15 * spans.length).max(1.0));
    ui.data_mut(|data| data.insert_temp(id, seconds));
    let axis = Axis {
        x: Rangef::new(whole.min + (0.4 * whole.span()).min(170.0), whole.max - 4.0),
        seconds,
    };

    let top = ruler(ui, axis, preview).top();
    let rows = egui::ScrollArea::vertical()
        .id_salt(id)
        .max_height(max_height)
        .min_scrolled_height(ROW_HEIGHT)
        .show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            let has_moved = ui.data_mut(|data| {
                core::mem::replace(data.get_temp_mut_or_default::<usize>(id), *selected)
            }) != *selected;
            for (index, (layer, span)) in effect.layers.iter_mut().zip(&spans.layers).enumerate() {
                let (rect, _) =
                    ui.allocate_exact_size(egui::vec2(whole.span(), ROW_HEIGHT), Sense::hover());
                if index == *selected {
                    ui.painter().rect_filled(
                        rect,
                        2.0,
                        ui.visuals().selection.bg_fill.gamma_multiply(0.6),
                    );
                    has_moved.then(|| ui.scroll_to_rect(rect, None));
                }
                let row = Row { rect, id: id.with(index), axis };
                if row.header(ui, layer, preview) | row.bar(ui, layer, *span, &mut preview.hold) {
                    *selected = index;
                }
            }
        });
    let height = Rangef::new(
        top,
        rows.inner_rect.top() + rows.content_size.y.min(max_height.max(ROW_HEIGHT)),
    );
    if effect.is_held() {
        ui.painter().vline(axis.to_x(spans.release), height, Stroke::new(1.0, Color32::GRAY));
    }
    if preview.is_shown() {
        ui.painter().vline(
            axis.to_x(preview.time),
            height,
            Stroke::new(1.5, Color32::from_rgb(255, 90, 90)),
        );
    }
}

fn named(response: Response, name: &str) -> Response {
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, name));
    response
}

fn ruler(ui: &mut Ui, axis: Axis, preview: &mut Preview) -> Rect {
    let (row, _) =
        ui.allocate_exact_size(egui::vec2(ui.available_width(), ROW_HEIGHT), Sense::hover());
    let rect = Rect::from_x_y_ranges(axis.x, row.y_range());
    let response = named(ui.interact(rect, ui.id().with("ruler"), Sense::drag()), "Ruler");
    if let Some(pointer) = response.interact_pointer_pos() {
        preview.scrub(axis.to_seconds(axis.x.clamp(pointer.x) - axis.x.min));
    }
    response
        .on_hover_cursor(CursorIcon::ResizeHorizontal)
        .on_hover_text("Drag to scrub through the effect");

    let (painter, font, color) =
        (ui.painter(), FontId::proportional(10.0), ui.visuals().text_color());
    painter.rect_filled(rect, 2.0, ui.visuals().extreme_bg_color);
    painter.text(
        row.left_center(),
        Align2::LEFT_CENTER,
        format!("{:.2} s", preview.time),
        FontId::proportional(12.0),
        color,
    );
    let steps = [0.1, 0.25, 0.5, 1.0, 2.0, 5.0, 10.0, 30.0, 120.0, 600.0];
    let step: f32 =
        steps.into_iter().find(|step| *step >= axis.to_seconds(34.0)).unwrap_or(axis.seconds / 2.0);
    for time in (0..40u8)
        .map(|index| f32::from(index) * step)
        .take_while(|time| *time < 0.95 * axis.seconds)
    {
        painter.vline(
            axis.to_x(time),
            Rangef::new(rect.center().y, rect.bottom()),
            Stroke::new(1.0, Color32::GRAY),
        );
        let text = format!("{}", (time * 100.0).round() / 100.0);
        painter.text(
            pos2(axis.to_x(time) + 2.0, rect.top()),
            Align2::LEFT_TOP,
            text,
            font.clone(),
            color,
        );
    }
    rect
}

#[derive(Clone, Copy)]
struct Row {
    rect: Rect,
    id: Id,
    axis: Axis,
}

impl Row {
    fn part(self, from: f32, to: f32) -> Rect {
        Rect::from_x_y_ranges(from..=to, self.rect.y_range())
    }

    /// Shows the toggles and the name, and returns whether the layer was picked.
    fn header(self, ui: &mut Ui, layer: &mut Layer, preview: &mut Preview) -> bool {
        let (left, name) = (self.rect.left(), readable(ui, &layer.name));
        let whole =
            named(ui.interact(self.rect, self.id, Sense::click()), &format!("Select {name}"));
        let is_solo = preview.solo.contains(&layer.name);
        let toggles = [
            ("Mute", layer.disabled, "Leaves this layer out. That is saved in the file"),
            ("Solo", is_solo, "Shows only this layer in the preview"),
        ];
        let [mutes, solos] = [0, 1].map(|index| {
            let ((verb, is_on, tip), from) = (toggles[index], left + index as f32 * TOGGLE_WIDTH);
            let rect = self.part(from, from + TOGGLE_WIDTH).shrink(1.5);
            let button = named(
                ui.interact(rect, self.id.with(verb), Sense::click()),
                &format!("{verb} {name}"),
            );
            let (fill, color) = if is_on {
                (CHANGED, Color32::BLACK)
            } else {
                (Color32::from_gray(52), Color32::GRAY)
            };
            ui.painter().rect_filled(rect, 2.0, fill);
            ui.painter().text(
                rect.center(),
                Align2::CENTER_CENTER,
                &verb[..1],
                FontId::proportional(10.0),
                color,
            );
            button.on_hover_text(format!("{verb}: {tip}")).clicked()
        });
        layer.disabled ^= mutes;
        if solos {
            preview.solo.retain(|other| *other != layer.name);
            preview.solo.extend((!is_solo).then(|| layer.name.clone()));
        }
        let text = self.part(left + 2.0 * TOGGLE_WIDTH + 3.0, self.axis.x.min - 2.0);
        let color = if layer.disabled {
            ui.visuals().weak_text_color()
        } else {
            ui.visuals().strong_text_color()
        };
        let drawn = ui.painter_at(text).text(
            text.left_center(),
            Align2::LEFT_CENTER,
            name,
            FontId::proportional(12.5),
            color,
        );
        if let Some(leader) = &layer.follows {
            let (note, font) = (readable(ui, &format!(" of {leader}")), FontId::proportional(11.0));
            ui.painter_at(text).text(
                drawn.right_center(),
                Align2::LEFT_CENTER,
                note,
                font,
                Color32::GRAY,
            );
        }
        whole.clicked()
    }

    /// Shows the bar, and returns whether the layer was picked.
    fn bar(self, ui: &mut Ui, layer: &mut Layer, span: Span, hold: &mut f32) -> bool {
        let [start, end, gone] = [span.start, span.end, span.gone].map(|time| self.axis.to_x(time));
        let (end, name) = (end.max(start + EDGE_WIDTH + 4.0), readable(ui, &layer.name));
        let [red, green, blue, _] = main_color(&layer.style).to_u8_array();
        let color = match layer.play {
            _ if layer.disabled => Color32::from_gray(70),
            Play::Light(_) | Play::Sound(_) => Color32::from_gray(130),
            _ => Color32::from_rgb(red, green, blue).lerp_to_gamma(Color32::WHITE, 0.2),
        };
        let inset = egui::vec2(0.0, if layer.follows.is_some() { 6.0 } else { 3.0 });
        ui.painter().rect_filled(
            self.part(start, gone.max(end)).shrink2(inset),
            3.0,
            color.gamma_multiply(0.25),
        );
        ui.painter().rect_filled(self.part(start, end).shrink2(inset), 3.0, color);
        if matches!(layer.start, Start::OnHit(_)) && layer.follows.is_none() {
            ui.painter().circle_filled(
                pos2(self.axis.to_x(span.start - layer.delay), self.rect.center().y),
                2.5,
                Color32::WHITE,
            );
        }

        let body = named(
            ui.interact(self.part(start, end), self.id.with("move"), Sense::drag()),
            &format!("Move {name}"),
        );
        let mut is_picked = body.is_pointer_button_down_on();
        if layer.follows.is_none() {
            self.drag(ui, &body, &mut layer.delay);
        }
        body.on_hover_cursor(if layer.follows.is_none() {
            CursorIcon::Grab
        } else {
            CursorIcon::Default
        });
        if let Some(time) = if layer.held { Some(hold) } else { stretched_time(layer) } {
            let grip = self.part(end - EDGE_WIDTH / 2.0, end + EDGE_WIDTH / 2.0);
            let edge = named(
                ui.interact(grip, self.id.with("stretch"), Sense::drag()),
                &format!("Stretch {name}"),
            );
            let outline = Stroke::new(1.0, Color32::BLACK);
            ui.painter().rect(
                grip.shrink2(egui::vec2(1.5, 2.0)),
                1.0,
                Color32::WHITE,
                outline,
                egui::StrokeKind::Outside,
            );
            is_picked |= edge.is_pointer_button_down_on();
            self.drag(ui, &edge, time);
            edge.on_hover_cursor(CursorIcon::ResizeHorizontal);
        }
        is_picked
    }

    /// Changes `time` by as much as the pointer has moved since it was pressed, in hundredths of a second.
    fn drag(self, ui: &Ui, response: &Response, time: &mut f32) {
        if response.drag_started() {
            ui.data_mut(|data| data.insert_temp(response.id, *time));
        }
        let moved = response
            .interact_pointer_pos()
            .zip(ui.input(|input| input.pointer.press_origin()))
            .map(|(now, then)| now.x - then.x);
        let before: Option<f32> = ui.data(|data| data.get_temp(response.id));
        if let Some((moved, before)) = moved.zip(before).filter(|_| response.dragged()) {
            *time = if moved.abs() < 2.0 {
                before
            } else {
                ((before + self.axis.to_seconds(moved)).clamp(0.0, 3600.0) * 100.0).round() / 100.0
            };
        }
    }
}
