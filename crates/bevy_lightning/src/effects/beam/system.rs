//! Decides which targets each beam holds, and keeps a child lightning for each link.

use bevy::{ecs::entity::EntityHashMap, prelude::*};

use super::{
    component::ChainBeam,
    progress::{BeamLink, BeamProgress},
};
use crate::{
    components::{lightning::Lightning, rules::HopRange, tracked_endpoints::TrackedEndpoints},
    effects::{
        kit::{
            commands::SpawnerCommands,
            query::{ActiveSpawner, SpawnerQuery},
        },
        targeting::{
            request::{Found, Search},
            search::TargetSearch,
        },
    },
    util::warnings::Warnings,
};

type BeamSearch<'w, 's> =
    TargetSearch<'w, 's, (ChainBeam, BeamProgress, Lightning, TrackedEndpoints)>;

pub fn run_beams(
    mut beams: SpawnerQuery<ChainBeam>,
    mut states: Query<(Option<&mut BeamProgress>, Option<&Children>)>,
    mut links: Query<(&mut Lightning, &mut TrackedEndpoints, &HopRange), With<BeamLink>>,
    mut search: BeamSearch,
    warnings: Res<Warnings>,
    mut commands: SpawnerCommands,
) {
    for (effect, beam) in beams.iter_mut() {
        let Ok((progress, children)) = states.get_mut(effect.entity) else { continue };
        let beam = warnings.clamped(effect.entity, &*beam, ChainBeam::limit);
        let (is_new, mut new_progress) = (progress.is_none(), BeamProgress::default());
        let progress = progress.map_or(&mut new_progress, Mut::into_inner);
        let mut paths = find_paths(&mut search, &effect, beam, &progress.targets);
        let held =
            core::mem::replace(&mut progress.targets, paths.iter().map(|it| it.target).collect());
        let hits: Vec<(Entity, Vec2)> = paths
            .iter()
            .filter(|it| !held.contains(&it.target))
            .map(|it| (it.target, it.position))
            .collect();

        // Each link follows the path to its target. With no path it fades.
        for &link in children.into_iter().flatten() {
            let Ok((mut lightning, mut endpoints, range)) = links.get_mut(link) else {
                continue;
            };
            let index = paths.iter().position(|path| Some(path.target) == lightning.to.entity());
            if let Some(path) = index.map(|index| paths.remove(index)) {
                lightning.set_if_neq(Lightning {
                    seed: lightning.seed,
                    ..Lightning::through(path.endpoints())
                });
                // The search reads ranges, so this query cannot write them.
                if range.0 != path.range {
                    commands.commands.entity(link).try_insert(HopRange(path.range));
                }
                endpoints.0 = path.ends;
            } else if lightning.enabled {
                lightning.enabled = false;
            }
        }
        // A layer's beam may have been due before this frame.
        let due = if effect.is_new && effect.layer.is_some() {
            default()
        } else {
            effect.clock.elapsed()
        };
        for path in paths {
            let lightning = path.lightning(effect.seed_of(progress.spawned));
            progress.spawned = progress.spawned.wrapping_add(1);
            commands.spawn(&effect, due, (lightning, BeamLink));
        }
        if is_new {
            commands.commands.entity(effect.entity).try_insert(progress.clone());
        }
        hits.into_iter()
            .for_each(|(target, position)| commands.hit(effect.entity, target, position, 1.0));
        progress.report_changes(effect.entity, &mut commands.commands);
    }
}

/// Returns the beam's links, in order. Each goes to one of the `held` targets if it can.
fn find_paths(
    search: &mut BeamSearch,
    effect: &ActiveSpawner,
    beam: ChainBeam,
    held: &[Entity],
) -> Vec<Found> {
    let mut paths: Vec<Found> = Vec::new();
    // The turn of each held target, and `None` for each target that has been linked.
    let mut turns: EntityHashMap<Option<usize>> =
        held.iter().copied().zip((0..).map(Some)).collect();
    // The target that followed the latest one before comes first, so that unbroken links stay as they are.
    let mut next = 0;
    while beam.enabled && paths.len() < beam.max_hops as usize {
        let priority = |target: Entity| match turns.get(&target) {
            Some(turn) => turn.map(|turn| ((turn + held.len() - next) % held.len()) as u32),
            None => Some(0),
        };
        let from_caster = Search::new(beam.range).with_priority(&priority);
        let any = paths.last().map_or(from_caster, |previous| from_caster.after(previous));
        let mut lists = [held.get(next..=next).unwrap_or_default(), held]
            .into_iter()
            .filter(|it| !it.is_empty());
        let kept = lists.find_map(|list| search.find(effect, any.among(list)).pop());
        let new = || (!effect.is_paused).then(|| search.find(effect, any).pop()).flatten();
        let Some(path) = kept.or_else(new) else { break };
        if let Some(Some(turn)) = turns.insert(path.target, None) {
            next = turn + 1;
        }
        paths.push(path);
    }
    paths
}
