//! The settings that all sounds share.

use bevy::{ecs::system::SystemParam, prelude::*};
use bevy_lightning::{LightningUnits, internal::Warnings, limits::MAX_SIZE};
use lightning_core::limits::RangeErrors;

pub const MAX_VOICES: u32 = 64;

/// Settings for all of the lightning's sound. Insert your own to change them.
///
/// Distances here are in style units, which are world units divided by [`LightningUnits`]. A game in
/// metres therefore sounds the same as one in pixels.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning_audio::prelude::*;
/// fn mute_with_m(keys: Res<ButtonInput<KeyCode>>, mut audio: ResMut<LightningAudioSettings>) {
///     audio.muted ^= keys.just_pressed(KeyCode::KeyM);
/// }
/// ```
#[derive(Resource, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Resource, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LightningAudioSettings {
    /// Silences the lightning, and leaves the game's other sound as it is. Default false.
    pub muted: bool,
    /// The most sounds that play at once, from 0 to 64. Past that, a new sound replaces the quietest one
    /// if it is twice as loud, and is otherwise left out. Default 24.
    pub max_voices: u32,
    /// The distance from the listener at which a zap or an arc has half its amplitude, from 1 to
    /// 1,000,000. A sound that far to one side is panned 70% to it. Default 500.
    pub half_volume_distance: f32,
    /// The metres that one style unit stands for, from 0 to 1,000. It sets how dull, quiet and late
    /// distant thunder is. Default 1.
    pub metres_per_unit: f32,
    /// Makes thunder arrive late, at this many metres a second, from 1 to 1,000,000. It is 343 in real
    /// air. The delay is at most a minute. With the default of `None`, thunder starts at the hit.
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
