//! The parts of the simulation's state that the audio crate needs.

use bevy::{ecs::system::SystemParam, prelude::*};
use lightning_core::{Leg, derive_seed};

use crate::{
    schedule::timestep::Timestep,
    state::{
        flash::StrikeTiming,
        lightning_state::{LightningState, Timeline},
        spawned::SpawnedByEffect,
    },
};

/// Reads strikes and held lightnings without tracing their bolts.
#[derive(SystemParam)]
pub struct StateQuery<'w, 's> {
    states: Query<'w, 's, (&'static LightningState, Has<SpawnedByEffect>)>,
    children: Query<'w, 's, &'static Children>,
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
        let (state, _) = self.states.get(entity).ok()?;
        let Timeline::Strike(flash) = state.timeline else { return None };
        Some(StrikeState {
            seed: derive_seed(state.seed, flash.number.into()),
            timing: flash.timing,
            attenuation: state.attenuation,
            is_in_fixed_step: state.timestep == Timestep::Fixed,
        })
    }

    /// The seed and the legs of each continuous lightning that is switched on, among `entity` and the
    /// lightnings that it has spawned.
    pub fn held(&self, entity: Entity) -> impl Iterator<Item = (u64, &[Leg])> {
        let children = self.children.get(entity).into_iter().flatten();
        let spawned =
            children.filter_map(|child| self.states.get(*child).ok()).filter(|(_, is)| *is);
        let all = self.states.get(entity).into_iter().chain(spawned);
        all.filter_map(|(state, _)| match state.timeline {
            Timeline::Alternating { switch, .. } if switch.is_on() => {
                Some((state.seed, state.course.legs()))
            }
            _ => None,
        })
    }
}
