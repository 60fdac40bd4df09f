//! Obstacles: their shapes, the index that holds them, routing around them, and line of sight.
//!
//! A shape is a component that implements [`shape::ObstacleShape`], and is listed in
//! the `shapes!` macro of [`index`] and in [`register_components`].

#[cfg(feature = "avian2d")]
pub mod avian;
pub mod dirty;
pub mod index;
pub mod ownership;
pub mod polygons;
mod primitives;
pub mod routing;
pub mod shape;
pub mod sight;
pub mod simple;
pub mod tiles;

use bevy::prelude::*;

use self::{
    dirty::{DirtyObstacles, mark_dirty_without_teams},
    index::{ObstacleIndexes, has_obstacles, update_obstacle_index},
    ownership::PartOfBody,
    polygons::{PolygonObstacle, PolylineObstacle},
    simple::LightningObstacle,
    tiles::TileObstacle,
};
use crate::{
    schedule::{app_ext::SimulationAppExt, sets::SimulationSet},
    util::registry::ComponentRegistry,
};

pub fn plugin(app: &mut App) {
    register_components(app);
    app.init_resource::<ObstacleIndexes>()
        .init_resource::<DirtyObstacles>()
        .add_observer(mark_dirty_without_teams)
        .add_simulation_systems(SimulationSet::Obstacles, || {
            update_obstacle_index.run_if(has_obstacles)
        });
    #[cfg(feature = "avian2d")]
    app.add_plugins(avian::plugin);
}

pub fn register_components(registry: &mut impl ComponentRegistry) {
    registry.add::<LightningObstacle>();
    registry.add::<PolygonObstacle>();
    registry.add::<PolylineObstacle>();
    registry.add::<TileObstacle>();
    registry.add::<PartOfBody>();
    #[cfg(feature = "avian2d")]
    registry.add::<avian::colliders::ColliderObstacle>();
}
