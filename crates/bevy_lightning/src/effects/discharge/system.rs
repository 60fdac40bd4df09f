//! Shows the arcs of each discharge.

use bevy::prelude::*;

use super::component::Discharge;
use crate::{
    effects::kit::{
        arcs::{ArcOptions, Arcs},
        query::SpawnerQuery,
    },
    util::warnings::Warnings,
};

pub fn run_discharges(
    mut discharges: SpawnerQuery<Discharge>,
    warnings: Res<Warnings>,
    mut arcs: Arcs,
) {
    for (effect, discharge) in discharges.iter_mut() {
        let discharge = warnings.clamped(effect.entity, &*discharge, Discharge::limit);
        let ends = |arc: u32, random: u64| discharge.ends(effect.entity, arc, random);
        let options = ArcOptions::new(discharge.arcs).with_enabled(discharge.enabled);
        arcs.show(&effect, options.with_inward(discharge.inward), &ends);
    }
}
