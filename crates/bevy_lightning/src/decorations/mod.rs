//! Lightning that decorates a sprite, and is only drawn: auras, and the light inside clouds.
//!
//! Each keeps entities that have a `DisplayState` and no simulation, so they hit nothing.
//!
//! An outline depends on which images have loaded, so it must not decide hits.

pub mod aura;
pub mod cloud;
pub mod parts;
mod sprite_frame;

use bevy::prelude::*;

use self::{
    aura::{
        component::LightningAura,
        outlines::{ImageOutlines, MeshOutlines},
        system::{pass_down_to_arcs, update_auras},
    },
    cloud::{LightningCloud, light_clouds},
    parts::{Part, Parts, despawn_loaded_parts, sync_parts},
};
use crate::schedule::{nested::nested, sets::FrameSet};

pub fn plugin(app: &mut App) {
    app.register_type::<LightningAura>().register_type::<LightningCloud>().register_type::<Part>();
}

/// Only an app with a renderer needs these systems.
pub fn add_systems(app: &mut App) {
    let systems = (
        (despawn_loaded_parts, sync_parts::<LightningAura>, sync_parts::<LightningCloud>),
        pass_down_to_arcs,
        (update_auras, light_clouds.run_if(any_with_component::<LightningCloud>)),
    );
    let is_used = |all: Query<(), Or<(With<LightningAura>, With<LightningCloud>, With<Part>)>>| {
        !all.is_empty()
    };
    ImageOutlines::add_to(app);
    MeshOutlines::add_to(app);
    app.init_resource::<Parts<LightningAura>>()
        .init_resource::<Parts<LightningCloud>>()
        .add_systems(
            PostUpdate,
            nested(systems.chain()).run_if(is_used).in_set(FrameSet::Decorations),
        );
}
