//! The `LightningSound` component.

use bevy::prelude::*;
use bevy_lightning::internal::Warnings;

const MAX_VOLUME: f32 = 10.0;

/// Makes a lightning, storm, chain, beam or discharge heard.
///
/// Each hit of a strike plays a zap or thunder. Lightning that is held plays an arc for as long as it is
/// switched on. A hidden entity is silent.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// # use bevy_lightning_audio::prelude::*;
/// fn cast(commands: &mut Commands, wizard: Entity, assets: &AssetServer) {
///     commands.spawn((ChainLightning::new(wizard), LightningSound::default()));
///
///     let smite = (Lightning::between(Vec2::Y * 400.0, Vec2::ZERO), Strike::default());
///     let thunder = LightningSound::default().with_hit(HitSound::Thunder);
///     commands.spawn((smite, thunder.with_hit_recording(assets.load("thunder.ogg"))));
/// }
/// ```
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LightningSound {
    /// A factor on the sound's amplitude, from 0 to 10. Default 1.
    pub volume: f32,
    /// What a hit sounds like.
    pub hit: HitSound,
    /// Recordings to play for hits, in place of the synthesised sound. Each hit picks one by its seed.
    /// They are timed and placed as the [`hit`](field@Self::hit) sound would be. Default none.
    ///
    /// Scenes do not save recordings, because Bevy cannot save a handle to a sound.
    #[reflect(ignore, clone)]
    pub hit_recordings: Vec<Handle<AudioSource>>,
    /// A recording to loop while the lightning is held, in place of the synthesised arc. Default none.
    #[reflect(ignore, clone)]
    pub arc_recording: Option<Handle<AudioSource>>,
}

/// The sound of a strike's hit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum HitSound {
    /// Thunder for the strikes of a storm, and a zap for all others.
    #[default]
    Auto,
    /// Thunder, which rolls for several seconds and is heard from far away.
    Thunder,
    /// A zap, which lasts half a second and is heard only nearby.
    Zap,
}

lightning_core::setters!(LightningSound { with_volume => volume: f32, with_hit => hit: HitSound });

impl Default for LightningSound {
    fn default() -> Self {
        Self { volume: 1.0, hit: HitSound::Auto, hit_recordings: Vec::new(), arc_recording: None }
    }
}

impl LightningSound {
    /// Adds one of the [`hit_recordings`](Self::hit_recordings). While it is loading, or if it cannot
    /// be decoded, the synthesised sound plays.
    #[must_use]
    pub fn with_hit_recording(mut self, recording: Handle<AudioSource>) -> Self {
        self.hit_recordings.push(recording);
        self
    }

    /// Sets [`arc_recording`](Self::arc_recording). While it is loading, or if it cannot be decoded, the
    /// synthesised arc plays.
    #[must_use]
    pub fn with_arc_recording(mut self, recording: Handle<AudioSource>) -> Self {
        self.arc_recording = Some(recording);
        self
    }

    pub(crate) fn clamped_volume(&self, entity: Entity, warnings: &Warnings) -> f32 {
        warnings.clamped(entity, &self.volume, |volume, errors| {
            errors.limit("LightningSound::volume", volume, 0.0..=MAX_VOLUME, 1.0);
        })
    }

    pub(crate) fn hit_recording(&self, seed: u64) -> Option<&Handle<AudioSource>> {
        self.hit_recordings.get(seed.checked_rem(self.hit_recordings.len() as u64)? as usize)
    }
}
