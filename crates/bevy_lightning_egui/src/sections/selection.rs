//! Choosing what to edit.

use bevy::prelude::*;
use bevy_egui::egui::{ComboBox, RichText, Ui};

use crate::{
    editor::Editor,
    session::EditSession,
    target::{EditTarget, number_repeats},
    widgets::{CHANGED, readable},
};

fn label(session: &EditSession, world: &World) -> String {
    match session.target {
        EditTarget::New(_) => session.origin.name.clone(),
        target => target.label(world),
    }
}

fn marked(ui: &Ui, label: &str, is_unsaved: bool) -> RichText {
    let label = readable(ui, label);
    if is_unsaved {
        RichText::new(format!("{label} (unsaved)")).color(CHANGED)
    } else {
        label.into()
    }
}

pub fn show(ui: &mut Ui, world: &mut World, editor: &mut Editor) {
    let Some(session) = editor.session() else { return };
    let (selected, text) =
        (session.target, marked(ui, &label(session, world), session.has_unsaved_work()));
    ui.horizontal(|ui| {
        let name = ui
            .label("Edit")
            .on_hover_text("All that is open, and the game's effects, presets and lightnings");
        let menu = ComboBox::from_id_salt("edit")
            .width(ui.available_width())
            .height(400.0)
            .truncate()
            .selected_text(text);
        menu.show_ui(ui, |ui| list(ui, world, editor, selected)).response.labelled_by(name.id);
    });
}

fn list(ui: &mut Ui, world: &mut World, editor: &mut Editor, selected: EditTarget) {
    let mut targets = EditTarget::all(world);
    let own: Vec<EditTarget> = editor
        .sessions
        .iter()
        .map(|session| session.target)
        .filter(|it| !targets.contains(it))
        .collect();
    targets.splice(..0, own);
    let session_of =
        |target: EditTarget| editor.sessions.iter().find(|session| session.target == target);
    let mut rows: Vec<(EditTarget, String, bool)> = targets
        .into_iter()
        .map(|target| match session_of(target) {
            Some(session) => (target, label(session, world), session.has_unsaved_work()),
            None => (target, target.label(world), false),
        })
        .collect();
    number_repeats(rows.iter_mut().map(|(_, label, _)| label));
    for (target, label, is_unsaved) in rows {
        if ui.selectable_label(target == selected, marked(ui, &label, is_unsaved)).clicked() {
            editor.select(target, world);
            editor.shows_library = false;
        }
    }
}
