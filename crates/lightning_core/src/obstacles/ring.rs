//! The polygon round an obstacle, whose corners a route turns at.

use core::f32::consts::TAU;

use glam::Vec2;

use super::obstacle::{Obstacle, Outline, unturn};

/// A ring is this many margins from its obstacle, so that a way along it is clear despite rounding.
pub const RING_MARGINS: f32 = 1.25;
/// The sides of the finest polygon that stands for a circle.
const SIDES: usize = 32;
/// Anticlockwise, as the corners of every ring are numbered.
const BOX_CORNERS: [Vec2; 4] =
    [Vec2::new(1.0, 1.0), Vec2::new(-1.0, 1.0), Vec2::new(-1.0, -1.0), Vec2::new(1.0, -1.0)];

/// Which way a route goes round an obstacle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turn {
    Anticlockwise,
    Clockwise,
}

impl Turn {
    pub const BOTH: [Self; 2] = [Self::Anticlockwise, Self::Clockwise];

    #[inline]
    pub fn sign(self) -> f32 {
        if self == Self::Anticlockwise { 1.0 } else { -1.0 }
    }

    pub fn reversed(self) -> Self {
        if self == Self::Anticlockwise { Self::Clockwise } else { Self::Anticlockwise }
    }
}

/// Directions all round, at every corner and side of the finest polygon.
#[derive(Clone, Debug)]
pub struct Compass([Vec2; 2 * SIDES]);

impl Default for Compass {
    fn default() -> Self {
        Self(core::array::from_fn(|step| {
            let (sine, cosine) = libm::sincosf(TAU * step as f32 / (2 * SIDES) as f32);
            Vec2::new(cosine, sine)
        }))
    }
}

/// How the rings of one search are made.
#[derive(Clone, Copy)]
pub struct Rings<'a> {
    compass: &'a Compass,
    /// The steps of the compass from a circle's corner to the middle of its side.
    half_side: usize,
    /// How far its sides are from its centre, where its corners are 1.
    apothem: f32,
}

impl<'a> Rings<'a> {
    pub fn coarse(compass: &'a Compass) -> Self {
        Self::new(compass, 4)
    }

    pub fn fine(compass: &'a Compass) -> Self {
        Self::new(compass, 1)
    }

    fn new(compass: &'a Compass, half_side: usize) -> Self {
        Self { compass, half_side, apothem: libm::sqrtf((1.0 + compass.0[2 * half_side].x) / 2.0) }
    }

    /// The place of a corner of the ring that is `distance` from `obstacle`.
    #[inline]
    pub fn corner(&self, obstacle: &Obstacle, distance: f32, corner: u8) -> Vec2 {
        match obstacle.outline {
            Outline::Circle { radius } => {
                let direction: Vec2 = self.compass.0[2 * self.half_side * usize::from(corner)];
                obstacle.center + direction * ((radius + distance) / self.apothem)
            }
            Outline::Box { half_size, x_axis } => {
                let signs: Vec2 = BOX_CORNERS[usize::from(corner % 4)];
                obstacle.center + x_axis.rotate(signs * (half_size + distance))
            }
        }
    }

    /// The last corner that `eye` sees, going round by `turn`.
    #[inline]
    pub fn outermost(&self, obstacle: &Obstacle, margin: f32, eye: Vec2, turn: Turn) -> u8 {
        let offset: Vec2 = eye - obstacle.center;
        // Bit `n` is for the side from corner `n` to the next.
        let (facing, sides): (u64, usize) = match obstacle.outline {
            Outline::Circle { radius } => {
                let normals = self.compass.0[self.half_side..].iter().step_by(2 * self.half_side);
                let faces = normals.map(|normal| u64::from(offset.dot(*normal) > radius + margin));
                (faces.rev().fold(0, |bits, side| bits << 1 | side), SIDES / self.half_side)
            }
            Outline::Box { half_size, x_axis } => {
                let (at, edge) = (unturn(offset, x_axis), half_size + margin);
                let faces = [at.y >= edge.y, at.x <= -edge.x, at.y <= -edge.y, at.x >= edge.x];
                (faces.into_iter().rev().fold(0, |bits, side| bits << 1 | u64::from(side)), 4)
            }
        };
        let arriving: u64 = (facing << 1 | facing >> (sides - 1)) & ((1 << sides) - 1);
        let ends: u64 =
            if turn == Turn::Anticlockwise { arriving & !facing } else { facing & !arriving };
        if ends != 0 { ends.trailing_zeros() as u8 } else { self.way_out(obstacle, offset, sides) }
    }

    /// Between a circle and its ring no side faces the eye, but the nearest corner is in sight.
    #[cold]
    fn way_out(&self, obstacle: &Obstacle, offset: Vec2, sides: usize) -> u8 {
        let nearness =
            |corner: &u8| (self.corner(obstacle, 1.0, *corner) - obstacle.center).dot(offset);
        (0..sides as u8).max_by(|a, b| nearness(a).total_cmp(&nearness(b))).unwrap_or(0)
    }
}
