//! Keeps an entity that is disabled and enabled again like a fresh one.

use bevy::{
    ecs::{
        component::ComponentId,
        entity_disabling::{DefaultQueryFilters, Disabled},
        world::DeferredWorld,
    },
    prelude::*,
};

use super::{follow::go_dark, obstacle::field::look_again, spawner::Fired};
use crate::{ChainTarget, LightningClock};

pub fn plugin(app: &mut App) {
    let disabled: ComponentId = app.world_mut().register_component::<Disabled>();
    watch(app.world_mut(), disabled);
}

/// A game may have disabling components of its own.
pub fn watch_other_disabling_components(world: &mut World) {
    let disabled: ComponentId = world.register_component::<Disabled>();
    let all: Vec<ComponentId> = world.resource::<DefaultQueryFilters>().disabling_ids().collect();
    all.into_iter().filter(|id| *id != disabled).for_each(|id| watch(world, id));
}

fn watch(world: &mut World, disabling: ComponentId) {
    world.spawn(Observer::new(put_away).with_component(disabling));
    world.spawn(Observer::new(take_out).with_component(disabling));
}

/// Bevy does not disable children, but a storm's or chain's strikes are part of it.
fn put_away(disabled: On<Add>, mut world: DeferredWorld) {
    for strike in fired_by(&world, disabled.entity) {
        world.commands().entity(strike).try_insert(Disabled);
    }
    look_again(&mut world, disabled.entity);
    // Its old bolts must not hit in the frame in which it comes back.
    go_dark(&mut world, disabled.entity);
}

fn take_out(enabled: On<Remove>, mut world: DeferredWorld) {
    for strike in fired_by(&world, enabled.entity) {
        world.commands().entity(strike).try_remove::<Disabled>();
    }
    let is_obstacle: bool = look_again(&mut world, enabled.entity);
    let mut entity = world.entity_mut(enabled.entity);
    if entity.contains::<LightningClock>() || is_obstacle || entity.contains::<ChainTarget>() {
        // Bevy's own propagation has missed whatever changed meanwhile.
        entity.get_mut::<Transform>().iter_mut().for_each(DetectChangesMut::set_changed);
        entity.get_mut::<Visibility>().iter_mut().for_each(DetectChangesMut::set_changed);
    }
}

fn fired_by(world: &World, spawner: Entity) -> Vec<Entity> {
    let children: Option<&Children> =
        world.get::<LightningClock>(spawner).and_then(|_| world.get(spawner));
    let is_fired = |child: &Entity| world.get::<Fired>(*child).is_some();
    children.into_iter().flatten().copied().filter(is_fired).collect()
}
