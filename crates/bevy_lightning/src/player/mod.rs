//! Plays a `LightningEffect`. Each layer is a child entity with one of the plugin's own components.
//!
//! Sound, late flashes and other layers need the hits of every layer, so they observe the private `StrikeLanded` in
//! place of `Struck`. A layer that a hit starts takes its seed from that bolt. A light or a sound that stands alone is
//! carried by an invisible lightning, and so gets the limits of reduced flashing.

pub mod component;
pub mod control;
mod followers;
mod hits;
pub mod layers;
mod placement;
mod prepared;
mod progress;
mod replay;
mod timeline;

use bevy::prelude::*;

use self::{
    component::{LightningPlayer, restart_player},
    control::control_players,
    followers::{pass_down_to_followers, request_pipelines, update_followers},
    hits::note_hit,
    layers::{LayerRun, LayerSound},
    prepared::PreparedEffects,
    progress::PlayerProgress,
    replay::replay_players,
    timeline::run_players,
};
use crate::{
    asset::{effect::LightningEffect, loader::register_loader},
    decorations::parts::{Parts, sync_parts},
    effects::despawn::despawn_orphans,
    inheritance::{Scope, register_inherited},
    schedule::{
        app_ext::SimulationAppExt,
        nested::nested,
        sets::{FrameSet, SimulationSet},
        step::ReplaySchedule,
    },
    state::layer::LayerTag,
    util::registry::ComponentRegistry,
};

/// The entities that the systems of this folder work on.
type InUse = Or<(With<LightningPlayer>, With<LayerTag>)>;

pub fn plugin(app: &mut App) {
    register_loader(app);
    register_components(app);
    register_inherited::<LayerTag>(app.world_mut(), Scope::All);
    app.init_resource::<PreparedEffects>()
        .add_observer(restart_player)
        .add_observer(note_hit)
        .add_systems(ReplaySchedule, run_players.in_set(SimulationSet::Players))
        .add_simulation_systems(SimulationSet::Players, || {
            let systems = (
                despawn_orphans::<LayerRun, LightningPlayer>,
                control_players,
                replay_players,
                run_players,
            );
            nested(systems.chain())
                .run_if(|all: Query<(), InUse>| !all.is_empty())
                .ambiguous_with_all()
        });
}

/// Call this once all plugins have been added.
pub fn finish(app: &mut App) {
    register_loader(app);
    // A server with no asset server can still add effects and play them.
    app.init_resource::<Assets<LightningEffect>>();
}

/// Only an app with a renderer needs these systems.
pub fn add_display_systems(app: &mut App) {
    let systems =
        (request_pipelines, sync_parts::<LayerTag>, pass_down_to_followers, update_followers);
    let is_used = |all: Query<(), InUse>, parts: Res<Parts<LayerTag>>| {
        !all.is_empty() || parts.pairs().next().is_some()
    };
    app.init_resource::<Parts<LayerTag>>().add_systems(
        PostUpdate,
        nested(systems.chain()).run_if(is_used).in_set(FrameSet::Decorations),
    );
}

pub fn register_components(registry: &mut impl ComponentRegistry) {
    registry.add::<LightningPlayer>();
    registry.add::<PlayerProgress>();
    registry.add::<LayerTag>();
    registry.add::<LayerRun>();
    registry.add::<LayerSound>();
}
