//! Spawns the child lightnings of an effect, which inherit its style, clock and options.

use core::time::Duration;

use bevy::{ecs::query::QueryData, prelude::*};

use crate::{
    components::{clock::LightningClock, lightning::Lightning, options::Options, strike::Strike},
    schedule::timestep::Timestep,
    state::spawned::SpawnedByEffect,
    style::component::LightningStyle,
};

/// What an effect's entity passes on to the lightnings that it spawns.
#[derive(QueryData)]
pub struct Spawner {
    pub entity: Entity,
    pub clock: &'static LightningClock,
    pub transform: &'static GlobalTransform,
    pub style: &'static LightningStyle,
    pub options: Options,
    visibility: &'static InheritedVisibility,
}

impl SpawnerItem<'_, '_> {
    /// Spawns a strike that was due at the time `due` on the effect's clock. Its own clock starts
    /// at the time that has passed since then, so the result is the same at any frame rate.
    pub fn spawn_strike<'a>(
        &self,
        commands: &'a mut Commands,
        timestep: Timestep,
        lightning: Lightning,
        strike: Strike,
        due: Duration,
    ) -> EntityCommands<'a> {
        self.spawn(commands, timestep, (lightning, strike), due)
    }

    /// The teams that the effect's lightning interacts with.
    pub fn filters(&self) -> u32 {
        self.options.teams.map_or(u32::MAX, |teams| teams.filters)
    }

    /// Passes a change of style on to a continuous child.
    pub fn pass_style_to(&self, child: &SpawnerItem, commands: &mut Commands) {
        if child.style != self.style {
            commands.entity(child.entity).try_insert(self.style.clone());
        }
    }

    /// Whether a continuous child still has the options that it would inherit now.
    pub fn has_same_options(&self, child: &SpawnerItem) -> bool {
        self.options.are_passed_to(&child.options)
    }

    /// Spawns any lightning. The effect must keep a continuous one up to date, and despawn it.
    pub fn spawn<'a>(
        &self,
        commands: &'a mut Commands,
        timestep: Timestep,
        lightning: impl Bundle,
        due: Duration,
    ) -> EntityCommands<'a> {
        let mut child = commands.spawn((
            (ChildOf(self.entity), SpawnedByEffect),
            lightning,
            self.style.clone(),
            self.clock.since(due),
            // Propagation has already run in this frame.
            (*self.transform, *self.visibility),
        ));
        self.options.pass_to(&mut child);
        timestep.mark_spawned(&mut child);
        child
    }
}

/// Passes a change to an effect's option on to the lightnings that it has already spawned. Without this,
/// a tint that fades would miss strikes, and would replace a discharge's arcs in every frame.
pub fn pass_changes<C: Component + Clone>(
    effects: Query<(&C, &Children), (Changed<C>, With<LightningClock>)>,
    spawned: Query<(), With<SpawnedByEffect>>,
    mut commands: Commands,
) {
    for (option, children) in &effects {
        for child in children.iter().filter(|child| spawned.contains(*child)) {
            commands.entity(child).try_insert(option.clone());
        }
    }
}
