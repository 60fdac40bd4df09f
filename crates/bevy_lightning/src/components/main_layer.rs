//! What a line-of-sight check needs to know about a player's effect.

use bevy::prelude::*;

use super::rules::Routing;

/// How the main layer of a player's effect is routed. It is `None` until the effect has loaded.
///
/// It is apart from `LightningPlayer`, so that one system can check the line of sight and aim the player.
#[derive(Component, Clone, Copy, Default, PartialEq)]
pub struct MainLayer(pub Option<LayerRouting>);

/// Its lengths are in style units.
#[derive(Clone, Copy, PartialEq)]
pub struct LayerRouting {
    /// The widths of the glow and the core.
    pub widths: [f32; 2],
    pub routing: Routing,
    pub ignores_obstacles: bool,
}
