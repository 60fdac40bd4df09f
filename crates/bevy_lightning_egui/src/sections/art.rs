//! Edits an entity's scale and texture, and the game's auras and clouds. Presets do not hold them.

use bevy::prelude::*;
use bevy_egui::egui::Ui;
use bevy_lightning::{internal::LayerTag, prelude::*};

use super::gameplay::NOT_SAVED;
use crate::{
    fields::{
        components::{AURA, CLOUD, TEXTURE, why_unused_in_texture},
        rows::Rows,
    },
    history::set_component,
    target::entity_label,
    widgets::{edit_component, edit_optional_component, entities_with, hint, slider},
};

pub fn show(ui: &mut Ui, world: &mut World, entity: Option<Entity>) {
    hint(ui, NOT_SAVED);
    if let Some(entity) = entity {
        edit_optional_component(world, entity, |LightningScale(scale): &mut LightningScale| {
            let tip = "Scales this lightning's look, and leaves its ends and its preset alone";
            slider(ui, "lightning scale", scale, 0.0..=4.0, "×", tip);
        });
        edit_component(world, entity, |texture: &mut LightningTexture| {
            Rows::new(texture, &default()).with_reasons(&why_unused_in_texture).show(ui, TEXTURE);
        });
    }
    for entity in entities_with::<LightningAura>(world) {
        if world.get::<LayerTag>(entity).is_none() {
            ui.label(entity_label(world, entity, "aura"));
            edit_component(world, entity, |aura: &mut LightningAura| {
                _ = ui.push_id(entity, |ui| Rows::new(aura, &default()).show(ui, AURA))
            });
        }
    }
    for entity in entities_with::<LightningCloud>(world) {
        ui.label(entity_label(world, entity, "cloud"));
        edit_component(world, entity, |cloud: &mut LightningCloud| {
            _ = ui.push_id(entity, |ui| Rows::new(cloud, &default()).show(ui, CLOUD))
        });
    }
}

/// Warns that the lightning does not have the colours that its file would give.
pub fn note_what_is_not_saved(ui: &mut Ui, world: &mut World, entity: Entity) {
    if world
        .get::<LightningTint>(entity)
        .is_some_and(|tint| tint.0.to_linear() != LinearRgba::WHITE)
    {
        hint(ui, "The game tints this lightning. That tint is not saved in the style.");
        if ui.button("Show it without the tint").clicked() {
            set_component::<LightningTint>(world, entity, None);
        }
    }
}
