//! The effects, one to a folder, and what they share.
//!
//! An effect's folder has its component, its system, a `plugin` function and a `register_components`
//! function. Both functions are called below. `docs/architecture.md` says how to add one.
//!
//! A component requires any private progress component, and resets it in its `on_remove` hook. An effect that is
//! removed and added again would otherwise go on from where it was.

pub mod beam;
pub mod chain;
pub mod despawn;
pub mod discharge;
pub mod ending;
pub mod fire;
pub mod hit;
pub mod kit;
pub mod storm;
pub mod strike;
pub mod targeting;

use bevy::prelude::*;

use self::{
    beam::{
        component::ChainBeam,
        progress::{BeamLink, release_former_beams},
    },
    despawn::despawn_orphans,
    ending::{EndOnDespawn, EndedAt, end_on_despawn},
    kit::arcs::ArcEmitter,
    strike::system::{HopEvents, advance_strikes, report_strikes},
    targeting::claims::{Claims, collect_claims},
};
use crate::{
    inheritance::{Scope, register_inherited},
    schedule::{app_ext::SimulationAppExt, sets::SimulationSet, timestep::SpawnedInFixedStep},
    simulation::IsNotHop,
    state::spawned::DischargeArc,
    util::registry::ComponentRegistry,
};

pub fn plugin(app: &mut App) {
    register_components(app);
    register_inherited::<EndOnDespawn>(app.world_mut(), Scope::All);
    let before_effects = app.init_resource::<Claims>().add_effect_set();
    app.add_simulation_systems(before_effects, || {
        (
            end_on_despawn,
            release_former_beams,
            despawn_orphans::<BeamLink, ChainBeam>,
            despawn_orphans::<DischargeArc, ArcEmitter>,
            collect_claims,
        )
            .chain_ignore_deferred()
    });
    app.init_resource::<HopEvents>().add_simulation_systems(SimulationSet::Strikes, || {
        advance_strikes::<IsNotHop>.pipe(report_strikes)
    });
    // In each frame or step, effects spawn their lightnings in this order.
    app.add_plugins((
        strike::plugin,
        storm::plugin,
        chain::plugin,
        beam::plugin,
        discharge::plugin,
        kit::plugin,
    ));
}

pub fn register_components(registry: &mut impl ComponentRegistry) {
    kit::register_components(registry);
    registry.add_for_rollback::<SpawnedInFixedStep>();
    registry.add::<EndOnDespawn>();
    registry.add::<EndedAt>();
    strike::register_components(registry);
    storm::register_components(registry);
    chain::register_components(registry);
    beam::register_components(registry);
    targeting::register_components(registry);
    discharge::register_components(registry);
}
