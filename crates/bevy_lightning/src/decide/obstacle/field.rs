//! Keeps the index of all obstacles in step with the world.

use core::ops::Index;

use bevy::{
    ecs::{entity::EntityHashSet, world::DeferredWorld},
    prelude::*,
};
use lightning_core::{Obstacles, internal::Pieces};

use super::{
    LightningObstacle,
    outline::{PolygonObstacle, PolylineObstacle},
    solid::{Entrance, Solids},
    tiles::TileObstacle,
    touched::Touched,
};
use crate::{LightningLayers, decide::round::Round, state::Pass, warnings::Warnings};

/// For each pass, the obstacles as it last saw them, each with its entity's bits as its id.
#[derive(Resource, Default)]
pub struct ObstacleFields([Obstacles; 2]);

impl Index<Pass> for ObstacleFields {
    type Output = Obstacles;

    #[inline]
    fn index(&self, pass: Pass) -> &Obstacles {
        &self.0[pass as usize]
    }
}

pub fn gather_obstacles(
    InMut(round): InMut<Round>,
    mut fields: ResMut<ObstacleFields>,
    layers: Query<&LightningLayers>,
    mut touched: ResMut<Touched>,
    mut simple: Solids<LightningObstacle>,
    mut polygons: Solids<PolygonObstacle>,
    mut polylines: Solids<PolylineObstacle>,
    mut tiles: Solids<TileObstacle>,
    #[cfg(feature = "avian2d")] mut colliders: super::avian::Colliders,
    warnings: Res<Warnings>,
    mut pieces: Local<Pieces>,
) {
    let obstacles: &mut Obstacles = &mut fields.0[round.pass as usize];
    let touched: &mut EntityHashSet = touched.of(round.pass);
    let memberships =
        |entity: Entity| Some(layers.get(entity).map_or(u32::MAX, |layers| layers.memberships));
    obstacles.forget_changes();
    let entrance = &mut Entrance {
        entity: Entity::PLACEHOLDER,
        place: default(),
        memberships: 0,
        obstacles,
        pieces: &mut pieces,
        warnings: &warnings,
    };
    simple.renew(touched, entrance, memberships, |_| None);
    polygons.renew(touched, entrance, memberships, |_| None);
    polylines.renew(touched, entrance, memberships, |_| None);
    tiles.renew(touched, entrance, memberships, |_| None);
    #[cfg(feature = "avian2d")]
    colliders.renew(touched, entrance);
    if !touched.is_empty() {
        touched.clear();
    }
}

/// Has an entity looked at again if it is an obstacle. The result is whether it is one.
pub fn look_again(world: &mut DeferredWorld, entity: Entity) -> bool {
    let found: EntityRef = world.entity(entity);
    let is_obstacle = found.contains::<LightningObstacle>()
        || found.contains::<PolygonObstacle>()
        || found.contains::<PolylineObstacle>()
        || found.contains::<TileObstacle>();
    #[cfg(feature = "avian2d")]
    let is_obstacle = is_obstacle || super::avian::is_collider(found);
    if is_obstacle {
        world.resource_mut::<Touched>().insert(entity);
    }
    is_obstacle
}
