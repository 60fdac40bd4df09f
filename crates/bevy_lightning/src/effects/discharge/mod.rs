//! Discharges: arcs with free ends. Each bolt of each arc is a child lightning.

pub mod component;
mod system;

use bevy::prelude::*;

use self::{component::Discharge, system::run_discharges};
use crate::{
    schedule::app_ext::SimulationAppExt,
    state::spawned::{DischargeArc, EffectSwitch},
    util::registry::ComponentRegistry,
};

pub fn plugin(app: &mut App) {
    app.add_effect_systems(|pass| run_discharges.with_input(pass));
}

pub fn register_components(registry: &mut impl ComponentRegistry) {
    registry.add::<Discharge>();
    registry.add::<EffectSwitch>();
    registry.add::<DischargeArc>();
}
