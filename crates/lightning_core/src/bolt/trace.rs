//! The per-frame path of one bolt: generate, place and jitter, then steer it and cut it short.

use core::ops::Range;

use super::{
    course::{Course, Leg},
    marks,
    paths::BoltPaths,
    place::{Placement, sag},
    point::Branch,
    recipe::Recipe,
    shapes::{BoltShape, BoltShapes, Scratch, ShapeKey},
    simplify::{Leeway, keep_strays, mark_spare},
    timing::Bolt,
};
use crate::{
    limits::MAX_GENERATIONS,
    noise::derive_seed,
    obstacles::{deflect::Deflector, set::Obstacles},
    subdivision::Schedule,
};

/// A smooth bend shows its corners sooner than a jagged line does, so it gets this share of the tolerance.
const BEND_TOLERANCE: f32 = 0.25;

/// The lightning whose bolts are traced. With a [`Bolt`], this is all that the geometry depends on.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Subject<'a> {
    /// Its style.
    pub recipe: &'a Recipe,
    /// Where it goes.
    pub course: &'a Course,
    /// Which of all possible lightnings it is.
    pub seed: u64,
    /// The obstacles that the course was routed round. Default none.
    pub obstacles: Option<&'a Obstacles>,
    /// Generations smaller than this many world units are left out, and the other points stay where
    /// they are. Default 0.
    pub tolerance: f32,
    /// The longest segment of the halo, which follows the early generations, in world units. The
    /// default of 0 gives it every point.
    pub halo_spacing: f32,
    /// The least distance between points of a densely subdivided trunk, in world units, and less on
    /// thinner forks. A strip that is wider than its segments are long folds over itself. Default 0.
    pub core_spacing: f32,
    hidden_within: f32,
}

impl<'a> Subject<'a> {
    /// A lightning in full detail, with no obstacles.
    #[inline]
    pub fn new(recipe: &'a Recipe, course: &'a Course, seed: u64) -> Self {
        Self {
            recipe,
            course,
            seed,
            obstacles: None,
            tolerance: 0.0,
            hidden_within: 0.0,
            halo_spacing: 0.0,
            core_spacing: 0.0,
        }
    }

    /// Sets [`obstacles`](field@Self::obstacles).
    #[inline]
    #[must_use]
    pub fn with_obstacles(mut self, obstacles: &'a Obstacles) -> Self {
        self.obstacles = Some(obstacles);
        self
    }

    /// Above 0, single points within the `tolerance` of their neighbours' line are left out too, and
    /// short forks that stay within this many world units of their parents.
    #[doc(hidden)]
    #[inline]
    #[must_use]
    pub fn with_hidden_within(self, hidden_within: f32) -> Self {
        Self { hidden_within, ..self }
    }
}

crate::setters!(Subject<'_> {
    with_tolerance => tolerance: f32,
    with_halo_spacing => halo_spacing: f32,
    with_core_spacing => core_spacing: f32,
});

/// Works out where bolts are. It holds only scratch memory, so one serves a whole thread.
#[derive(Clone, Debug, Default)]
pub struct Tracer {
    scratch: Scratch,
    deflector: Deflector,
    leg: BoltPaths,
    forks: BoltPaths,
    whole: BoltPaths,
    /// Some leg of the present bolt has segments that are shorter than the core spacing.
    is_dense: bool,
}

impl Tracer {
    /// The paths of `bolt`. `shapes` spares it from generating the same bolt again next frame.
    #[inline]
    pub fn trace(&mut self, subject: &Subject, bolt: &Bolt, shapes: &mut BoltShapes) -> &BoltPaths {
        let plain = subject.course.legs().len() == 1
            && subject.course.routed().is_none()
            && bolt.grown >= 1.0
            && bolt.fork_brightness > 0.0;
        self.is_dense = false;
        let paths: &mut BoltPaths = if plain {
            self.trace_leg(subject, bolt, shapes, 0);
            &mut self.leg
        } else {
            self.trace_and_join_legs(subject, bolt, shapes);
            &mut self.whole
        };
        if self.is_dense {
            paths.thin_out(subject.core_spacing);
        }
        paths
    }

