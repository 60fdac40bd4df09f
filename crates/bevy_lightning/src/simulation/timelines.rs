//! Sets which bolts of each continuous lightning are alive. `effects/strike` does that for strikes.

use bevy::prelude::*;

use super::hit_index::HitIndex;
use crate::{
    components::{clock::LightningClock, lightning::Lightning, strike::Strike},
    schedule::step::CurrentStep,
    state::{
        caches::SimulationCache,
        lightning_state::{LightningState, Timeline},
        spawned::DischargeArc,
    },
    style::resolved::ResolvedStyle,
};

pub fn update_timelines(
    step: Res<CurrentStep>,
    mut lightnings: Query<
        (
            (&Lightning, &ResolvedStyle, Option<&DischargeArc>),
            (&mut LightningClock, &mut SimulationCache, &mut LightningState),
        ),
        Without<Strike>,
    >,
    mut index: ResMut<HitIndex>,
) {
    index.0.expire();
    for ((lightning, style, arc), (mut clock, mut cache, mut state)) in &mut lightnings {
        if clock.runs_in(*step) {
            cache.bypass_change_detection().traced.expire();
            state.bypass_change_detection().timeline = match arc {
                Some(arc) => arc.timeline,
                None => alternating_timeline(lightning, style, &mut clock),
            };
        }
    }
}

#[inline]
fn alternating_timeline(
    lightning: &Lightning,
    style: &ResolvedStyle,
    clock: &mut Mut<LightningClock>,
) -> Timeline {
    let now = clock.bolt_time();
    if clock.switch.is_on() != lightning.enabled {
        let switched_at = now.saturating_sub(clock.since_stop());
        clock.switch.set(lightning.enabled, switched_at, &style.recipe);
    }
    Timeline::alternating(now, clock.switch, style.fade_out, None)
}
