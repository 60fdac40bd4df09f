//! Circles, boxes and capsules as obstacles.

use bevy::prelude::*;
use lightning_core::internal::ObstacleSlots;

use super::{
    dirty::mark_dirty,
    primitives,
    shape::{IndexWriter, ObstacleShape},
};

/// A circle, rectangle or capsule that lightning cannot pass through. It moves, rotates, scales and shears
/// with its entity.
///
/// By default, a lightning takes the shortest path around it, and no trunk or fork enters it. If there is no
/// such path, the bolt stops at the obstacle and [`LightningBlocked`](crate::LightningBlocked) is triggered.
/// Add [`Routing`](crate::Routing), [`IgnoreObstacles`](crate::IgnoreObstacles) or
/// [`LightningLayers`](crate::LightningLayers) to a lightning to change that.
///
/// For other shapes, use [`PolygonObstacle`](crate::PolygonObstacle),
/// [`PolylineObstacle`](crate::PolylineObstacle) or [`TileObstacle`](crate::TileObstacle). With the `avian2d`
/// feature, `ColliderObstacle` uses an entity's physics collider.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn spawn_level(mut commands: Commands) {
///     commands.spawn((LightningObstacle::Circle(30.0), Transform::from_xyz(150.0, 0.0, 0.0)));
///     commands.spawn(Lightning::between(Vec2::ZERO, Vec2::X * 300.0)); // It bends around the circle.
/// }
/// ```
///
/// # Obstacles that a lightning ignores
///
/// A character can be an obstacle, and still cast lightning and be hit by it. To allow that, a lightning
/// ignores obstacles of any shape on these entities:
///
/// - Its own entity, and that entity's ancestors.
/// - The entities that it starts at, passes through or ends at, and their ancestors.
/// - The descendants of its caster, which is the entity that it starts at. If it starts at a point, the
///   caster is the lightning's own entity, or the chain or beam that spawned it.
///
/// An obstacle on a target's descendant does block the lightning, unless it has
/// [`PartOfBody`](crate::PartOfBody).
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, PartialEq)]
#[require(Transform)]
#[component(on_remove = mark_dirty)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::obstacle"]
pub enum LightningObstacle {
    /// A circle of this radius, centred on the entity. A non-uniform scale makes it an ellipse.
    Circle(f32),
    /// A rectangle of this full width and height, centred on the entity.
    Rectangle(Vec2),
    /// A vertical capsule, centred on the entity, like Bevy's `Capsule2d`.
    Capsule {
        /// The radius of its two round ends, which is half its width.
        radius: f32,
        /// The distance between the centres of its two round ends.
        length: f32,
    },
}

impl ObstacleShape for LightningObstacle {
    type Record = ObstacleSlots;
    const NAME: &str = "LightningObstacle";

    fn write_to_index(obstacle: Ref<Self>, record: &mut ObstacleSlots, writer: &mut IndexWriter) {
        writer.replace::<Self>(record, |primitives, transform| match *obstacle {
            Self::Circle(radius) => primitives::add_circle(primitives, transform, radius),
            Self::Rectangle(size) => primitives::add_box(primitives, transform, Vec2::ZERO, size),
            Self::Capsule { radius, length } => {
                primitives::add_capsule(primitives, transform, radius, length)
            }
        });
    }
}
