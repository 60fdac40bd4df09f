//! Delivers a strike's event to the observers of the effect that spawned it as well.
//!
//! Bevy's own propagation cannot do this: it runs every global observer again for the parent, and
//! overwrites the event's `entity`. The only other way is a `Trigger`, which is an unsafe trait.

use bevy::{
    ecs::{
        event::{Trigger, trigger_entity_internal},
        observer::{CachedObservers, TriggerContext},
        world::DeferredWorld,
    },
    prelude::*,
};

/// Runs the global observers of an event, those of its target, and those of one more entity.
#[derive(Debug, Default)]
pub struct StruckTrigger {
    pub(super) listener: Option<Entity>,
}

// SAFETY: `E::Trigger` is constrained to this type, and `trigger` hands observers only the event and
// the trigger that it was given.
#[allow(unsafe_code)]
unsafe impl<E: EntityEvent + for<'a> Event<Trigger<'a> = Self>> Trigger<E> for StruckTrigger {
    unsafe fn trigger(
        &mut self,
        mut world: DeferredWorld,
        observers: &CachedObservers,
        context: &TriggerContext,
        event: &mut E,
    ) {
        let target = event.event_target();
        // SAFETY: The caller guarantees that `observers` come from `world`, and that they and `context`
        // are for `E`. The pointers are to an `E` and to its trigger.
        unsafe {
            let (event, trigger) = ((&mut *event).into(), (&mut *self).into());
            trigger_entity_internal(world.reborrow(), observers, event, trigger, target, context);
        }
        let listeners = self.listener.and_then(|entity| observers.entity_observers().get(&entity));
        for (observer, run) in listeners.into_iter().flatten() {
            // SAFETY: As above. A `DeferredWorld` cannot add or remove observers, so `observers` is still valid.
            unsafe {
                run(world.reborrow(), *observer, context, (&mut *event).into(), (&mut *self).into())
            };
        }
    }
}
