//! Records what became of each hop. The hop's strike decides that, with its own route and its own clock.

use bevy::prelude::*;

use super::{
    component::ChainLightning,
    events::ChainHop,
    progress::{ChainProgress, EarlierShots},
};
use crate::effects::kit::{
    commands::SpawnerCommands,
    hops::{HopState, Hops},
    query::SpawnerQuery,
};

/// Triggers the events of the hops that arrive.
pub fn settle_hops(
    mut chains: SpawnerQuery<ChainLightning>,
    mut shots: Query<(&mut EarlierShots, &mut ChainProgress)>,
    mut hops: Hops,
    mut commands: SpawnerCommands,
) {
    for (effect, _) in chains.iter_mut() {
        let Ok((mut earlier, mut latest)) = shots.get_mut(effect.entity) else { continue };
        for shot in earlier.0.iter_mut().chain([&mut *latest]) {
            for index in shot.arrived..shot.hops.len() {
                let Some((hop, end)) =
                    shot.hops.get_mut(index).zip(shot.endpoints.0.get(index + 1))
                else {
                    break;
                };
                if hop.has_arrived {
                    continue;
                }
                let (reached_before, state) = (hop.reaches_target(), hops.poll(hop.strike));
                (hop.has_arrived, hop.blocked_by, hop.has_missed) = match state {
                    HopState::Growing { blocked_by } => (false, blocked_by, false),
                    HopState::Arrived { struck: it, .. } => {
                        (true, it.blocked_by, it.target.or(it.blocked_by).is_none())
                    }
                    HopState::Over => (true, None, true),
                };
                hop.has_missed |= end.is_detached;
                if let HopState::Arrived { struck, strength } = state {
                    hop.position = end.position.map_or(struck.position, Vec3::xy);
                    let from = shot.endpoints.0.get(hop.source).and_then(|from| from.of.entity());
                    let event = ChainHop {
                        entity: effect.entity,
                        index: index as u32,
                        depth: hop.depth,
                        strength,
                        from,
                        conductor: hop
                            .via
                            .last()
                            .and_then(|it| it.of.entity())
                            .filter(|it| Some(*it) != from),
                        target: hop.target,
                        position: hop.position,
                        blocked_by: hop.blocked_by,
                        layer: default(),
                    };
                    if hop.reaches_target() {
                        commands.hit(effect.entity, hop.target, hop.position, strength);
                    }
                    if !hop.has_missed {
                        commands.report(effect.entity, move |to| ChainHop {
                            entity: to.entity,
                            layer: to.layer,
                            ..event
                        });
                    }
                }
                // Deeper hops may have started already. They are cancelled, and chosen again.
                if hop.reaches_target() != reached_before {
                    let depth = hop.depth;
                    shot.remove_hops_below(depth)
                        .for_each(|cancelled| commands.despawn(cancelled.strike));
                }
            }
            shot.arrived +=
                shot.hops.iter().skip(shot.arrived).take_while(|hop| hop.has_arrived).count();
        }
    }
}
