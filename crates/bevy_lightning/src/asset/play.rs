//! What a layer plays.

use bevy::prelude::*;
use lightning_core::limits::{MAX_SIZE, RangeErrors};
use serde::{Deserialize, Serialize};

use crate::{
    components::{
        figure::{Figure, default_timing},
        strike::Strike,
    },
    decorations::aura::component::LightningAura,
    effects::{
        beam::component::ChainBeam, chain::component::ChainLightning,
        discharge::component::Discharge, storm::component::Storm,
    },
    light::CastsLight,
};

/// What a [`Layer`](super::layer::Layer) plays. Most kinds are one of the plugin's components, and convert from it.
///
/// The player sets a component's entities, endpoints, seed, `enabled` and `held`, so those fields are ignored. All
/// its lengths are in [style units](crate::LightningUnits), so that one effect suits a game in pixels and a game in
/// metres.
// List a new kind in `kinds`. If it ends by itself, also add it to `Layer::is_continuous` and to `ignored.rs`.
#[derive(Clone, Debug, Default, PartialEq, Reflect)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[type_path = "bevy_lightning::effect"]
pub enum Play {
    /// The bolts of the layer that this one [`follows`](field@super::layer::Layer::follows), drawn again with this
    /// layer's look. The shape, forks and animation of this layer's own style are not used.
    #[default]
    Redraw,
    /// One flash between two places.
    Strike(Strike),
    /// A continuous lightning between two places.
    Lightning,
    /// A continuous lightning in a loop around the layer's place.
    Ring(RingShape),
    /// A chain. If it starts at the source, and the target is an entity, that is its first target.
    Chain(ChainLightning),
    /// A beam that links to the targets that it finds.
    Beam(ChainBeam),
    /// A storm. Its two regions are measured from the layer's place.
    Storm(Storm),
    /// Arcs with free ends.
    Discharge(Discharge),
    /// A figure, with the strike that times it.
    Figure(Figure, Strike),
    /// Arcs on the outline of the entity at the layer's place. It shows nothing at a point.
    Aura(LightningAura),
    /// Light for a lighting crate, in the colour of the style's halo. It lies along the bolts of the layer that it
    /// follows. Otherwise it is a point light, which fades within the layer's duration unless it is held.
    Light(CastsLight),
    /// A sound, which is silent unless the game has `bevy_lightning_audio`.
    Sound(Sound),
}

/// Implements `From` for the kinds that hold one value.
macro_rules! impl_from {
    ($($Variant:ident($Settings:ty)),*) => {
        $(impl From<$Settings> for Play {
            fn from(settings: $Settings) -> Self {
                Self::$Variant(settings)
            }
        })*
    };
}

impl_from!(
    Strike(Strike),
    Ring(RingShape),
    Chain(ChainLightning),
    Beam(ChainBeam),
    Storm(Storm),
    Discharge(Discharge),
    Aura(LightningAura),
    Light(CastsLight),
    Sound(Sound)
);

impl From<Figure> for Play {
    fn from(figure: Figure) -> Self {
        Self::Figure(figure, default_timing())
    }
}

impl Play {
    /// Returns each kind with its default settings and the name that it has in a file. It is public for the tests.
    #[doc(hidden)]
    pub fn kinds() -> impl Iterator<Item = (&'static str, Self)> {
        [
            ("Strike", Strike::default().into()),
            ("Lightning", Self::Lightning),
            ("Ring", RingShape::default().into()),
            ("Chain", ChainLightning::default().into()),
            ("Beam", ChainBeam::default().into()),
            ("Storm", Storm::default().into()),
            ("Discharge", Discharge::default().into()),
            ("Figure", Figure::default().into()),
            ("Aura", LightningAura::default().into()),
            ("Light", CastsLight::default().into()),
            ("Sound", Sound::default().into()),
            ("Redraw", Self::Redraw),
        ]
        .into_iter()
    }

