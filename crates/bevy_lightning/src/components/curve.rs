//! Lightning along a curve or outline, which is fitted with a few gently bowed legs.

use bevy::prelude::*;
use lightning_core::limits::MAX_LEGS;

use super::lightning::Lightning;

const CURVE_SAMPLES: usize = 1024;
/// The cosine of the smallest turn (25°) that makes a point a corner, which the trunk passes through.
const CORNER_COSINE: f32 = 0.906;
/// How far a leg may stray from the curve, and how far it may bow, as fractions of its length.
const FIT_TOLERANCE: f32 = 0.015;
const MAX_BOW: f32 = 0.36;

impl Lightning {
    /// Creates a lightning that follows a Bevy curve. The curve is in the lightning's local space.
    ///
    /// A curve that ends where it starts gives a closed loop. A curve with an unbounded domain cannot be
    /// followed: it logs a warning, and gives a lightning of no length.
    ///
    /// # Example
    ///
    /// ```
    /// # use bevy::prelude::*;
    /// # use bevy_lightning::prelude::*;
    /// fn spawn_ring(mut commands: Commands) {
    ///     let circle = |t: f32| 100.0 * Vec2::from_angle(t * std::f32::consts::TAU);
    ///     commands.spawn(Lightning::along(FunctionCurve::new(Interval::UNIT, circle)));
    /// }
    /// ```
    pub fn along(curve: impl Curve<Vec2>) -> Self {
        match curve.domain().spaced_points(CURVE_SAMPLES + 1) {
            Ok(parameters) => Self::fitted(parameters.map(|at| curve.sample_clamped(at)).collect()),
            Err(error) => {
                warn!(
                    "`Lightning::along` cannot follow its curve, so the lightning has no length: {error}; \
                     give the curve a bounded domain"
                );
                Self::default()
            }
        }
    }

    /// Creates a lightning that follows the first sub-path of a lyon path, such as the outline of a shape.
    /// Needs the `lyon` feature.
    ///
    /// The path is in the lightning's local space. A closed outline gives a loop with no visible seam.
    #[cfg(feature = "lyon")]
    pub fn along_path(outline: &lyon_path::Path) -> Self {
        use lyon_path::{
            Event,
            geom::{CubicBezierSegment, QuadraticBezierSegment},
        };
        let parameters = || (1..=32).map(|sample: u8| f32::from(sample) / 32.0);
        let mut points: Vec<lyon_path::math::Point> = Vec::new();
        for event in outline {
            match event {
                Event::Begin { at: point } | Event::Line { to: point, .. } => points.push(point),
                Event::Quadratic { from, ctrl, to } => {
                    points.extend(
                        parameters().map(|at| QuadraticBezierSegment { from, ctrl, to }.sample(at)),
                    );
                }
                Event::Cubic { from, ctrl1, ctrl2, to } => {
                    points.extend(
                        parameters()
                            .map(|at| CubicBezierSegment { from, ctrl1, ctrl2, to }.sample(at)),
                    );
                }
                Event::End { first, close, .. } => {
                    points.extend(close.then_some(first));
                    break;
                }
            }
        }
        Self::fitted(points.into_iter().map(|point| Vec2::new(point.x, point.y)).collect())
    }

    fn fitted(mut points: Vec<Vec2>) -> Self {
        // Points that differ only by rounding would count as corners, and keep a loop from closing.
        let negligible = 1e-5 * length(&points);
        points.dedup_by(|next, kept| next.distance(*kept) <= negligible);
        if let [first, _, .., last] = &mut points[..]
            && first.distance(*last) <= 2.0 * negligible
        {
            *last = *first;
        }

        let mut legs: Vec<(Vec2, [Vec2; 2])> = Vec::new();
        let mut start: usize = 0;
        for end in 1..points.len() {
            let is_corner = |next: &Vec2| -> bool {
                let arriving = (points[end] - points[end - 1]).normalize_or_zero();
                arriving.dot((*next - points[end]).normalize_or_zero()) < CORNER_COSINE
            };
            if points.get(end + 1).is_none_or(is_corner) {
                fit(&points[start..=end], &mut legs);
                start = end;
            }
        }
        let endpoints = points.first().copied().into_iter().chain(legs.iter().map(|(end, _)| *end));
        Self { bows: legs.iter().map(|(_, bow)| *bow).collect(), ..Self::through(endpoints) }
    }
}

fn length(points: &[Vec2]) -> f32 {
    points.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
}

/// Fits legs to a smooth run of points, and appends the end and bow of each.
fn fit(points: &[Vec2], legs: &mut Vec<(Vec2, [Vec2; 2])>) {
    if legs.len() > MAX_LEGS {
        return;
    }
    let (start, end, total) = (points[0], points[points.len() - 1], length(points));
    if points.len() == 2 || !total.is_finite() {
        legs.push((end, [Vec2::ZERO; 2]));
        return;
    }
    // Each inner point's fraction of the total length, and its offset from the chord at that fraction.
    let inner = || {
        points[..points.len() - 1].windows(2).scan(0.0, |travelled: &mut f32, pair| {
            *travelled += pair[0].distance(pair[1]);
            let fraction = *travelled / total;
            Some((fraction, pair[1] - start.lerp(end, fraction)))
        })
    };
    let weights = |fraction: f32| -> Vec2 {
        3.0 * fraction * (1.0 - fraction) * Vec2::new(1.0 - fraction, fraction)
    };

    // Least squares for the two control points, nudged so that a single inner point has a solution.
    let (mut normal, mut moments) = (Mat2::IDENTITY * 1e-4, Mat2::ZERO);
    for (fraction, offset) in inner() {
        let weight = weights(fraction);
        normal += Mat2::from_cols(weight * weight.x, weight * weight.y);
        moments += Mat2::from_cols(offset * weight.x, offset * weight.y);
    }
    let bow = moments * normal.inverse();

    let chord = start.distance(end);
    let is_gentle = bow.x_axis.length().max(bow.y_axis.length()) <= MAX_BOW * chord;
    if is_gentle
        && inner().all(|(fraction, offset)| {
            offset.distance(bow * weights(fraction)) <= FIT_TOLERANCE * chord
        })
    {
        legs.push((end, [bow.x_axis, bow.y_axis]));
    } else {
        let middle = inner().take_while(|(fraction, _)| *fraction <= 0.501).count().max(1);
        fit(&points[..=middle], legs);
        fit(&points[middle..], legs);
    }
}
