//! What the simulation and the renderer need to know of a layer of a `LightningEffect`.

use core::fmt;

use bevy::prelude::*;

/// The maximum length of a layer's name, in bytes of UTF-8.
pub const MAX_LAYER_NAME_BYTES: usize = 48;

/// Marks an entity that plays a layer. The lightnings that it spawns inherit this.
#[derive(Component, Clone, Copy, Debug, Reflect)]
#[reflect(Component, Clone)]
#[type_path = "bevy_lightning"]
pub struct LayerTag {
    /// The entity with the `LightningPlayer`.
    #[entities]
    pub player: Entity,
    /// The entity that has the targeting rules and receives the events. It is the player, unless that is one of
    /// several overlapping shots.
    #[entities]
    pub weapon: Entity,
    /// The entity at the player's source. It is never a target.
    #[entities]
    pub caster: Option<Entity>,
    /// The layer's place in its effect.
    pub index: u8,
    /// The layer's name.
    pub name: LayerName,
    /// What the layer takes part in.
    pub role: Role,
    /// Whether it is placed at the player's source, so that the weapon's cone applies.
    pub is_at_source: bool,
    /// Whether its hits start other layers.
    pub starts_layers: bool,
    /// How many layers draw its bolts again with another look.
    pub followers: u8,
    /// The seconds for which the last of those outlasts a strike.
    pub linger: f32,
}

impl LayerTag {
    /// Whether the layer's own bolts can be seen.
    pub fn is_drawn(&self) -> bool {
        self.role != Role::Invisible
    }
}

/// What a lightning takes part in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[type_path = "bevy_lightning"]
pub enum Role {
    /// It triggers events and answers hit tests, as every lightning outside a layer does.
    #[default]
    Hits,
    /// It is only seen and heard.
    Visual,
    /// It is not drawn, because it is disabled or only carries a light or a sound.
    Invisible,
}

/// A name that is stored in place and padded with zeros, so that events can be `Copy`.
#[derive(Clone, Copy, PartialEq, Eq, Reflect)]
#[type_path = "bevy_lightning"]
pub struct LayerName([u8; MAX_LAYER_NAME_BYTES]);

impl Default for LayerName {
    fn default() -> Self {
        Self([0; MAX_LAYER_NAME_BYTES])
    }
}

impl LayerName {
    pub fn new(name: &str) -> Self {
        let mut padded = Self::default();
        padded.0.iter_mut().zip(name.bytes()).for_each(|(slot, byte)| *slot = byte);
        padded
    }

    /// Returns `None` if it is empty.
    pub fn get(&self) -> Option<&str> {
        let bytes = self.0.split(|byte| *byte == 0).next()?;
        str::from_utf8(bytes).ok().filter(|name| !name.is_empty())
    }
}

impl fmt::Debug for LayerName {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.get().fmt(formatter)
    }
}
