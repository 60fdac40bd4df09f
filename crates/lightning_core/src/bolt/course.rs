//! Where a lightning goes, in world units.

use alloc::{boxed::Box, vec::Vec};

use glam::Vec2;

use super::recipe::Recipe;
use crate::limits::{MAX_COORDINATE, MAX_LEGS, MAX_SIZE};

/// A stretch between two points that the trunk meets exactly.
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
    pub(crate) fn is_bowed(&self) -> bool {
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

/// The legs that a lightning follows, one after another. An empty course has no bolts.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Course {
    legs: Legs,
    /// Negative in a mirror.
    signed_scale: f32,
    pub(crate) detours: Option<Box<Detours>>,
}

/// Nearly every course has one leg, which is kept out of the heap.
#[derive(Clone, Debug, Default, PartialEq)]
struct Legs {
    only: Leg,
    several: Vec<Leg>,
    count: usize,
}

/// What a [`Router`](crate::Router) decided for a course.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Detours {
    /// One for each leg, or none if the course has not been routed since it was set.
    pub legs: Vec<Detour>,
    pub corners: Vec<Vec2>,
    /// Sorted.
    pub ignored: Vec<u64>,
    pub filters: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Detour {
    pub corners: core::ops::Range<usize>,
    /// The least room that the route leaves round obstacles.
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
    /// If anything is not finite or is past [`MAX_COORDINATE`], the course is left empty and the
    /// result is `false`.
    #[inline]
    pub fn set(&mut self, legs: impl IntoIterator<Item = Leg>, scale: f32) -> bool {
        self.clear();
        self.signed_scale = scale;
        let mut in_range = scale.abs() <= MAX_SIZE;
        for leg in legs.into_iter().take(MAX_LEGS) {
            in_range &= leg.is_in_range();
            match self.legs.count {
                0 => self.legs.only = leg,
                1 => self.legs.several.extend([self.legs.only, leg]),
                _ => self.legs.several.push(leg),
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
        self.legs.several.clear();
        if let Some(detours) = &mut self.detours {
            detours.legs.clear();
            detours.corners.clear();
        }
    }

    /// The legs. After routing, those of a blocked course end at the obstacle.
    #[inline]
    pub fn legs(&self) -> &[Leg] {
        match self.legs.count {
            1 if self.legs.several.is_empty() => core::slice::from_ref(&self.legs.only),
            _ => &self.legs.several,
        }
    }

    /// The factor on settings that are in world units.
    #[inline]
    pub fn scale(&self) -> f32 {
        self.signed_scale.abs()
    }

    /// The lowest and highest corner of a box that holds every bolt of `recipe` on this course.
    #[inline]
    pub fn bounds(&self, recipe: &Recipe) -> Option<(Vec2, Vec2)> {
        let (mut low, mut high): (Vec2, Vec2) = (Vec2::INFINITY, Vec2::NEG_INFINITY);
        let mut reach: f32 = 0.0;
        for leg in self.legs() {
            low = low.min(leg.start.min(leg.end));
            high = high.max(leg.start.max(leg.end));
            let bow: f32 = (leg.bow[0].abs() + leg.bow[1].abs()).element_sum();
            reach = reach.max(recipe.reach(leg.length(), self.scale()) + bow);
        }
        if let Some(detours) = self.routed() {
            for &corner in &detours.corners {
                (low, high) = (low.min(corner), high.max(corner));
            }
            // Displacements turn with the route, and forks keep their own reach beyond them.
            reach *= 3.0;
        }
        (self.legs.count > 0).then_some((low - reach, high + reach))
    }

    /// About how long its way is, round its bows and obstacles.
    #[doc(hidden)]
    pub fn way_length(&self) -> f32 {
        let lengths = self.legs().iter().enumerate().map(|(index, leg)| {
            let bowed = [0, 1].map(|third| {
                leg.start.lerp(leg.end, (third + 1) as f32 / 3.0) + 0.75 * leg.bow[third]
            });
            let detour = self.routed().and_then(|detours| {
                Some(&detours.corners[detours.legs.get(index)?.corners.clone()])
            });
            let corners: &[Vec2] = detour.filter(|corners| !corners.is_empty()).unwrap_or(&bowed);
            let stops = || corners.iter().copied().chain([leg.end]);
            [leg.start]
                .into_iter()
                .chain(stops())
                .zip(stops())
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
        self.legs.several.truncate(leg + 1);
        let last: &mut Leg = self.legs.several.last_mut().unwrap_or(&mut self.legs.only);
        *last = Leg::new(last.start, stop);
    }
}
