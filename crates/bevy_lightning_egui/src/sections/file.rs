//! Saving, loading and copying the selected document.

use bevy::prelude::*;
use bevy_egui::egui::{Button, RichText, TextEdit, Ui};
use bevy_lightning::{Figure, internal::seed_or_entity, prelude::*};
use lightning_core::derive_seed;

use crate::{
    document::{Document, EFFECT_SUFFIX, STYLE_SUFFIX, differs},
    editor::Editor,
    files::{AssetsFolder, HAS_DISK, PendingLoad, error_message, saving},
    library::open::open_file,
    preview::state::Preview,
    rust_code::to_rust,
    session::{EditSession, Question},
    target::EditTarget,
    widgets::{CHANGED, ERROR_FILL, QUESTION_FILL, edit_component, notice},
};

const FILE_TIP: &str = if HAS_DISK {
    "Within the game's assets folder, or an absolute path"
} else {
    "The name of the download"
};

pub fn show(ui: &mut Ui, world: &mut World, editor: &mut Editor) {
    let Some(session) = editor.session() else { return };
    saving::compare_with_disk(session, ui.input(|input| input.time), world);
    ui.horizontal(|ui| {
        let label = ui.label("File");
        let name = ui.add(
            TextEdit::singleline(&mut session.origin.name)
                .desired_width(ui.available_width() - 104.0),
        );
        if name.labelled_by(label.id).on_hover_text(FILE_TIP).changed() {
            session.question.take_if(|question| matches!(question, Question::Overwrite(_)));
        }
        let text = if session.has_unsaved_work() {
            RichText::new("Save").color(CHANGED)
        } else {
            "Save".into()
        };
        if ui.button(text).on_hover_text("Ctrl+S").clicked() {
            saving::save_or_ask(session, world);
        }
        ui.menu_button("More", |ui| menu(ui, world, session));
    });
    question(ui, world, session);
    if let Some(Err(why)) = session.status.clone() {
        notice(ui, ERROR_FILL, &why, |ui| {
            _ = session.status.take_if(|_| ui.button("OK").clicked())
        });
    }
    finish_load(world, editor);
}

fn menu(ui: &mut Ui, world: &mut World, session: &mut EditSession) {
    if ui.button("Load").on_hover_text("Loads a file. Undo brings back what you have now").clicked()
    {
        let (name, own) = (session.origin.name.trim(), session.content.document.suffix());
        let suffix = [EFFECT_SUFFIX, STYLE_SUFFIX]
            .into_iter()
            .find(|suffix| name.ends_with(suffix))
            .unwrap_or(own);
        session.pending_load =
            Some(PendingLoad::start(world.resource::<AssetsFolder>().resolve(name, suffix)));
    }
    let reset = ui.add_enabled(
        differs(&session.content.document, &session.origin.document),
        Button::new("Reset"),
    );
    if reset.on_hover_text("Goes back to what was last opened or saved").clicked() {
        session.content.document = session.origin.document.clone();
    }
    if ui.button("Reseed").on_hover_text("Shows other random shapes").clicked() {
        reseed(world, session.target);
    }
    let mut copies = vec![("Copy RON", session.content.document.to_ron())];
    if let Document::Style(style) = &session.content.document {
        copies.push(("Copy Rust", copies[0].1.clone().map(|_| to_rust(style))));
    }
    for (label, text) in copies {
        if ui.add_enabled(text.is_ok(), Button::new(label)).clicked() {
            ui.ctx().copy_text(text.unwrap_or_default());
            session.status = Some(Ok("Copied.".into()));
        }
    }
}

fn question(ui: &mut Ui, world: &World, session: &mut EditSession) {
    let (text, [yes, no]) = match &session.question {
        None => return,
        Some(Question::Overwrite(path)) => {
            let is_own = session.origin.file.as_ref().is_some_and(|(own, _)| own == path);
            let why =
                if is_own { "was changed on disk since you opened it" } else { "already exists" };
            (
                format!("{} {why}.", world.resource::<AssetsFolder>().name_of(path)),
                ["Overwrite", "Cancel"],
            )
        }
        Some(Question::ChangedOnDisk(_)) => (
            format!("{} was changed on disk, and you have unsaved edits.", session.origin.name),
            ["Load that file", "Keep my edits"],
        ),
    };
    let mut answer: Option<bool> = None;
    notice(ui, QUESTION_FILL, &text, |ui| {
        ui.horizontal(|ui| {
            answer = [(yes, true), (no, false)]
                .into_iter()
                .fold(None, |answer, (text, it)| ui.button(text).clicked().then_some(it).or(answer))
        });
    });
    match answer.and_then(|answer| Some((session.question.take()?, answer))) {
        Some((Question::Overwrite(path), true)) => saving::save(session, path, world),
        Some((Question::ChangedOnDisk(bytes), true)) => {
            saving::load_changed_file(session, bytes, world)
        }
        // The file is no longer this document's, so saving over it asks.
        Some((Question::ChangedOnDisk(_), false)) => {
            (session.origin.file, session.origin.is_unsaved) = (None, true)
        }
        Some((Question::Overwrite(_), false)) | None => {}
    }
}

/// A file of the same kind replaces the selected document, and one of the other kind is opened beside it.
fn finish_load(world: &mut World, editor: &mut Editor) {
    let Some(session) = editor.session() else { return };
    let Some(read) = session.pending_load.as_mut().and_then(PendingLoad::take) else { return };
    let read = read.map_err(|why| error_message("load", &session.origin.name, why));
    match read.and_then(|(path, bytes)| saving::to_origin(path, bytes, world)) {
        Ok(origin) if origin.document.suffix() == session.content.document.suffix() => {
            session.status = Some(Ok(format!("Loaded {}.", origin.name)));
            session.replace(origin);
        }
        Ok(origin) => open_file(origin, editor, world),
        Err(why) => session.status = Some(Err(why)),
    }
}

fn reseed(world: &mut World, target: EditTarget) {
    let mut preview = world.resource_mut::<Preview>();
    preview.seed += 1;
    if preview.is_shown() {
        preview.fire();
    }
    for entity in target.entities(world) {
        let next =
            |seed: &mut Option<u64>| *seed = Some(derive_seed(seed_or_entity(*seed, entity), 0));
        edit_component(world, entity, |lightning: &mut Lightning| next(&mut lightning.seed));
        edit_component(world, entity, |storm: &mut Storm| next(&mut storm.seed));
        edit_component(world, entity, |chain: &mut ChainLightning| next(&mut chain.seed));
        edit_component(world, entity, |aura: &mut LightningAura| next(&mut aura.seed));
        edit_component(world, entity, |beam: &mut ChainBeam| next(&mut beam.seed));
        edit_component(world, entity, |figure: &mut Figure| next(&mut figure.seed));
        edit_component(world, entity, |discharge: &mut Discharge| next(&mut discharge.seed));
    }
}
