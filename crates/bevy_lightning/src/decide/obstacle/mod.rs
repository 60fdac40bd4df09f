//! Obstacles: their components, the [`field`] that they are entered in, and [`routing`] round them.

#[cfg(feature = "avian2d")]
pub mod avian;
pub mod field;
pub mod outline;
pub mod ownership;
mod primitives;
pub mod routing;
pub mod solid;
pub mod tiles;
pub mod touched;

use bevy::prelude::*;
use lightning_core::internal::Entered;

use self::solid::{Entrance, Solid};

pub fn plugin(app: &mut App) {
    app.register_type::<LightningObstacle>()
        .register_type::<outline::PolygonObstacle>()
        .register_type::<outline::PolylineObstacle>()
        .register_type::<tiles::TileObstacle>()
        .register_type::<ownership::PartOfBody>()
        .init_resource::<field::ObstacleFields>()
        .init_resource::<touched::Touched>();
    #[cfg(feature = "avian2d")]
    app.add_plugins(avian::plugin);
}

/// A solid that every lightning routes round. It moves, turns, scales and shears with its entity.
///
/// No segment of a trunk or fork enters it. With no way through, the bolt stops at it and
/// [`LightningBlocked`] is triggered. A lightning ignores an obstacle on an entity that it starts
/// at, passes, ends at or is a child of, on those entities' ancestors, and on its caster's
/// descendants. A target's descendants block, unless they are [`PartOfBody`](crate::PartOfBody).
///
/// Larger shapes are [`PolygonObstacle`](crate::PolygonObstacle),
/// [`PolylineObstacle`](crate::PolylineObstacle) and [`TileObstacle`](crate::TileObstacle).
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, PartialEq)]
#[require(Transform)]
#[component(on_remove = touched::touch)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::obstacle"]
pub enum LightningObstacle {
    /// A circle of this radius round the entity. An uneven scale makes it an ellipse.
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

/// Triggered on a [`Lightning`](crate::Lightning) when it finds no way to its target, and again if another obstacle
/// takes over. [`LightningQuery::blocked_by`](crate::LightningQuery::blocked_by) tells at any time.
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Reflect)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::obstacle"]
pub struct LightningBlocked {
    /// The lightning, or the [`Discharge`](crate::Discharge) whose arc it is.
    pub entity: Entity,
    /// What it stops at.
    pub obstacle: Entity,
    /// Where it stops, in the world.
    pub position: Vec2,
}

impl Solid for LightningObstacle {
    type Record = Entered;
    const NAME: &str = "LightningObstacle";

    fn enter(obstacle: Ref<Self>, record: &mut Entered, entrance: &mut Entrance) {
        entrance.enter::<Self>(record, |pieces, place| match *obstacle {
            Self::Circle(radius) => primitives::add_circle(pieces, place, radius),
            Self::Rectangle(size) => primitives::add_box(pieces, place, Vec2::ZERO, size),
            Self::Capsule { radius, length } => {
                primitives::add_capsule(pieces, place, radius, length)
            }
        });
    }
}
