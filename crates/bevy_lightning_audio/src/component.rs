//! The `LightningSound` component.

use bevy::prelude::*;
use bevy_lightning::internal::Warnings;

const MAX_VOLUME: f32 = 10.0;

/// Gives sound to the lightning, storm, chain, beam or discharge on this entity. The app needs
/// [`LightningAudioPlugin`](crate::LightningAudioPlugin).
///
/// A strike, or a hop of a chain, plays a zap or thunder when it hits. A continuous lightning plays the hum
/// of an electric arc for as long as it is enabled. The sounds are synthesised, unless you supply recordings.
///
/// A `LightningPlayer` needs no such component, because its effect has sound layers. If it has one, those layers
/// are silent, and its layers that hit play this sound instead.
///
/// A hidden entity makes no sound.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// # use bevy_lightning_audio::prelude::*;
/// fn cast(commands: &mut Commands, wizard: Entity, assets: &AssetServer) {
///     // Each hop plays a synthesised zap.
///     commands.spawn((ChainLightning::new(wizard), LightningSound::default()));
///
///     // This strike plays a recording of thunder.
///     let strike = (Lightning::between(Vec2::Y * 400.0, Vec2::ZERO), Strike::default());
///     let thunder = LightningSound::default().with_hit(HitSound::Thunder);
///     commands.spawn((strike, thunder.with_hit_recording(assets.load("thunder.ogg"))));
/// }
/// ```
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LightningSound {
    /// A linear multiplier on the volume of this entity's sounds, from 0 to 10. Sounds that are already
    /// playing follow it. Default 1.
    pub volume: f32,
    /// Whether a hit plays thunder or a zap. Default [`HitSound::Auto`].
    pub hit: HitSound,
    /// Recordings to play for hits instead of the synthesised sound. Each hit picks one of them, based on its
    /// random seed. Empty by default.
    ///
    /// [`hit`](field@Self::hit) still decides whether a recording is treated as thunder or as a zap, which
    /// sets its delay and how it fades with distance.
    ///
    /// Recordings are not saved in scenes, because Bevy cannot serialise a handle to a sound.
    #[reflect(ignore, clone)]
    pub hit_recordings: Vec<Handle<AudioSource>>,
    /// A recording to loop while a continuous lightning is enabled, instead of the synthesised hum. It is not
    /// saved in scenes. Default `None`.
    #[reflect(ignore, clone)]
    pub arc_recording: Option<Handle<AudioSource>>,
}

/// Chooses the sound that plays when a strike or a hop of a chain hits. This is the type of
/// [`LightningSound::hit`].
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// # use bevy_lightning_audio::prelude::*;
/// fn strike_with_thunder(mut commands: Commands) {
///     commands.spawn((
///         Lightning::between(Vec2::Y * 400.0, Vec2::ZERO),
///         Strike::default(),
///         LightningSound::default().with_hit(HitSound::Thunder),
///     ));
/// }
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum HitSound {
    /// Plays thunder for the strikes of a storm, and a zap for all other hits. This is the default.
    #[default]
    Auto,
    /// Plays thunder, which lasts several seconds and can be heard from far away.
    Thunder,
    /// Plays a zap, which lasts about half a second and can be heard only nearby.
    Zap,
}

lightning_core::setters!(LightningSound { with_volume => volume: f32, with_hit => hit: HitSound });

impl Default for LightningSound {
    fn default() -> Self {
        Self { volume: 1.0, hit: HitSound::Auto, hit_recordings: Vec::new(), arc_recording: None }
    }
}

impl LightningSound {
    /// Adds a recording to [`hit_recordings`](Self::hit_recordings). Call it several times to give hits some
    /// variety.
    ///
    /// While the recording is loading, or if it cannot be decoded, the synthesised sound plays instead.
    #[must_use]
    pub fn with_hit_recording(mut self, recording: Handle<AudioSource>) -> Self {
        self.hit_recordings.push(recording);
        self
    }

    /// Sets [`arc_recording`](Self::arc_recording), the recording that loops while a continuous lightning is
    /// enabled.
    ///
    /// While the recording is loading, or if it cannot be decoded, the synthesised hum plays instead.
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
