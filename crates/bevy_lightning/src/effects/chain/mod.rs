//! Chains: strikes that hop from target to target.
//!
//! A chain's hops are one list in breadth-first order. Deeper hops may start before their source has been reached. If a
//! growing hop becomes blocked or clear, all deeper hops are despawned and chosen again.

mod arrivals;
pub mod component;
pub mod events;
mod progress;
mod system;

use bevy::prelude::*;

use self::{
    arrivals::settle_hops,
    component::{ChainLightning, restart_chain},
    progress::{ChainProgress, EarlierShots},
    system::run_chains,
};
use crate::{effects::kit::app_ext::SpawnerAppExt, util::registry::ComponentRegistry};

pub fn plugin(app: &mut App) {
    app.add_lightning_spawner::<ChainLightning, _>(run_chains)
        .add_hop_systems::<ChainLightning, _>(settle_hops)
        .add_observer(restart_chain);
}

pub fn register_components(registry: &mut impl ComponentRegistry) {
    registry.add::<ChainLightning>();
    registry.add::<ChainProgress>();
    registry.add::<EarlierShots>();
}
