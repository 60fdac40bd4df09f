//! Despawns strikes, chains and arcs with the function that the game has chosen.

use bevy::prelude::*;

use crate::{components::clock::LightningClock, schedule::step::CurrentStep};

/// Set by [`LightningPlugin::with_despawn`](crate::LightningPlugin::with_despawn).
#[derive(Resource, Clone, Copy, Debug)]
pub struct Despawner(pub fn(&mut EntityCommands));

impl Default for Despawner {
    fn default() -> Self {
        Self(|entity| entity.try_despawn())
    }
}

impl Despawner {
    pub fn despawn(self, commands: &mut Commands, entity: Entity) {
        if let Ok(mut entity) = commands.get_entity(entity) {
            self.0(&mut entity);
        }
    }
}

/// Despawns the continuous lightnings with a `Marker` whose parent no longer has the effect `C`.
pub fn despawn_orphans<Marker: Component, C: Component>(
    step: Res<CurrentStep>,
    children: Query<(Entity, &ChildOf, &LightningClock), With<Marker>>,
    effects: Query<(), With<C>>,
    despawner: Res<Despawner>,
    mut commands: Commands,
) {
    for (child, child_of, clock) in &children {
        if clock.runs_in(*step) && !effects.contains(child_of.parent()) {
            despawner.despawn(&mut commands, child);
        }
    }
}
