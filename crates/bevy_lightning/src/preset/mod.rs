//! Styles from `*.lightning.ron` files.

mod base;
pub mod component;
pub mod format;
pub mod loader;
pub mod syntax;
pub mod text;

use bevy::prelude::*;

use self::{
    component::{PresetRevisions, apply_presets, count_revisions},
    loader::register_loader,
};
use crate::{
    schedule::{
        app_ext::SimulationAppExt,
        sets::{FrameSet, SimulationSet},
    },
    style::component::LightningStyle,
};

pub fn plugin(app: &mut App) {
    let has_assets = resource_exists::<Assets<LightningStyle>>;
    register_loader(app);
    app.init_resource::<PresetRevisions>()
        .add_systems(
            PostUpdate,
            count_revisions
                .run_if(has_assets.and_then(on_message::<AssetEvent<LightningStyle>>))
                .in_set(FrameSet::PresetEvents),
        )
        .add_simulation_systems(SimulationSet::Presets, || apply_presets.run_if(has_assets));
}
