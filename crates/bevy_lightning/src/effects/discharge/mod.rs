//! Discharges: arcs with free ends. Each bolt of each arc is a child lightning.

pub mod component;
mod system;

use bevy::prelude::*;

use self::{
    component::{BlockedArcs, Discharge},
    system::run_discharges,
};
use crate::{
    effects::kit::app_ext::EffectAppExt,
    state::spawned::{DischargeArc, EffectSwitch},
    util::registry::ComponentRegistry,
};

pub fn plugin(app: &mut App) {
    app.add_lightning_effect::<Discharge, _>(run_discharges);
}

pub fn register_components(registry: &mut impl ComponentRegistry) {
    registry.add::<Discharge>();
    registry.add::<EffectSwitch>();
    registry.add::<BlockedArcs>();
    registry.add::<DischargeArc>();
}
