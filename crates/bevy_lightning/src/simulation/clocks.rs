//! Advances every clock, by game time or real time.

use core::time::Duration;

use bevy::prelude::*;

use crate::{
    components::clock::LightningClock,
    reduced_flashing::setting::ReducedFlashing,
    schedule::step::{CurrentStep, StepTime},
    state::spawned::{EffectSwitch, SpawnedByEffect},
    util::{hierarchy::MAX_ANCESTORS, warnings::Warnings},
};

/// The time of what is only drawn and has no `LightningClock`. It is the game's time, but stands still while
/// the game skips `LightningSystems::Advance`.
#[derive(Resource, Default)]
pub struct SharedClock(pub Duration);

/// Pausing or slowing an effect does the same to the lightnings that it has spawned.
pub fn inherit_clock_speed(
    mut spawned: Query<(Entity, &mut LightningClock), With<SpawnedByEffect>>,
    spawners: Query<&ChildOf, With<SpawnedByEffect>>,
    effects: Query<&LightningClock, Without<SpawnedByEffect>>,
) {
    for (entity, mut clock) in &mut spawned {
        let root = spawners.iter_ancestors::<ChildOf>(entity).take(MAX_ANCESTORS).last();
        if let Some(effect) = root.and_then(|root| effects.get(root).ok()) {
            (clock.speed, clock.real_time) = (effect.speed, effect.real_time);
        }
    }
}

pub fn advance_clocks(
    step: Res<CurrentStep>,
    mut clocks: Query<(Entity, &mut LightningClock, Option<&EffectSwitch>)>,
    mut shared: ResMut<SharedClock>,
    time: StepTime,
    reduced: Res<ReducedFlashing>,
    warnings: Res<Warnings>,
) {
    let (deltas, rules) = ([time.delta(), time.real_delta()], reduced.rules());
    if !step.is_fixed() {
        shared.0 = shared.0.saturating_add(time.delta());
    }
    for (entity, mut clock, effect_switch) in &mut clocks {
        if clock.runs_in(*step) {
            let is_emitting =
                |clock: &LightningClock| effect_switch.map_or(clock.switch, |it| it.0).is_on();
            clock.advance(deltas, rules, is_emitting, entity, &warnings);
        }
    }
}
