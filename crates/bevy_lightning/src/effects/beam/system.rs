//! Decides which targets each beam holds, and keeps a child lightning for each link.

use bevy::{
    ecs::{entity::EntityHashMap, system::SystemParam},
    prelude::*,
};
use lightning_core::derive_seed;

use super::{component::ChainBeam, progress::BeamProgress};
use crate::{
    components::{
        clock::LightningClock,
        lightning::Lightning,
        rules::HopRange,
        tracked_endpoints::{Owner, TrackedEndpoint, TrackedEndpoints},
    },
    effects::{
        despawn::Despawner,
        spawner::{Spawner, SpawnerItem},
        targeting::finder::{HopPath, HopRequest, TargetFinder},
    },
    reduced_flashing::setting::ReducedFlashing,
    schedule::{pass::SimulationPass, timestep::Timestep},
    state::spawned::BeamLink,
    style::{component::LightningStyle, resolved::ResolvedStyle},
    util::{
        hierarchy::{Hierarchy, Transforms},
        seed::seed_or_entity,
        warnings::Warnings,
    },
};

#[derive(SystemParam)]
pub struct BeamRunner<'w, 's> {
    finder: TargetFinder<'w, 's>,
    transforms: Transforms<'w, 's>,
    links: Query<
        'w,
        's,
        (Spawner, &'static mut Lightning, &'static mut TrackedEndpoints, &'static HopRange),
        With<BeamLink>,
    >,
    warnings: Res<'w, Warnings>,
    despawner: Res<'w, Despawner>,
    /// The targets that the current beam has linked so far, each with one hit.
    linked: Local<'s, EntityHashMap<u32>>,
    commands: Commands<'w, 's>,
}

/// One beam, as it is being updated.
struct ActiveBeam<'a, 'w, 's> {
    timestep: Timestep,
    spawner: &'a SpawnerItem<'w, 's>,
    owner: Owner,
    settings: ChainBeam,
    /// The seconds that a link takes to fade once it is switched off.
    fade_seconds: f32,
}

pub fn run_beams(
    InMut(pass): InMut<SimulationPass>,
    mut beams: Query<(
        (Spawner, &ChainBeam, Option<&Children>, Ref<LightningStyle>),
        (Option<&mut BeamProgress>, &mut ResolvedStyle),
    )>,
    mut runner: BeamRunner,
    reduced: Res<ReducedFlashing>,
    mut pending: Local<Vec<(u64, Vec2, Entity)>>,
    mut paths: Local<Vec<HopPath>>,
) {
    let handled = beams.iter().filter(|((spawner, ..), _)| pass.handles(spawner.clock.real_time));
    pending.extend(handled.map(|((spawner, beam, ..), _)| {
        let start = beam.from.locate(spawner.transform, |it| runner.transforms.global(it));
        (beam.seed.unwrap_or_default(), start.unwrap_or_default().xy(), spawner.entity)
    }));
    for entity in pass.drain_sorted(&mut pending) {
        let Ok(((spawner, beam, children, style), (progress, mut resolved))) =
            beams.get_mut(entity)
        else {
            continue;
        };
        resolved.update(entity, &style, *reduced, &runner.warnings);
        let transform = runner.transforms.global(entity).unwrap_or(*spawner.transform);
        let beam = &ActiveBeam {
            timestep: pass.timestep,
            spawner: &spawner,
            owner: Owner { entity, transform },
            settings: runner.warnings.clamped(entity, beam, ChainBeam::limit),
            fade_seconds: resolved.fade_out.unwrap_or(resolved.recipe.animation().lifetime),
        };
        let (is_new, mut new_progress) = (progress.is_none(), BeamProgress::default());
        let progress = progress.map_or(&mut new_progress, Mut::into_inner);
        runner.find_paths(beam, &progress.targets, &mut paths);
        progress.targets.clear();
        progress.targets.extend(paths.iter().map(|path| path.target));
        for child in children.into_iter().flatten() {
            runner.update_link(beam, *child, &mut paths);
        }
        for path in paths.drain(..) {
            runner.spawn_link(beam, path, &mut progress.spawned);
        }
        if is_new {
            runner.commands.entity(entity).try_insert(progress.clone());
        }
        progress.report_changes(entity, &mut runner.commands);
    }
}

