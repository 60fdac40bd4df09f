//! Computes one bolt's paths each frame: generates, places and jitters it, then deflects it around
//! obstacles and cuts it short.

use super::{
    attributes,
    deflect::Deflector,
    erode::Mask,
    growth::grow::Goal,
    paths::BoltPaths,
    place::{Placement, max_curve_deviation},
    point::Branch,
    recipe::Recipe,
    shape_cache::{BoltShapes, Scratch, ShapeKey},
    simplify::{Simplifier, flag_redundant, keep_displaced},
    timing::Bolt,
};
use crate::{
    course::{Course, Leg},
    limits::MAX_GENERATIONS,
    obstacles::set::Obstacles,
    random::derive_seed,
    subdivision::Amplitudes,
};

/// Corners show sooner on a smooth curve than on a jagged line, so curves get this fraction of the
/// tolerance.
const CURVE_TOLERANCE_FRACTION: f32 = 0.25;

/// The greatest width of a grown leader, where 255 is the trunk's.
const LEADER_WIDTH: u32 = 90;

/// The input to [`Tracer::trace`] that describes one lightning: its style, path, seed and level of detail.
///
/// A bolt's geometry depends only on this and on the [`Bolt`].
///
/// # Example
///
/// ```
/// # use lightning_core::{Course, Recipe, Subject, Vec2};
/// let recipe = Recipe::default();
/// let course = Course::between(Vec2::ZERO, Vec2::new(600.0, 0.0));
///
/// // Seed 7, without details that are smaller than half a world unit.
/// let subject = Subject::new(&recipe, &course, 7).with_tolerance(0.5);
/// ```
#[doc(alias("TraceInput", "TraceParams"))]
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Subject<'a> {
    /// The settings for the shape, forks and animation of the bolts.
    pub recipe: &'a Recipe,
    /// The path that the bolts follow.
    pub course: &'a Course,
    /// The random seed. With all other inputs equal, the same seed gives the same bolts.
    pub seed: u64,
    /// The obstacles that the bolts stay out of. Use the same set that a [`Router`](crate::Router) routed the
    /// course around. Default `None`.
    pub obstacles: Option<&'a Obstacles>,
    /// The size of the smallest detail to generate, in world units. Raise it to save time on details that are
    /// too small to see. With the default of 0, all detail is generated.
    ///
    /// Generations of subdivision that are smaller than this are skipped. The remaining points do not move.
    pub tolerance: f32,
    /// The greatest length of a segment of the halo (the glow around a bolt), in world units. A larger value
    /// gives the halo fewer points, by using only those of the early generations of subdivision. With the
    /// default of 0, the halo uses every point.
    pub halo_spacing: f32,
    /// The smallest distance between the points of a densely subdivided trunk, in world units. Forks use a
    /// smaller distance, in proportion to their width. With the default of 0, no points are removed.
    ///
    /// Set it for wide bolts, because a triangle strip folds over itself if it is wider than its segments are
    /// long.
    pub core_spacing: f32,
    hidden_within: f32,
}

impl<'a> Subject<'a> {
    /// Describes a lightning with full detail and no obstacles.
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

