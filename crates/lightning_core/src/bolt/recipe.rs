//! Validated settings, and the values precomputed from them.

use core::time::Duration;

use glam::Vec2;

use super::{
    growth::{grow::Goal, pool},
    rhythm::Rhythm,
    settings::{Animation, Branches, Detail, Distribution, Offset, Shape},
    timing::{Bolt, BoltTiming, Switch},
};
use crate::{
    course::Course,
    limits::{MAX_FORK_DEPTH, MAX_GENERATIONS, MAX_POINTS, RangeErrors},
    random::splitmix64,
    subdivision::Amplitudes,
};

/// Where a Gaussian displacement is cut off, in standard deviations, so that bolts have bounds.
pub const GAUSSIAN_CUTOFF: f32 = 3.0;

/// The longest segment that the level of detail may leave, as a multiple of the tolerance.
const MAX_SEGMENT_TOLERANCES: f32 = 16.0;

/// A validated [`Shape`], [`Branches`] and [`Animation`], together with the values that are precomputed from
/// them to generate and animate bolts.
///
/// Create one for each style of lightning and reuse it. [`Recipe::bolts`] tells you which bolts are alive at
/// a given time, and a [`Tracer`](crate::Tracer) computes their points.
///
/// # Example
///
/// ```
/// # use core::time::Duration;
/// # use lightning_core::{Animation, Branches, Recipe, Shape, Switch};
/// let branches = Branches::default().with_chance(0.1);
/// let recipe = Recipe::new(Shape::default(), branches, Animation::default());
///
/// for bolt in recipe.bolts(Duration::from_millis(250), Switch::default()) {
///     println!("bolt {} has a brightness of {}", bolt.number, bolt.brightness);
/// }
/// ```
#[doc(alias("style", "settings", "config"))]
#[derive(Clone, Debug, PartialEq)]
pub struct Recipe {
    pub(crate) shape: Shape,
    pub(crate) branches: Branches,
    pub(crate) animation: Animation,
    pub(crate) timing: BoltTiming,
    /// The tangents of half the narrowest and half the widest fork angle.
    pub(crate) fork_tangents: [f32; 2],
    /// The chance of a fork in each generation, from the first.
    pub(crate) fork_chances: [f32; MAX_GENERATIONS as usize],
    /// A hash of the settings that affect the shape, to detect that a cached shape is stale.
    pub(crate) fingerprint: u64,
    /// The average size of a bolt, for each number of generations.
    average_sizes: [ShapeSize; MAX_GENERATIONS as usize + 1],
    extent_per_amplitude: f32,
    extent_per_length: f32,
}

/// A count of points and branches, saturating at the limit of points in a bolt.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ShapeSize {
    pub points: u16,
    pub branches: u16,
}

/// The parameters that one leg of a bolt is generated from, apart from its seed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ShapePlan {
    /// The first amplitude, as a fraction of the leg's length.
    pub amplitude: f32,
    /// The generations that the style asks for.
    pub generations: u32,
    /// How many of them are large enough to see.
    pub visible_generations: u32,
    /// No fork is grown past this size, so a shape's memory is allocated once.
    pub budget: ShapeSize,
    /// What it grows towards, if it is grown and not subdivided.
    pub goal: Option<Goal>,
}

impl Default for Recipe {
    fn default() -> Self {
        Self::new(Shape::default(), Branches::default(), Animation::default())
    }
}

