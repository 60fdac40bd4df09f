//! Keeps a `LightningPlayer` in step with the selected document and with what the user has asked for.

use core::time::Duration;

use bevy::prelude::*;
use bevy_lightning::{
    effect::Play,
    internal::{PreviewPlayer, effect_error},
    prelude::*,
};

use super::{
    effect::{of_style, one_shot},
    ends,
    state::{Preview, Request},
};
use crate::{document::Document, sections::rules::copy_rules, session::EditSession};

/// The pause between two loops.
const REST_SECONDS: f32 = 0.35;

/// Call it once in each frame, after all widgets.
pub fn update(world: &mut World, session: Option<&EditSession>) {
    world.resource_scope(|world, mut preview: Mut<Preview>| {
        preview.is_wanted = true;
        let lightning = session.and_then(|session| session.target.entities(world).first().copied());
        let played = session
            .and_then(|session| effect_to_play(&mut preview, session, lightning.is_some(), world));
        hide_during_shot(&mut preview, lightning.filter(|_| played.is_some()), world);
        match played {
            Some(effect) => play(&mut preview, effect, lightning, world),
            None => despawn(&mut preview, world),
        }
    });
}

/// Removes the preview while the panel is closed.
pub fn despawn_if_unwanted(world: &mut World) {
    world.resource_scope(|world, mut preview: Mut<Preview>| {
        if !core::mem::take(&mut preview.is_wanted) {
            hide_during_shot(&mut preview, None, world);
            despawn(&mut preview, world);
        }
    });
}

pub fn has_player(preview: Res<Preview>) -> bool {
    preview.player.is_some()
}

/// Advances the preview's time, and returns what it shows now.
fn effect_to_play(
    preview: &mut Preview,
    session: &EditSession,
    is_in_game: bool,
    world: &World,
) -> Option<LightningEffect> {
    preview.follow(session.id);
    let clock =
        preview.player.as_ref().and_then(|(player, _)| world.get::<LightningClock>(*player));
    if let Some(clock) = clock.filter(|_| preview.request.is_none()) {
        preview.time = clock.elapsed().as_secs_f32();
    }
    match &session.content.document {
        Document::Effect(effect) => {
            let (effect, length) = one_shot(effect, preview.hold, &preview.solo);
            if preview.is_playing() && preview.time > length + REST_SECONDS {
                if preview.loops { preview.fire() } else { preview.stop() }
            }
            preview.is_shown.then_some(effect)
        }
        Document::Style(style) => {
            if preview.time > of_style(style, &session.content, preview.shot).1 + REST_SECONDS {
                (preview.shot, preview.request) = (None, Some(Request::Restart));
            }
            // The game's own lightning shows the style already.
            let is_shown = preview.shot.is_some() || preview.is_shown && !is_in_game;
            is_shown.then(|| of_style(style, &session.content, preview.shot).0)
        }
    }
}

fn play(
    preview: &mut Preview,
    effect: LightningEffect,
    lightning: Option<Entity>,
    world: &mut World,
) {
    let seeks_targets =
        effect.layers.iter().any(|layer| matches!(layer.play, Play::Chain(_) | Play::Beam(_)));
    let has_targets = world.query_filtered::<(), With<ChainTarget>>().iter(world).next().is_some();
    preview.note = (seeks_targets && !has_targets)
        .then_some("A chain or beam shows nothing, because nothing in the game has `ChainTarget`.");
    // The panel shows the error, and the preview keeps the last version that had none.
    let is_valid = effect_error(&effect).is_none();
    let is_missing =
        preview.player.as_ref().is_none_or(|(player, _)| world.get_entity(*player).is_err());
    if is_missing || is_valid && preview.request == Some(Request::Restart) {
        if !is_valid || !world.contains_resource::<Assets<LightningEffect>>() {
            return;
        }
        spawn(preview, &effect, lightning, world);
    }
    let Some((player, handle)) = preview.player.clone() else { return };
    let mut effects = world.resource_mut::<Assets<LightningEffect>>();
    let is_edited = is_valid && effects.get(&handle) != Some(&effect);
    if is_edited {
        _ = effects.insert(&handle, effect);
    }
    let Some(mut clock) = world.get_mut::<LightningClock>(player) else { return };
    clock.speed = if preview.is_playing { preview.speed } else { 0.0 };
    // A cast that has finished does not follow an edit by itself.
    if preview.request.take() == Some(Request::Seek)
        || (is_edited || is_missing) && preview.time > 0.0
    {
        clock.seek(Duration::try_from_secs_f32(preview.time).unwrap_or_default());
    }
}

fn spawn(
    preview: &mut Preview,
    effect: &LightningEffect,
    lightning: Option<Entity>,
    world: &mut World,
) {
    // The asset stays, so that its presets and images are not loaded again for each loop.
    let old = preview.player.take().inspect(|(player, _)| _ = world.try_despawn(*player));
    let handle = old.map_or_else(
        || world.resource_mut::<Assets<LightningEffect>>().add(effect.clone()),
        |(_, handle)| handle,
    );
    let ends = ends::find(world, effect, lightning);
    let player = LightningPlayer::new(handle.clone(), ends.from, ends.to).with_seed(preview.seed);
    // It runs while the game is paused.
    let clock = LightningClock::default().with_real_time(true);
    let player = world
        .spawn((
            Name::new("lightning preview"),
            player,
            PreviewPlayer,
            clock,
            Reusable::FiresAtOnce,
            ends.transform,
            ends.layers,
        ))
        .id();
    lightning.into_iter().for_each(|lightning| copy_rules(world, lightning, player));
    preview.player = Some((player, handle));
}

fn despawn(preview: &mut Preview, world: &mut World) {
    preview.note = None;
    if let Some((player, _)) = preview.player.take() {
        _ = world.try_despawn(player);
    }
}

/// Hides a continuous lightning, which would cover the shot along it. An entity that draws anything else stays.
fn hide_during_shot(preview: &mut Preview, lightning: Option<Entity>, world: &mut World) {
    let is_plain = |entity: EntityRef| {
        entity.contains::<Lightning>()
            && !entity.contains::<Sprite>()
            && !entity.contains::<Mesh2d>()
            && !entity.contains::<Children>()
    };
    let wanted = lightning.filter(|entity| world.get_entity(*entity).is_ok_and(is_plain));
    if preview.hidden.map(|(entity, _)| entity) == wanted {
        return;
    }
    let mut set = |entity: Entity, value: Visibility| {
        world.get_mut::<Visibility>(entity).map(|mut old| core::mem::replace(&mut *old, value))
    };
    preview.hidden.take().and_then(|(entity, visibility)| set(entity, visibility));
    preview.hidden = wanted.and_then(|entity| Some((entity, set(entity, Visibility::Hidden)?)));
}
