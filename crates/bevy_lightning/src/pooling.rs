//! Handles disabled entities, so that one that is enabled again behaves like a fresh one.

use bevy::{
    ecs::{
        component::ComponentId,
        entity_disabling::{DefaultQueryFilters, Disabled},
        world::DeferredWorld,
    },
    prelude::*,
};

use crate::{
    compat::{OnAdd, OnRemove},
    components::{clock::LightningClock, lightning::clear_simulation},
    effects::{
        beam::progress::release_on_disable,
        storm::progress::forget_planned_strikes,
        targeting::components::{Attraction, ChainTarget, Conductor},
    },
    obstacles::index::mark_dirty_if_obstacle,
    state::spawned::SpawnedByEffect,
};

pub fn plugin(app: &mut App) {
    let disabled = app.world_mut().register_component::<Disabled>();
    observe(app.world_mut(), disabled);
}

/// Observes the disabling components that a game has registered besides `Disabled`.
pub fn observe_other_disabling_components(world: &mut World) {
    let disabled = world.register_component::<Disabled>();
    let all: Vec<ComponentId> = world.resource::<DefaultQueryFilters>().disabling_ids().collect();
    all.into_iter().filter(|id| *id != disabled).for_each(|id| observe(world, id));
}

fn observe(world: &mut World, disabling: ComponentId) {
    world.spawn(Observer::new(on_disabled).with_component(disabling));
    world.spawn(Observer::new(on_enabled).with_component(disabling));
}

/// Disables an effect's lightnings with it, because Bevy does not disable children.
fn on_disabled(disabled: OnAdd, mut world: DeferredWorld) {
    for child in spawned_by(&world, disabled.entity) {
        world.commands().entity(child).try_insert(Disabled);
    }
    mark_dirty_if_obstacle(&mut world, disabled.entity);
    release_on_disable(&mut world, disabled.entity);
    forget_planned_strikes(&mut world, disabled.entity);
    // Its old bolts must not hit in the frame in which it is enabled again.
    clear_simulation(&mut world, disabled.entity);
}

fn on_enabled(enabled: OnRemove, mut world: DeferredWorld) {
    for child in spawned_by(&world, enabled.entity) {
        world.commands().entity(child).try_remove::<Disabled>();
    }
    let is_obstacle = mark_dirty_if_obstacle(&mut world, enabled.entity);
    let mut entity = world.entity_mut(enabled.entity);
    let is_target = entity.contains::<ChainTarget>()
        || entity.contains::<Attraction>()
        || entity.contains::<Conductor>();
    if entity.contains::<LightningClock>() || is_obstacle || is_target {
        // Bevy's propagation missed any change that was made while the entity was disabled.
        entity.get_mut::<Transform>().iter_mut().for_each(DetectChangesMut::set_changed);
        entity.get_mut::<Visibility>().iter_mut().for_each(DetectChangesMut::set_changed);
    }
}

fn spawned_by(world: &World, spawner: Entity) -> Vec<Entity> {
    let children: Option<&Children> =
        world.get::<LightningClock>(spawner).and_then(|_| world.get(spawner));
    let is_spawned = |child: &Entity| world.get::<SpawnedByEffect>(*child).is_some();
    children.into_iter().flatten().copied().filter(is_spawned).collect()
}
