//! The state that a beam keeps from frame to frame, and the pairing of its events.

use bevy::{
    ecs::{component::component_clone_ignore, lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};

use super::{
    component::ChainBeam,
    events::{ChainLinked, ChainUnlinked},
};
use crate::{
    components::clock::LightningClock,
    effects::despawn::Despawner,
    schedule::step::{CurrentStep, SimulationSchedule},
    state::{audience::audience, spawned::HeldLink},
};

/// Marks the child of a `ChainBeam` that shows its link to one target.
#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Clone, Default)]
#[require(HeldLink)]
#[type_path = "bevy_lightning::state::spawned"]
pub struct BeamLink;

/// `ChainBeam` does not require this, so that `remove_with_requires` leaves it for `release_former_beams`.
///
/// A cloned beam starts with no links. `Ignore` would do that too, but would keep this out of scenes.
#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Default)]
#[component(clone_behavior = Custom(component_clone_ignore))]
#[component(on_despawn = release_on_despawn, on_remove = release_on_remove)]
pub struct BeamProgress {
    /// The targets that it holds, in order from the caster.
    #[entities]
    pub(super) targets: Vec<Entity>,
    /// The targets that have had a `ChainLinked`, and no `ChainUnlinked` yet.
    #[entities]
    reported: Vec<Entity>,
    /// How many links it has spawned, so that each has another shape.
    pub(super) spawned: u64,
}

impl BeamProgress {
    /// Queues the events for the changes to `targets`.
    pub(super) fn report_changes(&self, beam: Entity, commands: &mut Commands) {
        if self.targets == self.reported {
            return;
        }
        let released = self.reported.iter().filter(|target| !self.targets.contains(target));
        let linked = self.targets.iter().filter(|target| !self.reported.contains(target));
        for &target in released.chain(linked) {
            commands.queue(move |world: &mut World| report(world, beam, target));
        }
    }
}

/// Triggers the event that is due for `target`. It is decided this late because the observer of an
/// earlier event may have despawned or disabled the beam.
fn report(world: &mut World, beam: Entity, target: Entity) {
    let Some(entity) = audience(world, beam).map(|audience| audience.entity) else { return };
    let Some(mut progress) = world.get_mut::<BeamProgress>(beam) else { return };
    match (progress.reported.contains(&target), progress.targets.contains(&target)) {
        (false, true) => {
            progress.reported.push(target);
            world.trigger(ChainLinked { entity, target });
        }
        (true, false) => {
            progress.reported.retain(|other| *other != target);
            world.trigger(ChainUnlinked { entity, target });
        }
        _ => {}
    }
}

/// Lets go of the targets of a beam that is being disabled, and despawns its links. They would otherwise
/// come back with it.
pub fn release_on_disable(world: &mut DeferredWorld, entity: Entity) {
    if world.get::<BeamProgress>(entity).is_none() {
        return;
    }
    release_targets(world, entity);
    let children = world.get::<Children>(entity).into_iter().flatten().copied();
    let links: Vec<Entity> =
        children.filter(|child| world.get::<BeamLink>(*child).is_some()).collect();
    let despawner = *world.resource::<Despawner>();
    links.into_iter().for_each(|link| despawner.despawn(&mut world.commands(), link));
}

fn release_targets(world: &mut DeferredWorld, beam: Entity) {
    let entity = audience(world, beam).map_or(beam, |audience| audience.entity);
    let Some(mut progress) = world.get_mut::<BeamProgress>(beam) else { return };
    progress.targets.clear();
    for target in core::mem::take(&mut progress.reported) {
        world.commands().trigger(ChainUnlinked { entity, target });
    }
}

/// This hook runs before any `on_remove`, so the events are queued before the beam's observers are despawned.
fn release_on_despawn(mut world: DeferredWorld, context: HookContext) {
    release_targets(&mut world, context.entity);
}

/// Skipped with fixed steps, where rollback may be removing it after the game's own state was restored.
fn release_on_remove(mut world: DeferredWorld, context: HookContext) {
    if world.get_resource::<SimulationSchedule>().is_none_or(|schedule| schedule.fixed().is_none())
    {
        release_targets(&mut world, context.entity);
    }
}

/// Releases the targets that a removed `ChainBeam` has left behind.
pub fn release_former_beams(
    step: Res<CurrentStep>,
    mut beams: Query<(Entity, &mut BeamProgress, Option<&LightningClock>), Without<ChainBeam>>,
    mut commands: Commands,
) {
    for (entity, mut progress, clock) in &mut beams {
        if clock.map_or(step.handles(false, false), |clock| clock.runs_in(*step)) {
            progress.targets.clear();
            progress.report_changes(entity, &mut commands);
        }
    }
}
