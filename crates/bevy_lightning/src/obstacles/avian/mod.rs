//! Avian's colliders as obstacles.

pub mod colliders;
mod convert;
mod pose;

use bevy::prelude::*;

use self::colliders::{AffectsColliders, DirtyColliders};
use crate::compat::{OnInsert, OnRemove};

pub fn plugin(app: &mut App) {
    app.add_observer(|event: OnInsert<AffectsColliders>, mut dirty: DirtyColliders| {
        dirty.mark(event.entity)
    })
    .add_observer(|event: OnRemove<AffectsColliders>, mut dirty: DirtyColliders| {
        dirty.mark(event.entity)
    });
}
