//! Edits an entity's sound and the audio settings, and plays previews.

use bevy::prelude::*;
use bevy_egui::egui::Ui;
use bevy_lightning_audio::{
    internal::{Output, Preview, play_preview},
    prelude::*,
};

use crate::{
    document::differs,
    history::set_resource,
    widgets::{choice, edit_component, marker, slider},
};

/// The section's own state.
#[derive(Resource)]
struct PreviewState {
    metres: f32,
    has_no_device: bool,
}

pub fn show(ui: &mut Ui, world: &mut World, entity: Option<Entity>) {
    if !world.contains_resource::<Output>() {
        ui.label("Add `LightningAudioPlugin` to the game to hear its lightning.");
        return;
    }
    if let Some(entity) = entity {
        entity_sound(ui, world, entity);
    }
    previews(ui, world, entity.unwrap_or(Entity::PLACEHOLDER));

    let before = *world.resource::<LightningAudioSettings>();
    let mut settings = before;
    ui.checkbox(&mut settings.muted, "mute all lightning");
    slider(
        ui,
        "max voices",
        &mut settings.max_voices,
        0..=64,
        "",
        "The maximum number of lightning sounds that play at the same time",
    );
    slider(
        ui,
        "half volume distance",
        &mut settings.half_volume_distance,
        50.0..=2000.0,
        " px",
        "The distance at which a zap or an arc drops to half its amplitude, in style units",
    );
    slider(
        ui,
        "metres per unit",
        &mut settings.metres_per_unit,
        0.1..=10.0,
        " m",
        "Metres per style unit. Higher values make thunder sound further away",
    );
    let mut is_late = settings.speed_of_sound.is_some();
    if ui
        .checkbox(&mut is_late, "delay thunder by speed of sound")
        .on_hover_text("Delays thunder by the time that sound takes to reach the listener")
        .changed()
    {
        settings.speed_of_sound = is_late.then_some(343.0);
    }
    if differs(&settings, &before) {
        set_resource(world, settings);
    }
}

fn entity_sound(ui: &mut Ui, world: &mut World, entity: Entity) {
    marker::<LightningSound>(
        ui,
        world,
        entity,
        "has sound",
        "Adds or removes `LightningSound`. This is not saved in the preset",
    );
    edit_component(world, entity, |sound: &mut LightningSound| {
        slider(
            ui,
            "volume",
            &mut sound.volume,
            0.0..=2.0,
            "×",
            "Multiplies the volume of this entity's sounds",
        );
        let options =
            [("auto", HitSound::Auto), ("thunder", HitSound::Thunder), ("zap", HitSound::Zap)];
        choice(
            ui,
            "hit sound",
            &mut sound.hit,
            &options,
            "The sound of a hit. Auto plays thunder for a storm, and otherwise a zap",
        );
    });
}

fn previews(ui: &mut Ui, world: &mut World, entity: Entity) {
    let mut state =
        world.remove_resource().unwrap_or(PreviewState { metres: 500.0, has_no_device: false });
    ui.horizontal(|ui| {
        let buttons = [
            ("Play thunder", Preview::Thunder(state.metres)),
            ("Play zap", Preview::Zap),
            ("Play arc", Preview::Arc),
        ];
        for (label, preview) in buttons {
            if ui.button(label).clicked() {
                state.has_no_device =
                    !world.run_system_cached_with(play_preview, (entity, preview)).unwrap_or(false);
            }
        }
    });
    slider(
        ui,
        "preview distance",
        &mut state.metres,
        50.0..=5000.0,
        " m",
        "How far away the thunder of the Play thunder button is",
    );
    if state.has_no_device {
        ui.colored_label(ui.visuals().warn_fg_color, "There is no audio device.");
    }
    world.insert_resource(state);
}