    /// Enables simplification if above 0. It drops single points within `tolerance` of the line
    /// between their neighbours, and short forks that stay within this many world units of their
    /// parents.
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

/// Computes the points of a bolt's trunk and forks.
///
/// A tracer holds scratch memory, and a cache of [grown](crate::Growth) shapes. Reuse one for all lightnings, or one for each thread.
///
/// # Example
///
/// ```
/// # use lightning_core::{Bolt, BoltShapes, Course, Recipe, Subject, Tracer, Vec2};
/// let recipe = Recipe::default();
/// let course = Course::between(Vec2::ZERO, Vec2::new(600.0, 0.0));
/// let subject = Subject::new(&recipe, &course, 7);
///
/// // Keep both of these from frame to frame.
/// let (mut tracer, mut shapes) = (Tracer::default(), BoltShapes::default());
///
/// let paths = tracer.trace(&subject, &Bolt::default(), &mut shapes);
/// for path in paths.iter() {
///     println!("{} points at depth {}", path.points().len(), path.depth());
/// }
/// ```
#[derive(Clone, Debug, Default)]
pub struct Tracer {
    scratch: Scratch,
    deflector: Deflector,
    /// The leg being traced.
    leg: BoltPaths,
    /// The forks of all legs so far, which are appended after the trunk.
    forks: BoltPaths,
    /// The trunks of all legs so far, and in the end the whole bolt.
    joined: BoltPaths,
    /// True if some leg of the current bolt has segments shorter than the core spacing.
    is_dense: bool,
}

impl Tracer {
    /// Computes the trunk and forks of `bolt`, in world units.
    ///
    /// `shapes` caches the bolt's random shape. Pass the same one for this lightning in every frame, so that
    /// the shape is generated only once.
    #[inline]
    pub fn trace(&mut self, subject: &Subject, bolt: &Bolt, shapes: &mut BoltShapes) -> &BoltPaths {
        let is_simple = subject.course.legs().len() == 1
            && subject.course.routed().is_none()
            && bolt.grown >= 1.0
            && bolt.fork_brightness > 0.0
            && bolt.lost() == 0.0;
        self.is_dense = false;
        let paths = if is_simple {
            self.trace_leg(subject, bolt, shapes, 0);
            &mut self.leg
        } else {
            self.trace_and_join_legs(subject, bolt, shapes);
            &mut self.joined
        };
        if self.is_dense {
            paths.decimate(subject.core_spacing);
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
        let legs = course.legs();
        let (leg, length) = (legs[index], legs[index].length());
        let seed = if index == 0 { subject.seed } else { derive_seed(!subject.seed, index as u64) };
        let routed = course.routed().zip(subject.obstacles);

        let key = ShapeKey { seed, number: bolt.number, ..shape_key(subject, index) };
        let shape = shapes.slot(recipe.timing.bolts, bolt.number, legs.len(), index);

        // The first generation whose segments are short enough.
        let coarse = (u32::BITS - ((length / subject.halo_spacing) as u32).leading_zeros())
            .min(MAX_GENERATIONS);

        // Reserve for the largest possible bolt, so that a later one allocates nothing.
        let max_points = usize::from(key.plan.budget.points);
        self.leg.ensure_capacity(max_points);
        self.joined.ensure_capacity(max_points * legs.len());
        self.forks.ensure_capacity(max_points * legs.len());
        shape.refresh(key, recipe, &mut self.scratch);
        let placement = Placement::new(leg, course.is_mirrored(), recipe, seed, bolt);
        let placement =
            course.figure.map_or(placement, |figure| placement.for_figure(figure.squash));
        placement.place(shape, coarse, &mut self.leg);
        if bolt.grown < 1.0 && key.plan.goal == Some(Goal::Target) {
            narrow_to_leaders(&mut self.leg);
        }
        if let Some((detours, obstacles)) = routed {
            flag_redundant(&mut self.leg, &shape.redundant);
            if course.figure.is_some() {
                self.deflector.cut_figure(&mut self.leg, &shape.branches, leg, detours, obstacles);
            } else {
                self.deflector.deflect(
                    &mut self.leg,
                    &shape.branches,
                    leg,
                    detours,
                    index,
                    obstacles,
                );
            }
            keep_displaced(&mut self.leg, &shape.redundant, 2.0 * subject.tolerance);
        }
        self.is_dense |= length < subject.core_spacing * (1 << key.plan.visible_generations) as f32;
        &shape.branches
    }

    #[inline(never)]
    fn trace_and_join_legs(&mut self, subject: &Subject, bolt: &Bolt, shapes: &mut BoltShapes) {
        self.joined.clear();
        self.forks.clear();
        let legs = subject.course.legs();
        let total = legs.iter().map(Leg::length).sum::<f32>().max(f32::MIN_POSITIVE);
        let mut traveled = 0.0;
        for (index, leg) in legs.iter().enumerate() {
            let progress = traveled / total..(traveled + leg.length()) / total;
            traveled += leg.length();
            let growing = bolt.grown < 1.0;
            if growing && bolt.grown <= progress.start {
                break;
            }
            let branches = self.trace_leg(subject, bolt, shapes, index);
            if growing && bolt.grown < progress.end {
                cut_to_grown(
                    &mut self.leg,
                    branches,
                    (bolt.grown - progress.start) / (progress.end - progress.start),
                );
            }
            self.joined.append(&self.leg, &branches[0], &progress);
            if bolt.fork_brightness > 0.0 {
                for fork in &branches[1..] {
                    self.forks.append(&self.leg, fork, &progress);
                }
            }
        }
        self.joined.trunk_point_count = self.joined.point_count;
        self.joined.extend(&self.forks, 0..self.forks.point_count);
        if bolt.lost() > 0.0 {
            Mask::new(bolt, subject.seed).apply(&self.joined, &mut self.forks);
            core::mem::swap(&mut self.joined, &mut self.forks);
        }
        if subject.course.is_closed() {
            hide_seam(&mut self.joined, bolt.grown >= 1.0 && bolt.lost() == 0.0);
        }
    }
}

/// What the shapes of one leg depend on, apart from the seed and the bolt's number.
#[inline]
fn shape_key(subject: &Subject, index: usize) -> ShapeKey {
    let Subject { recipe, course, tolerance, hidden_within, .. } = *subject;
    let legs = course.legs();
    let length = legs[index].length();
    let mut key = ShapeKey { fingerprint: recipe.fingerprint, ..ShapeKey::default() };
    key.plan = match course.routed().filter(|_| subject.obstacles.is_some()) {
        Some(detours) => {
            key.is_deflected = true;
            // Each corner of the route needs a point.
            let min_generations =
                (detours.legs[index].corners.len() + 1).next_power_of_two().ilog2();
            recipe.plan(length, course.scale(), legs.len(), min_generations, 0.0)
        }
        None => recipe.plan(length, course.scale(), legs.len(), 0, tolerance),
    };
    if let Some(figure) = course.figure {
        key.plan = recipe.plan_growth(Goal::Figure(figure.degrees));
    }
    // A grown shape has no generations to leave out, so only simplification makes it cheaper.
    let hidden_within =
        if key.plan.goal.is_some() { hidden_within.max(tolerance) } else { hidden_within };
    if tolerance > 0.0 {
        // A curve needs enough points to look smooth, however small their own displacements are.
        let (amplitude, min_amplitude) =
            (max_curve_deviation(&legs[index], recipe), CURVE_TOLERANCE_FRACTION * tolerance);
        let curve_generations =
            Amplitudes { amplitude, divisor: 4.0, min_amplitude, levels: key.plan.generations }
                .count();
        key.plan.visible_generations = key.plan.visible_generations.max(curve_generations as u32);
        if hidden_within > 0.0 {
            key.simplifier = Simplifier::new(
                tolerance / length,
                hidden_within / length,
                curve_generations as u32,
                recipe,
            );
        }
    }
    key
}

/// Makes a closed course seamless: progress rises and falls back to 0, and the trunk has no caps.
fn hide_seam(paths: &mut BoltPaths, complete: bool) {
    for point in &mut paths.attributes[..paths.point_count] {
        *point = attributes::with_progress(
            *point,
            1.0 - (2.0 * attributes::progress(*point) - 1.0).abs(),
        );
    }
    if complete && paths.trunk_point_count > 0 {
        paths.attributes[0] &= !attributes::CAP;
        paths.attributes[paths.trunk_point_count - 1] &= !attributes::CAP;
    }
}

/// Until one has arrived, nothing shows which leader will be the trunk.
fn narrow_to_leaders(paths: &mut BoltPaths) {
    for point in &mut paths.attributes[..paths.point_count] {
        let width = (*point & attributes::WIDTH).min(LEADER_WIDTH << attributes::WIDTH_SHIFT);
        *point = *point & !attributes::WIDTH | width;
    }
}

/// Cuts every branch where its progress reaches `grown`.
fn cut_to_grown(paths: &mut BoltPaths, branches: &[Branch], grown: f32) {
    paths.prune(branches, |paths, point| {
        let from = attributes::progress(paths.attributes[point]);
        let to = attributes::progress(paths.attributes[point + 1]);
        (to > grown).then(|| if from < grown { (grown - from) / (to - from) } else { 0.0 })
    });
}
