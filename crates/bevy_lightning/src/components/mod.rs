//! The components that make up one lightning. They are data, with no systems.

pub mod clock;
mod curve;
pub mod despawned;
pub mod endpoint;
pub mod figure;
pub mod lightning;
pub mod main_layer;
pub mod options;
pub mod reusable;
pub mod rules;
pub mod strike;
pub mod tracked_endpoints;

use bevy::prelude::*;

use self::{
    clock::LightningClock,
    despawned::RecentlyDespawned,
    figure::{Figure, aim_figures},
    lightning::Lightning,
    options::{register_inherited_options, register_options},
    rules::HopRange,
    tracked_endpoints::TrackedEndpoints,
};
use crate::{
    inheritance::Inherited,
    schedule::{app_ext::SimulationAppExt, sets::SimulationSet},
    state::lightning_state::Blocker,
    util::registry::ComponentRegistry,
};

pub fn plugin(app: &mut App) {
    register_components(app);
    register_inherited_options(app.world_mut());
    app.init_resource::<RecentlyDespawned>().add_simulation_systems(SimulationSet::Styles, || {
        aim_figures.run_if(any_with_component::<Figure>)
    });
}

pub fn register_components(registry: &mut impl ComponentRegistry) {
    registry.add::<Lightning>();
    registry.add::<Figure>();
    registry.add::<LightningClock>();
    registry.add::<TrackedEndpoints>();
    registry.add_for_rollback::<Blocker>();
    registry.add_for_rollback::<Inherited>();
    registry.add::<HopRange>();
    register_options(registry);
}
