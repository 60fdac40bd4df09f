//! Targets for a chain or beam that is shown outside a game.

use bevy::prelude::*;

use super::{effect::LightningEffect, play::Play};

const MAX_STAND_INS: u32 = 12;

/// Returns places for the targets beyond `target`, which zigzag onwards, each within range of the one before.
pub fn stand_in_targets(
    effect: &LightningEffect,
    [source, target]: [Vec2; 2],
) -> impl Iterator<Item = Vec2> + use<> {
    let searches = effect.layers.iter().filter_map(|layer| match layer.play {
        Play::Chain(chain) => Some((chain.max_hops, chain.range)),
        Play::Beam(beam) => Some((beam.max_hops, beam.range)),
        _ => None,
    });
    let (hops, range) = searches.reduce(|a, b| (a.0.max(b.0), a.1.min(b.1))).unwrap_or_default();
    let step = (target - source).normalize_or(Vec2::X) * (0.5 * range).min(150.0);
    (1..hops.min(MAX_STAND_INS)).map(move |index| {
        let side = if index % 2 == 0 { -0.45 } else { 0.45 };
        target + step * index as f32 + step.perp() * side
    })
}
