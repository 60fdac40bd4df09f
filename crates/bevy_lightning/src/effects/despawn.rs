//! Despawns strikes, chains and arcs with the function that the game has chosen.

use bevy::prelude::*;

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
