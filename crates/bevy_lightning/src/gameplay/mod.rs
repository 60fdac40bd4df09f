//! Lightning that a game can play with. Each part costs nothing until its component is used.

pub mod chain;
pub mod obstacle;
pub mod query;
pub mod spawner;
pub mod storm;
pub mod strike;

use bevy::prelude::*;

use crate::{LightningSystems, clock::advance_clocks};

pub fn plugin(app: &mut App) {
    app.add_plugins((
        obstacle::plugin,
        strike::plugin,
        storm::plugin,
        chain::plugin,
        query::plugin,
    ))
    .register_type::<spawner::Fired>()
    .add_systems(
        PostUpdate,
        spawner::share_speed.in_set(LightningSystems::Advance).before(advance_clocks),
    );
}
