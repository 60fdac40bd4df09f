//! Decides when each player begins a cast, is released, or must be replayed.

use bevy::{ecs::query::QueryData, prelude::*};

use super::{
    component::{EffectFinished, LightningPlayer},
    layers::LayerRun,
    prepared::{Prepared, Preparer, Status},
    progress::{Phase, PlayerProgress},
};
use crate::{
    components::{
        clock::LightningClock, endpoint::Endpoint, main_layer::MainLayer, reusable::Reusable,
    },
    effects::{
        ending::EndOnDespawn, kit::commands::SpawnerCommands, strike::system::OverlappingShot,
    },
    schedule::step::CurrentStep,
    state::spawned::SpawnedByEffect,
};

/// Marks the player of the editor's preview, which triggers no `EffectFinished`. A game may end a turn on that event.
#[derive(Component)]
pub struct PreviewPlayer;

/// Whose cast a player is playing, and what becomes of it afterwards.
#[derive(QueryData)]
pub struct Cast {
    entity: Entity,
    reusable: Option<&'static Reusable>,
    shot: Option<(&'static OverlappingShot, &'static ChildOf)>,
    children: Option<&'static Children>,
    is_preview: Has<PreviewPlayer>,
}

impl CastItem<'_, '_> {
    /// The entity that the game has spawned.
    pub fn weapon(&self) -> Entity {
        self.shot.map_or(self.entity, |(_, child_of)| child_of.parent())
    }

    pub fn children(&self) -> &[Entity] {
        self.children.map_or(&[], |children| children)
    }

    pub fn finish(
        &self,
        progress: &mut PlayerProgress,
        has_failed: bool,
        commands: &mut SpawnerCommands,
    ) {
        progress.phase = Phase::Idle;
        if !core::mem::replace(&mut progress.has_finished, true) && !self.is_preview {
            commands.trigger(EffectFinished { entity: self.weapon(), has_failed });
        }
        if self.reusable.is_none() {
            commands.despawn(self.entity);
        }
    }
}

pub fn control_players(
    step: Res<CurrentStep>,
    mut players: Query<(
        (Cast, &LightningPlayer, Has<EndOnDespawn>, Has<SpawnedByEffect>),
        &mut PlayerProgress,
        (&mut LightningClock, &mut MainLayer),
    )>,
    (weapons, layers): (Query<&LightningPlayer>, Query<(), With<LayerRun>>),
    living: Query<()>,
    mut preparer: Preparer,
    mut commands: SpawnerCommands,
    mut ended: Local<Vec<(u64, Vec2, (Entity, bool))>>,
) {
    preparer.forget_removed();
    for ((cast, player, ends_on_despawn, is_spawned), progress, (mut clock, mut main_layer)) in
        &mut players
    {
        if !clock.runs_in(*step) {
            continue;
        }
        let (progress, status) =
            (progress.into_inner(), preparer.prepare(&player.effect, cast.entity));
        let effect = if let Status::Ready(effect) = status { Some(effect) } else { None };
        main_layer.set_if_neq(effect.map_or(default(), |effect| effect.main_layer));
        let is_gone = |end: Endpoint| end.entity().is_some_and(|entity| !living.contains(entity));
        let has_lost_an_end = is_gone(player.from)
            && (ends_on_despawn || effect.is_some_and(|it| it.is_held))
            || is_gone(player.to)
                && (ends_on_despawn || effect.is_some_and(|it| it.is_held_on_target));
        let is_on = player.enabled
            && !has_lost_an_end
            && weapons.get(cast.weapon()).is_ok_and(|it| it.enabled);

        let is_new = progress.phase == Phase::New;
        note_requests(progress, &clock, cast.reusable, is_on);
        let is_requested =
            progress.is_switched_on || progress.is_fired || progress.seeks_to.is_some();
        let mut clear_layers = || {
            cast.children()
                .iter()
                .filter(|it| layers.contains(**it))
                .for_each(|it| commands.despawn(*it));
        };
        // A player that waits to be switched on would otherwise outlive its caster.
        let is_abandoned = progress.phase == Phase::Idle
            && !is_requested
            && cast.reusable.is_none()
            && (has_lost_an_end || is_gone(player.from));
        let has_failed = matches!(status, Status::Failed)
            && (is_requested || progress.phase == Phase::Playing || cast.reusable.is_none());
        if has_failed || is_abandoned {
            clear_layers();
            (
                progress.is_switched_on,
                progress.is_fired,
                progress.seeks_to,
                progress.has_finished,
            ) = default();
            ended.push((player.seed.unwrap_or_default(), Vec2::ZERO, (cast.entity, has_failed)));
        } else if let Some(effect) = effect {
            // An effect that has spawned it may have started its clock ahead.
            let is_on_time = is_new && (clock.is_new() || is_spawned);
            if update(progress, &mut clock, effect, is_on, is_on_time) {
                clear_layers();
            }
        }
    }
    for (entity, has_failed) in step.drain_sorted(&mut ended) {
        if let Ok(((cast, ..), mut progress, _)) = players.get_mut(entity) {
            cast.finish(&mut progress, has_failed, &mut commands);
        }
    }
}

/// Records what the game has asked for, which may have to wait until the effect has loaded.
fn note_requests(
    progress: &mut PlayerProgress,
    clock: &LightningClock,
    reusable: Option<&Reusable>,
    is_on: bool,
) {
    let (is_new, was_on) =
        (progress.phase == Phase::New, core::mem::replace(&mut progress.was_on, is_on));
    if is_new {
        progress.phase = Phase::Idle;
    }
    // Its children play its shots.
    if reusable == Some(&Reusable::Overlaps) {
        return;
    }
    if is_on && !was_on && !(is_new && reusable == Some(&Reusable::Waits)) {
        progress.is_switched_on = true;
        // With a seek, it is the same cast at a time before its release.
        let is_another_cast = !is_new && !progress.is_fired && !clock.has_jumped;
        progress.firings = progress.firings.wrapping_add(is_another_cast.into());
    }
    if clock.has_jumped && !(is_new && clock.elapsed().is_zero()) {
        progress.seeks_to = Some(clock.elapsed());
    }
}

/// Carries out the requests. Returns whether the layers that are playing must go.
fn update(
    progress: &mut PlayerProgress,
    clock: &mut LightningClock,
    effect: &Prepared,
    is_on: bool,
    is_on_time: bool,
) -> bool {
    let is_edited =
        progress.revision.replace(effect.revision).is_some_and(|old| old != effect.revision);
    let is_fired = core::mem::take(&mut progress.is_fired);
    if core::mem::take(&mut progress.is_switched_on) || is_fired {
        (progress.released_at, progress.has_finished) = (None, false);
        progress.begin(effect);
        if !is_on_time {
            clock.rewind();
        }
    } else if is_edited && progress.phase == Phase::Playing {
        progress.seeks_to.get_or_insert(clock.elapsed());
    }
    let now = progress.seeks_to.unwrap_or(clock.elapsed());
    progress.released_at = (!is_on).then(|| progress.released_at.map_or(now, |time| time.min(now)));
    if progress.seeks_to.is_some() {
        progress.begin(effect);
        clock.rewind();
        clock.is_replaying = true;
    }
    is_fired || is_edited || clock.is_replaying
}
