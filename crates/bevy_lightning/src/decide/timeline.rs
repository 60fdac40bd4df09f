//! Decides which of each lightning's bolts are alive, and triggers the events of strikes.

use core::time::Duration;

use bevy::prelude::*;

use super::{
    despawn::Despawner,
    discharge::Streamer,
    follow::{Blocker, Workings},
    query::cache::HitIndex,
    reuse::Reusable,
    round::Round,
    sightings::Sightings,
    spawner::FiredBy,
    strike::{Beat, StrikeProgress},
    whereabouts::Whereabouts,
};
use crate::{
    Lightning, LightningClock, ReducedFlashing, Strike, StrikeFinished, Struck,
    state::{LightningState, Timeline},
    style::resolved::ResolvedStyle,
    warnings::Warnings,
};

pub enum Happening {
    Struck(Struck),
    Finished { entity: Entity, is_kept: bool },
}

pub fn time_bolts(
    InMut(round): InMut<Round>,
    mut arcs: Query<
        (
            &Lightning,
            &ResolvedStyle,
            Option<&Streamer>,
            &mut LightningClock,
            &mut Workings,
            &mut LightningState,
        ),
        Without<Strike>,
    >,
    mut strikes: Query<(
        (Entity, &Strike, &Lightning, &LightningClock, Option<&Reusable>),
        (Ref<GlobalTransform>, &Sightings, &Blocker, FiredBy),
        (&mut StrikeProgress, &mut Workings, &mut LightningState),
    )>,
    whereabouts: Whereabouts,
    despawner: Res<Despawner>,
    reduced: Res<ReducedFlashing>,
    warnings: Res<Warnings>,
    mut index: ResMut<HitIndex>,
    mut events: Local<Vec<(u64, Vec2, Happening)>>,
    mut commands: Commands,
) {
    index.0.expire();
    for (lightning, style, streamer, mut clock, mut workings, mut state) in &mut arcs {
        if round.covers(&clock) {
            workings.bypass_change_detection().traced.expire();
            state.bypass_change_detection().timeline = match streamer {
                Some(streamer) => streamer.timeline,
                None => alternate(lightning, style, &mut clock),
            };
        }
    }

    for (
        (entity, strike, lightning, clock, reusable),
        (transform, seen, blocker, fired_by),
        (mut progress, mut workings, mut state),
    ) in &mut strikes
    {
        if !round.covers(clock) {
            continue;
        }
        workings.traced.expire();
        let strike: Strike = warnings.clamped(entity, strike, Strike::limit);
        let own_position = || whereabouts.corrected(entity, &transform).translation().xy();
        let position = state.end().or(state.start).unwrap_or_else(own_position);
        state.timeline = match progress.advance(strike, clock, reusable, reduced.0) {
            Beat::Rests => Timeline::Dark,
            Beat::Burns(flash) => Timeline::Strike(flash),
            Beat::Hits(flash) => {
                let has_arrived =
                    blocker.0.is_none() && state.end().is_some() && !seen.has_lost_its_target();
                let target: Option<Entity> = lightning.to.entity().filter(|_| has_arrived);
                let struck = Struck {
                    entity,
                    position,
                    target,
                    spawner: fired_by.spawner(),
                    blocked_by: blocker.0,
                };
                events.push((state.seed, position, Happening::Struck(struck)));
                Timeline::Strike(flash)
            }
            Beat::Ends => {
                events.push((
                    state.seed,
                    position,
                    Happening::Finished { entity, is_kept: reusable.is_some() },
                ));
                Timeline::Dark
            }
        };
    }

    for happening in round.in_order(&mut events) {
        match happening {
            Happening::Struck(struck) => commands.trigger(struck),
            Happening::Finished { entity, is_kept } => {
                commands.trigger(StrikeFinished { entity });
                if !is_kept {
                    despawner.despawn(&mut commands, entity);
                }
            }
        }
    }
}

#[inline]
fn alternate(
    lightning: &Lightning,
    style: &ResolvedStyle,
    clock: &mut Mut<LightningClock>,
) -> Timeline {
    let now: Duration = clock.bolt_time();
    if clock.switch.is_on() != lightning.enabled {
        clock.switch.set(lightning.enabled, now, &style.recipe);
    }
    Timeline::alternating(now, clock.switch, style.calmed_fade_out, None)
}
