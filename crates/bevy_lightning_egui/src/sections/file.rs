//! Saving, loading and copying a style.

use std::path::PathBuf;

use bevy::prelude::*;
use bevy_egui::egui::{self, TextEdit, Ui};
use bevy_lightning::LightningStyle;

use crate::{
    editor::EditSession,
    files::{self, PendingLoad, PresetFolder},
    rust_code::to_rust,
};

const FILE_TIP: &str = if cfg!(target_arch = "wasm32") {
    "The name of the download"
} else {
    "Within the game's assets folder, or an absolute path"
};

pub fn show(ui: &mut Ui, world: &mut World, session: &mut EditSession) {
    ui.horizontal(|ui| {
        let label = ui.label("File");
        let name =
            ui.add(TextEdit::singleline(&mut session.file_name).desired_width(f32::INFINITY));
        if name.labelled_by(label.id).on_hover_text(FILE_TIP).changed() {
            session.awaiting_overwrite = None;
        }
    });
    let path = world.resource::<PresetFolder>().resolve(&session.file_name);
    let text = session.style.to_ron().map_err(|error| error.to_string());

    ui.horizontal(|ui| {
        if ui.button("Save").clicked() {
            match path.clone() {
                Ok(path) if path.exists() && session.own_file.as_ref() != Some(&path) => {
                    (session.awaiting_overwrite, session.status) = (Some(path), None);
                }
                path => session.status = Some(path.and_then(|path| save(session, path))),
            }
        }
        if ui.button("Load").clicked() {
            session.pending_load = Some(PendingLoad::start(path.clone()));
        }
        if let Some(loaded) = session.pending_load.as_mut().and_then(PendingLoad::take) {
            session.status = Some(loaded.map(|(path, style)| {
                session.replace(world, style);
                remember_file(session, path, "Loaded")
            }));
        }
        let copies: [(&str, fn(&LightningStyle, &str) -> String); 2] =
            [("Copy RON", |_, ron| ron.to_owned()), ("Copy Rust", |style, _| to_rust(style))];
        for (label, write) in copies {
            if ui.add_enabled(text.is_ok(), egui::Button::new(label)).clicked() {
                ui.ctx().copy_text(write(&session.style, text.as_deref().unwrap_or_default()));
                session.status = Some(Ok("Copied.".into()));
            }
        }
    });

    if let Some(path) = session.awaiting_overwrite.clone() {
        ui.colored_label(ui.visuals().warn_fg_color, format!("{} already exists.", path.display()));
        ui.horizontal(|ui| {
            if ui.button("Overwrite").clicked() {
                session.status = Some(save(session, path));
            }
            if ui.button("Cancel").clicked() {
                session.awaiting_overwrite = None;
            }
        });
    }
    // One line is always kept for this, so that sliders do not move under the pointer.
    match (&session.status, text) {
        (Some(Ok(done)), _) => ui.label(done),
        (Some(Err(why)), _) => ui.colored_label(ui.visuals().error_fg_color, why),
        (None, Err(why)) => ui.add(
            egui::Label::new(egui::RichText::new(why).color(ui.visuals().warn_fg_color)).truncate(),
        ),
        (None, Ok(_)) => ui.label(""),
    };
}

fn save(session: &mut EditSession, path: PathBuf) -> Result<String, String> {
    session.awaiting_overwrite = None;
    files::save(&path, &session.style)?;
    Ok(remember_file(session, path, "Saved"))
}

fn remember_file(session: &mut EditSession, path: PathBuf, verb: &str) -> String {
    let message = format!("{verb} {}.", path.file_name().unwrap_or_default().display());
    session.own_file = Some(path);
    message
}
