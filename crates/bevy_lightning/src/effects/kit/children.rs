//! Makes an entity the child of an effect, and keeps what it inherits up to date.

use bevy::{ecs::query::QueryState, prelude::*};

use crate::{
    components::clock::LightningClock,
    inheritance::{Scope, SummaryCache, inherit, inherit_all},
    schedule::{
        step::{CurrentStep, SimulationSchedule},
        timestep::{SpawnedInFixedStep, Timestep},
    },
    state::spawned::SpawnedByEffect,
    util::{alive::is_alive, warnings::Warnings},
};

const MAX_CHILDREN: usize = 10_000;

/// Turns the empty entity `child` into a lightning of `effect`, or despawns it if the effect is gone.
pub fn attach_child(
    world: &mut World,
    effect: Entity,
    child: Entity,
    transform: GlobalTransform,
    clock: LightningClock,
    bundle: impl Bundle,
) {
    if !is_alive(world, effect) || is_full(world, effect) {
        _ = world.try_despawn(child);
        return;
    }
    // Propagation may have run already in this frame.
    let visibility: InheritedVisibility = world.get(effect).copied().unwrap_or_default();
    let timestep = world.resource::<SimulationSchedule>().timestep_for(clock.real_time);
    // Each insertion may run an observer that despawns the effect, so the child is attached first.
    insert(world, child, (ChildOf(effect), SpawnedByEffect, transform, visibility));
    inherit(world, effect, child, Scope::All);
    insert(world, child, clock);
    insert(world, child, bundle);
    if timestep == Timestep::Fixed {
        insert(world, child, SpawnedInFixedStep);
    }
}

fn insert(world: &mut World, entity: Entity, bundle: impl Bundle) {
    if let Ok(mut entity) = world.get_entity_mut(entity) {
        entity.insert(bundle);
    }
}

fn is_full(world: &World, effect: Entity) -> bool {
    let children: &[Entity] = world.get::<Children>(effect).map_or(&[], |children| children);
    let is_spawned = |child: &&Entity| world.get::<SpawnedByEffect>(**child).is_some();
    let is_full = children.len() >= MAX_CHILDREN
        && children.iter().filter(is_spawned).count() >= MAX_CHILDREN;
    if is_full {
        let message = format_args!(
            "the effect on {effect} spawns no more lightnings while it has {MAX_CHILDREN}; lower its rate, \
             or let its strikes fade sooner"
        );
        world.resource::<Warnings>().once("MAX_CHILDREN", message);
    }
    is_full
}

pub(super) fn pass_changes_down(
    world: &mut World,
    children: &mut QueryState<
        (Entity, &ChildOf, &LightningClock, Has<Children>),
        With<SpawnedByEffect>,
    >,
    mut pairs: Local<Vec<(Entity, Entity)>>,
    mut summaries: Local<SummaryCache>,
) {
    let step = *world.resource::<CurrentStep>();
    // A child that is an effect itself comes first, so that its own children do not lag a frame behind.
    for wants_children in [true, false] {
        for (child, child_of, clock, has_children) in children.iter(world) {
            if has_children == wants_children && clock.runs_in(step) {
                pairs.push((child_of.parent(), child));
            }
        }
    }
    inherit_all(world, pairs.drain(..), Scope::All, &mut summaries);
}
