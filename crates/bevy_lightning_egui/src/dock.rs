//! Puts the panel in the game's window: docked at an edge, or wherever the user has dragged it.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, CursorIcon, FontId, Sense, Ui};

use crate::{
    context::panel_context,
    input::{
        capture::InputCapture,
        focus::{self, KeyboardFocus},
    },
    panel::LightningPanel,
    preview::ends::DockedArea,
};

const MIN_SIZE: egui::Vec2 = egui::vec2(200.0, 240.0);
const TITLE_HEIGHT: f32 = 20.0;
const EDGE_WIDTH: f32 = 6.0;

#[derive(Resource)]
pub struct Placement {
    /// The top left corner and the height of a panel that has been dragged away from the edge.
    floating: Option<(egui::Pos2, f32)>,
    /// On a phone, the fraction of the window's height that it covers.
    sheet: f32,
}

impl Default for Placement {
    fn default() -> Self {
        Self { floating: None, sheet: 0.55 }
    }
}

/// An upright phone has no room beside the panel, so it lies along the bottom.
fn is_sheet(screen: egui::Rect, width: f32) -> bool {
    screen.height() > screen.width() && screen.width() < 2.0 * width
}

impl Placement {
    fn area(&self, screen: egui::Rect, width: f32) -> egui::Rect {
        if is_sheet(screen, width) {
            return screen.with_min_y(screen.max.y - self.sheet * screen.height());
        }
        let width = width.min(screen.width()).max(MIN_SIZE.x);
        self.floating.map_or(screen.with_min_x(screen.max.x - width), |(corner, height)| {
            let size = egui::vec2(width, height.max(MIN_SIZE.y)).min(screen.size());
            egui::Rect::from_min_size(corner.min(screen.max - size).max(screen.min), size)
        })
    }
}

/// Draws the panel, and updates [`InputCapture`].
pub fn show_docked(world: &mut World) {
    let Some((camera, context)) =
        panel_context(world).filter(|_| world.resource::<LightningPanel>().open)
    else {
        world.insert_resource(InputCapture::default());
        world.insert_resource(KeyboardFocus::default());
        world.insert_resource(DockedArea(None));
        return;
    };

    let screen = context.content_rect();
    let area = world.resource::<Placement>().area(screen, world.resource::<LightningPanel>().width);
    let panel = egui::Area::new("lightning_panel".into())
        .fixed_pos(area.min)
        .constrain(false)
        .fade_in(false);
    let (layer, mut focus) = (panel.layer(), *world.resource::<KeyboardFocus>());
    let keyboard = focus.show_panel(&context, area, layer, || {
        panel.show(&context, |ui| {
            make_legible(ui.style_mut());
            ui.set_min_size(area.size());
            ui.set_clip_rect(area);
            ui.painter().rect_filled(area, 0.0, ui.visuals().panel_fill);
            let contents = area.with_min_y(area.top() + TITLE_HEIGHT).shrink2(egui::vec2(8.0, 4.0));
            LightningPanel::show(
                &mut ui.new_child(egui::UiBuilder::new().max_rect(contents)),
                world,
            );
            handles(ui, world, area, screen);
        });
    });
    *world.resource_mut() = focus;

    let to_window = |point: egui::Pos2| Vec2::new(point.x, point.y) * context.zoom_factor();
    let is_dragged =
        context.dragged_id().is_some_and(|id| focus::is_widget_in_layer(&context, id, layer));
    let area = Rect::from_corners(to_window(area.min), to_window(area.max));
    world.insert_resource(DockedArea(
        world.resource::<Placement>().floating.is_none().then_some(area),
    ));
    *world.resource_mut() = InputCapture {
        camera: Some(camera),
        area: Some(area),
        pointer_anywhere: is_dragged || keyboard && context.any_popup_open(),
        keyboard,
    };
}

/// egui's default labels are dim, and its scroll bars hide until the pointer finds them.
fn make_legible(style: &mut egui::Style) {
    style.spacing.scroll =
        egui::style::ScrollStyle { foreground_color: true, ..egui::style::ScrollStyle::solid() };
    if style.visuals.dark_mode {
        style.visuals.widgets.noninteractive.fg_stroke.color = egui::Color32::from_gray(190);
        style.visuals.widgets.inactive.fg_stroke.color = egui::Color32::from_gray(210);
    }
}

/// The title bar, which moves the panel, and the edges that resize it.
fn handles(ui: &mut Ui, world: &mut World, area: egui::Rect, screen: egui::Rect) {
    let handle = |name: &str, rect: egui::Rect, cursor: CursorIcon| {
        // The keyboard cannot drag, so Tab passes it by.
        ui.interact(rect, ui.id().with(name), Sense::DRAG).on_hover_cursor(cursor).drag_delta()
    };
    let (title, width) =
        (area.with_max_y(area.top() + TITLE_HEIGHT), world.resource::<LightningPanel>().width);
    let moved = handle("title", title, CursorIcon::Grab);
    let is_sheet = is_sheet(screen, width);
    let [wider, taller] = match is_sheet {
        true => [0.0; 2],
        false => [
            -handle(
                "left",
                area.with_max_x(area.left() + EDGE_WIDTH),
                CursorIcon::ResizeHorizontal,
            )
            .x,
            handle(
                "bottom",
                area.with_min_y(area.bottom() - EDGE_WIDTH / 2.0),
                CursorIcon::ResizeVertical,
            )
            .y,
        ],
    };
    ui.painter().rect_filled(title, 0.0, ui.visuals().widgets.inactive.weak_bg_fill);
    let text = if is_sheet { "Lightning: drag up or down" } else { "Lightning: drag to move" };
    ui.painter().text(
        title.left_center() + egui::vec2(8.0, 0.0),
        Align2::LEFT_CENTER,
        text,
        FontId::proportional(12.0),
        ui.visuals().text_color(),
    );

    let new_width = (area.width() + wider).min(screen.width()).max(MIN_SIZE.x);
    if wider != 0.0 {
        world.resource_mut::<LightningPanel>().width = new_width;
    }
    let mut placement = world.resource_mut::<Placement>();
    if is_sheet {
        (placement.sheet, placement.floating) =
            ((placement.sheet - moved.y / screen.height()).clamp(0.2, 0.9), None);
    } else if moved != egui::Vec2::ZERO || taller != 0.0 || placement.floating.is_some() {
        let corner = area.min + moved - egui::vec2(new_width - area.width(), 0.0);
        placement.floating = Some((corner, area.height() + taller));
        let button = egui::Rect::from_min_max(
            title.right_top() - egui::vec2(48.0, 0.0),
            title.right_bottom(),
        )
        .shrink(1.0);
        if ui
            .place(button, egui::Button::new("Dock").small())
            .on_hover_text("Puts the panel back at the right edge")
            .clicked()
        {
            placement.floating = None;
        }
    }
}
