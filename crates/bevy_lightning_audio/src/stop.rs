//! The `StopLightningSounds` event.

use bevy::prelude::*;

use crate::{hits::PendingHits, voices::Voices};

/// Trigger this event to stop all zaps and thunder, also thunder that is still on its way to the listener.
/// A lightning that is still switched on starts to hum again.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning_audio::prelude::*;
/// fn leave_level(mut commands: Commands) {
///     commands.trigger(StopLightningSounds);
/// }
/// ```
#[derive(Event, Clone, Copy, Debug, Default)]
pub struct StopLightningSounds;

pub fn stop_sounds(
    _: On<StopLightningSounds>,
    mut voices: ResMut<Voices>,
    mut pending: ResMut<PendingHits>,
) {
    (*voices, *pending) = default();
}
