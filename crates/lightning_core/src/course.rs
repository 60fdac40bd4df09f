//! The path that a lightning follows, in world units.

use alloc::{boxed::Box, vec::Vec};

use glam::Vec2;

use crate::limits::{MAX_COORDINATE, MAX_LEGS, MAX_SIZE};

/// One section of a [`Course`]: a straight line or a curve between two points. The bolt's trunk
/// passes exactly through both.
#[doc(alias("segment", "section", "span"))]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Leg {
    /// Where it starts.
    pub start: Vec2,
    /// Where it ends.
    pub end: Vec2,
    /// How far the two inner control points of a cubic Bézier curve are from the thirds of the
    /// straight line. Zero for a straight leg.
    pub bow: [Vec2; 2],
}

crate::setters!(Leg { with_bow => bow: [Vec2; 2] });

impl Leg {
    /// A straight leg.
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

    #[inline]
    fn is_in_range(&self) -> bool {
        [self.start, self.end, self.bow[0], self.bow[1]].into_iter().all(is_in_range)
    }
}

#[inline]
pub fn is_in_range(point: Vec2) -> bool {
    point.abs().cmple(Vec2::splat(MAX_COORDINATE)).all()
}

/// The path that a lightning follows in the world, as a sequence of [`Leg`]s.
///
/// An empty course has no bolts.
#[doc(alias("path", "polyline", "route"))]
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Course {
    legs: Legs,
    /// Negative if the bolts are mirrored.
    signed_scale: f32,
    pub(crate) detours: Option<Box<Detours>>,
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
    /// A straight course.
    pub fn between(start: Vec2, end: Vec2) -> Self {
        let mut course = Self::default();
        course.set([Leg::new(start, end)], 1.0);
        course
    }

    /// Replaces the legs with the first [`MAX_LEGS`] of `legs`, reusing the memory.
    ///
    /// `scale` multiplies settings that are in world units, and a negative one mirrors the bolts.
    /// If anything is not finite or is past [`MAX_COORDINATE`], leaves the course empty and returns
    /// `false`.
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

    /// Removes all legs.
    #[inline]
    pub fn clear(&mut self) {
        self.legs.count = 0;
        self.legs.multiple.clear();
        if let Some(detours) = &mut self.detours {
            detours.legs.clear();
            detours.corners.clear();
        }
    }

    /// The legs. After routing, those of a blocked course end at the obstacle.
    #[inline]
    pub fn legs(&self) -> &[Leg] {
        match self.legs.count {
            1 if self.legs.multiple.is_empty() => core::slice::from_ref(&self.legs.single),
            _ => &self.legs.multiple,
        }
    }

    /// The factor on settings that are in world units.
    #[inline]
    pub fn scale(&self) -> f32 {
        self.signed_scale.abs()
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
