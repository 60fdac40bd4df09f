//! `LightningQuery`: hit tests and lights, which are read from the simulated state.

pub mod hit_tests;
pub mod light_sources;
mod lights;
pub mod state_query;
mod test_shape;

use bevy::prelude::*;

use self::light_sources::{LightSources, list_light_sources, may_have_lights};
use crate::schedule::sets::FrameSet;

pub fn plugin(app: &mut App) {
    app.init_resource::<LightSources>().add_systems(
        PostUpdate,
        list_light_sources.run_if(may_have_lights).in_set(FrameSet::LightSources),
    );
}
