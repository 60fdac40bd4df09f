//! Plays a sound on request, for the tuning panel.

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use lightning_core::sound::{ElectricArc, SAMPLE_RATE, Thunder, Zap};

use crate::{
    component::LightningSound,
    hits::trunk_of,
    mixer::voice::Samples,
    output::Output,
    owners::Owner,
    settings::ClampedSettings,
    voices::{Emitter, SoundKind, Voices},
};

const ARC_SAMPLES: u32 = 2 * SAMPLE_RATE;
const FADE_SAMPLES: f32 = 4000.0;

/// A synthesised sound to play in the centre, even while the game is paused.
#[derive(Clone, Copy, Debug)]
pub enum Preview {
    /// Thunder from this many metres away.
    Thunder(f32),
    /// A zap.
    Zap,
    /// Two seconds of an arc.
    Arc,
}

/// A system that plays a preview with an entity's bolt, strokes and volume. Returns false if there is no
/// audio device.
pub fn play_preview(
    In((entity, preview)): In<(Entity, Preview)>,
    entities: Query<(
        Option<&LightningSound>,
        Option<&Strike>,
        Option<&Storm>,
        Option<&ChainLightning>,
    )>,
    lightnings: LightningQuery,
    (output, settings): (Res<Output>, ClampedSettings),
    mut voices: ResMut<Voices>,
    mut seed: Local<u64>,
) -> bool {
    let (sound, strike, storm, chain) = entities.get(entity).unwrap_or_default();
    let strike = strike
        .copied()
        .or(storm.map(|it| it.strike))
        .or(chain.map(|it| it.strike))
        .unwrap_or_default();
    *seed += 1;
    let samples: Samples = match preview {
        Preview::Thunder(metres) => {
            let thunder = Thunder::new(&trunk_of(&lightnings, entity), *seed).with_distance(metres);
            Box::new(thunder.with_restrikes(strike.restrikes, strike.spacing).samples())
        }
        Preview::Zap => {
            Box::new(Zap::new(*seed).with_restrikes(strike.restrikes, strike.spacing).samples())
        }
        Preview::Arc => {
            let countdown = (0..ARC_SAMPLES).rev().zip(ElectricArc::new(*seed).samples());
            Box::new(countdown.map(|(left, sample)| sample * (left as f32 / FADE_SAMPLES).min(1.0)))
        }
    };
    let volume = sound.map_or(1.0, |sound| sound.clamped_volume(entity, &settings.warnings));
    let emitter = Emitter {
        kind: SoundKind::Thunder,
        owner: Owner { entity: None, volume },
        strength: 1.0,
        anchor: None,
        placement: default(),
        real_time: true,
    };
    voices.start(&output, settings.get().max_voices, emitter, f32::INFINITY, || samples);
    output.is_connected()
}
