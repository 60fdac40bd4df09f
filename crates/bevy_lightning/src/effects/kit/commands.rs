//! The commands of an effect, which do nothing once an observer has despawned it.

use core::time::Duration;

use bevy::{ecs::system::SystemParam, prelude::*};

use super::{children::attach_child, query::ActiveSpawner};
use crate::{
    effects::{despawn::Despawner, hit::report_hit},
    state::audience::{Audience, report},
    util::alive::trigger_if_alive,
};

/// A system parameter with which an effect spawns lightnings, despawns entities and triggers events.
///
/// Commands are applied later, and each may run an observer that despawns the effect. Unlike plain `Commands`,
/// these then do nothing.
#[derive(SystemParam)]
pub struct SpawnerCommands<'w, 's> {
    /// For any other command. It is applied in order with those of the methods.
    pub commands: Commands<'w, 's>,
    despawner: Res<'w, Despawner>,
}

impl SpawnerCommands<'_, '_> {
    /// Spawns `bundle`, such as a [`Lightning`](crate::Lightning) with a [`Strike`](crate::Strike), as a child
    /// of `effect`, and returns its entity.
    ///
    /// `due` is the time on the effect's clock at which the lightning should have started. Its own clock starts
    /// that far ahead, so the result is the same at any frame rate.
    ///
    /// The child inherits the effect's style, options and clock speed, is disabled and despawned together with
    /// the effect, and is tracked for rollback. A strike triggers [`LightningHit`](crate::LightningHit) and
    /// [`Struck`](crate::Struck) on the effect, and despawns itself. A continuous lightning stays until you
    /// [`despawn`](Self::despawn) it. If another effect has spawned this one, `LightningHit` is triggered on the
    /// outermost.
    ///
    /// An effect can have 10,000 lightnings at once. Further ones are not spawned, and a warning is logged.
    pub fn spawn(&mut self, effect: &ActiveSpawner, due: Duration, bundle: impl Bundle) -> Entity {
        let (parent, child) = (effect.entity, self.commands.spawn_empty().id());
        let clock = effect.clock.for_child(effect.clock.elapsed().saturating_sub(due));
        let transform = effect.transform;
        self.commands.queue(move |world: &mut World| {
            attach_child(world, parent, child, transform, clock, bundle);
        });
        child
    }

    /// Despawns an effect or one of its lightnings, with the function that the game has passed to
    /// [`LightningPlugin::with_despawn`](crate::LightningPlugin::with_despawn).
    pub fn despawn(&mut self, entity: Entity) {
        self.despawner.despawn(&mut self.commands, entity);
    }

    /// Triggers `event`, unless its entity has been despawned or disabled by then.
    pub fn trigger<E>(&mut self, event: E)
    where
        E: EntityEvent + for<'a> Event<Trigger<'a>: Default>,
    {
        self.commands.queue(trigger_if_alive(event));
    }

    /// Like [`trigger`](Self::trigger), for an event of a built-in effect, which may be a layer of a player.
    pub(crate) fn report<E>(
        &mut self,
        source: Entity,
        event: impl FnOnce(Audience) -> E + Send + 'static,
    ) where
        E: EntityEvent + for<'a> Event<Trigger<'a>: Default>,
    {
        self.commands.queue(report(source, event));
    }

    /// Triggers [`LightningHit`](crate::LightningHit) on `effect`, unless it or `target` is gone by then. Call
    /// this for a hit that no strike reports, such as that of a continuous lightning.
    pub fn hit(&mut self, effect: Entity, target: Entity, position: Vec2, strength: f32) {
        self.commands.queue(move |world: &mut World| {
            report_hit(world, effect, target, position, strength);
        });
    }
}
