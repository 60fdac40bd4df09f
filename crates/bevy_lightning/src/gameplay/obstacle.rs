use bevy::prelude::*;
use lightning_core::{Obstacle, Obstacles, Router};

use super::{
    chain::HopRange,
    ownership::{Families, PartOfBody},
};
use crate::{
    Lightning, LightningSystems, Strike, follow::follow_endpoints, state::LightningState,
    style::resolved::ResolvedStyle, warnings::Warnings,
};

pub fn plugin(app: &mut App) {
    app.register_type::<LightningObstacle>()
        .register_type::<IgnoreObstacles>()
        .register_type::<PartOfBody>()
        .init_resource::<ObstacleField>()
        .add_systems(
            PostUpdate,
            (
                gather_obstacles.in_set(LightningSystems::Advance),
                route_lightnings.in_set(LightningSystems::Follow).after(follow_endpoints),
            ),
        );
}

/// A solid that every lightning routes round. It moves, turns and scales with its entity.
///
/// No segment of a trunk or fork enters it. With no way through, the bolt stops at it and
/// [`LightningBlocked`] is triggered. A lightning ignores an obstacle on an entity that it starts
/// at, passes, ends at or is a child of, on those entities' ancestors, and on its caster's
/// descendants. A target's descendants block, unless they are [`PartOfBody`].
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, PartialEq)]
#[require(Transform)]
#[non_exhaustive]
pub enum LightningObstacle {
    /// A circle of this radius round the entity. Under an uneven scale the larger factor counts.
    Circle(f32),
    /// A box of this full width and height, centred on the entity.
    Rectangle(Vec2),
}

/// Lets a lightning, storm or chain pass through every [`LightningObstacle`].
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
pub struct IgnoreObstacles;

/// Triggered on a [`Lightning`] when it finds no way to its target, and again if another obstacle
/// takes over. [`LightningQuery::blocked_by`](crate::LightningQuery::blocked_by) tells at any time.
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Reflect)]
#[non_exhaustive]
pub struct LightningBlocked {
    /// The lightning.
    pub entity: Entity,
    /// What it stops at.
    pub obstacle: Entity,
    /// Where it stops, in the world.
    pub position: Vec2,
}

/// This frame's obstacles, in the world, each with its entity's bits as its id.
#[derive(Resource, Default, Deref)]
pub struct ObstacleField(Obstacles);

fn gather_obstacles(
    mut field: ResMut<ObstacleField>,
    obstacles: Query<(Entity, &LightningObstacle, &GlobalTransform)>,
    warnings: Res<Warnings>,
) {
    field.0.clear();
    for (entity, obstacle, transform) in &obstacles {
        let (center, axes): (Vec2, Mat3A) =
            (transform.translation().xy(), transform.affine().matrix3);
        let (x_axis, y_axis): (Vec2, Vec2) = (axes.x_axis.xy(), axes.y_axis.xy());
        let placed: Obstacle = match *obstacle {
            LightningObstacle::Circle(radius) => Obstacle::circle(
                entity.to_bits(),
                center,
                radius * x_axis.length().max(y_axis.length()),
            ),
            LightningObstacle::Rectangle(size) => {
                // A sheared box is covered by the upright one round it.
                let along: Vec2 = x_axis.normalize_or(Vec2::X);
                let width: f32 = size.x * x_axis.length() + size.y * along.dot(y_axis).abs();
                Obstacle::rectangle(
                    entity.to_bits(),
                    center,
                    Vec2::new(width, size.y * along.perp_dot(y_axis).abs()),
                    along,
                )
            }
        };
        if !field.0.push(placed) {
            let message = format_args!(
                "the `LightningObstacle` of {entity} is skipped: its size or `Transform` is negative, too large or not finite"
            );
            warnings.once("LightningObstacle", message);
        }
    }
}

/// The room that a route leaves. Most of the halo stays clear, and the bolt can be crooked.
pub fn clearance(glow_width: f32, core_width: f32, scale: f32) -> f32 {
    (0.3 * glow_width).max(4.0 * core_width) * scale
}

pub fn route_lightnings(
    mut lightnings: Query<(
        Entity,
        &Lightning,
        &ResolvedStyle,
        Has<IgnoreObstacles>,
        Has<Strike>,
        Option<&HopRange>,
        &mut LightningState,
    )>,
    families: Families,
    field: Res<ObstacleField>,
    mut router: Local<Router>,
    mut own: Local<Vec<u64>>,
    mut commands: Commands,
) {
    for (entity, lightning, style, ignores, is_strike, range, mut state) in &mut lightnings {
        if ignores || field.is_empty() {
            state.blocked_by = None;
            continue;
        }
        let start: Vec2 = state.course.legs().first().map_or(Vec2::ZERO, |leg| leg.start);
        families.list_own(entity, lightning.stops(), start, &field, &mut own);
        let clearance: f32 = clearance(style.glow_width, style.core_width, state.course.scale());
        let longest: f32 = range.map_or(f32::INFINITY, |range| range.0);
        let blocker: Option<Entity> = router
            .route_within(&mut state.course, &field, own.iter().copied(), clearance, longest)
            .and_then(Entity::try_from_bits);
        let blocker: Option<Entity> = blocker.filter(|_| lightning.enabled || is_strike);
        if let Some(obstacle) = blocker.filter(|_| blocker != state.blocked_by) {
            commands.trigger(LightningBlocked {
                entity,
                obstacle,
                position: state.end().unwrap_or(start),
            });
        }
        state.blocked_by = blocker;
    }
}
