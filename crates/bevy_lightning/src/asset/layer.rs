//! One layer of an effect: when it starts, where it is, and how it looks.

use bevy::prelude::*;
use lightning_core::limits::{MAX_SIZE, RangeErrors};
use serde::{Deserialize, Serialize};

use super::play::{Play, SoundKind, limit_point};
use crate::{
    components::{rules::Routing, strike::MAX_SECONDS},
    decorations::aura::component::LightningAura,
    style::{component::LightningStyle, texture::LightningTexture},
};

/// One part of a [`LightningEffect`](crate::LightningEffect). A file has the same fields, except that it
/// writes a [`preset`](field@Self::preset) as the `style`.
///
/// Times are in seconds, from 0 to 3,600. Offsets are in style units. They turn with the player's own entity, and
/// not with the entities at its ends.
#[derive(Clone, Debug, PartialEq, Reflect)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[type_path = "bevy_lightning::effect"]
pub struct Layer {
    /// The name by which other layers and hit events refer to it. It must be unique, and can have up to 48 bytes.
    pub name: String,
    /// What it plays.
    pub play: Play,
    /// What starts it. Default [`Start::OnCast`].
    pub start: Start,
    /// The time from that to its start. Default 0.
    pub delay: f32,
    /// The time for which it is on, after which its bolts fade. A strike, a chain and a figure have their own timing
    /// instead. Default 0.5.
    pub duration: f32,
    /// Whether it stays on until the player is switched off, in place of its `duration`. A layer that a beam's link has
    /// started also ends with that link. A strike or a chain cannot be held. Default false.
    pub held: bool,
    /// Where it is, or where its bolt starts. Default [`Place::Source`].
    pub from: Place,
    /// How far it is from that place. Default zero.
    pub from_offset: Vec2,
    /// Where the bolt of a strike or a continuous lightning ends. Default [`Place::Target`].
    pub to: Place,
    /// How far that end is from that place. Default zero.
    pub to_offset: Vec2,
    /// Whether its offsets and its reach turn with the cast, so that x points from the source to the target, or to the
    /// hit that started it. Default false.
    pub aimed: bool,
    /// Whether it stays where it started when the entities at its places move, as a mark on the ground does. It then
    /// hits no entity that it was aimed at. Default false.
    pub stationary: bool,
    /// Whether it triggers events, such as [`LightningHit`](crate::LightningHit), and answers hit tests. Its hits start
    /// other layers either way. Default false.
    ///
    /// Only a strike, hop or link that reaches an entity triggers `LightningHit`. For any other bolts, use hit tests.
    pub hits: bool,
    /// Whether it is left out: it is not drawn or heard, and hits nothing. It still starts other layers, and those that
    /// follow it still play. Default false.
    pub disabled: bool,
    /// The name of a layer whose shape, course and timing it takes. It must then play a [`Redraw`](Play::Redraw), a light
    /// or a sound, and its own times and places are not used. Default `None`.
    pub follows: Option<String>,
    /// The time for which a [`Redraw`](Play::Redraw) fades on after each strike that it follows. Use it for an afterglow.
    /// Default 0.
    pub linger: f32,
    /// How it goes around obstacles, unless the player has a `Routing` of its own. Default [`Routing::Around`].
    pub routing: Routing,
    /// Whether it passes through all obstacles. Default false.
    pub ignores_obstacles: bool,
    /// How its bolts look, unless it has a [`preset`](field@Self::preset).
    pub style: LightningStyle,
    /// The path of a `*.lightning.ron` file in the assets folder, which replaces `style`. In an effect file, this path
    /// is written as the `style`. Default `None`.
    pub preset: Option<String>,
    /// The path of an image in the assets folder, which replaces the image of `texture`. Default `None`.
    pub image: Option<String>,
    /// How its image is laid along its bolts. By default it has no image.
    pub texture: LightningTexture,
}

/// What starts a [`Layer`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Reflect, Serialize, Deserialize)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[type_path = "bevy_lightning::effect"]
pub enum Start {
    /// The start of the cast.
    #[default]
    OnCast,
    /// Each hit of the layer with this name: a strike's, each hop of a chain, each strike of a storm, or each new link
    /// of a beam. A strike that ends on an obstacle or at a point counts too, and so does a figure once it has grown.
    OnHit(String),
    /// The moment at which the player is switched off.
    OnRelease,
}

/// Where a [`Layer`] is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Reflect, Serialize, Deserialize)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[type_path = "bevy_lightning::effect"]
pub enum Place {
    /// The player's [`from`](field@crate::LightningPlayer::from).
    #[default]
    Source,
    /// The player's [`to`](field@crate::LightningPlayer::to).
    Target,
    /// Where the hit that started the layer landed. It moves with the entity that was hit.
    Hit,
}

