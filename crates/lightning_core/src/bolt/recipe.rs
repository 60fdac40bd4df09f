//! Settings made safe, with all that can be worked out from them once.

use core::time::Duration;

use super::{
    settings::{Animation, Branches, Detail, Distribution, Offset, Shape},
    timing::{Bolt, Cadence, Switch},
};
use crate::{
    limits::{Faults, MAX_FORK_DEPTH, MAX_GENERATIONS, MAX_POINTS},
    noise::scramble,
    subdivision::Schedule,
};

/// Where a Gaussian displacement is cut off, in standard deviations, so that bolts have bounds.
pub const GAUSSIAN_CUTOFF: f32 = 3.0;

/// The longest segment that leaving out detail may leave, in tolerances.
const LONGEST_SEGMENT: f32 = 16.0;

/// Everything needed to generate and animate bolts of one style.
#[derive(Clone, Debug, PartialEq)]
pub struct Recipe {
    pub(crate) shape: Shape,
    pub(crate) branches: Branches,
    pub(crate) animation: Animation,
    pub(crate) cadence: Cadence,
    /// The tangents of half the narrowest and half the widest fork angle.
    pub(crate) fork_turns: [f32; 2],
    /// The chance of a fork in each generation, from the first.
    pub(crate) chances: [f32; MAX_GENERATIONS as usize],
    /// Differs between recipes whose shapes differ, so that a stored shape is known to be stale.
    pub(crate) fingerprint: u64,
    /// The average size of a bolt, for each number of generations.
    census: [Census; MAX_GENERATIONS as usize + 1],
    reach_per_amplitude: f32,
    reach_per_length: f32,
}

/// A count of points and branches, saturating at the limit of points in a bolt.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Census {
    pub points: u16,
    pub branches: u16,
}

/// What one leg of a bolt is generated from, apart from its seed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Plan {
    /// The first amplitude, as a share of the leg's length.
    pub amplitude: f32,
    /// The generations that the style asks for.
    pub generations: u32,
    /// Those of them that are large enough to see.
    pub visible_generations: u32,
    /// No fork is grown past this size, so a shape's memory is allocated once.
    pub budget: Census,
}

impl Default for Recipe {
    fn default() -> Self {
        Self::new(Shape::default(), Branches::default(), Animation::default())
    }
}

