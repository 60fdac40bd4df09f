//! Runs every clock, on the game's time or the real one.

use core::time::Duration;

use bevy::prelude::*;

use super::{discharge::DischargeSwitch, round::Round};
use crate::{LightningClock, ReducedFlashing, state::Pass, warnings::Warnings};

/// How long `delta` of the game's time takes in the real world, at most.
pub fn in_real_time(delta: Duration, game_time: Option<&Time<Virtual>>) -> Duration {
    let speed: f64 = game_time.map_or(1.0, Time::relative_speed_f64);
    if speed > 1.0 { delta.div_f64(speed) } else { delta }
}

pub fn advance_clocks(
    InMut(round): InMut<Round>,
    (time, real_time, game_time): (
        Option<Res<Time>>,
        Option<Res<Time<Real>>>,
        Option<Res<Time<Virtual>>>,
    ),
    reduced: Res<ReducedFlashing>,
    warnings: Res<Warnings>,
    mut clocks: Query<(Entity, &mut LightningClock, Option<&DischargeSwitch>)>,
) {
    let delta: Duration = time.map_or(Duration::ZERO, |time| time.delta());
    let real_delta: Duration = match round.pass {
        Pass::Frame => real_time.map_or(delta, |time| time.delta()),
        Pass::Step => in_real_time(delta, game_time.as_deref()),
    };
    for (entity, mut clock, discharge) in
        clocks.iter_mut().filter(|(_, clock, _)| round.covers(clock))
    {
        let is_calming: Option<bool> =
            reduced.0.then(|| discharge.map_or(clock.switch, |discharge| discharge.0).is_on());
        clock.advance([delta, real_delta], is_calming, entity, &warnings);
    }
}
