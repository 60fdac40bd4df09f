//! Lets a zap or thunder follow the entity whose `LightningSound` started it.

use bevy::{ecs::system::SystemParam, prelude::*};
use bevy_lightning::internal::Warnings;

use crate::component::LightningSound;

/// The entity that a sound comes from, and its latest volume.
#[derive(Clone, Copy)]
pub struct Owner {
    /// `None` once it has gone, or if the volume is kept up to date in another way.
    pub entity: Option<Entity>,
    pub volume: f32,
}

#[derive(SystemParam)]
pub struct Owners<'w, 's> {
    sounds: Query<'w, 's, &'static LightningSound>,
    warnings: Res<'w, Warnings>,
}

impl Owners<'_, '_> {
    /// Updates the volume of `owner`. Returns whether its entity has gone since the previous call.
    pub fn refresh(&self, owner: &mut Owner) -> bool {
        let Some(entity) = owner.entity else { return false };
        match self.sounds.get(entity) {
            Ok(sound) => owner.volume = sound.clamped_volume(entity, &self.warnings),
            Err(_) => owner.entity = None,
        }
        owner.entity.is_none()
    }
}
