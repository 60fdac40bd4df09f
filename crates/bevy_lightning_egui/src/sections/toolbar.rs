//! The top row: the preview, undo and redo, and the two tabs. It also reads the keys for those and for Save.

use bevy::prelude::*;
use bevy_egui::egui::{Button, Key, KeyboardShortcut, Modifiers, RichText, Ui};

use crate::{
    document::Document,
    editor::Editor,
    files::saving::save_or_ask,
    history::History,
    library::cards::Library,
    preview::state::{Preview, Shot},
    widgets::CHANGED,
};

/// Games seldom use it, and a browser does not.
pub const FIRE_KEY: Key = Key::F2;

fn is_pressed(ui: &Ui, modifiers: Modifiers, key: Key) -> bool {
    ui.input_mut(|input| input.consume_shortcut(&KeyboardShortcut::new(modifiers, key)))
}

pub fn show(ui: &mut Ui, world: &mut World, editor: &mut Editor) {
    ui.horizontal(|ui| {
        let fire = Button::new(RichText::new("Fire").strong())
            .fill(ui.visuals().selection.bg_fill)
            .min_size((56.0, 0.0).into());
        let fire = ui
            .add_enabled(editor.session().is_some(), fire)
            .on_hover_text("Plays a preview, which deals no damage (F2)");
        if let Some(session) =
            editor.session().filter(|_| fire.clicked() | is_pressed(ui, Modifiers::NONE, FIRE_KEY))
        {
            let mut preview = world.resource_mut::<Preview>();
            preview.follow(session.id);
            match session.content.document {
                Document::Effect(_) => preview.fire(),
                Document::Style(_) => preview.fire_style(Shot::Strike),
            }
        }
        undo_and_redo(ui, &mut world.resource_mut::<History>());
        ui.separator();
        ui.selectable_value(&mut editor.shows_library, false, "Settings");
        world.resource_scope(|world, mut library: Mut<Library>| {
            let tab = match library.count_drafts(world.resource()) {
                0 => ui
                    .selectable_value(&mut editor.shows_library, true, "Library")
                    .on_hover_text("Open or start an effect or a style"),
                _ => ui
                    .selectable_value(
                        &mut editor.shows_library,
                        true,
                        RichText::new("Library").color(CHANGED),
                    )
                    .on_hover_text("It has unsaved work from last time"),
            };
            tab.clicked().then(|| library.expire());
        });
    });
    if let Some(session) = editor.session().filter(|_| is_pressed(ui, Modifiers::COMMAND, Key::S)) {
        save_or_ask(session, world);
    }
}

fn undo_and_redo(ui: &mut Ui, history: &mut History) {
    let undo = ui.add_enabled(history.can_undo(), Button::new("Undo")).on_hover_text("Ctrl+Z");
    let redo = ui
        .add_enabled(history.can_redo(), Button::new("Redo"))
        .on_hover_text("Ctrl+Shift+Z or Ctrl+Y");
    // A text field has its own undo.
    let has_keys = !ui.ctx().text_edit_focused();
    // The longer shortcut comes first, because the shorter one matches it too.
    let redo_keys = [(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z), (Modifiers::COMMAND, Key::Y)];
    if redo.clicked()
        || has_keys && redo_keys.into_iter().any(|(modifiers, key)| is_pressed(ui, modifiers, key))
    {
        history.request = Some(false);
    } else if undo.clicked() || has_keys && is_pressed(ui, Modifiers::COMMAND, Key::Z) {
        history.request = Some(true);
    }
}
