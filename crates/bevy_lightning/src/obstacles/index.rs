//! Keeps the index of all obstacles up to date with the world.

use bevy::{
    ecs::{entity::EntityHashSet, system::SystemParam, world::DeferredWorld},
    prelude::*,
};
use lightning_core::{Obstacles, internal::Primitives};

use super::{
    dirty::DirtyObstacles,
    polygons::{PolygonObstacle, PolylineObstacle},
    shape::{IndexWriter, ShapeSync},
    simple::LightningObstacle,
    tiles::TileObstacle,
};
use crate::{
    components::rules::LightningLayers,
    schedule::{step::CurrentStep, timestep::PerTimestep},
    util::warnings::Warnings,
};

/// The obstacle index of each timestep. An obstacle's id is the bits of its entity.
#[derive(Resource, Default, Deref)]
pub struct ObstacleIndexes(PerTimestep<Obstacles>);

/// Generates [`Shapes`] from a list of the components that implement `ObstacleShape`.
macro_rules! shapes {
    ($($name:ident: $Shape:ty,)*) => {
        /// The obstacles of all the plugin's own shapes.
        #[derive(SystemParam)]
        pub struct Shapes<'w, 's> {
            $($name: ShapeSync<'w, 's, $Shape>,)*
            teams: Query<'w, 's, &'static LightningLayers>,
        }

        impl Shapes<'_, '_> {
            fn sync(&mut self, dirty: &EntityHashSet, writer: &mut IndexWriter) {
                let memberships = |entity: Entity| {
                    Some(self.teams.get(entity).map_or(u32::MAX, |teams| teams.memberships))
                };
                $(self.$name.sync(dirty, writer, memberships, |_| None);)*
            }
        }

        type WithShape = Or<($(With<$Shape>,)*)>;

        fn has_shape(entity: EntityRef) -> bool {
            $(entity.contains::<$Shape>())||*
        }
    };
}

shapes! {
    simple: LightningObstacle,
    polygons: PolygonObstacle,
    polylines: PolylineObstacle,
    tiles: TileObstacle,
}

/// Whether there are obstacles, or the index has yet to learn that the last ones are gone.
pub fn has_obstacles(
    step: Res<CurrentStep>,
    dirty: Res<DirtyObstacles>,
    shapes: Query<(), WithShape>,
    #[cfg(feature = "avian2d")] colliders: Query<(), With<avian2d::prelude::Collider>>,
) -> bool {
    #[cfg(feature = "avian2d")]
    if !colliders.is_empty() {
        return true;
    }
    !shapes.is_empty() || dirty.pending(step.timestep).next().is_some()
}

pub fn update_obstacle_index(
    step: Res<CurrentStep>,
    mut indexes: ResMut<ObstacleIndexes>,
    mut dirty: ResMut<DirtyObstacles>,
    mut shapes: Shapes,
    #[cfg(feature = "avian2d")] mut colliders: super::avian::colliders::Colliders,
    warnings: Res<Warnings>,
    mut primitives: Local<Primitives>,
) {
    let obstacles = &mut indexes.0[step.timestep];
    let dirty = dirty.set_for(step.timestep);
    obstacles.clear_changes();
    let writer = &mut IndexWriter {
        entity: Entity::PLACEHOLDER,
        transform: default(),
        memberships: 0,
        obstacles,
        primitives: &mut primitives,
        warnings: &warnings,
    };
    shapes.sync(dirty, writer);
    #[cfg(feature = "avian2d")]
    colliders.sync(dirty, writer);
    if !dirty.is_empty() {
        dirty.clear();
    }
}

/// Marks an entity dirty if it is an obstacle, and returns whether it is one.
pub fn mark_dirty_if_obstacle(world: &mut DeferredWorld, entity: Entity) -> bool {
    let is_obstacle = has_shape(world.entity(entity));
    #[cfg(feature = "avian2d")]
    let is_obstacle = is_obstacle || super::avian::colliders::is_collider(world.entity(entity));
    if is_obstacle {
        world.resource_mut::<DirtyObstacles>().insert(entity);
    }
    is_obstacle
}
