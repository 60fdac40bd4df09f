//! Edits the components of the game's entities, so that each edit can be undone.

use core::fmt::Debug;

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use crate::{document::differs, history::set_component};

/// The most entities or endpoints that a section lists.
pub const MAX_ROWS: usize = 24;

/// The first [`MAX_ROWS`] entities that have a `C`.
pub fn entities_with<C: Component>(world: &mut World) -> Vec<Entity> {
    world.query_filtered::<Entity, With<C>>().iter(world).take(MAX_ROWS).collect()
}

/// Shows `widgets` for a copy of an entity's component, which is written back only if it changed.
pub fn edit_component<C: Component + Clone + Debug + PartialEq>(
    world: &mut World,
    entity: Entity,
    widgets: impl FnOnce(&mut C),
) {
    edit_component_by(world, entity, differs, widgets);
}

/// Like [`edit_component`], for a component that cannot be compared with `==`.
pub fn edit_component_by<C: Component + Clone>(
    world: &mut World,
    entity: Entity,
    differs: fn(&C, &C) -> bool,
    widgets: impl FnOnce(&mut C),
) {
    let Some(before) = world.get::<C>(entity) else { return };
    let mut edited = before.clone();
    widgets(&mut edited);
    if differs(before, &edited) {
        set_component(world, entity, Some(edited));
    }
}

/// Shows `widgets` for a component whose absence means its default. It is added once it is changed.
pub fn edit_optional_component<C: Component + Clone + Debug + Default + PartialEq>(
    world: &mut World,
    entity: Entity,
    widgets: impl FnOnce(&mut C),
) {
    let before: C = world.get(entity).cloned().unwrap_or_default();
    let mut edited = before.clone();
    widgets(&mut edited);
    if differs(&before, &edited) {
        set_component(world, entity, Some(edited));
    }
}

/// A checkbox that adds a default `C` to the entity, or removes it.
pub fn marker<C: Component + Clone + Default>(
    ui: &mut Ui,
    world: &mut World,
    entity: Entity,
    label: &str,
    tip: &str,
) {
    let mut is_present = world.get::<C>(entity).is_some();
    if ui.checkbox(&mut is_present, label).on_hover_text(tip).changed() {
        set_component(world, entity, is_present.then(C::default));
    }
}
