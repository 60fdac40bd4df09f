//! Chains: strikes that hop from target to target.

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
use crate::{
    effects::{kit::app_ext::EffectAppExt, strike::system::advance_strikes},
    preset::component::apply_presets,
    schedule::{app_ext::SimulationAppExt, nested::nested, sets::SimulationSet},
    simulation::{Hops, courses::update_courses},
    state::spawned::HopStrength,
    style::{component::LightningStyle, resolved::resolve_styles},
    util::registry::ComponentRegistry,
};

pub fn plugin(app: &mut App) {
    app.add_lightning_effect::<ChainLightning, _>(run_chains).add_observer(restart_chain);
    let is_used = |all: Query<(), Or<(With<ChainLightning>, Hops)>>| !all.is_empty();
    app.add_simulation_systems(SimulationSet::Hops, || {
        let systems = (
            update_courses::<Hops>,
            advance_strikes::<Hops>.pipe(settle_hops),
            // For the lightnings that observers of `ChainHop` have just spawned.
            apply_presets.run_if(resource_exists::<Assets<LightningStyle>>),
            resolve_styles,
        );
        nested(systems.chain()).run_if(is_used).ambiguous_with_all()
    });
}

pub fn register_components(registry: &mut impl ComponentRegistry) {
    registry.add::<ChainLightning>();
    registry.add::<ChainProgress>();
    registry.add::<EarlierShots>();
    registry.add::<HopStrength>();
}
