//! Tells a player of the hits of its strikes, which start other layers.

use bevy::prelude::*;

use super::{
    prepared::seconds,
    progress::{Hit, MAX_WAITING, PlayerProgress},
};
use crate::{
    components::{
        clock::LightningClock,
        strike::Strike,
        tracked_endpoints::{TrackedEndpoint, TrackedEndpoints},
    },
    effects::strike::events::StrikeLanded,
    state::{layer::LayerTag, lightning_state::LightningState},
};

pub fn note_hit(
    landed: On<StrikeLanded>,
    strikes: Query<(&LayerTag, &Strike, &LightningClock, &LightningState, &TrackedEndpoints)>,
    mut players: Query<(&mut PlayerProgress, &LightningClock)>,
) {
    let struck = landed.struck;
    if let Ok((tag, strike, clock, state, ends)) = strikes.get(struck.entity)
        && tag.starts_layers
        && let Ok((mut progress, player_clock)) = players.get_mut(tag.player)
        && progress.hits.len() < MAX_WAITING
    {
        let place =
            ends.0.last().filter(|_| struck.target.is_some()).cloned().unwrap_or_else(|| {
                let mut point = TrackedEndpoint::new(default(), Some(struck.position.extend(0.0)));
                point.is_detached = true;
                point
            });
        // The hit was due between two frames.
        let since_hit = clock.elapsed().saturating_sub(seconds(strike.grow));
        let time = player_clock.elapsed().saturating_sub(since_hit);
        progress.hits.push(Hit { layer: tag.index, time, seed: state.seed, place, link: None });
    }
}
