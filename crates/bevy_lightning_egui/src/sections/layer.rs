//! The settings of one layer.

use bevy::prelude::*;
use bevy_egui::egui::{ComboBox, Ui};
use bevy_lightning::{
    effect::{Layer, Place, Play, Start},
    internal::effect_error,
    prelude::*,
};

use super::{play, style};
use crate::{
    fields::{
        components::{TEXTURE, why_unused_in_texture},
        controls::Control,
        layer::{IMAGE, MAIN, PLACEMENT, why_unused},
        rows::{Rows, folded, row},
        unused::{Kind, Usage},
    },
    files::{self, AssetsFolder},
    timeline::{
        edits::{rename, repair},
        toolbar::as_added,
    },
    widgets::{hint, readable},
};

/// Returns the path of a preset that the user wants to edit.
pub fn show(
    ui: &mut Ui,
    world: &World,
    effect: &mut LightningEffect,
    index: usize,
    saved: &LightningEffect,
) -> Option<String> {
    let layer = &effect.layers[index];
    let original =
        saved_version(layer, effect, saved).cloned().unwrap_or_else(|| as_added(ui, layer));
    ui.push_id(index, |ui| name(ui, effect, index));
    cause(ui, effect, index, &original);
    let is_figure = |name: &String| {
        effect.layers.iter().any(|it| it.name == *name && matches!(it.play, Play::Figure(..)))
    };
    if let Layer { play: Play::Aura(_), from: Place::Hit, start: Start::OnHit(cause), .. } =
        &effect.layers[index]
        && is_figure(cause)
    {
        hint(ui, "Branches hit no body, so this aura shows nothing. Start it with a bolt.");
    }
    let leader = effect
        .layers
        .iter()
        .find(|other| Some(&other.name) == effect.layers[index].follows.as_ref());
    let leader_kind = leader.map(|leader| Kind::of_layer(&leader.play));
    let layer = &mut effect.layers[index];

    for field in MAIN.chunks(1) {
        if why_unused(field[0].path.trim_end_matches('.'), layer).is_none() {
            Rows::new(layer, &original).show(ui, field);
        }
    }
    if layer.from == Place::Hit && !matches!(layer.start, Start::OnHit(_)) {
        // The user means the hit of the main bolt.
        let cause = effect
            .layers
            .iter()
            .enumerate()
            .find(|(other, it)| it.hits && *other != index)
            .map(|(_, it)| it.name.clone());
        let layer = effect.layers[index].clone().on_hit(cause.unwrap_or_default());
        effect.layers[index] =
            with_layer(effect, index, &layer).unwrap_or_else(|| effect.layers[index].clone());
    }
    let layer = &mut effect.layers[index];
    play::main_settings(ui, &mut layer.play, &original.play);
    let usage = Usage {
        kind: leader_kind.unwrap_or(Kind::of_layer(&layer.play)),
        is_follower: layer.follows.is_some(),
        has_image: layer.image.is_some(),
    };
    let more = |ui: &mut Ui, layer: &mut Layer| {
        play::other_settings(ui, &mut layer.play, &original.play);
        Rows::new(layer, &original).with_reasons(&why_unused).section(
            ui,
            "Placement and walls",
            PLACEMENT,
        );
    };
    let mut preset = None;
    match layer.play {
        Play::Sound(_) | Play::Light(_) => {
            if layer.follows.is_none() && !matches!(layer.play, Play::Sound(_)) {
                style::color(ui, &mut layer.style, &original.style);
            }
            if matches!(layer.play, Play::Light(_)) {
                hint(ui, "A light shows only in a game that has a lighting crate.");
            }
            more(ui, layer);
        }
        _ if layer.preset.is_some() => {
            preset = named_preset(ui, world, layer);
            more(ui, layer);
        }
        _ => {
            ui.separator();
            style::main_settings(ui, &mut layer.style, &original.style, usage);
            more(ui, layer);
            style::other_settings(ui, &mut layer.style, &original.style, usage);
            folded(ui, "Image", layer.image != original.image, |ui| {
                Rows::new(layer, &original).show(ui, IMAGE);
                if layer.image.is_some() {
                    Rows::new(&mut layer.texture, &original.texture)
                        .with_reasons(&why_unused_in_texture)
                        .show(ui, TEXTURE);
                }
            });
        }
    }
    repair(layer);
    preset
}

