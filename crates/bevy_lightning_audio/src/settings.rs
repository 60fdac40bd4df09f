//! The settings that all sounds share.

use bevy::{ecs::system::SystemParam, prelude::*};
use bevy_lightning::{LightningUnits, internal::Warnings, limits::MAX_SIZE};
use lightning_core::limits::RangeErrors;

pub const MAX_VOICES: u32 = 64;

/// The resource with the settings that apply to all lightning sounds: muting, how many play at once, and how
/// distance affects them. Insert your own, or change it while the game runs.
///
/// Distances are measured from the nearest `SpatialListener`, or from the nearest 2D camera that draws the
/// lightning if there is no listener. They are in style units, which are world units divided by
/// [`LightningUnits`], so a game that works in metres sounds the same as one that works in pixels.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning_audio::prelude::*;
/// fn delay_distant_thunder(mut commands: Commands) {
///     commands.insert_resource(LightningAudioSettings::default().with_speed_of_sound(343.0));
/// }
///
/// fn mute_with_m(keys: Res<ButtonInput<KeyCode>>, mut audio: ResMut<LightningAudioSettings>) {
///     if keys.just_pressed(KeyCode::KeyM) {
///         audio.muted = !audio.muted;
///     }
/// }
/// ```
#[derive(Resource, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Resource, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LightningAudioSettings {
    /// Silences all lightning sounds. The game's other audio is not affected. Default `false`.
    pub muted: bool,
    /// The maximum number of lightning sounds that play at the same time, from 0 to 64. Default 24.
    /// Hums get a third of them at most, rounded up.
    ///
    /// At the limit, a new sound replaces the quietest playing sound if the new one is more than twice as
    /// loud. Otherwise the new sound is not played.
    pub max_voices: u32,
    /// The distance from the listener at which a zap or the hum of an arc drops to half its amplitude. It is
    /// in style units, from 1 to 1,000,000. Default 500.
    ///
    /// It also sets the stereo panning: a sound this far to one side of the listener is panned 70% to that
    /// side.
    pub half_volume_distance: f32,
    /// How many metres one style unit represents for thunder, from 0 to 1,000. Higher values make thunder
    /// seem further away: quieter, more muffled and, if [`speed_of_sound`](field@Self::speed_of_sound) is
    /// set, later. Default 1.
    /// Thunder beyond 20 km is not heard.
    pub metres_per_unit: f32,
    /// Delays thunder by the time that sound takes to reach the listener at this speed. It is in metres per
    /// second, from 1 to 1,000,000, and is 343 in real air. With the default of `None`, thunder starts as
    /// soon as the strike hits.
    ///
    /// The delay is limited to one minute.
    pub speed_of_sound: Option<f32>,
}

lightning_core::setters!(LightningAudioSettings {
    with_muted => muted: bool,
    with_max_voices => max_voices: u32,
    with_half_volume_distance => half_volume_distance: f32,
    with_metres_per_unit => metres_per_unit: f32,
    with_speed_of_sound => speed_of_sound(into): Option<f32>,
});

impl Default for LightningAudioSettings {
    fn default() -> Self {
        Self {
            muted: false,
            max_voices: 24,
            half_volume_distance: 500.0,
            metres_per_unit: 1.0,
            speed_of_sound: None,
        }
    }
}

/// Reads the settings, clamped to their ranges.
#[derive(SystemParam)]
pub struct ClampedSettings<'w> {
    settings: Res<'w, LightningAudioSettings>,
    units: Res<'w, LightningUnits>,
    pub warnings: Res<'w, Warnings>,
}

impl ClampedSettings<'_> {
    pub fn get(&self) -> LightningAudioSettings {
        let (mut it, mut errors) = (*self.settings, RangeErrors::default());
        errors.limit_count(
            "LightningAudioSettings::max_voices",
            &mut it.max_voices,
            0..=MAX_VOICES,
        );
        errors.limit(
            "LightningAudioSettings::half_volume_distance",
            &mut it.half_volume_distance,
            1.0..=MAX_SIZE,
            500.0,
        );
        errors.limit(
            "LightningAudioSettings::metres_per_unit",
            &mut it.metres_per_unit,
            0.0..=1000.0,
            1.0,
        );
        if let Some(speed) = &mut it.speed_of_sound {
            errors.limit("LightningAudioSettings::speed_of_sound", speed, 1.0..=MAX_SIZE, 343.0);
        }
        for error in errors.list() {
            self.warnings.once(error.field, format_args!("{error}; it is clamped"));
        }
        it
    }

    /// The world size of a style unit. The plugin warns if it is out of range.
    pub fn unit(&self) -> f32 {
        if self.units.0 > 0.0 && self.units.0 <= MAX_SIZE { self.units.0 } else { 1.0 }
    }
}
