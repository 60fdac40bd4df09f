//! Advances each strike, and triggers its events.

use bevy::{
    ecs::{query::QueryData, world::DeferredWorld},
    prelude::*,
};

use super::{
    events::{StrikeFinished, Struck},
    trigger::{HearsStrikes, StruckTrigger},
};
use crate::{
    components::{
        clock::LightningClock,
        lightning::Lightning,
        reusable::Reusable,
        strike::{Strike, StrikeProgress, StrikeUpdate},
        tracked_endpoints::TrackedEndpoints,
    },
    effects::{despawn::Despawner, fire::FireLightning},
    reduced_flashing::{rules::FlashRules, setting::ReducedFlashing},
    schedule::pass::SimulationPass,
    simulation::hit_index::HitIndex,
    state::{
        caches::SimulationCache,
        lightning_state::{Blocker, LightningState, Timeline},
        spawned::SpawnedBy,
    },
    util::{hierarchy::Transforms, reset::reset, warnings::Warnings},
};

/// An event that waits until all strikes have advanced, so that it can be sorted among the others.
pub enum StrikeEvent {
    Struck(Struck),
    Finished { entity: Entity, is_reusable: bool },
}

#[derive(QueryData)]
#[query_data(mutable)]
pub struct StrikeData {
    entity: Entity,
    settings: &'static Strike,
    lightning: &'static Lightning,
    clock: &'static LightningClock,
    reusable: Option<&'static Reusable>,
    transform: Ref<'static, GlobalTransform>,
    endpoints: &'static TrackedEndpoints,
    blocker: &'static Blocker,
    spawned_by: SpawnedBy,
    progress: &'static mut StrikeProgress,
    cache: &'static mut SimulationCache,
    state: &'static mut LightningState,
}

pub fn advance_strikes(
    InMut(pass): InMut<SimulationPass>,
    mut strikes: Query<StrikeData>,
    listeners: Query<(), With<HearsStrikes>>,
    transforms: Transforms,
    (despawner, reduced, warnings): (Res<Despawner>, Res<ReducedFlashing>, Res<Warnings>),
    mut index: ResMut<HitIndex>,
    mut pending: Local<Vec<(u64, Vec2, StrikeEvent)>>,
    mut commands: Commands,
) {
    index.0.expire();
    for mut strike in strikes.iter_mut().filter(|strike| pass.handles(strike.clock.real_time)) {
        let position = strike.end_position(&transforms);
        let event = strike.advance(position, reduced.rules(), &warnings);
        pending.extend(event.map(|event| (strike.state.seed, position, event)));
    }
    for event in pass.drain_sorted(&mut pending) {
        event.trigger(&listeners, *despawner, &mut commands);
    }
}

impl StrikeDataItem<'_, '_> {
    /// See [`Struck::position`].
    fn end_position(&self, transforms: &Transforms) -> Vec2 {
        let own_position = || transforms.corrected(self.entity, &self.transform).translation().xy();
        self.state.end().or(self.state.start).unwrap_or_else(own_position)
    }

    /// Sets its timeline, and returns the event that is due.
    fn advance(
        &mut self,
        position: Vec2,
        rules: &FlashRules,
        warnings: &Warnings,
    ) -> Option<StrikeEvent> {
        self.cache.traced.expire();
        let settings = warnings.clamped(self.entity, self.settings, Strike::limit);
        let (timeline, event) = match self.progress.advance(
            settings,
            self.state.seed,
            self.clock,
            self.reusable,
            rules,
        ) {
            StrikeUpdate::Idle => (Timeline::Dark, None),
            StrikeUpdate::Active(flash) => (Timeline::Strike(flash), None),
            StrikeUpdate::Hit(flash) => {
                (Timeline::Strike(flash), Some(StrikeEvent::Struck(self.struck_at(position))))
            }
            StrikeUpdate::Finished => {
                let (entity, is_reusable) = (self.entity, self.reusable.is_some());
                (Timeline::Dark, Some(StrikeEvent::Finished { entity, is_reusable }))
            }
        };
        self.state.timeline = timeline;
        event
    }

    fn struck_at(&self, position: Vec2) -> Struck {
        let has_arrived = self.blocker.0.is_none()
            && self.state.end().is_some()
            && !self.endpoints.has_lost_target();
        Struck {
            entity: self.entity,
            position,
            target: self.lightning.to.entity().filter(|_| has_arrived),
            spawner: self.spawned_by.spawner(),
            blocked_by: self.blocker.0,
            normal: self.blocker.0.map(|_| self.state.surface_normal),
        }
    }
}

impl StrikeEvent {
    fn trigger(
        self,
        listeners: &Query<(), With<HearsStrikes>>,
        despawner: Despawner,
        commands: &mut Commands,
    ) {
        match self {
            Self::Struck(struck) => {
                let listener = struck.spawner.filter(|spawner| listeners.contains(*spawner));
                commands.trigger_with(struck, StruckTrigger { listener });
            }
            Self::Finished { entity, is_reusable } => {
                commands.trigger(StrikeFinished { entity });
                if !is_reusable {
                    despawner.despawn(commands, entity);
                }
            }
        }
    }
}

pub fn restart_strike(fired: On<FireLightning>, mut world: DeferredWorld) {
    if world.get::<Strike>(fired.0).is_some()
        && let Some(mut progress) = world.get_mut::<StrikeProgress>(fired.0)
    {
        progress.restart();
        reset::<Blocker>(&mut world, fired.0);
    }
}

pub fn warn_of_lone_strikes(
    strikes: Query<Entity, (With<Strike>, Without<LightningState>)>,
    warnings: Res<Warnings>,
) {
    if let Some(entity) = strikes.iter().next() {
        let message = format_args!(
            "the `Strike` on {entity} does nothing, because that entity has no `Lightning`; add one"
        );
        warnings.once("Strike", message);
    }
}
