//! Circles, boxes and capsules as obstacles.

use bevy::prelude::*;
use lightning_core::internal::ObstacleSlots;

use super::{
    dirty::mark_dirty,
    primitives,
    shape::{IndexWriter, ObstacleShape},
};

/// A solid that every lightning routes around. It moves, rotates, scales and shears with its entity.
///
/// No segment of a trunk or fork enters it. If there is no path around it, the bolt stops at it and
/// [`LightningBlocked`](crate::LightningBlocked) is triggered.
///
/// A lightning ignores an obstacle on an entity that it starts at, passes, ends at or is a child
/// of, on those entities' ancestors, and on its caster's descendants. A target's descendants block,
/// unless they are [`PartOfBody`](crate::PartOfBody).
///
/// Larger shapes are [`PolygonObstacle`](crate::PolygonObstacle),
/// [`PolylineObstacle`](crate::PolylineObstacle) and [`TileObstacle`](crate::TileObstacle).
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, PartialEq)]
#[require(Transform)]
#[component(on_remove = mark_dirty)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::obstacle"]
pub enum LightningObstacle {
    /// A circle of this radius, centred on the entity. A non-uniform scale makes it an ellipse.
    Circle(f32),
    /// A box of this full width and height, centred on the entity.
    Rectangle(Vec2),
    /// An upright capsule, centred on the entity, as Bevy's `Capsule2d`.
    Capsule {
        /// Half its width.
        radius: f32,
        /// The distance between the centres of its two ends.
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
