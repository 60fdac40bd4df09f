//! The vector art. Each drawing is a list of shapes from the back to the front.

use bevy::prelude::*;
use bevy_prototype_lyon::prelude::*;

/// The back-to-front order of everything in the game.
pub mod z {
    pub const FAR_WALLS: f32 = -30.0;
    pub const ENEMIES: f32 = 0.0;
    pub const SHIP: f32 = 2.0;
    pub const NEAR_WALLS: f32 = 4.0;
    pub const LIGHTNING: f32 = 6.0;
    pub const SPARKS: f32 = 7.0;
    pub const HUD: f32 = 20.0;
}

pub const SHIP_OUTLINE: [(f32, f32); 8] = [
    (44.0, 0.0),
    (14.0, 9.0),
    (-2.0, 13.0),
    (-22.0, 31.0),
    (-34.0, 31.0),
    (-25.0, 12.0),
    (-31.0, 7.0),
    (-31.0, 0.0),
];

/// A colour that is bright enough to bloom.
pub fn neon(red: f32, green: f32, blue: f32, strength: f32) -> Color {
    (Color::srgb(red, green, blue).to_linear() * strength).with_alpha(1.0).into()
}

/// The whole outline of something whose upper half is `half`.
pub fn mirrored(half: &[(f32, f32)]) -> Vec<Vec2> {
    let lower = half.iter().rev().filter(|(_, y)| *y != 0.0).map(|&(x, y)| Vec2::new(x, -y));
    half.iter().copied().map(Vec2::from).chain(lower).collect()
}

pub fn polygon(points: Vec<Vec2>, fill: Color, edge: Color, edge_width: f32) -> Shape {
    let stroke = Stroke {
        color: edge,
        options: StrokeOptions::default()
            .with_line_width(edge_width)
            .with_line_join(LineJoin::Round),
    };
    ShapeBuilder::with(&shapes::Polygon { points, closed: true }).fill(fill).stroke(stroke).build()
}

pub fn disc(center: Vec2, radius: f32, color: Color) -> Shape {
    ShapeBuilder::with(&shapes::Circle { radius, center }).fill(color).build()
}

pub fn circle_outline(radius: f32, color: Color, width: f32) -> Shape {
    ShapeBuilder::with(&shapes::Circle { radius, center: Vec2::ZERO })
        .stroke((color, width))
        .build()
}

fn star(tips: usize, outer: f32, inner: f32) -> Vec<Vec2> {
    let corner = |index: usize| {
        Vec2::from_angle(std::f32::consts::PI * index as f32 / tips as f32)
            * [outer, inner][index % 2]
    };
    (0..2 * tips).map(corner).collect()
}

/// Spawns a drawing as children of an entity.
pub fn draw(parent: &mut EntityCommands, shapes: Vec<Shape>) {
    for (layer, shape) in shapes.into_iter().enumerate() {
        parent.with_child((shape, Transform::from_xyz(0.0, 0.0, 0.01 * layer as f32)));
    }
}

pub fn ship() -> Vec<Shape> {
    let (trim, steel) = (neon(0.45, 0.8, 1.0, 1.5), Color::srgb(0.62, 0.7, 0.82));
    vec![
        polygon(mirrored(&SHIP_OUTLINE), Color::srgb(0.13, 0.19, 0.33), trim, 1.6),
        polygon(
            mirrored(&[(-6.0, 0.0), (-6.0, 12.0), (-23.0, 27.0), (-28.0, 27.0), (-17.0, 9.0)]),
            Color::srgb(0.95, 0.5, 0.15),
            Color::srgb(0.3, 0.15, 0.1),
            1.0,
        ),
        polygon(
            mirrored(&[(42.0, 0.0), (12.0, 7.0), (-20.0, 8.5), (-30.0, 5.0)]),
            steel,
            Color::srgb(0.2, 0.27, 0.42),
            1.2,
        ),
        polygon(
            mirrored(&[(24.0, 0.0), (11.0, 4.2), (-1.0, 3.6), (-4.0, 0.0)]),
            neon(0.2, 0.75, 1.0, 1.6),
            Color::srgb(0.05, 0.12, 0.25),
            1.4,
        ),
    ]
}

/// White, so that an `LedFlicker` gives it all its colour.
pub fn flame() -> Shape {
    ShapeBuilder::with(&shapes::Polygon {
        points: mirrored(&[(0.0, 4.5), (-9.0, 6.5), (-42.0, 0.0)]),
        closed: true,
    })
    .fill(Color::WHITE)
    .build()
}

pub fn escort(shield_radius: f32) -> Vec<Shape> {
    let green = neon(0.35, 1.0, 0.6, 1.3);
    vec![
        circle_outline(shield_radius, Color::srgb(0.14, 0.42, 0.33), 1.5),
        polygon(
            mirrored(&[(17.0, 0.0), (0.0, 6.0), (-11.0, 13.0), (-7.0, 0.0)]),
            Color::srgb(0.06, 0.24, 0.19),
            green,
            1.5,
        ),
        disc(Vec2::X * 2.0, 2.8, neon(0.8, 1.0, 0.85, 2.5)),
    ]
}

pub fn dart() -> Vec<Shape> {
    vec![
        polygon(
            mirrored(&[(-19.0, 0.0), (0.0, 7.0), (15.0, 16.0), (8.0, 4.0), (12.0, 0.0)]),
            Color::srgb(0.3, 0.04, 0.13),
            neon(1.0, 0.25, 0.45, 1.7),
            1.6,
        ),
        disc(Vec2::X * -3.0, 3.0, neon(1.0, 0.8, 0.5, 3.0)),
    ]
}

pub fn spinner() -> Vec<Shape> {
    vec![
        polygon(
            star(5, 23.0, 10.0),
            Color::srgb(0.28, 0.13, 0.02),
            neon(1.0, 0.62, 0.15, 1.7),
            1.7,
        ),
        disc(Vec2::ZERO, 4.5, neon(1.0, 0.9, 0.5, 3.0)),
    ]
}

pub fn hulk() -> Vec<Shape> {
    let violet = neon(0.85, 0.35, 1.0, 1.7);
    let shell = [
        (-20.0, 0.0),
        (-28.0, 13.0),
        (-50.0, 19.0),
        (-22.0, 37.0),
        (16.0, 39.0),
        (42.0, 19.0),
        (33.0, 0.0),
    ];
    vec![
        polygon(mirrored(&shell), Color::srgb(0.16, 0.05, 0.24), violet, 2.0),
        polygon(
            star(3, 23.0, 23.0),
            Color::srgb(0.08, 0.02, 0.13),
            Color::srgb(0.5, 0.2, 0.65),
            1.5,
        ),
        disc(Vec2::ZERO, 9.0, neon(1.0, 0.3, 0.5, 3.5)),
    ]
}

pub fn orb() -> Vec<Shape> {
    vec![
        disc(Vec2::ZERO, 7.0, neon(1.0, 0.2, 0.35, 2.0)),
        disc(Vec2::ZERO, 3.5, neon(1.0, 0.85, 0.85, 5.0)),
    ]
}
