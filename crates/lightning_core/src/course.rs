//! The path that a lightning follows, in world units.

use alloc::{boxed::Box, vec::Vec};

use glam::Vec2;

use crate::limits::{MAX_COORDINATE, MAX_LEGS, MAX_SIZE};

/// This many segments stay within 0.2% of a curve's size from it.
const CURVE_SEGMENTS: u32 = 32;

/// One section of a [`Course`]: a straight line or a curve between two points. A bolt's trunk passes exactly
/// through both points.
///
/// # Example
///
/// ```
/// # use lightning_core::{Leg, Vec2};
/// let straight = Leg::new(Vec2::ZERO, Vec2::new(300.0, 0.0));
/// let arch = straight.with_bow([Vec2::new(0.0, 80.0); 2]);
/// ```
#[doc(alias("segment", "section", "span"))]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Leg {
    /// The start of the leg, in world units.
    pub start: Vec2,
    /// The end of the leg, in world units.
    pub end: Vec2,
    /// Bends the leg into a cubic Bézier curve. Both values are zero for a straight leg.
    ///
    /// They are the offsets of the curve's two inner control points, in world units, from the points one
    /// third and two thirds of the way along the straight line.
    pub bow: [Vec2; 2],
}

crate::setters!(Leg { with_bow => bow: [Vec2; 2] });

impl Leg {
    /// Creates a straight leg from `start` to `end`.
    #[inline]
    pub const fn new(start: Vec2, end: Vec2) -> Self {
        Self { start, end, bow: [Vec2::ZERO; 2] }
    }

    #[inline]
    pub(crate) fn length(&self) -> f32 {
        self.start.distance(self.end)
    }

    #[inline]
    pub(crate) fn is_curved(&self) -> bool {
        self.bow != [Vec2::ZERO; 2]
    }

    fn point_at(&self, fraction: f32) -> Vec2 {
        let bow = 3.0 * fraction * (1.0 - fraction) * self.bow[0].lerp(self.bow[1], fraction);
        self.start.lerp(self.end, fraction) + bow
    }

    #[inline]
    fn is_in_range(&self) -> bool {
        [self.start, self.end, self.bow[0], self.bow[1]].into_iter().all(is_in_range)
    }
}

#[inline]
pub fn is_in_range(point: Vec2) -> bool {
    point.abs().cmple(Vec2::splat(MAX_COORDINATE)).all()
}

/// The path that a lightning follows in the world, as a sequence of [`Leg`]s. Its bolts zigzag around this
/// path.
///
/// Use a [`Router`](crate::Router) to bend a course around obstacles. The default course is empty, and an
/// empty course has no bolts.
///
/// # Example
///
/// ```
/// # use lightning_core::{Course, Leg, Vec2};
/// let (start, corner, end) = (Vec2::ZERO, Vec2::new(200.0, 100.0), Vec2::new(400.0, 0.0));
/// let mut course = Course::between(start, end);
///
/// // Go by way of the corner instead.
/// course.set([Leg::new(start, corner), Leg::new(corner, end)], 1.0);
/// assert_eq!(course.legs().len(), 2);
/// ```
#[doc(alias("path", "polyline", "route"))]
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Course {
    legs: Legs,
    /// Negative if the bolts are mirrored.
    signed_scale: f32,
    pub(crate) detours: Option<Box<Detours>>,
    pub(crate) figure: Option<FigureShape>,
}

/// Makes a course's bolts spread from the start of its one leg, as far as that is long.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FigureShape {
    /// The full angle of the cone around the leg, up to 360.
    pub degrees: u16,
    /// A factor on each point's height above the start, from 0 to 1.
    pub squash: f32,
}

/// Nearly every course has a single leg, which is stored without allocating.
#[derive(Clone, Debug, Default, PartialEq)]
struct Legs {
    single: Leg,
    multiple: Vec<Leg>,
    count: usize,
}

/// The paths around obstacles that a [`Router`](crate::Router) found for a course's legs.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Detours {
    /// One for each leg, or none if the course has not been routed since it was set.
    pub legs: Vec<Detour>,
    pub corners: Vec<Vec2>,
    /// The ids of the ignored obstacles, sorted.
    pub ignored: Vec<u64>,
    pub filters: u32,
}

/// One leg's path around obstacles.
#[derive(Clone, Debug, PartialEq)]
pub struct Detour {
    /// Its range in [`Detours::corners`].
    pub corners: core::ops::Range<usize>,
    /// The minimum distance that the route keeps from obstacles.
    pub margin: f32,
}

impl Course {
    /// Creates a straight course from `start` to `end`, with a [`scale`](Self::scale) of 1.
    pub fn between(start: Vec2, end: Vec2) -> Self {
        let mut course = Self::default();
        course.set([Leg::new(start, end)], 1.0);
        course
    }