impl BeamRunner<'_, '_> {
    /// Fills `paths` with the beam's links, in order. Each goes to one of the `held` targets if it can.
    fn find_paths(&mut self, beam: &ActiveBeam, held: &[Entity], paths: &mut Vec<HopPath>) {
        let ActiveBeam { timestep, owner, settings, .. } = *beam;
        if !settings.enabled {
            return;
        }
        if let Some(caster) = settings.from.entity() {
            self.transforms.warn_of_no_transform(owner.entity, caster, &self.warnings);
        }
        let mut start = TrackedEndpoint::new(settings.from, None);
        start.update(&owner, &self.transforms);
        self.finder.set_caster(timestep, owner.entity, &start);

        // The target that followed the latest one before, so that unbroken links stay as they are.
        let mut next_held = 0;
        self.linked.clear();
        while paths.len() < settings.max_hops as usize {
            let request = HopRequest {
                timestep,
                effect: owner.entity,
                filters: beam.spawner.filters(),
                from: paths.last().and_then(|path| path.ends.last()).unwrap_or(&start),
                range: settings.range,
                spared: &[],
                hits: &self.linked,
                max_hits: 1,
            };
            let in_turn = (next_held..held.len()).chain(0..next_held);
            let kept = in_turn
                .filter(|index| !self.linked.contains_key(&held[*index]))
                .find_map(|index| self.finder.find_path_to(request, held[index]));
            let Some(mut path) = kept.or_else(|| self.finder.find_best(request)) else { break };
            if let Some(index) = held.iter().position(|target| *target == path.target) {
                next_held = index + 1;
            }
            path.ends[1..].iter_mut().for_each(|end| end.update(&owner, &self.transforms));
            self.linked.insert(path.target, 1);
            paths.push(path);
        }
    }

    /// Aims a link along the path to its target, and removes that from `paths`. With no path it fades.
    fn update_link(&mut self, beam: &ActiveBeam, link: Entity, paths: &mut Vec<HopPath>) {
        let Ok((child, mut lightning, mut endpoints, range)) = self.links.get_mut(link) else {
            return;
        };
        let index = paths.iter().position(|path| Some(path.target) == lightning.to.entity());
        let seconds_off = child.clock.switch.time_off(child.clock.bolt_time()).as_secs_f32();
        if !beam.spawner.has_same_options(&child)
            || index.is_none() && seconds_off > beam.fade_seconds
        {
            self.despawner.despawn(&mut self.commands, link);
            return;
        }
        beam.spawner.pass_style_to(&child, &mut self.commands);
        match index.map(|index| paths.remove(index)) {
            Some(path) => {
                lightning.set_if_neq(Lightning { seed: lightning.seed, ..lightning_along(&path) });
                endpoints.0 = path.ends;
                // `TargetFinder` reads ranges, so this query cannot write them.
                if range.0 != path.range {
                    self.commands.entity(link).try_insert(HopRange(path.range));
                }
            }
            None if lightning.enabled => lightning.enabled = false,
            None => {}
        }
    }

    fn spawn_link(&mut self, beam: &ActiveBeam, path: HopPath, spawned: &mut u64) {
        let ActiveBeam { timestep, spawner, owner, settings, .. } = beam;
        let seed = derive_seed(seed_or_entity(settings.seed, owner.entity), *spawned);
        *spawned = spawned.wrapping_add(1);
        let link = (lightning_along(&path).with_seed(seed), BeamLink, HopRange(path.range));
        spawner
            .spawn(&mut self.commands, *timestep, link, spawner.clock.elapsed())
            .insert((TrackedEndpoints(path.ends), owner.transform));
    }
}

fn lightning_along(path: &HopPath) -> Lightning {
    Lightning::through(path.ends.iter().map(|end| end.of))
}

/// Releases the targets and despawns the links that a removed `ChainBeam` has left behind.
pub fn clean_up_beams(
    InMut(pass): InMut<SimulationPass>,
    mut former_beams: Query<
        (Entity, &mut BeamProgress, Option<&LightningClock>),
        Without<ChainBeam>,
    >,
    links: Query<(Entity, &ChildOf, &LightningClock), With<BeamLink>>,
    beams: Query<(), With<ChainBeam>>,
    despawner: Res<Despawner>,
    mut commands: Commands,
) {
    for (entity, mut progress, clock) in &mut former_beams {
        if pass.handles(clock.is_some_and(|clock| clock.real_time)) {
            progress.targets.clear();
            progress.report_changes(entity, &mut commands);
        }
    }
    for (link, child_of, clock) in &links {
        if pass.handles(clock.real_time) && !beams.contains(child_of.parent()) {
            despawner.despawn(&mut commands, link);
        }
    }
}
