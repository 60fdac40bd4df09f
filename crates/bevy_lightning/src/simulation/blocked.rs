//! The event for a lightning that an obstacle stops.

use bevy::prelude::*;

/// Triggered on a [`Lightning`](crate::Lightning) when an obstacle starts to keep it from its target. Use it
/// to play an impact effect, or to damage a shield.
///
/// It is not repeated while the same obstacle keeps blocking the lightning, but is triggered again if a
/// different obstacle does. To find the current obstacle at any time, use
/// [`LightningQuery::blocked_by`](crate::LightningQuery::blocked_by).
///
/// For the arcs of a [`Discharge`](crate::Discharge), it is triggered on the discharge's entity. For a storm,
/// chain or beam, it is triggered on the child lightning that is blocked.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn scorch(blocked: On<LightningBlocked>, mut commands: Commands) {
///     let rotation = Quat::from_rotation_z(Vec2::Y.angle_to(blocked.normal));
///     let transform = Transform::from_translation(blocked.position.extend(1.0)).with_rotation(rotation);
///     commands.spawn((Sprite::from_color(Color::BLACK, Vec2::new(30.0, 6.0)), transform));
/// }
/// ```
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Reflect)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::obstacle"]
pub struct LightningBlocked {
    /// The lightning that is blocked. For an arc of a [`Discharge`](crate::Discharge), this is the
    /// discharge's entity.
    pub entity: Entity,
    /// The obstacle that blocks the lightning.
    pub obstacle: Entity,
    /// Where the bolt stops, in world space.
    pub position: Vec2,
    /// The unit normal of the obstacle's surface at `position`, which points out of the obstacle. Use it to
    /// rotate a scorch mark.
    ///
    /// If the bolt starts inside the obstacle, the normal points away from the lightning's target.
    pub normal: Vec2,
}