impl Recipe {
    /// Prepares the settings, clamping any that are out of range.
    pub fn new(mut shape: Shape, mut branches: Branches, mut animation: Animation) -> Self {
        let mut faults = Faults::default();
        shape.limit(&mut faults);
        branches.limit(&mut faults);
        animation.limit(&mut faults);
        let (reach_per_amplitude, reach_per_length) = reach(&shape, &branches, &animation);
        let fingerprint: u64 = [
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
        .fold(0, |hash, bits| scramble(hash ^ u64::from(bits)));
        let mut chances = [0.0; MAX_GENERATIONS as usize];
        let (amplitude, divisor, levels) =
            (branches.chance, branches.falloff, branches.generations);
        let falling = Schedule { amplitude, divisor, floor: 0.0, levels };
        chances.iter_mut().zip(falling).for_each(|(slot, chance)| *slot = chance);
        let angles =
            [branches.min_angle_degrees.min(branches.angle_degrees), branches.angle_degrees];
        Self {
            shape,
            branches,
            animation,
            cadence: Cadence::new(&animation),
            fork_turns: angles.map(|degrees| libm::tanf(degrees.to_radians() / 2.0)),
            chances,
            fingerprint,
            census: average_sizes(&branches, &chances),
            reach_per_amplitude,
            reach_per_length,
        }
    }

    /// The bolts that are alive at `clock`, the oldest first.
    #[inline]
    pub fn bolts(&self, clock: Duration, switch: Switch) -> impl Iterator<Item = Bolt> + use<> {
        self.cadence.bolts(clock, switch)
    }

    /// The start of the step that `clock` is in: within its loop, and then as a whole.
    #[doc(hidden)]
    #[inline]
    pub fn shown_at(&self, clock: Duration) -> [Duration; 2] {
        self.cadence.shown_at(clock)
    }

    /// Its animation, in range.
    #[doc(hidden)]
    #[inline]
    pub fn animation(&self) -> &Animation {
        &self.animation
    }

    /// The average number of points in a bolt of `length` world units, up to [`MAX_POINTS`].
    #[inline]
    pub fn average_points(&self, length: f32) -> usize {
        usize::from(self.census[self.generations(length, 1.0) as usize].points) + 1
    }

    /// Plans one of `legs` legs. Generations smaller than `tolerance` world units are left out.
    #[inline]
    pub(crate) fn plan(
        &self,
        length: f32,
        scale: f32,
        legs: usize,
        least_generations: u32,
        tolerance: f32,
    ) -> Plan {
        let most_points: u32 = if legs > 1 { (MAX_POINTS / legs) as u32 } else { u16::MAX.into() };
        let generations: u32 =
            self.generations(length, scale).min((most_points - 1).ilog2()).max(least_generations);
        let amplitude: f32 = match self.shape.offset {
            Offset::Relative(share) => share,
            Offset::World(_) => self.amplitude(length, scale) / length.max(f32::MIN_POSITIVE),
        }
        .min(Offset::MAX_RELATIVE);
        let average: Census = self.census[generations as usize];
        let generous = |average: u16| -> u32 { u32::from(average) * 7 / 4 + 24 };
        let trunk: u32 = (1 << generations) + 1;
        Plan {
            amplitude,
            generations,
            visible_generations: self.visible(generations, amplitude * length, length, tolerance),
            budget: Census {
                points: generous(average.points).min(most_points).max(trunk) as u16,
                branches: generous(average.branches).min(most_points / 2) as u16,
            },
        }
    }

    /// How far from a leg's straight line any point of a bolt can be.
    #[inline]
    pub(crate) fn reach(&self, length: f32, scale: f32) -> f32 {
        let amplitude: f32 = self.amplitude(length, scale).min(Offset::MAX_RELATIVE * length);
        amplitude * self.reach_per_amplitude + length * self.reach_per_length
    }

    #[inline]
    pub(crate) fn schedule(&self, amplitude: f32, floor: f32, levels: u32) -> Schedule<f32> {
        Schedule { amplitude, divisor: self.shape.falloff, floor, levels }
    }

    #[inline]
    fn amplitude(&self, length: f32, scale: f32) -> f32 {
        match self.shape.offset {
            Offset::Relative(share) => share * length,
            Offset::World(size) => size * scale,
        }
    }

    #[inline]
    fn generations(&self, length: f32, scale: f32) -> u32 {
        match self.shape.detail {
            Detail::Generations(count) => count,
            Detail::Threshold(floor) => {
                let amplitude: f32 = self.amplitude(length, scale);
                self.schedule(amplitude, floor * scale, MAX_GENERATIONS).count() as u32
            }
        }
    }

    /// Counts the generations whose displacements or forks are at least `tolerance` in size.
    #[inline]
    fn visible(&self, generations: u32, amplitude: f32, length: f32, tolerance: f32) -> u32 {
        if tolerance <= 0.0 {
            return generations;
        }
        let forks = self.branches.has_any();
        let first_fork: f32 = if forks { length * self.branches.length / 2.0 } else { 0.0 };
        // Width and colour change from point to point, so even a straight bolt needs some.
        let first: f32 = first_fork.max(length / LONGEST_SEGMENT);
        let halving: Schedule<f32> =
            Schedule { divisor: 2.0, ..self.schedule(first, tolerance, generations) };
        let displacing: Schedule<f32> = self.schedule(amplitude, tolerance, generations);
        // A long branch may start in any generation that forks.
        let forking: u32 =
            if forks && self.branches.reach > 0.0 { self.branches.generations } else { 0 };
        (displacing.count().max(halving.count()) as u32).max(forking.min(generations))
    }
}

impl Switch {
    /// Switches at `clock`. Off lets the living bolts fade out, and on shows a bolt at once.
    pub fn set(&mut self, on: bool, clock: Duration, recipe: &Recipe) {
        self.set_to_cadence(on, clock, recipe.cadence);
    }
}

fn average_sizes(branches: &Branches, chances: &[f32]) -> [Census; MAX_GENERATIONS as usize + 1] {
    let mut segments: [f32; MAX_FORK_DEPTH as usize + 1] = [0.0; _];
    segments[0] = 1.0;
    let mut count: f32 = 1.0;
    let mut sizes: [Census; MAX_GENERATIONS as usize + 1] = [Census::default(); _];
    for (generation, size) in sizes.iter_mut().enumerate() {
        *size = Census {
            // One less than the points, so that `MAX_POINTS` itself fits.
            points: (segments.iter().sum::<f32>() + count - 1.0) as u16,
            branches: count as u16,
        };
        let deepest = branches.max_depth as usize;
        for depth in (0..=deepest).rev() {
            if depth < deepest {
                let forks: f32 = segments[depth] * chances.get(generation).unwrap_or(&0.0);
                // A long branch is born with as many segments as the trunk has in that length.
                let share: f32 = libm::powf(branches.reach / 2.0, depth as f32 + 1.0);
                segments[depth + 1] += forks * (share * (4 << generation) as f32).max(1.0);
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
fn reach(shape: &Shape, branches: &Branches, animation: &Animation) -> (f32, f32) {
    let forks = branches.has_any();
    let fork_length: f32 = if forks { branches.length } else { 0.0 };
    let mut displacement: f32 = match shape.distribution {
        Distribution::Uniform => 1.0,
        Distribution::Gaussian => GAUSSIAN_CUTOFF,
    };
    let mut per_amplitude: f32 = animation.jitter * animation.tip_jitter.max(1.0);
    let mut per_length: f32 = animation.writhe;
    let (mut segment_per_amplitude, mut segment_per_length): (f32, f32) = (0.0, 1.0);
    let generations: u32 = match shape.detail {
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
    (per_amplitude, per_length)
}
