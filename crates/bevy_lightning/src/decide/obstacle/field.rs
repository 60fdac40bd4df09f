//! Keeps the index of all obstacles in step with the world.

use bevy::{ecs::world::DeferredWorld, prelude::*};
use lightning_core::{Obstacles, Pieces};

use super::{
    LightningObstacle,
    outline::{PolygonObstacle, PolylineObstacle},
    solid::{Entrance, Solids, Touched},
    tiles::TileObstacle,
};
use crate::warnings::Warnings;

/// The obstacles, in the world, each with its entity's bits as its id.
#[derive(Resource, Default, Deref)]
pub struct ObstacleField(Obstacles);

pub fn gather_obstacles(
    mut field: ResMut<ObstacleField>,
    mut touched: ResMut<Touched>,
    mut simple: Solids<LightningObstacle>,
    mut polygons: Solids<PolygonObstacle>,
    mut polylines: Solids<PolylineObstacle>,
    mut tiles: Solids<TileObstacle>,
    #[cfg(feature = "avian2d")] mut colliders: super::avian::Colliders,
    warnings: Res<Warnings>,
    mut pieces: Local<Pieces>,
) {
    field.0.forget_changes();
    let entrance = &mut Entrance {
        entity: Entity::PLACEHOLDER,
        transform: default(),
        obstacles: &mut field.0,
        pieces: &mut pieces,
        warnings: &warnings,
    };
    simple.renew(&touched, entrance, |_| true);
    polygons.renew(&touched, entrance, |_| true);
    polylines.renew(&touched, entrance, |_| true);
    tiles.renew(&touched, entrance, |_| true);
    #[cfg(feature = "avian2d")]
    colliders.renew(&touched, entrance);
    if !touched.0.is_empty() {
        touched.0.clear();
    }
}

/// Has an entity looked at again if it is an obstacle. The result is whether it is one.
pub fn look_again(world: &mut DeferredWorld, entity: Entity) -> bool {
    let found: EntityRef = world.entity(entity);
    let is_obstacle: bool = found.contains::<LightningObstacle>()
        || found.contains::<PolygonObstacle>()
        || found.contains::<PolylineObstacle>()
        || found.contains::<TileObstacle>();
    #[cfg(feature = "avian2d")]
    let is_obstacle: bool = is_obstacle || super::avian::is_collider(found);
    if is_obstacle {
        world.resource_mut::<Touched>().0.insert(entity);
    }
    is_obstacle
}
