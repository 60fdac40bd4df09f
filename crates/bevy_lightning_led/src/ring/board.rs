//! The circuit board and the LED packages, as vector art.

use bevy::prelude::*;

use super::{
    component::{NeoPixelRing, direction},
    vector::VectorShape,
};

const RADIUS: f32 = NeoPixelRing::RADIUS;
/// The parts lie this far apart in z, so the whole ring takes less than 0.1.
pub const LAYER_SPACING: f32 = 0.005;

const SOLDER_MASK: Color = Color::srgb(0.055, 0.06, 0.072);
const BOARD_EDGE: Color = Color::srgb(0.2, 0.2, 0.21);
const TRACE: Color = Color::srgb(0.115, 0.125, 0.145);
const SILK_SCREEN: Color = Color::srgb(0.6, 0.61, 0.62);
const GOLD: Color = Color::srgb(0.72, 0.57, 0.24);
const SOLDER: Color = Color::srgb(0.46, 0.48, 0.51);
const CAPACITOR: Color = Color::srgb(0.45, 0.33, 0.2);
const PLASTIC: Color = Color::srgb(0.48, 0.48, 0.46);
const PLASTIC_SHADE: Color = Color::srgb(0.36, 0.36, 0.35);
const UNLIT_LENS: Color = Color::srgb(0.17, 0.165, 0.15);
const CHIP: Color = Color::srgb(0.02, 0.02, 0.025);

/// The dimensions of a board with `count` pixels.
pub struct BoardLayout {
    count: usize,
    /// The side of an LED's square package, which is the unit of all other sizes.
    pub package: f32,
}

impl BoardLayout {
    pub fn new(count: usize) -> Self {
        let pitch = core::f32::consts::TAU * RADIUS / count.max(1) as f32;
        Self { count, package: (0.58 * pitch).min(0.3 * RADIUS) }
    }

    /// The shapes, from the back to the front.
    pub fn shapes(&self) -> Vec<VectorShape> {
        let unit = self.package;
        let rings = |offsets: &[f32]| {
            VectorShape::new(
                offsets.iter().map(|offset| circle(Vec2::ZERO, RADIUS + offset * unit, 128)),
            )
        };
        let square = |center: Vec2, size: Vec2| -> Vec<Vec2> {
            [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)]
                .map(|corner| center + Vec2::from(corner) * size / 2.0)
                .to_vec()
        };
        let legs = [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)]
            .map(|corner| square(Vec2::from(corner) * Vec2::new(0.3, 0.53), Vec2::new(0.2, 0.2)));
        // The cut corner marks pin 1.
        let body = [(0.5, 0.36), (0.36, 0.5), (-0.5, 0.5), (-0.5, -0.5), (0.5, -0.5)]
            .map(Vec2::from)
            .to_vec();
        let arrow = [(-0.09, 0.73), (0.11, 0.8), (-0.09, 0.87)].map(Vec2::from).to_vec();
        let chip = square(Vec2::new(0.08, -0.08), Vec2::new(0.2, 0.15));

        let on_pixels = |outlines: &[Vec<Vec2>]| self.repeat(outlines, 0.0, 1);
        let between_pixels = |outlines: &[Vec<Vec2>]| self.repeat(outlines, 0.5, 1);
        let pads = |radius: f32| {
            self.repeat(&[circle(Vec2::Y * 0.66, radius, 20)], 0.5, self.count.div_ceil(6).max(1))
        };
        let capacitor =
            |height: f32| between_pixels(&[square(Vec2::Y * -0.16, Vec2::new(0.2, height))]);
        let mut shapes = vec![
            rings(&[1.0, -0.95]).fill(SOLDER_MASK).stroke(BOARD_EDGE, 0.05 * unit),
            rings(&[-0.76, -0.56, 0.2, 0.56]).stroke(TRACE, 0.09 * unit),
        ];
        if self.count > 0 {
            shapes.extend([
                on_pixels(&[arrow]).fill(SILK_SCREEN),
                pads(0.21).fill(GOLD),
                pads(0.1).fill(CHIP),
                on_pixels(&legs).fill(SOLDER),
                capacitor(0.5).fill(SOLDER),
                capacitor(0.28).fill(CAPACITOR),
                on_pixels(&[body]).fill(PLASTIC).stroke(PLASTIC_SHADE, 0.03 * unit),
                on_pixels(&[circle(Vec2::ZERO, 0.4, 32)])
                    .fill(UNLIT_LENS)
                    .stroke(PLASTIC_SHADE, 0.05 * unit),
                on_pixels(&[chip]).fill(CHIP),
            ]);
        }
        shapes
    }

    /// Repeats `outlines` at every `every`th pixel, moved along the ring by `shift` pixels. Their
    /// unit is one package, and their y points outwards.
    fn repeat(&self, outlines: &[Vec<Vec2>], shift: f32, every: usize) -> VectorShape {
        VectorShape::new((0..self.count).step_by(every).flat_map(|index| {
            let outwards = direction(index as f32 + shift, self.count);
            let to_ring_space = move |point: &Vec2| {
                outwards * RADIUS + (-outwards.perp()).rotate(*point) * self.package
            };
            outlines.iter().map(move |outline| outline.iter().map(to_ring_space).collect())
        }))
    }
}

fn circle(center: Vec2, radius: f32, sides: usize) -> Vec<Vec2> {
    (0..sides).map(|side| center + direction(side as f32, sides) * radius).collect()
}