    #[inline]
    fn trace_leg<'a>(
        &mut self,
        subject: &Subject,
        bolt: &Bolt,
        shapes: &'a mut BoltShapes,
        index: usize,
    ) -> &'a [Branch] {
        let Subject { recipe, course, .. } = *subject;
        let legs: &[Leg] = course.legs();
        let (leg, length): (Leg, f32) = (legs[index], legs[index].length());
        let seed: u64 =
            if index == 0 { subject.seed } else { derive_seed(!subject.seed, index as u64) };
        let routed = course.routed().zip(subject.obstacles);

        let key = ShapeKey { seed, number: bolt.number, ..shape_key(subject, index) };
        let shape: &mut BoltShape =
            shapes.slot(recipe.cadence.bolts, bolt.number, legs.len(), index);

        // The first generation whose segments are short enough.
        let coarse: u32 = (u32::BITS - ((length / subject.halo_spacing) as u32).leading_zeros())
            .min(MAX_GENERATIONS);

        // For the largest bolt that there can be, so that a later one allocates nothing.
        let most: usize = key.plan.budget.points.into();
        self.leg.make_room(most);
        self.whole.make_room(most * legs.len());
        self.forks.make_room(most * legs.len());
        shape.refresh(key, recipe, &mut self.scratch);
        Placement::new(leg, course.is_mirrored(), recipe, seed, bolt).place(
            shape,
            coarse,
            &mut self.leg,
        );
        if let Some((detours, obstacles)) = routed {
            mark_spare(&mut self.leg, &shape.spare);
            self.deflector.deflect(&mut self.leg, &shape.branches, leg, detours, index, obstacles);
            keep_strays(&mut self.leg, &shape.spare, 2.0 * subject.tolerance);
        }
        self.is_dense |= length < subject.core_spacing * (1 << key.plan.visible_generations) as f32;
        &shape.branches
    }

    #[inline(never)]
    fn trace_and_join_legs(&mut self, subject: &Subject, bolt: &Bolt, shapes: &mut BoltShapes) {
        self.whole.clear();
        self.forks.clear();
        let legs: &[Leg] = subject.course.legs();
        let total: f32 = legs.iter().map(Leg::length).sum::<f32>().max(f32::MIN_POSITIVE);
        let mut travelled: f32 = 0.0;
        for (index, leg) in legs.iter().enumerate() {
            let progress: Range<f32> = travelled / total..(travelled + leg.length()) / total;
            travelled += leg.length();
            let growing = bolt.grown < 1.0;
            if growing && bolt.grown <= progress.start {
                break;
            }
            let branches: &[Branch] = self.trace_leg(subject, bolt, shapes, index);
            if growing && bolt.grown < progress.end {
                cut_to_grown(
                    &mut self.leg,
                    branches,
                    (bolt.grown - progress.start) / (progress.end - progress.start),
                );
            }
            self.whole.append(&self.leg, &branches[0], &progress);
            if bolt.fork_brightness > 0.0 {
                for fork in &branches[1..] {
                    self.forks.append(&self.leg, fork, &progress);
                }
            }
        }
        self.whole.trunk_points = self.whole.points;
        self.whole.extend(&self.forks, 0..self.forks.points);
        if subject.course.is_closed() {
            hide_seam(&mut self.whole, bolt.grown >= 1.0);
        }
    }
}

/// What the shapes of one leg depend on, apart from the seed and the bolt's number.
#[inline]
fn shape_key(subject: &Subject, index: usize) -> ShapeKey {
    let Subject { recipe, course, tolerance, hidden_within, .. } = *subject;
    let legs: &[Leg] = course.legs();
    let length = legs[index].length();
    let mut key = ShapeKey { fingerprint: recipe.fingerprint, ..ShapeKey::default() };
    key.plan = match course.routed().filter(|_| subject.obstacles.is_some()) {
        Some(detours) => {
            key.is_steered = true;
            // Each corner of the route needs a point.
            let least: u32 = (detours.legs[index].corners.len() + 1).next_power_of_two().ilog2();
            recipe.plan(length, course.scale(), legs.len(), least, 0.0)
        }
        None => recipe.plan(length, course.scale(), legs.len(), 0, tolerance),
    };
    if tolerance > 0.0 {
        // A bend is drawn by its points, however small their own displacements are.
        let (amplitude, floor) = (sag(&legs[index], recipe), BEND_TOLERANCE * tolerance);
        let bent =
            Schedule { amplitude, divisor: 4.0, floor, levels: key.plan.generations }.count();
        key.plan.visible_generations = key.plan.visible_generations.max(bent as u32);
        if hidden_within > 0.0 {
            key.leeway =
                Leeway::new(tolerance / length, hidden_within / length, bent as u32, recipe);
        }
    }
    key
}

/// A loop has no ends, and what changes along it must come back to where it started.
fn hide_seam(paths: &mut BoltPaths, complete: bool) {
    for point in &mut paths.marks[..paths.points] {
        *point = marks::with_progress(*point, 1.0 - (2.0 * marks::progress(*point) - 1.0).abs());
    }
    if complete && paths.trunk_points > 0 {
        paths.marks[0] &= !marks::CAP;
        paths.marks[paths.trunk_points - 1] &= !marks::CAP;
    }
}

fn cut_to_grown(paths: &mut BoltPaths, branches: &[Branch], grown: f32) {
    paths.prune(branches, |paths, point| {
        let from: f32 = marks::progress(paths.marks[point]);
        let to: f32 = marks::progress(paths.marks[point + 1]);
        (to > grown).then(|| if from < grown { (grown - from) / (to - from) } else { 0.0 })
    });
}
