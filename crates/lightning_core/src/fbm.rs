//! Fractional Brownian curves, by Fournier, Fussell and Carpenter's recursive subdivision.
//!
//! A midpoint is centred on the best prediction from nine neighbours, and not on the average of two. With the plain
//! average, a curve of H = 0.1 measures about 0.2.

use alloc::{vec, vec::Vec};
use core::array::from_fn;

use rand::Rng;

use crate::{
    limits::MAX_CURVE_LEVELS,
    random::{gaussian, seeded_rng},
    subdivision::{Amplitudes, Midpoint, subdivide},
};

/// How many known points on each side of a midpoint are used to predict its value.
const LEFT_NEIGHBORS: usize = 6;
const RIGHT_NEIGHBORS: usize = 3;
const WEIGHTS: usize = LEFT_NEIGHBORS + RIGHT_NEIGHBORS - 1;

/// A rough random curve for terrain, cave walls or noise, made by fractional Brownian motion (fBm).
///
/// The curve is a list of 2^levels + 1 evenly spaced values, which starts at 0 and ends at 1 or -1. With the
/// same seed and roughness, more levels add points to the same curve and leave its existing points unchanged.
///
/// # Example
///
/// ```
/// # use lightning_core::{FbmCurve, FbmError};
/// // Returns 2^8 + 1 = 257 heights.
/// fn terrain(seed: u64) -> Result<Vec<f32>, FbmError> {
///     let curve = FbmCurve::new(seed, 8, 0.7)?;
///     Ok(curve.values().iter().map(|value| 100.0 * value).collect())
/// }
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct FbmCurve {
    values: Vec<f32>,
}

/// The error that [`FbmCurve::new`] returns when an argument is out of range.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum FbmError {
    /// `levels` was greater than [`MAX_CURVE_LEVELS`]. Holds the value that was passed.
    #[error("`levels` is {0}, but must be from 0 to {MAX_CURVE_LEVELS}")]
    Levels(u32),
    /// `hurst` was outside the range from 0 to 1, or was NaN. Holds the value that was passed.
    #[error("the Hurst exponent is {0}, but must be from 0 to 1")]
    Hurst(f32),
}

impl FbmCurve {
    /// Generates a curve with 2^`levels` + 1 values. The same arguments always give the same curve.
    ///
    /// `hurst` is the Hurst exponent, from 0 to 1, which sets how smooth the curve is. Near 0 it is very
    /// rough, at 0.5 it is a random walk, and at 1 it is nearly a straight line.
    ///
    /// # Errors
    ///
    /// Fails if `levels` is greater than [`MAX_CURVE_LEVELS`], or if `hurst` is not from 0 to 1.
    pub fn new(seed: u64, levels: u32, hurst: f32) -> Result<Self, FbmError> {
        if levels > MAX_CURVE_LEVELS {
            return Err(FbmError::Levels(levels));
        }
        if !(0.0..=1.0).contains(&hurst) {
            return Err(FbmError::Hurst(hurst));
        }
        let mut rng = seeded_rng(seed, 0);
        let mut values = vec![0.0; (1 << levels) + 1];
        // A rise of fixed size keeps each curve's roughness true to H, and not only their average.
        values[1 << levels] = if rng.next_u64() >> 63 == 0 { 1.0 } else { -1.0 };

        // At 0 and at 1 the covariance is singular.
        let hurst = hurst.clamp(0.001, 0.999);
        let predictors: [[Predictor; RIGHT_NEIGHBORS]; LEFT_NEIGHBORS] =
            from_fn(|left| from_fn(|right| Predictor::new(left + 1, right + 1, hurst)));
        let divisor = libm::exp2f(hurst);
        let amplitudes =
            Amplitudes { amplitude: 1.0 / divisor, divisor, min_amplitude: 0.0, levels };
        subdivide(&mut values, amplitudes, |midpoint, amplitude| {
            let spacing = 1 << midpoint.index.trailing_zeros();
            let left = (midpoint.index / spacing).min(LEFT_NEIGHBORS);
            let right = ((midpoint.points.len() - 1 - midpoint.index) / spacing)
                .div_ceil(2)
                .min(RIGHT_NEIGHBORS);
            let predictor = &predictors[left - 1][right - 1];
            predictor.center(&midpoint, spacing)
                + amplitude * predictor.deviation * gaussian(rng.next_u64())
        });
        Ok(Self { values })
    }

    /// Returns the curve's 2^levels + 1 values, which are its heights at evenly spaced positions.
    pub fn values(&self) -> &[f32] {
        &self.values
    }
}

/// Predicts the mean and deviation of fractional Brownian motion at a midpoint, given its nearest
/// known points.
///
/// The average of two neighbours is right only for H = 0.5. With it, a curve of H = 0.1 measures
/// 0.2.
struct Predictor {
    /// The signed offset and weight of each neighbour, except the nearest one on the left. Offsets
    /// are in units of this level's point spacing.
    weights: [(isize, f32); WEIGHTS],
    /// The standard deviation of the prediction, for a spacing of 1.
    deviation: f32,
}

impl Predictor {
    fn new(left: usize, right: usize, hurst: f32) -> Self {
        // On the left this level's points are known already, and on the right only every other one.
        let mut offsets: [isize; WEIGHTS + 1] = [0; _];
        let neighbors =
            (2..=left as isize).map(|offset| -offset).chain((1..2 * right as isize).step_by(2));
        offsets.iter_mut().zip(neighbors).for_each(|(slot, offset)| *slot = offset);
        let target = left + right - 1;

        // The covariance of the increments from the nearest point on the left. The last row and
        // column are the midpoint's.
        let variance =
            |offset: isize| -> f64 { libm::pow(offset.abs() as f64, 2.0 * f64::from(hurst)) };
        let mut matrix = offsets
            .map(|a| offsets.map(|b| (variance(a + 1) + variance(b + 1) - variance(a - b)) / 2.0));
        // Gauss-Jordan elimination leaves the weights in the last column, above the variance.
        for pivot in 0..target {
            let unit_row = matrix[pivot].map(|entry| entry / matrix[pivot][pivot]);
            for row in &mut matrix {
                *row = from_fn(|column| row[column] - row[pivot] * unit_row[column]);
            }
            matrix[pivot] = unit_row;
        }
        Self {
            weights: from_fn(|index| {
                if index < target {
                    (offsets[index], matrix[index][target] as f32)
                } else {
                    (-1, 0.0)
                }
            }),
            deviation: libm::sqrt(matrix[target][target].max(0.0)) as f32,
        }
    }

    fn center(&self, midpoint: &Midpoint<f32>, spacing: usize) -> f32 {
        let increment = |offset: isize| -> f32 {
            midpoint.points[midpoint.index.wrapping_add_signed(offset * spacing as isize)]
                - midpoint.left
        };
        midpoint.left
            + self.weights.iter().map(|&(offset, weight)| weight * increment(offset)).sum::<f32>()
    }
}
