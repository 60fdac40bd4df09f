//! The half that decides the game: clocks, strikes, storms, chains, blocking, events and hit tests.

pub mod chain;
pub mod clock;
pub mod follow;
pub mod obstacle;
pub mod pooling;
pub mod query;
pub mod sightings;
pub mod spawner;
pub mod storm;
pub mod strike;
pub mod whereabouts;

use bevy::prelude::*;

use crate::{LightningSystems, decide::clock::advance_clocks};

pub fn plugin(app: &mut App) {
    app.add_plugins((
        clock::plugin,
        pooling::plugin,
        follow::plugin,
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
