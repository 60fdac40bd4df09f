//! Despawns the links that have faded.

use bevy::prelude::*;

use super::commands::SpawnerCommands;
use crate::{
    components::{clock::LightningClock, lightning::Lightning},
    schedule::step::CurrentStep,
    state::spawned::HeldLink,
    style::component::LightningStyle,
};

/// It runs after the effects, which may switch a link on again.
pub(super) fn despawn_faded_links(
    step: Res<CurrentStep>,
    links: Query<(Entity, &Lightning, &LightningClock, &LightningStyle), With<HeldLink>>,
    mut commands: SpawnerCommands,
) {
    for (link, lightning, clock, style) in &links {
        if clock.runs_in(*step)
            && !lightning.enabled
            && clock.switch.time_off(clock.bolt_time()).as_secs_f32() > style.fade_seconds()
        {
            commands.despawn(link);
        }
    }
}
