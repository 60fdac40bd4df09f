//! Advances every clock, by game time or real time.

use bevy::prelude::*;

use crate::{
    components::clock::LightningClock,
    reduced_flashing::setting::ReducedFlashing,
    schedule::{pass::SimulationPass, timestep::SimulationTime},
    state::spawned::{EffectSwitch, SpawnedByEffect},
    util::warnings::Warnings,
};

/// Pausing or slowing an effect does the same to the lightnings that it has spawned.
pub fn inherit_clock_speed(
    mut spawned: Query<(&ChildOf, &mut LightningClock), With<SpawnedByEffect>>,
    effects: Query<&LightningClock, Without<SpawnedByEffect>>,
) {
    for (child_of, mut clock) in &mut spawned {
        if let Ok(effect) = effects.get(child_of.parent()) {
            (clock.speed, clock.real_time) = (effect.speed, effect.real_time);
        }
    }
}

pub fn advance_clocks(
    InMut(pass): InMut<SimulationPass>,
    mut clocks: Query<(Entity, &mut LightningClock, Option<&EffectSwitch>)>,
    time: SimulationTime,
    reduced: Res<ReducedFlashing>,
    warnings: Res<Warnings>,
) {
    let (deltas, rules) = ([time.delta(), time.real_delta(pass.timestep)], reduced.rules());
    for (entity, mut clock, effect_switch) in &mut clocks {
        if pass.handles(clock.real_time) {
            let is_emitting =
                |clock: &LightningClock| effect_switch.map_or(clock.switch, |it| it.0).is_on();
            clock.advance(deltas, rules, is_emitting, entity, &warnings);
        }
    }
}
