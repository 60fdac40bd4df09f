//! A dark plate with rows of text and bars, which can be read over any part of the cavern.

use bevy::prelude::*;
use bevy_prototype_lyon::prelude::Shape;

use super::{DIM, INK, half_size};
use crate::{
    art::{draw, filled, font, outlined},
    view::View,
};

pub const MARGIN: f32 = 12.0;
pub const FILL: Color = Color::srgb(0.03, 0.045, 0.085);
pub const EDGE: Color = Color::srgb(0.22, 0.32, 0.45);
const PADDING: Vec2 = Vec2::new(16.0, 12.0);
const ROW_GAP: f32 = 9.0;
const SMALL: f32 = 9.5;
const KEY_PADDING: f32 = 5.0;
const CHAMFER: f32 = 10.0;

/// It is not drawn while it has no rows.
#[derive(Component)]
#[require(Transform, Visibility)]
pub struct Plate {
    /// The edge or corner of the view that it lies at, from -1 to 1, and how far it is moved down from there.
    anchor: Vec2,
    pub inset: f32,
    pub rows: Vec<Row>,
}

#[derive(Clone, PartialEq)]
pub enum Row {
    Text {
        text: String,
        height: f32,
        color: Color,
    },
    /// A key, and what it does.
    Pair(String, String),
    Bar {
        filled: u32,
        total: u32,
        width: f32,
        color: Color,
    },
}

impl Plate {
    pub fn at(anchor: Vec2) -> Self {
        Self { anchor, inset: 0.0, rows: Vec::new() }
    }

    /// The width of the column of keys.
    fn key_width(&self) -> f32 {
        let widths = self.rows.iter().map(|row| {
            if let Row::Pair(key, _) = row {
                font::width_of(key, SMALL) + 2.0 * KEY_PADDING + 9.0
            } else {
                0.0
            }
        });
        widths.fold(0.0, f32::max)
    }

    fn size_of(&self, row: &Row) -> Vec2 {
        match row {
            Row::Text { text, height, .. } => vec2(font::width_of(text, *height), *height),
            Row::Pair(_, action) => {
                vec2(self.key_width() + font::width_of(action, SMALL), SMALL + KEY_PADDING)
            }
            Row::Bar { width, .. } => vec2(*width, 12.0),
        }
    }

    fn size(&self) -> Vec2 {
        let sizes = self.rows.iter().map(|row| self.size_of(row));
        sizes.fold(vec2(0.0, -ROW_GAP), |all, row| vec2(all.x.max(row.x), all.y + row.y + ROW_GAP))
            + 2.0 * PADDING
    }

    fn drawing(&self) -> Vec<Shape> {
        let half = self.size() / 2.0;
        let Vec2 { x, y } = half;
        let outline = vec![
            vec2(-x + CHAMFER, y),
            half,
            vec2(x, -y + CHAMFER),
            vec2(x - CHAMFER, -y),
            -half,
            vec2(-x, y - CHAMFER),
        ];
        let (mut shapes, mut top) = (vec![outlined(outline, FILL, EDGE, 1.5)], y - PADDING.y);
        for row in &self.rows {
            let size = self.size_of(row);
            let align = if let Row::Pair(..) = row { -1.0 } else { self.anchor.x };
            let corner = vec2(align * (x - PADDING.x - size.x / 2.0) - size.x / 2.0, top - size.y);
            top -= size.y + ROW_GAP;
            match row {
                Row::Text { text, height, color } => {
                    shapes.push(font::text(text, corner, *height, *color))
                }
                Row::Pair(key, action) => {
                    let (corner, width) = (
                        corner + Vec2::Y * KEY_PADDING / 2.0,
                        font::width_of(key, SMALL) + 2.0 * KEY_PADDING,
                    );
                    let cap =
                        [(0.0, -4.0), (width, -4.0), (width, SMALL + 4.0), (0.0, SMALL + 4.0)]
                            .map(|point| corner + Vec2::from(point));
                    shapes.extend([
                        outlined(cap.to_vec(), EDGE, DIM, 1.0),
                        font::text(key, corner + Vec2::X * KEY_PADDING, SMALL, INK),
                        font::text(action, corner + Vec2::X * self.key_width(), SMALL, DIM),
                    ]);
                }
                Row::Bar { filled: count, total, width, color } => {
                    shapes.extend((0..*total).map(|index| {
                        let (step, slant) = (width / *total as f32, 5.0);
                        let points =
                            [(0.0, 0.0), (step - slant, 0.0), (step, size.y), (slant, size.y)];
                        let points = points.map(|point| {
                            corner + Vec2::X * step * index as f32 + Vec2::from(point)
                        });
                        filled(
                            points.to_vec(),
                            if index < *count { *color } else { EDGE.mix(&Color::BLACK, 0.4) },
                        )
                    }))
                }
            }
        }
        shapes
    }
}

impl Row {
    pub fn text(text: impl Into<String>, height: f32, color: Color) -> Self {
        Self::Text { text: text.into(), height, color }
    }
}

pub fn redraw(plates: Query<(Entity, &Plate), Changed<Plate>>, mut commands: Commands) {
    for (entity, plate) in &plates {
        commands.entity(entity).despawn_children();
        if !plate.rows.is_empty() {
            draw(&mut commands.spawn(ChildOf(entity)), plate.drawing());
        }
    }
}

pub fn place(mut plates: Query<(&Plate, &mut Transform)>, view: Res<View>) {
    for (plate, mut transform) in &mut plates {
        transform.translation = (plate.anchor * (half_size(&view) - MARGIN - plate.size() / 2.0)
            - Vec2::Y * plate.inset)
            .extend(0.0);
    }
}
