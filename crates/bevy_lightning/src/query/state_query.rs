//! The parts of the simulation's state that the audio crate needs.

use bevy::{ecs::system::SystemParam, prelude::*};
use lightning_core::{Leg, derive_seed};

use crate::{
    schedule::timestep::Timestep,
    state::{
        descendants::SpawnedDescendants,
        flash::StrikeTiming,
        layer::{LayerTag, Role},
        lightning_state::{LightningState, Timeline},
    },
};

/// Reads strikes and held lightnings without tracing their bolts.
#[derive(SystemParam)]
pub struct StateQuery<'w, 's> {
    states: Query<'w, 's, &'static LightningState>,
    layers: Query<'w, 's, &'static LayerTag>,
    descendants: SpawnedDescendants<'w, 's>,
}

/// A strike that is under way.
#[derive(Clone, Copy)]
pub struct StrikeState {
    /// It differs for each firing, and is the same when rollback repeats one.
    pub seed: u64,
    timing: StrikeTiming,
    /// How much weaker than its style it is drawn, from 0 to 1.
    pub attenuation: f32,
    /// Whether it is simulated in the game's own schedule, which may be rolled back.
    pub is_in_fixed_step: bool,
}

impl StrikeState {
    /// The seconds since the stroke before, and the strength that is heard, of each stroke after the first.
    pub fn restrikes(&self) -> impl Iterator<Item = (f32, f32)> + use<> {
        // Strokes that are all drawn alike are heard at half strength, as real ones are.
        let factor = if self.timing.natural.is_some() { 1.0 } else { 0.5 };
        self.timing.later_strokes().map(move |(gap, strength)| (gap, factor * strength))
    }
}

impl StateQuery<'_, '_> {
    /// Returns the state of `entity`, if it is a strike that is under way.
    pub fn strike(&self, entity: Entity) -> Option<StrikeState> {
        let state = self.states.get(entity).ok()?;
        let Timeline::Strike(flash) = state.timeline else { return None };
        Some(StrikeState {
            seed: derive_seed(state.seed, flash.number.into()),
            timing: flash.timing,
            attenuation: state.attenuation,
            is_in_fixed_step: state.timestep == Timestep::Fixed,
        })
    }

    /// Returns the player whose layer `entity` is a part of, and whether that layer hits.
    pub fn player_of(&self, entity: Entity) -> Option<(Entity, bool)> {
        self.layers.get(entity).ok().map(|tag| (tag.weapon, tag.role == Role::Hits))
    }

    /// The seed and the legs of each continuous lightning that is switched on, among `entity` and the
    /// lightnings that it has spawned. For a player, only the layers that hit count.
    pub fn held(&self, entity: Entity) -> impl Iterator<Item = (u64, &[Leg])> {
        let is_layer = self.layers.contains(entity);
        let all = [entity].into_iter().chain(self.descendants.of(entity));
        let all = all.filter_map(|entity| self.states.get(entity).ok());
        all.filter(move |state| is_layer || state.role == Role::Hits).filter_map(
            |state| match state.timeline {
                Timeline::Alternating { switch, .. } if switch.is_on() => {
                    Some((state.seed, state.course.legs()))
                }
                _ => None,
            },
        )
    }
}
