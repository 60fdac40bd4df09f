//! What is drawn where that must differ from what was decided.

use bevy::prelude::*;
use lightning_core::internal::KnownRoute;

use crate::state::LightningState;

/// The showing half's own copy of a lightning's state: between two steps, or with a flash held back.
#[derive(Component, Default)]
pub struct StandIn {
    pub state: Option<Box<LightningState>>,
    pub route: Option<Box<KnownRoute>>,
}

impl StandIn {
    /// What to draw.
    #[inline]
    pub fn or<'a>(&'a self, decided: &'a LightningState) -> &'a LightningState {
        self.state.as_deref().unwrap_or(decided)
    }
}
