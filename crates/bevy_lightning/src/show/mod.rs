//! The half that shows: from each lightning's state to pixels. Nothing here decides the game.

pub mod diagnostics;
pub mod geometry;
pub mod render;
pub mod unseen;
mod view;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((geometry::plugin, diagnostics::plugin));
}
