//! What a bolt looks like. The settings for shape, branches and animation are in `lightning_core`.

mod builtin;
pub mod color;
pub mod component;
pub mod curves;
pub mod impact;
pub mod keys;
pub mod look;
pub mod pixels;
pub mod ramp;
pub mod resolved;
pub mod scale;
pub mod sparks;
pub mod texture;
pub mod tint;
pub mod units;

use bevy::prelude::*;

use self::{resolved::resolve_styles, units::LightningUnits};
use crate::schedule::{app_ext::SimulationAppExt, sets::SimulationSet};

pub fn plugin(app: &mut App) {
    app.register_type::<LightningUnits>()
        .init_resource::<LightningUnits>()
        .add_simulation_systems(SimulationSet::Styles, || resolve_styles);
}
