//! Cards for the built-in styles and effects, and for the game's own files.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, FontId, Response, Sense, Ui, WidgetInfo, WidgetType};

use super::{
    entries::{self, Entry, Source},
    open::open,
    raster::SIZE,
    thumbnail::Thumbnails,
};
use crate::{
    document::Document,
    editor::Editor,
    files::{AssetsFolder, drafts},
    widgets::{ERROR_FILL, hint, notice, readable},
};

const MIN_CARD_WIDTH: f32 = 92.0;
const CAPTION_HEIGHT: f32 = 16.0;
const SECONDS_BETWEEN_LISTINGS: f64 = 2.0;

#[derive(Resource, Default)]
pub struct Library {
    entries: Vec<Entry>,
    listed_at: Option<f64>,
    thumbnails: Thumbnails,
    /// Why the card that was clicked last could not be opened.
    error: Option<String>,
    /// How many drafts an earlier run has left, once that is known.
    drafts: Option<usize>,
}

impl Library {
    pub fn count_drafts(&mut self, assets: &AssetsFolder) -> usize {
        *self.drafts.get_or_insert_with(|| drafts::list(assets).len())
    }

    /// Has the files listed again when the library is next shown.
    pub fn expire(&mut self) {
        (self.listed_at, self.error) = (None, None);
    }
}

pub fn show(ui: &mut Ui, world: &mut World, editor: &mut Editor) {
    world.resource_scope(|world, library: Mut<Library>| {
        let (library, now) = (library.into_inner(), ui.input(|input| input.time));
        let is_due = library.listed_at.is_none_or(|then| {
            now > then + SECONDS_BETWEEN_LISTINGS && !ui.input(|it| it.pointer.any_down())
        });
        if is_due {
            library.entries = entries::list(core::mem::take(&mut library.entries), editor, world);
            library.drafts = Some(
                library
                    .entries
                    .iter()
                    .filter(|entry| matches!(entry.source, Source::Draft(_)))
                    .count(),
            );
            library.listed_at = Some(now);
        }
        library.error.iter().for_each(|error| notice(ui, ERROR_FILL, error, |_| {}));
        let style_hint =
            match editor.session().map(|session| (&session.content.document, session.layer)) {
                Some((Document::Effect(effect), layer)) => effect
                    .layers
                    .get(layer)
                    .map(|layer| format!("Click one to give it to the layer \"{}\".", layer.name)),
                _ => None,
            };
        let wanted = shortcuts(ui, &library.entries);
        let mut clicked: Option<usize> = None;
        let mut may_draw = true;
        egui::ScrollArea::vertical().id_salt("library").auto_shrink([false; 2]).show(ui, |ui| {
            let mut first = 0;
            for group in library.entries.chunk_by_mut(|a, b| a.heading() == b.heading()) {
                let heading = ui.strong(group[0].heading());
                if wanted.as_ref() == Some(&group[0].source) {
                    heading.scroll_to_me(Some(egui::Align::TOP));
                }
                style_hint
                    .iter()
                    .filter(|_| matches!(group[0].source, Source::Style))
                    .for_each(|text| hint(ui, &readable(ui, text)));
                let width = ui.available_width();
                let width = width / (width / MIN_CARD_WIDTH).floor().max(1.0) - 4.0;
                ui.horizontal_wrapped(|ui| {
                    ui.spacing_mut().item_spacing = egui::Vec2::splat(4.0);
                    for (index, entry) in (first..).zip(group.iter_mut()) {
                        let response = card(ui, entry, width);
                        // One in each frame, so that opening the library does not stall the game.
                        if entry.thumbnail.is_none()
                            && ui.is_rect_visible(response.rect)
                            && may_draw
                            && let Ok(origin) = &entry.origin
                        {
                            let image = library.thumbnails.draw(&origin.document, world.resource());
                            (entry.thumbnail, may_draw) = (
                                Some(ui.ctx().load_texture(&entry.title, image, default())),
                                false,
                            );
                        }
                        clicked = clicked.or(response.clicked().then_some(index));
                    }
                });
                first += group.len();
                if let Source::Draft(_) = group[0].source
                    && ui.button("Discard these").clicked()
                {
                    group.iter().for_each(|entry| {
                        if let Source::Draft(path) = &entry.source {
                            drafts::store::remove(path)
                        }
                    });
                    library.listed_at = None;
                }
            }
        });
        if let Some(entry) = clicked.map(|index| &library.entries[index]) {
            library.error =
                entry.origin.clone().map(|origin| open(entry, origin, editor, world)).err();
            library.listed_at = None;
        }
    });
}

/// Returns the group that the user wants to see.
fn shortcuts(ui: &mut Ui, entries: &[Entry]) -> Option<Source> {
    let groups = [
        ("New", Source::New),
        ("Effects", Source::Effect),
        ("Files", Source::File),
        ("Styles", Source::Style),
    ];
    let buttons = ui.horizontal(|ui| {
        ui.label("Go to");
        groups.into_iter().fold(None, |wanted, (text, source)| {
            let is_listed = entries.iter().any(|entry| entry.source == source);
            (is_listed && ui.button(text).clicked()).then_some(source).or(wanted)
        })
    });
    buttons.inner
}

fn card(ui: &mut Ui, entry: &Entry, width: f32) -> Response {
    let height = width * SIZE[1] as f32 / SIZE[0] as f32;
    let (rect, response) =
        ui.allocate_exact_size(egui::vec2(width, height + CAPTION_HEIGHT), Sense::click());
    let name = readable(ui, &entry.name);
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, &name));
    let (painter, picture) = (ui.painter_at(rect), rect.with_max_y(rect.top() + height));
    painter.rect_filled(rect, 4.0, ui.style().interact(&response).bg_fill);
    painter.rect_filled(
        picture,
        0.0,
        if entry.origin.is_ok() { Color32::from_gray(14) } else { ERROR_FILL },
    );
    if let Some(thumbnail) = &entry.thumbnail {
        painter.image(
            thumbnail.id(),
            picture,
            egui::Rect::from_min_max(egui::Pos2::ZERO, egui::pos2(1.0, 1.0)),
            Color32::WHITE,
        );
    } else if entry.origin.is_err() {
        painter.text(
            picture.center(),
            Align2::CENTER_CENTER,
            "has an error",
            FontId::proportional(12.0),
            Color32::WHITE,
        );
    }
    let (title, color) = (readable(ui, &entry.title), ui.visuals().strong_text_color());
    painter.text(
        rect.left_bottom() + egui::vec2(4.0, -1.0),
        Align2::LEFT_BOTTOM,
        title,
        FontId::proportional(12.0),
        color,
    );
    response.on_hover_text(name)
}
