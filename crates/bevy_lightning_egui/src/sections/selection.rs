//! Choosing what to edit, and the commands that act on its whole style.

use bevy::prelude::*;
use bevy_egui::egui::{self, Button, ComboBox, Ui};
use bevy_lightning::{
    internal::{seed_or_entity, why_hidden},
    prelude::*,
};
use lightning_core::derive_seed;

use super::file;
use crate::{
    editor::{EditSession, Editor},
    target::EditTarget,
    widgets::edit_component,
};

/// How many of a preset's entities are checked for a reason to be invisible.
const MAX_EXAMINED: usize = 32;

pub fn show(ui: &mut Ui, world: &mut World, editor: &mut Editor) {
    editor.refresh(world);
    let Some(selected) = editor.selected else {
        ui.label("There is no lightning yet. Spawn one to edit it here.");
        return;
    };
    ComboBox::from_label("Edit")
        .width(260.0)
        .truncate()
        .selected_text(selected.label(world))
        .show_ui(ui, |ui| {
            for target in EditTarget::all(world) {
                if ui.selectable_label(target == selected, target.label(world)).clicked() {
                    (editor.selected, editor.is_selection_final) = (Some(target), true);
                }
            }
        });
    if editor.selected != Some(selected) {
        editor.refresh(world);
    }
    let Some(session) = editor.session() else { return };
    if session.target.style(world).is_none() {
        ui.colored_label(
            ui.visuals().warn_fg_color,
            "The selection no longer exists. You can still save its style.",
        );
    }
    style_buttons(ui, world, session);
    file::show(ui, world, session);
    show_invisibility_reason(ui, world, session);
}

/// Says why the target is not visible. A preset counts as invisible if all its entities are.
fn show_invisibility_reason(ui: &mut Ui, world: &mut World, session: &mut EditSession) {
    let mut reasons = session
        .target
        .entities(world)
        .into_iter()
        .take(MAX_EXAMINED)
        .map(|entity| world.run_system_cached_with(why_hidden, entity).ok().flatten());
    let reason = reasons.next().flatten().filter(|_| reasons.all(|it| it.is_some()));
    // The panel runs before the plugin, so an entity always seems invisible in the frame that spawns it.
    let was_invisible = core::mem::replace(&mut session.was_invisible, reason.is_some());
    let reason = reason.filter(|_| was_invisible);
    // The line is always there, so that the sliders do not jump as a bolt is blocked and freed.
    let text = reason.map(|reason| reason.to_string()).unwrap_or_default();
    let warning = egui::RichText::new(text).color(ui.visuals().warn_fg_color);
    ui.add(egui::Label::new(warning).truncate());
}

fn style_buttons(ui: &mut Ui, world: &mut World, session: &mut EditSession) {
    ui.horizontal(|ui| {
        let menu = ui.menu_button("Presets", |ui| {
            for (name, style) in LightningStyle::builtins() {
                if ui.button(name).clicked() {
                    session.replace(world, style);
                }
            }
        });
        menu.response.on_hover_text("Start from a built-in style");
        if ui.button("Reseed").on_hover_text("Use a new random seed").clicked() {
            reseed(world, session.target);
        }
        if ui.add_enabled(!session.undo.is_empty(), Button::new("Undo")).clicked() {
            session.undo(world);
        }
        if ui.add_enabled(!session.redo.is_empty(), Button::new("Redo")).clicked() {
            session.redo(world);
        }
        let reset = ui.add_enabled(session.style != session.original, Button::new("Reset"));
        if reset.on_hover_text("Restore the style from before your edits").clicked() {
            session.replace(world, session.original.clone());
        }
    });
}

fn reseed(world: &mut World, target: EditTarget) {
    for entity in target.entities(world) {
        let next =
            |seed: &mut Option<u64>| *seed = Some(derive_seed(seed_or_entity(*seed, entity), 0));
        edit_component(world, entity, |lightning: &mut Lightning| next(&mut lightning.seed));
        edit_component(world, entity, |storm: &mut Storm| next(&mut storm.seed));
        edit_component(world, entity, |chain: &mut ChainLightning| next(&mut chain.seed));
        edit_component(world, entity, |aura: &mut LightningAura| next(&mut aura.seed));
        edit_component(world, entity, |beam: &mut ChainBeam| next(&mut beam.seed));
        edit_component(world, entity, |figure: &mut bevy_lightning::Figure| next(&mut figure.seed));
        edit_component(world, entity, |discharge: &mut Discharge| next(&mut discharge.seed));
    }
}
