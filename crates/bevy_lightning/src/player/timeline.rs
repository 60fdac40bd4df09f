//! Starts each layer when it is due, and finishes the cast when none is left.

use bevy::prelude::*;

use super::{
    component::LightningPlayer,
    control::Cast,
    layers::{Layers, Playing},
    placement::Space,
    prepared::PreparedEffects,
    progress::{Phase, PlayerProgress},
};
use crate::{
    asset::layer::Start,
    effects::kit::query::SpawnerQuery,
    schedule::step::CurrentStep,
    style::{scale::LightningScale, units::LightningUnits},
    util::{hierarchy::Transforms, warnings::Warnings},
};

pub fn run_players(
    mut players: SpawnerQuery<LightningPlayer>,
    mut states: Query<(Cast, &mut PlayerProgress, Option<&LightningScale>)>,
    (prepared, step): (Res<PreparedEffects>, Res<CurrentStep>),
    (units, warnings): (Res<LightningUnits>, Res<Warnings>),
    transforms: Transforms,
    mut layers: Layers,
) {
    let unit = units.scale_at(&GlobalTransform::IDENTITY, &warnings);
    for (active, player) in players.iter_mut() {
        let Ok((cast, progress, scale)) = states.get_mut(active.entity) else { continue };
        let (progress, now) = (progress.into_inner(), active.clock.elapsed());
        let space = Space::new(
            &active,
            unit,
            LightningScale::factor(scale, active.entity, &warnings),
            &transforms,
        );
        progress.ends.match_to([player.from, player.to].into_iter());
        progress.ends.0.iter_mut().for_each(|end| space.track(end));
        let Some(effect) =
            prepared.get(&player.effect).filter(|_| progress.phase == Phase::Playing)
        else {
            continue;
        };
        let released_at = progress.released_at.filter(|time| *time <= now);
        if let Some(time) = released_at.filter(|_| !progress.has_released) {
            progress.has_released = true;
            progress.waiting.retain(|waiting| waiting.due <= time || waiting.hit.is_some());
            progress.schedule(effect, &Start::OnRelease, time);
        }

        let ends = core::mem::take(&mut progress.ends);
        let playing = &Playing {
            active: &active,
            player: &player,
            weapon: cast.weapon(),
            effect,
            ends: [&ends.0[0], &ends.0[1]],
            seed: active.seed_of(progress.firings.into()),
            since_release: released_at.map(|time| now - time),
            space,
        };
        let running = cast
            .children()
            .iter()
            .filter_map(|child| layers.update(playing, *child, &mut progress.hits));
        let mut lightnings = running.fold(0, u32::saturating_add);
        progress.schedule_hits(effect);
        progress.waiting.retain_mut(|waiting| {
            waiting.hit.iter_mut().for_each(|hit| playing.space.track(&mut hit.place));
            let is_due = waiting.due <= now;
            if is_due {
                layers.start(playing, waiting, &mut lightnings);
            }
            !is_due
        });
        progress.ends = ends;

        let is_over = lightnings == 0
            && progress.waiting.is_empty()
            && (!effect.is_held || progress.has_released);
        match is_over {
            _ if step.is_replay => {}
            true => cast.finish(progress, false, &mut layers.commands),
            false => progress.has_finished = false,
        }
    }
}