fn saved_version<'a>(
    layer: &Layer,
    effect: &LightningEffect,
    saved: &'a LightningEffect,
) -> Option<&'a Layer> {
    let is_same_kind =
        |old: &&Layer| core::mem::discriminant(&old.play) == core::mem::discriminant(&layer.play);
    let was_renamed = |old: &&Layer| effect.layers.iter().all(|now| now.name != old.name);
    let candidates = || saved.layers.iter().filter(is_same_kind);
    candidates().find(|old| old.name == layer.name).or_else(|| candidates().find(was_renamed))
}

fn name(ui: &mut Ui, effect: &mut LightningEffect, index: usize) {
    let mut name = effect.layers[index].name.clone();
    let tip =
        format!("The name of this layer, which is {}", play::describe(&effect.layers[index].play));
    row(ui, "Name", &tip, false, |ui| {
        Control { ui, units: 1.0, label: "Name" }.text(&mut name, "")
    });
    if name != effect.layers[index].name {
        rename(effect, index, &name);
    }
}

/// Returns `layer` with any repairs, if the effect would be valid with it at `index`.
fn with_layer(effect: &LightningEffect, index: usize, layer: &Layer) -> Option<Layer> {
    let mut effect = effect.clone();
    effect.layers[index] = layer.clone();
    repair(&mut effect.layers[index]);
    effect_error(&effect).is_none().then(|| effect.layers.swap_remove(index))
}

fn describe_cause(layer: &Layer) -> String {
    match (&layer.follows, &layer.start) {
        (Some(leader), _) => format!("Along with \"{leader}\""),
        (_, Start::OnHit(cause)) => format!("When \"{cause}\" hits"),
        (_, Start::OnRelease) => "On release".into(),
        _ => "With the cast".into(),
    }
}

/// A menu of all that can start this layer, or that it can follow.
fn cause(ui: &mut Ui, effect: &mut LightningEffect, index: usize, original: &Layer) {
    let layer = effect.layers[index].clone();
    let with_cause = |start: Start, follows: Option<String>| {
        let mut changed = layer.clone();
        if matches!(start, Start::OnHit(_)) && !matches!(layer.start, Start::OnHit(_)) {
            (changed.from, changed.delay) = (Place::Hit, 0.0);
        }
        (changed.start, changed.follows) = (start, follows);
        with_layer(effect, index, &changed)
    };
    let mut chosen: Option<Layer> = None;
    let (text, is_changed) =
        (describe_cause(&layer), describe_cause(&layer) != describe_cause(original));
    let is_reset = row(ui, "Starts", "What starts this layer", is_changed, |ui| {
        let menu = ComboBox::from_id_salt("starts")
            .width(ui.available_width())
            .truncate()
            .selected_text(readable(ui, &text));
        let menu = menu.show_ui(ui, |ui| {
            let names = || effect.layers.iter().map(|other| other.name.clone());
            let starts = [Start::OnCast]
                .into_iter()
                .chain(names().map(Start::OnHit))
                .chain([Start::OnRelease]);
            let causes = starts
                .map(|start| (start, None))
                .chain(names().map(|name| (Start::OnCast, Some(name))));
            for option in causes.filter_map(|(start, follows)| with_cause(start, follows)) {
                if ui
                    .selectable_label(
                        describe_cause(&option) == text,
                        readable(ui, &describe_cause(&option)),
                    )
                    .clicked()
                {
                    chosen = Some(option);
                }
            }
        });
        menu.response
    });
    if let Some(chosen) = chosen.or_else(|| {
        is_reset.then(|| with_cause(original.start.clone(), original.follows.clone())).flatten()
    }) {
        effect.layers[index] = chosen;
    }
}

/// Its look is not shown here, because this file would not save it.
fn named_preset(ui: &mut Ui, world: &World, layer: &mut Layer) -> Option<String> {
    let path = layer.preset.clone()?;
    hint(ui, &readable(ui, &format!("Its look is in the file {path}.")));
    let buttons = ui.horizontal(|ui| {
        let edits = ui.button("Edit that file").clicked();
        if ui.button("Copy it into this layer").clicked() {
            let loaded = world
                .get_resource::<AssetServer>()
                .and_then(|server| server.get_handle::<LightningStyle>(path.clone()));
            let loaded = loaded.and_then(|handle| {
                world.get_resource::<Assets<LightningStyle>>()?.get(&handle).cloned()
            });
            let read = || {
                LightningStyle::from_ron(
                    files::read(&world.resource::<AssetsFolder>().join(&path)).ok()?,
                )
                .ok()
            };
            (layer.style, layer.preset) = (loaded.or_else(read).unwrap_or_default(), None);
        }
        edits
    });
    buttons.inner.then_some(path)
}
