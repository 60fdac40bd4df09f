//! Fractional Brownian curves, by Fournier, Fussell and Carpenter's recursive subdivision.

use alloc::{vec, vec::Vec};
use core::array::from_fn;

use rand::Rng;

use crate::{
    limits::MAX_CURVE_LEVELS,
    noise::{gaussian, generator},
    subdivision::{Midpoint, Schedule, subdivide},
};

/// How many known points on each side of a midpoint have a say in where it is centred.
const LEFT: usize = 6;
const RIGHT: usize = 3;
const TERMS: usize = LEFT + RIGHT - 1;

/// A rough curve for terrain, cave walls or noise: 2^levels + 1 evenly spaced values.
///
/// It starts at 0 and ends at 1 or -1. More levels refine the same curve and keep its points.
#[derive(Clone, Debug, PartialEq)]
pub struct FbmCurve {
    values: Vec<f32>,
}

/// Why a curve could not be made.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum FbmError {
    /// There were more than [`MAX_CURVE_LEVELS`] levels.
    #[error("`levels` is {0}, but must be from 0 to {MAX_CURVE_LEVELS}")]
    Levels(u32),
    /// The Hurst exponent was not from 0 to 1.
    #[error("the Hurst exponent is {0}, but must be from 0 to 1")]
    Hurst(f32),
}

impl FbmCurve {
    /// Generates the curve of `seed`. A `hurst` near 0 is rough, 0.5 is a random walk, 1 is nearly a line.
    pub fn new(seed: u64, levels: u32, hurst: f32) -> Result<Self, FbmError> {
        if levels > MAX_CURVE_LEVELS {
            return Err(FbmError::Levels(levels));
        }
        if !(0.0..=1.0).contains(&hurst) {
            return Err(FbmError::Hurst(hurst));
        }
        let mut random = generator(seed, 0);
        let mut values: Vec<f32> = vec![0.0; (1 << levels) + 1];
        // A rise of fixed size keeps each curve's roughness true to H, and not only their average.
        values[1 << levels] = if random.next_u64() >> 63 == 0 { 1.0 } else { -1.0 };

        // At 0 and at 1 the covariance is singular.
        let hurst: f32 = hurst.clamp(0.001, 0.999);
        let predictors: [[Predictor; RIGHT]; LEFT] =
            from_fn(|left| from_fn(|right| Predictor::new(left + 1, right + 1, hurst)));
        let divisor: f32 = libm::exp2f(hurst);
        let schedule: Schedule<f32> =
            Schedule { amplitude: 1.0 / divisor, divisor, floor: 0.0, levels };
        subdivide(&mut values, schedule, |midpoint, amplitude| {
            let step: usize = 1 << midpoint.index.trailing_zeros();
            let left: usize = (midpoint.index / step).min(LEFT);
            let right: usize =
                ((midpoint.points.len() - 1 - midpoint.index) / step).div_ceil(2).min(RIGHT);
            let predictor: &Predictor = &predictors[left - 1][right - 1];
            predictor.center(&midpoint, step)
                + amplitude * predictor.deviation * gaussian(random.next_u64())
        });
        Ok(Self { values })
    }

    /// The 2^levels + 1 values.
    pub fn values(&self) -> &[f32] {
        &self.values
    }
}

/// Where fractional Brownian motion is likely to be, given its nearest known points.
///
/// The average of two neighbours is right only for H = 0.5. With it, a curve of H = 0.1 measures 0.2.
struct Predictor {
    /// The neighbours besides the nearest on the left: their distance in steps, and their weight.
    terms: [(isize, f32); TERMS],
    /// What remains uncertain, for a step of 1.
    deviation: f32,
}

impl Predictor {
    fn new(left: usize, right: usize, hurst: f32) -> Self {
        // On the left this level's points are known already, and on the right only every other one.
        let mut places: [isize; TERMS + 1] = [0; _];
        let known =
            (2..=left as isize).map(|steps| -steps).chain((1..2 * right as isize).step_by(2));
        places.iter_mut().zip(known).for_each(|(slot, place)| *slot = place);
        let target: usize = left + right - 1;

        // The covariance of the rises from the nearest point on the left, the midpoint's last.
        let variance =
            |steps: isize| -> f64 { libm::pow(steps.abs() as f64, 2.0 * f64::from(hurst)) };
        let mut matrix: [[f64; TERMS + 1]; TERMS + 1] = places
            .map(|a| places.map(|b| (variance(a + 1) + variance(b + 1) - variance(a - b)) / 2.0));
        // Gauss-Jordan elimination leaves the weights in the last column, above the variance.
        for pivot in 0..target {
            let unit_row: [f64; TERMS + 1] =
                matrix[pivot].map(|entry| entry / matrix[pivot][pivot]);
            for row in &mut matrix {
                *row = from_fn(|column| row[column] - row[pivot] * unit_row[column]);
            }
            matrix[pivot] = unit_row;
        }
        Self {
            terms: from_fn(|term| {
                if term < target { (places[term], matrix[term][target] as f32) } else { (-1, 0.0) }
            }),
            deviation: libm::sqrt(matrix[target][target].max(0.0)) as f32,
        }
    }

    fn center(&self, midpoint: &Midpoint<f32>, step: usize) -> f32 {
        let rise = |steps: isize| -> f32 {
            midpoint.points[midpoint.index.wrapping_add_signed(steps * step as isize)]
                - midpoint.left
        };
        midpoint.left + self.terms.iter().map(|&(steps, weight)| weight * rise(steps)).sum::<f32>()
    }
}
