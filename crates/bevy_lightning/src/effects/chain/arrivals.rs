//! Records what became of each hop. The hop's strike decides that, with its own route and its own clock.

use bevy::{ecs::entity::EntityHashMap, prelude::*};

use super::{
    component::ChainLightning,
    events::ChainHop,
    progress::{ChainProgress, EarlierShots},
};
use crate::{
    components::strike::StrikeStatus,
    effects::{
        kit::{commands::EffectCommands, query::EffectQuery},
        strike::{
            events::Struck,
            system::{HopEvents, StrikeEvent},
        },
    },
    state::{lightning_state::Blocker, spawned::HopStrength},
};

/// Triggers the events of the hops that arrive, and marks their strikes' `events` as those of hops.
pub fn settle_hops(
    In(mut events): In<Vec<StrikeEvent>>,
    mut chains: EffectQuery<ChainLightning>,
    mut shots: Query<(&mut EarlierShots, &mut ChainProgress)>,
    strikes: Query<(StrikeStatus, &Blocker, Option<&HopStrength>)>,
    mut to_report: ResMut<HopEvents>,
    mut commands: EffectCommands,
) {
    let mut arrivals: EntityHashMap<(Struck, &mut bool)> = default();
    for event in &mut events {
        if let StrikeEvent::Struck { struck, is_hop } = event {
            arrivals.insert(struck.entity, (*struck, is_hop));
        }
    }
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
                let (reached_before, strike) = (hop.reaches_target(), strikes.get(hop.strike).ok());
                let arrival = arrivals.get_mut(&hop.strike);
                hop.blocked_by = strike.as_ref().and_then(|(_, blocker, _)| blocker.0);
                hop.has_arrived = strike.as_ref().is_none_or(|(status, ..)| status.has_hit());
                let has_ended = |struck: &Struck| struck.target.or(struck.blocked_by).is_some();
                let has_landed = arrival.as_ref().is_some_and(|(struck, _)| has_ended(struck));
                hop.has_missed = end.is_detached || hop.has_arrived && !has_landed;
                if let Some((struck, is_hop)) = arrival {
                    **is_hop = true;
                    hop.position = end.position.map_or(struck.position, Vec3::xy);
                    let from = shot.endpoints.0.get(hop.source).and_then(|from| from.of.entity());
                    let event = ChainHop {
                        entity: effect.entity,
                        index: index as u32,
                        depth: hop.depth,
                        strength: strike
                            .and_then(|(.., strength)| strength)
                            .map_or(1.0, |it| it.clamped()),
                        from,
                        conductor: hop
                            .via
                            .last()
                            .and_then(|it| it.of.entity())
                            .filter(|it| Some(*it) != from),
                        target: hop.target,
                        position: hop.position,
                        blocked_by: hop.blocked_by,
                    };
                    if hop.reaches_target() {
                        commands.hit(effect.entity, hop.target, hop.position, event.strength);
                    }
                    if !hop.has_missed {
                        commands.trigger(event);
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
    drop(arrivals);
    to_report.0 = events;
}