    /// Its entry in [`kinds`](Self::kinds).
    pub(crate) fn kind(&self) -> (&'static str, Self) {
        let is_same =
            |other: &Self| core::mem::discriminant(other) == core::mem::discriminant(self);
        Self::kinds().find(|(_, other)| is_same(other)).unwrap_or_default()
    }

    pub(super) fn limit(&mut self, errors: &mut RangeErrors) {
        match self {
            Self::Redraw | Self::Lightning => {}
            Self::Strike(strike) => strike.limit(errors),
            Self::Ring(ring) => {
                errors.limit("Ring::radius", &mut ring.radius, 0.0..=MAX_SIZE, 80.0);
                errors.limit("Ring::squash", &mut ring.squash, 0.05..=1.0, 1.0);
            }
            Self::Chain(chain) => chain.limit(errors),
            Self::Beam(beam) => beam.limit(errors),
            Self::Storm(storm) => {
                storm.limit(errors);
                for (field, region) in
                    [("Storm::from", &mut storm.from), ("Storm::to", &mut storm.to)]
                {
                    limit_point(errors, field, &mut region.min);
                    limit_point(errors, field, &mut region.max);
                }
            }
            Self::Discharge(discharge) => discharge.limit(errors),
            Self::Figure(figure, strike) => {
                figure.limit(errors);
                strike.limit(errors);
            }
            Self::Aura(aura) => aura.limit(errors),
            Self::Light(light) => light.limit(errors),
            Self::Sound(sound) => errors.limit("Sound::volume", &mut sound.volume, 0.0..=10.0, 1.0),
        }
    }
}

pub(super) fn limit_point(errors: &mut RangeErrors, field: &'static str, point: &mut Vec2) {
    for coordinate in point.as_mut() {
        errors.limit(field, coordinate, -MAX_SIZE..=MAX_SIZE, 0.0);
    }
}

/// The loop of a [`Play::Ring`]. Use it for a shield, or for a circle on the ground.
#[derive(Clone, Copy, Debug, PartialEq, Reflect, Serialize, Deserialize)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
#[type_path = "bevy_lightning::effect"]
pub struct RingShape {
    /// Half its width, in style units, from 0 to 1,000,000. Default 80.
    pub radius: f32,
    /// Its height as a fraction of its width, from 0.05 to 1. Default 1.
    pub squash: f32,
}

lightning_core::setters!(RingShape { with_radius => radius: f32, with_squash => squash: f32 });

impl Default for RingShape {
    fn default() -> Self {
        Self { radius: 80.0, squash: 1.0 }
    }
}

/// The sound of a [`Play::Sound`].
///
/// If its layer follows another, it sounds at each hit of that one's strikes, or for as long as that one's continuous
/// bolts are on. Otherwise it sounds at its own time and place.
#[derive(Clone, Debug, PartialEq, Reflect, Serialize, Deserialize)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
#[type_path = "bevy_lightning::effect"]
pub struct Sound {
    /// Which sound it is. Default [`SoundKind::Zap`].
    pub kind: SoundKind,
    /// A linear multiplier on its volume, from 0 to 10. Default 1.
    pub volume: f32,
    /// The path of a recording in the assets folder, to play in place of the synthesised sound. Default `None`.
    pub file: Option<String>,
}

lightning_core::setters!(Sound { with_kind => kind: SoundKind, with_volume => volume: f32 });

impl Default for Sound {
    fn default() -> Self {
        Self { kind: SoundKind::Zap, volume: 1.0, file: None }
    }
}

impl Sound {
    /// Sets [`file`](field@Self::file).
    #[must_use]
    pub fn with_file(self, path: impl Into<String>) -> Self {
        Self { file: Some(path.into()), ..self }
    }
}

/// The type of [`Sound::kind`]. A sound that follows continuous bolts always hums, and one that follows strikes never does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Reflect, Serialize, Deserialize)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[type_path = "bevy_lightning::effect"]
pub enum SoundKind {
    /// A short crack, which can be heard only nearby.
    #[default]
    Zap,
    /// Thunder, which rolls for several seconds.
    Thunder,
    /// The hum of an arc, which lasts for the layer's duration.
    Hum,
}
