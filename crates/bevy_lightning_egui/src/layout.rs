//! Puts the parts of the panel in their places.

use bevy::prelude::*;
use bevy_egui::egui::{self, Label, RichText, Ui};

use crate::{
    document::Document,
    editor::Editor,
    files::{self, AssetsFolder, error_message, saving::to_origin},
    library::{self, open::open_file},
    preview::state::Preview,
    sections,
    session::Origin,
    widgets::{ERROR_FILL, notice, readable},
};

pub fn show(ui: &mut Ui, world: &mut World, editor: &mut Editor) {
    sections::toolbar::show(ui, world, editor);
    sections::selection::show(ui, world, editor);
    sections::file::show(ui, world, editor);
    ui.separator();
    // Messages are at the bottom, so that no slider moves from under the pointer when one appears.
    let size =
        egui::vec2(ui.available_width(), (ui.available_height() - editor.footer_height).max(0.0));
    let (body, _) = ui.allocate_exact_size(size, egui::Sense::hover());
    let mut inside = ui.new_child(egui::UiBuilder::new().id(ui.id().with("body")).max_rect(body));
    inside.set_clip_rect(body.expand2(egui::vec2(4.0, 0.0)).intersect(ui.clip_rect()));
    if editor.shows_library || editor.session().is_none() {
        library::cards::show(&mut inside, world, editor);
    } else {
        settings(&mut inside, world, editor);
    }
    let gap = ui.spacing().item_spacing.y;
    editor.footer_height = gap + ui.scope(|ui| footer(ui, world, editor)).response.rect.height();
}

fn settings(ui: &mut Ui, world: &mut World, editor: &mut Editor) {
    let Some(session) = editor.session() else { return };
    let entity = session.target.entities(world).first().copied();
    let more = |ui: &mut Ui, world: &mut World| other_crates(ui, world, entity);
    if let Document::Style(_) = session.content.document {
        if let Some(effect) = sections::preset::show(ui, world, session, more) {
            editor.open(Origin::without_file(effect.into(), true), None, world);
        }
    } else if let Some(name) = sections::effect::show(ui, world, session, more) {
        let path = world.resource::<AssetsFolder>().join(&name);
        let bytes = files::read(&path).map_err(|why| error_message("load", &name, why));
        match bytes.and_then(|bytes| to_origin(path, bytes, world)) {
            Ok(origin) => open_file(origin, editor, world),
            Err(why) => session.status = Some(Err(why)),
        }
    }
}

#[cfg_attr(not(feature = "audio"), allow(unused_variables))]
fn other_crates(ui: &mut Ui, world: &mut World, entity: Option<Entity>) {
    #[cfg(feature = "audio")]
    crate::widgets::section(ui, "The game's sound", false, |ui| {
        sections::sound::show(ui, world, entity)
    });
    #[cfg(feature = "led")]
    crate::widgets::section(ui, "LEDs", false, |ui| sections::leds::show(ui, world));
}

fn footer(ui: &mut Ui, world: &mut World, editor: &mut Editor) {
    ui.separator();
    let (mut warning, mut status): (Option<String>, Option<String>) = default();
    if let Some(session) = editor.session() {
        session
            .content
            .document
            .error()
            .iter()
            .for_each(|error| notice(ui, ERROR_FILL, error, |_| {}));
        status = session.status.clone().and_then(Result::ok);
        warning = sections::preset::why_invisible(world, session)
            .or(world.resource::<Preview>().note.map(Into::into));
    }
    let text = match (status, warning) {
        (Some(status), _) => RichText::new(readable(ui, &status)).color(egui::Color32::LIGHT_GREEN),
        (None, Some(warning)) => RichText::new(warning).color(ui.visuals().warn_fg_color),
        (None, None) => RichText::new(sections::playback::statistics(world)).weak(),
    };
    ui.add(Label::new(text).truncate());
    sections::playback::show(ui, world);
}