impl Recipe {
    /// Creates a recipe from the three groups of settings. A setting that is out of range is clamped.
    pub fn new(mut shape: Shape, mut branches: Branches, mut animation: Animation) -> Self {
        let mut errors = RangeErrors::default();
        shape.limit(&mut errors);
        branches.limit(&mut errors);
        animation.limit(&mut errors);
        let (extent_per_amplitude, extent_per_length) =
            extent_factors(&shape, &branches, &animation);
        let fingerprint = [
            shape.falloff.to_bits(),
            shape.distribution as u32,
            branches.chance.to_bits(),
            branches.angle_degrees.to_bits(),
            branches.length.to_bits(),
            branches.width.to_bits(),
            branches.max_depth,
            branches.generations,
            branches.falloff.to_bits(),
            branches.min_angle_degrees.to_bits(),
            branches.reach.to_bits(),
            animation.tip_jitter.to_bits(),
        ]
        .into_iter()
        .chain(
            shape
                .growth
                .iter()
                .flat_map(|it| [it.bushiness.to_bits(), it.directness.to_bits(), it.points]),
        )
        .fold(0, |hash, bits| splitmix64(hash ^ u64::from(bits)));
        let mut fork_chances = [0.0; MAX_GENERATIONS as usize];
        let (amplitude, divisor, levels) =
            (branches.chance, branches.falloff, branches.generations);
        let chance_sequence = Amplitudes { amplitude, divisor, min_amplitude: 0.0, levels };
        fork_chances.iter_mut().zip(chance_sequence).for_each(|(slot, chance)| *slot = chance);
        let angles =
            [branches.min_angle_degrees.min(branches.angle_degrees), branches.angle_degrees];
        Self {
            shape,
            branches,
            animation,
            timing: BoltTiming::new(&animation),
            fork_tangents: angles.map(|degrees| libm::tanf(degrees.to_radians() / 2.0)),
            fork_chances,
            fingerprint,
            average_sizes: average_sizes(&branches, &fork_chances),
            extent_per_amplitude,
            extent_per_length,
        }
    }

    /// Returns the bolts that are alive at the time `clock`, from the oldest to the newest.
    ///
    /// Pass `Switch::default()` for a lightning that is always on. The rhythm is even, whatever the recipe's
    /// [`irregularity`](field@Animation::irregularity) and [`gaps`](field@Animation::gaps) are. For those, use
    /// [`seeded_bolts`](Self::seeded_bolts).
    #[inline]
    pub fn bolts(&self, clock: Duration, switch: Switch) -> impl Iterator<Item = Bolt> + use<> {
        self.timing.bolts(clock, switch, Rhythm::EVEN)
    }

    /// Like [`bolts`](Self::bolts), with the random rhythm of the lightning that has this `seed`.
    #[inline]
    pub fn seeded_bolts(
        &self,
        clock: Duration,
        switch: Switch,
        seed: u64,
    ) -> impl Iterator<Item = Bolt> + use<> {
        self.timing.bolts(clock, switch, Rhythm::new(&self.animation, seed))
    }

    /// The furthest that a bolt bows in its life, as a fraction of its length.
    #[inline]
    pub(crate) fn max_bow(&self) -> f32 {
        max_bow(&self.shape, &self.animation)
    }

    /// The start of the animation frame that contains `clock`: first relative to the start of its
    /// loop, and then on the clock itself.
    #[doc(hidden)]
    #[inline]
    pub fn shown_at(&self, clock: Duration) -> [Duration; 2] {
        self.timing.shown_at(clock)
    }

    /// Its animation settings, clamped to their ranges.
    #[doc(hidden)]
    #[inline]
    pub fn animation(&self) -> &Animation {
        &self.animation
    }

    /// Returns the average number of points in a bolt that is `length` world units long, including its forks.
    /// Use it to estimate what a style costs.
    ///
    /// It assumes a [`Course::scale`] of 1, and returns at most [`MAX_POINTS`].
    #[inline]
    pub fn average_points(&self, length: f32) -> usize {
        if let Some(growth) = self.shape.growth {
            return growth.points as usize;
        }
        usize::from(self.average_sizes[self.generations(length, 1.0) as usize].points) + 1
    }

    /// Plans one of `legs` legs. Generations smaller than `tolerance` world units are left out.
    #[inline]
    pub(crate) fn plan(
        &self,
        length: f32,
        scale: f32,
        legs: usize,
        min_generations: u32,
        tolerance: f32,
    ) -> ShapePlan {
        let max_points = if legs > 1 { (MAX_POINTS / legs) as u32 } else { u16::MAX.into() };
        if let Some(growth) = self.shape.growth
            && let plan = self.plan_growth(Goal::Target)
            && u32::from(plan.budget.points) <= max_points
            && (1 << min_generations) as f32 <= growth.steps()
        {
            return plan;
        }
        let generations =
            self.generations(length, scale).min((max_points - 1).ilog2()).max(min_generations);
        let amplitude = match self.shape.offset {
            Offset::Relative(fraction) => fraction,
            Offset::World(_) => self.amplitude(length, scale) / length.max(f32::MIN_POSITIVE),
        }
        .min(Offset::MAX_RELATIVE);
        let average = self.average_sizes[generations as usize];
        let with_headroom = |average: u16| -> u32 { u32::from(average) * 7 / 4 + 24 };
        let trunk = (1 << generations) + 1;
        ShapePlan {
            amplitude,
            generations,
            visible_generations: self.visible_generations(
                generations,
                amplitude * length,
                length,
                tolerance,
            ),
            budget: ShapeSize {
                points: with_headroom(average.points).min(max_points).max(trunk) as u16,
                branches: with_headroom(average.branches).min(max_points / 2) as u16,
            },
            goal: None,
        }
    }