    /// Replaces the course's legs and its [`scale`](Self::scale), and reuses its memory. Only the first
    /// [`MAX_LEGS`] legs are kept.
    ///
    /// `scale` converts the settings that are in style units to world units, and does not move the legs. Pass
    /// 1 if the two units are the same. A negative scale also mirrors the bolts.
    ///
    /// Returns `false` and leaves the course empty if a value is not finite, a coordinate is beyond
    /// [`MAX_COORDINATE`], or the scale is beyond [`MAX_SIZE`].
    #[inline]
    pub fn set(&mut self, legs: impl IntoIterator<Item = Leg>, scale: f32) -> bool {
        self.clear();
        self.signed_scale = scale;
        let mut in_range = scale.abs() <= MAX_SIZE;
        for leg in legs.into_iter().take(MAX_LEGS) {
            in_range &= leg.is_in_range();
            match self.legs.count {
                0 => self.legs.single = leg,
                1 => self.legs.multiple.extend([self.legs.single, leg]),
                _ => self.legs.multiple.push(leg),
            }
            self.legs.count += 1;
        }
        if !in_range {
            self.clear();
        }
        in_range
    }

    /// Removes all legs, which leaves the course empty.
    #[inline]
    pub fn clear(&mut self) {
        (self.legs.count, self.figure) = (0, None);
        self.legs.multiple.clear();
        if let Some(detours) = &mut self.detours {
            detours.legs.clear();
            detours.corners.clear();
        }
    }

    /// Returns the legs of the course. If a [`Router`](crate::Router) found the course blocked, the legs end
    /// at the obstacle that blocks it.
    #[inline]
    pub fn legs(&self) -> &[Leg] {
        match self.legs.count {
            1 if self.legs.multiple.is_empty() => core::slice::from_ref(&self.legs.single),
            _ => &self.legs.multiple,
        }
    }

    /// Returns the size of one style unit in world units, which is never negative.
    ///
    /// It multiplies the settings that are in style units: [`Offset::World`](crate::Offset::World) and
    /// [`Detail::Threshold`](crate::Detail::Threshold).
    #[inline]
    pub fn scale(&self) -> f32 {
        self.signed_scale.abs()
    }

    /// Makes it a figure until it is set again. It must have one leg.
    #[doc(hidden)]
    pub fn set_figure(&mut self, figure: FigureShape) {
        self.figure = Some(figure).filter(|_| self.legs.count == 1);
    }

    /// Its shape, if it is a figure.
    #[doc(hidden)]
    #[inline]
    pub fn figure(&self) -> Option<FigureShape> {
        self.figure
    }

    /// The approximate length, including curves and detours around obstacles.
    #[doc(hidden)]
    pub fn path_length(&self) -> f32 {
        let lengths = self.legs().iter().enumerate().map(|(index, leg)| {
            let curve_points = [0, 1].map(|third| {
                leg.start.lerp(leg.end, (third + 1) as f32 / 3.0) + 0.75 * leg.bow[third]
            });
            let detour = self.routed().and_then(|detours| {
                Some(&detours.corners[detours.legs.get(index)?.corners.clone()])
            });
            let corners = detour.filter(|corners| !corners.is_empty()).unwrap_or(&curve_points);
            let waypoints = || corners.iter().copied().chain([leg.end]);
            [leg.start]
                .into_iter()
                .chain(waypoints())
                .zip(waypoints())
                .map(|(a, b)| a.distance(b))
                .sum::<f32>()
        });
        lengths.sum()
    }

    /// The line that bolts zigzag around, as straight segments. It includes curves and detours around
    /// obstacles.
    #[doc(hidden)]
    pub fn segments(&self) -> impl Iterator<Item = [Vec2; 2]> + Clone {
        self.legs().iter().enumerate().flat_map(|(index, leg)| {
            let detour = self.routed().and_then(|detours| {
                Some(&detours.corners[detours.legs.get(index)?.corners.clone()])
            });
            let corners = detour.unwrap_or_default();
            let steps = if leg.is_curved() && corners.is_empty() { CURVE_SEGMENTS } else { 1 };
            let curve = (1..steps).map(move |step| leg.point_at(step as f32 / steps as f32));
            let ends = corners.iter().copied().chain(curve).chain([leg.end]);
            [leg.start].into_iter().chain(ends.clone()).zip(ends).map(<[Vec2; 2]>::from)
        })
    }

    #[inline]
    pub(crate) fn is_mirrored(&self) -> bool {
        self.signed_scale < 0.0
    }

    /// Whether it ends where it starts.
    #[doc(hidden)]
    pub fn is_closed(&self) -> bool {
        matches!(self.legs(), [first, .., last] if first.start == last.end)
    }

    #[inline]
    pub(crate) fn routed(&self) -> Option<&Detours> {
        self.detours.as_deref().filter(|detours| !detours.legs.is_empty())
    }

    /// Ends the course at `stop`, on leg number `leg`.
    pub(crate) fn stop_at(&mut self, leg: usize, stop: Vec2) {
        self.legs.count = leg + 1;
        self.legs.multiple.truncate(leg + 1);
        let last = self.legs.multiple.last_mut().unwrap_or(&mut self.legs.single);
        *last = Leg::new(last.start, stop);
    }
}