lightning_core::setters!(Layer {
    with_start => start: Start,
    with_delay => delay: f32,
    with_duration => duration: f32,
    with_held => held: bool,
    with_from => from: Place,
    with_from_offset => from_offset: Vec2,
    with_to => to: Place,
    with_to_offset => to_offset: Vec2,
    with_aimed => aimed: bool,
    with_stationary => stationary: bool,
    with_hits => hits: bool,
    with_disabled => disabled: bool,
    with_linger => linger: f32,
    with_routing => routing: Routing,
    with_ignores_obstacles => ignores_obstacles: bool,
    with_texture => texture: LightningTexture,
});

impl Default for Layer {
    fn default() -> Self {
        Self::new("", Play::Redraw)
    }
}

impl Layer {
    /// Creates a layer that plays `play`, such as a [`Strike`](crate::Strike), at the start of the cast. It has the
    /// default style, or for an aura [`LightningAura::style`].
    pub fn new(name: impl Into<String>, play: impl Into<Play>) -> Self {
        let play: Play = play.into();
        Self {
            name: name.into(),
            style: if matches!(play, Play::Aura(_)) { LightningAura::style() } else { default() },
            play,
            start: Start::OnCast,
            delay: 0.0,
            duration: 0.5,
            held: false,
            from: Place::Source,
            from_offset: Vec2::ZERO,
            to: Place::Target,
            to_offset: Vec2::ZERO,
            aimed: false,
            stationary: false,
            hits: false,
            disabled: false,
            follows: None,
            linger: 0.0,
            routing: Routing::Around,
            ignores_obstacles: false,
            preset: None,
            image: None,
            texture: default(),
        }
    }

    /// Starts it at each hit of the layer with this name.
    #[must_use]
    pub fn on_hit(self, layer: impl Into<String>) -> Self {
        self.with_start(Start::OnHit(layer.into()))
    }

    /// Sets [`follows`](field@Self::follows).
    #[must_use]
    pub fn following(self, layer: impl Into<String>) -> Self {
        Self { follows: Some(layer.into()), ..self }
    }

    /// Sets [`style`](field@Self::style), in place of any [`preset`](field@Self::preset).
    #[must_use]
    pub fn with_style(self, style: LightningStyle) -> Self {
        Self { style, preset: None, ..self }
    }

    /// Sets [`preset`](field@Self::preset).
    #[must_use]
    pub fn with_preset(self, path: impl Into<String>) -> Self {
        Self { preset: Some(path.into()), ..self }
    }

    /// Sets [`image`](field@Self::image).
    #[must_use]
    pub fn with_image(self, path: impl Into<String>) -> Self {
        Self { image: Some(path.into()), ..self }
    }

    /// Whether it stays on until it is stopped. The other layers end by themselves.
    pub(crate) fn is_continuous(&self) -> bool {
        match &self.play {
            Play::Redraw | Play::Strike(_) | Play::Chain(_) => false,
            Play::Figure(..) | Play::Light(_) => self.held,
            Play::Sound(sound) => sound.kind == SoundKind::Hum,
            _ => true,
        }
    }

    /// Whether its bolt ends at [`to`](Self::to).
    pub(crate) fn has_two_ends(&self) -> bool {
        matches!(self.play, Play::Strike(_) | Play::Lightning)
    }

    /// Whether its bolt starts away from any entity, as one from the sky does. An offset from the source is a muzzle.
    pub(crate) fn starts_in_the_air(&self) -> bool {
        self.has_two_ends() && self.from != Place::Source && self.from_offset != Vec2::ZERO
    }

    pub(crate) fn is_placed_at(&self, place: Place) -> bool {
        self.from == place || self.has_two_ends() && self.to == place
    }

    /// Clamps all but its style.
    pub(super) fn limit(&mut self, errors: &mut RangeErrors) {
        errors.limit("delay", &mut self.delay, 0.0..=MAX_SECONDS, 0.0);
        errors.limit("duration", &mut self.duration, 0.0..=MAX_SECONDS, 0.5);
        errors.limit("linger", &mut self.linger, 0.0..=MAX_SECONDS, 0.0);
        limit_point(errors, "from_offset", &mut self.from_offset);
        limit_point(errors, "to_offset", &mut self.to_offset);
        if let Routing::Detour(length) = &mut self.routing {
            errors.limit("routing", length, 0.0..=MAX_SIZE, 0.0);
        }
        self.play.limit(errors);
        self.texture.limit(errors);
        if let Some(rect) = &mut self.texture.rect {
            limit_point(errors, "texture.rect", &mut rect.min);
            limit_point(errors, "texture.rect", &mut rect.max);
        }
    }
}
