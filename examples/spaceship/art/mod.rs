//! The vector art. A drawing is a list of shapes, from the back to the front.

pub mod font;
pub mod ships;

use bevy::prelude::*;
use bevy_prototype_lyon::prelude::*;

/// The back-to-front order of everything in the game.
pub mod z {
    pub const FAR_ROCK: f32 = -40.0;
    pub const ENEMIES: f32 = 0.0;
    pub const DEBRIS: f32 = 0.5;
    pub const PICKUPS: f32 = 1.0;
    pub const NEAR_ROCK: f32 = 4.0;
    pub const LIGHTNING: f32 = 6.0;
    /// The ship and the shots must never be hidden.
    pub const SHIP: f32 = 7.0;
    pub const SHOTS: f32 = 8.0;
    pub const HUD: f32 = 20.0;
}

/// A colour that is bright enough to bloom.
pub fn neon(color: Color, strength: f32) -> Color {
    (color.to_linear() * strength).with_alpha(1.0).into()
}

pub fn points(corners: &[(f32, f32)]) -> Vec<Vec2> {
    corners.iter().copied().map(Vec2::from).collect()
}

/// The whole outline of something whose upper half is `half`.
pub fn mirrored(half: &[(f32, f32)]) -> Vec<Vec2> {
    let lower = half.iter().rev().filter(|(_, y)| *y != 0.0).map(|&(x, y)| vec2(x, -y));
    points(half).into_iter().chain(lower).collect()
}

pub fn filled(points: Vec<Vec2>, color: Color) -> Shape {
    ShapeBuilder::with(&shapes::Polygon { points, closed: true }).fill(color).build()
}

pub fn outlined(points: Vec<Vec2>, fill: Color, edge: Color, width: f32) -> Shape {
    ShapeBuilder::with(&shapes::Polygon { points, closed: true })
        .fill(fill)
        .stroke(stroke(edge, width))
        .build()
}

pub fn line(points: Vec<Vec2>, color: Color, width: f32) -> Shape {
    ShapeBuilder::with(&shapes::Polygon { points, closed: false })
        .stroke(stroke(color, width))
        .build()
}

pub fn disc(center: Vec2, radius: f32, color: Color) -> Shape {
    ShapeBuilder::with(&shapes::Circle { radius, center }).fill(color).build()
}

fn stroke(color: Color, width: f32) -> Stroke {
    Stroke {
        color,
        options: StrokeOptions::default()
            .with_line_width(width)
            .with_line_join(LineJoin::Bevel)
            .with_line_cap(LineCap::Square),
    }
}

/// Gives an entity the first shape, which an aura then crawls along, and the others as children.
pub fn draw(entity: &mut EntityCommands, drawing: Vec<Shape>) {
    for (layer, shape) in drawing.into_iter().enumerate() {
        match layer {
            0 => entity.insert(shape),
            _ => entity.with_child((shape, Transform::from_xyz(0.0, 0.0, 0.002 * layer as f32))),
        };
    }
}
