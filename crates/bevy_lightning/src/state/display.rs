//! The state that is drawn, where it differs from the simulated state.

use bevy::prelude::*;
use lightning_core::internal::RouteCache;

use super::{flash::Flash, lightning_state::LightningState};

/// A copy of a lightning's state for drawing: interpolated between fixed steps, or with its flash delayed.
#[derive(Component, Default)]
pub struct DisplayState {
    /// `None` while the simulated state is drawn as it is.
    pub state: Option<Box<LightningState>>,
    pub route: Option<Box<RouteCache>>,
}

impl DisplayState {
    /// The state to draw.
    #[inline]
    pub fn or<'a>(&'a self, simulated: &'a LightningState) -> &'a LightningState {
        self.state.as_deref().unwrap_or(simulated)
    }
}

/// How much of a strike's flash has been drawn.
#[derive(Component, Default)]
pub struct FlashDisplay {
    /// The flash at the moment of the hit. It is kept until the strike ends.
    pub hit: Option<Flash>,
    /// Whether drawing of the flash has begun.
    pub has_begun: bool,
    /// The seconds by which drawing is behind the simulation.
    pub delay: f32,
}
