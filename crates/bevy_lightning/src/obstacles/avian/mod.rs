//! Avian's colliders as obstacles.

pub mod colliders;
mod convert;
mod pose;

use bevy::prelude::*;

use self::colliders::mark_colliders_dirty;

pub fn plugin(app: &mut App) {
    app.add_observer(mark_colliders_dirty::<Insert>).add_observer(mark_colliders_dirty::<Remove>);
}
