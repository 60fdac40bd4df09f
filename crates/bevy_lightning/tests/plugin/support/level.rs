//! Targets and walls to play among.

use super::*;

pub fn target_at(server: &mut Server, x: f32) -> Entity {
    server.spawn((ChainTarget, at(Vec2::X * x)))
}

pub fn targets_at<const N: usize>(server: &mut Server, points: [(f32, f32); N]) -> [Entity; N] {
    points.map(|point| server.spawn((ChainTarget, at(point.into()))))
}

pub fn group_at(server: &mut Server, position: Vec2) -> Entity {
    server.spawn((at(position), Visibility::default()))
}

pub fn wall(center: impl Into<Vec2>, size: impl Into<Vec2>) -> impl Bundle {
    (LightningObstacle::Rectangle(size.into()), at(center.into()))
}

pub fn long_wall(x: f32) -> impl Bundle {
    (LightningObstacle::Rectangle(vec2(10.0, 4000.0)), at(Vec2::X * x))
}