    /// Plans a grown leg or a figure. A figure is grown whatever the shape's settings are.
    pub(crate) fn plan_growth(&self, goal: Goal) -> ShapePlan {
        let growth = self.shape.growth.unwrap_or_default();
        let (generations, branches) = ((growth.steps() as u32).ilog2() + 1, growth.max_branches());
        let budget = ShapeSize {
            points: (growth.max_steps() + branches + 1) as u16,
            branches: branches as u16,
        };
        ShapePlan {
            amplitude: 0.0,
            generations,
            visible_generations: generations,
            budget,
            goal: Some(goal),
        }
    }

    /// How far a figure reaches from its centre, in radii.
    pub(crate) fn figure_extent(&self) -> f32 {
        1.0 + grown_jitter(&self.animation) + self.animation.writhe + self.max_bow()
    }

    /// How far from a leg's straight line any point of a bolt can be.
    #[inline]
    pub(crate) fn max_extent(&self, length: f32, scale: f32) -> f32 {
        let amplitude = self.amplitude(length, scale).min(Offset::MAX_RELATIVE * length);
        amplitude * self.extent_per_amplitude + length * self.extent_per_length
    }

    #[inline]
    pub(crate) fn amplitudes(
        &self,
        amplitude: f32,
        min_amplitude: f32,
        levels: u32,
    ) -> Amplitudes<f32> {
        Amplitudes { amplitude, divisor: self.shape.falloff, min_amplitude, levels }
    }

    #[inline]
    fn amplitude(&self, length: f32, scale: f32) -> f32 {
        match self.shape.offset {
            Offset::Relative(fraction) => fraction * length,
            Offset::World(size) => size * scale,
        }
    }

    #[inline]
    fn generations(&self, length: f32, scale: f32) -> u32 {
        match self.shape.detail {
            Detail::Generations(count) => count,
            Detail::Threshold(threshold) => {
                let amplitude = self.amplitude(length, scale);
                self.amplitudes(amplitude, threshold * scale, MAX_GENERATIONS).count() as u32
            }
        }
    }

    /// Counts the generations whose displacements or forks are at least `tolerance` in size.
    #[inline]
    fn visible_generations(
        &self,
        generations: u32,
        amplitude: f32,
        length: f32,
        tolerance: f32,
    ) -> u32 {
        if tolerance <= 0.0 {
            return generations;
        }
        let forks = self.branches.has_any();
        let first_fork = if forks { length * self.branches.length / 2.0 } else { 0.0 };
        // Width and colour change from point to point, so even a straight bolt needs some.
        let first = first_fork.max(length / MAX_SEGMENT_TOLERANCES);
        let halving = Amplitudes { divisor: 2.0, ..self.amplitudes(first, tolerance, generations) };
        let displacing = self.amplitudes(amplitude, tolerance, generations);
        // A long branch may start in any generation that forks.
        let forking =
            if forks && self.branches.reach > 0.0 { self.branches.generations } else { 0 };
        (displacing.count().max(halving.count()) as u32).max(forking.min(generations))
    }
}

impl Course {
    /// Returns the minimum and maximum corners of a box that contains every bolt that `recipe` can generate
    /// on this course. Use it for culling.
    ///
    /// Returns `None` if the course is empty.
    #[inline]
    pub fn bounds(&self, recipe: &Recipe) -> Option<(Vec2, Vec2)> {
        let (mut low, mut high) = (Vec2::INFINITY, Vec2::NEG_INFINITY);
        let mut padding: f32 = 0.0;
        if let (Some(_), [leg]) = (self.figure, self.legs()) {
            let radius = leg.length() * recipe.figure_extent();
            return Some((leg.start - radius, leg.start + radius));
        }
        for leg in self.legs() {
            low = low.min(leg.start.min(leg.end));
            high = high.max(leg.start.max(leg.end));
            let bow = (leg.bow[0].abs() + leg.bow[1].abs()).element_sum();
            padding = padding.max(recipe.max_extent(leg.length(), self.scale()) + bow);
        }
        if let Some(detours) = self.routed() {
            for &corner in &detours.corners {
                (low, high) = (low.min(corner), high.max(corner));
            }
            // Displacements rotate with the route, and forks extend their full length beyond them.
            padding *= 3.0;
        }
        (!self.legs().is_empty()).then_some((low - padding, high + padding))
    }
}

