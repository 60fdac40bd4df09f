//! Hulls: the convex polygon around each obstacle, at whose corners a route turns.

use core::f32::consts::TAU;

use glam::Vec2;

use super::obstacle::{Obstacle, Outline, inverse_rotate};

/// A hull is this many margins from its obstacle, so that a path along it is clear despite
/// rounding.
pub const HULL_MARGINS: f32 = 1.25;
/// The number of sides of the finest polygon that approximates a circle.
const SIDES: usize = 32;
/// Counter-clockwise, as the corners of every hull are numbered.
const BOX_CORNERS: [Vec2; 4] =
    [Vec2::new(1.0, 1.0), Vec2::new(-1.0, 1.0), Vec2::new(-1.0, -1.0), Vec2::new(1.0, -1.0)];

/// The direction in which a route goes around an obstacle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Winding {
    CounterClockwise,
    Clockwise,
}

impl Winding {
    pub const BOTH: [Self; 2] = [Self::CounterClockwise, Self::Clockwise];

    #[inline]
    pub fn sign(self) -> f32 {
        if self == Self::CounterClockwise { 1.0 } else { -1.0 }
    }

    pub fn reversed(self) -> Self {
        if self == Self::CounterClockwise { Self::Clockwise } else { Self::CounterClockwise }
    }
}

/// Unit vectors towards each corner, and the middle of each side, of the finest polygon.
#[derive(Clone, Debug)]
pub struct DirectionTable([Vec2; 2 * SIDES]);

impl Default for DirectionTable {
    fn default() -> Self {
        Self(core::array::from_fn(|index| {
            let (sine, cosine) = libm::sincosf(TAU * index as f32 / (2 * SIDES) as f32);
            Vec2::new(cosine, sine)
        }))
    }
}

/// Computes hull corners on demand, at the resolution that one search uses for circles.
#[derive(Clone, Copy)]
pub struct Hulls<'a> {
    directions: &'a DirectionTable,
    /// The number of table entries from a corner of a circle's hull to the middle of its side.
    half_side: usize,
    /// The distance from that hull's centre to its sides, if its corners are at 1.
    apothem: f32,
}

impl<'a> Hulls<'a> {
    pub fn coarse(directions: &'a DirectionTable) -> Self {
        Self::new(directions, 4)
    }

    pub fn fine(directions: &'a DirectionTable) -> Self {
        Self::new(directions, 1)
    }

    fn new(directions: &'a DirectionTable, half_side: usize) -> Self {
        Self {
            directions,
            half_side,
            apothem: libm::sqrtf((1.0 + directions.0[2 * half_side].x) / 2.0),
        }
    }

    /// The position of a corner of the hull that is `distance` from `obstacle`.
    #[inline]
    pub fn corner(&self, obstacle: &Obstacle, distance: f32, corner: u8) -> Vec2 {
        match obstacle.outline {
            Outline::Circle { radius } => {
                let direction = self.directions.0[2 * self.half_side * usize::from(corner)];
                obstacle.center + direction * ((radius + distance) / self.apothem)
            }
            Outline::Box { half_size, x_axis } => {
                let signs = BOX_CORNERS[usize::from(corner % 4)];
                obstacle.center + x_axis.rotate(signs * (half_size + distance))
            }
        }
    }

    /// The index of the last corner visible from `eye`, going around in the direction `winding`.
    #[inline]
    pub fn silhouette_corner(
        &self,
        obstacle: &Obstacle,
        margin: f32,
        eye: Vec2,
        winding: Winding,
    ) -> u8 {
        let offset = eye - obstacle.center;
        // Bit `n` is for the side from corner `n` to the next.
        let (facing, sides) = match obstacle.outline {
            Outline::Circle { radius } => {
                let normals =
                    self.directions.0[self.half_side..].iter().step_by(2 * self.half_side);
                let faces = normals.map(|normal| u64::from(offset.dot(*normal) > radius + margin));
                (faces.rev().fold(0, |bits, side| bits << 1 | side), SIDES / self.half_side)
            }
            Outline::Box { half_size, x_axis } => {
                let (local, edge) = (inverse_rotate(offset, x_axis), half_size + margin);
                let faces =
                    [local.y >= edge.y, local.x <= -edge.x, local.y <= -edge.y, local.x >= edge.x];
                (faces.into_iter().rev().fold(0, |bits, side| bits << 1 | u64::from(side)), 4)
            }
        };
        let arriving = (facing << 1 | facing >> (sides - 1)) & ((1 << sides) - 1);
        let silhouette = if winding == Winding::CounterClockwise {
            arriving & !facing
        } else {
            facing & !arriving
        };
        if silhouette != 0 {
            silhouette.trailing_zeros() as u8
        } else {
            self.nearest_corner(obstacle, offset, sides)
        }
    }

    /// The fallback for an eye between a circle and its hull: no side faces it, but the nearest
    /// corner is visible.
    #[cold]
    fn nearest_corner(&self, obstacle: &Obstacle, offset: Vec2, sides: usize) -> u8 {
        let alignment =
            |corner: &u8| (self.corner(obstacle, 1.0, *corner) - obstacle.center).dot(offset);
        (0..sides as u8).max_by(|a, b| alignment(a).total_cmp(&alignment(b))).unwrap_or(0)
    }
}