impl Switch {
    /// Switches the lightning on or off at the time `clock`.
    ///
    /// Switching it on shows a bolt immediately. Switching it off lets the bolts that are alive fade out.
    pub fn set(&mut self, on: bool, clock: Duration, recipe: &Recipe) {
        self.set_with_timing(on, clock, recipe.timing);
    }
}

#[inline]
fn max_bow(shape: &Shape, animation: &Animation) -> f32 {
    shape.bow.abs().max((shape.bow + animation.rise).abs())
}

fn average_sizes(
    branches: &Branches,
    fork_chances: &[f32],
) -> [ShapeSize; MAX_GENERATIONS as usize + 1] {
    let mut segments: [f32; MAX_FORK_DEPTH as usize + 1] = [0.0; _];
    segments[0] = 1.0;
    let mut count: f32 = 1.0;
    let mut sizes: [ShapeSize; MAX_GENERATIONS as usize + 1] = [ShapeSize::default(); _];
    for (generation, size) in sizes.iter_mut().enumerate() {
        *size = ShapeSize {
            // One less than the points, so that `MAX_POINTS` itself fits.
            points: (segments.iter().sum::<f32>() + count - 1.0) as u16,
            branches: count as u16,
        };
        let max_depth = branches.max_depth as usize;
        for depth in (0..=max_depth).rev() {
            if depth < max_depth {
                let forks = segments[depth] * fork_chances.get(generation).unwrap_or(&0.0);
                // A long branch starts with as many segments as the trunk has in that length.
                let fraction = libm::powf(branches.reach / 2.0, depth as f32 + 1.0);
                segments[depth + 1] += forks * (fraction * (4 << generation) as f32).max(1.0);
                count += forks;
            }
            segments[depth] *= 2.0;
        }
    }
    sizes
}

/// Bounds a bolt's distance from its straight line as `a · amplitude + b · length`.
///
/// Each generation's new points lie within one displacement plus one fork of the older ones.
fn extent_factors(shape: &Shape, branches: &Branches, animation: &Animation) -> (f32, f32) {
    let forks = branches.has_any();
    let fork_length = if forks { branches.length } else { 0.0 };
    let mut displacement = match shape.distribution {
        Distribution::Uniform => 1.0,
        Distribution::Gaussian => GAUSSIAN_CUTOFF,
    };
    let mut per_amplitude = animation.jitter * animation.tip_jitter.max(1.0);
    let mut per_length = animation.writhe + max_bow(shape, animation);
    let (mut segment_per_amplitude, mut segment_per_length): (f32, f32) = (0.0, 1.0);
    let generations = match shape.detail {
        Detail::Generations(count) => count,
        Detail::Threshold(_) => MAX_GENERATIONS,
    };
    for _ in 0..generations {
        segment_per_amplitude = segment_per_amplitude / 2.0 + displacement;
        segment_per_length /= 2.0;
        per_amplitude += displacement + fork_length * segment_per_amplitude;
        per_length += fork_length * segment_per_length;
        segment_per_amplitude *= fork_length.max(1.0);
        segment_per_length *= fork_length.max(1.0);
        displacement /= shape.falloff;
    }
    if forks && branches.reach > 0.0 {
        // Each long branch is a bolt of its own, no longer than `reach` to the power of its depth.
        let lengths =
            (1..=branches.max_depth).map(|depth| libm::powf(branches.reach, depth as f32));
        per_length += lengths.sum::<f32>() * (1.0 + per_length);
        per_amplitude *= 1.0 + branches.max_depth as f32;
    }
    if shape.growth.is_some() {
        // A leg may still be subdivided.
        let curves = animation.writhe + max_bow(shape, animation);
        per_length = per_length.max(pool::MAX_EXTENT + grown_jitter(animation) + curves);
    }
    (per_amplitude, per_length)
}

fn grown_jitter(animation: &Animation) -> f32 {
    pool::MAX_JITTER * animation.jitter * animation.tip_jitter.max(1.0)
}
