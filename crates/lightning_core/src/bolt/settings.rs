//! The settings that decide a bolt's geometry and timing.

#[cfg(feature = "reflect")]
use bevy_reflect::std_traits::ReflectDefault;

use super::growth::settings::Growth;
use crate::limits::{MAX_BOLTS, MAX_FORK_DEPTH, MAX_GENERATIONS, MAX_SIZE, RangeErrors};

/// How finely a bolt is subdivided, and so how many points it has. This is the type of [`Shape::detail`].
///
/// A bolt starts as one straight segment. Each *generation* splits every segment in two and moves the new
/// midpoints sideways at random.
///
/// # Example
///
/// ```
/// # use lightning_core::{Detail, Shape};
/// // The trunk has 2^4 = 16 segments at any length.
/// let coarse = Shape::default().with_detail(Detail::Generations(4));
///
/// // Long bolts get more points than short ones.
/// let adaptive = Shape::default().with_detail(Detail::Threshold(1.5));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Detail {
    /// Subdivides a fixed number of times, from 0 to 14. After `n` generations, the trunk (the bolt's main
    /// line, without its forks) has 2^n + 1 points, however long it is.
    Generations(u32),
    /// Subdivides until the amplitude, which is how far a new midpoint may move, falls below this size. Use
    /// it with [`Offset::Relative`] to give long bolts more points than short ones.
    ///
    /// The size is in style units, from 0.001 to 1,000,000. Style units are multiplied by
    /// [`Course::scale`](crate::Course::scale) to give world units. In `bevy_lightning`, that factor is
    /// `LightningUnits` times the entity's scale.
    ///
    /// Subdivision always stops after 14 generations.
    Threshold(f32),
}

/// How far the middle of a bolt may move away from the straight line between its ends. A larger offset makes
/// a more crooked bolt. This is the type of [`Shape::offset`].
///
/// The offset is the amplitude of the first subdivision. Each later subdivision divides the amplitude by
/// [`Shape::falloff`].
///
/// # Example
///
/// ```
/// # use lightning_core::{Offset, Shape};
/// // The middle moves by up to a fifth of the bolt's length.
/// let wild = Shape::default().with_offset(Offset::Relative(0.2));
///
/// // The middle moves by up to 15 style units, however long the bolt is.
/// let narrow = Shape::default().with_offset(Offset::World(15.0));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Offset {
    /// An offset as a fraction of the bolt's length, from 0 to 4. Use it to make long and short bolts equally
    /// crooked.
    Relative(f32),
    /// An offset of a fixed size. Use it for a beam that should not spread wider as it gets longer.
    ///
    /// Despite the name, the size is in style units, from 0 to 1,000,000. Style units are multiplied by
    /// [`Course::scale`](crate::Course::scale) to give world units. In `bevy_lightning`, that factor is
    /// `LightningUnits` times the entity's scale.
    ///
    /// On a short bolt, the offset is limited to 4 times the bolt's length.
    World(f32),
}

impl Offset {
    pub(crate) const MAX_RELATIVE: f32 = 4.0;
}

/// The random distribution that decides how far each midpoint of a bolt moves sideways. This is the type of
/// [`Shape::distribution`].
///
/// Both distributions are scaled by the amplitude, which starts at [`Shape::offset`] and shrinks with each
/// subdivision.
///
/// # Example
///
/// ```
/// # use lightning_core::{Distribution, Shape};
/// let kinked = Shape::default().with_distribution(Distribution::Gaussian);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Distribution {
    /// Every displacement up to the amplitude, on either side, is equally likely. This is the default.
    #[default]
    Uniform,
    /// Displacements follow a normal distribution, which gives a bolt a few large kinks.
    ///
    /// The standard deviation is the amplitude, and displacements are clamped to 3 standard deviations.
    Gaussian,
}

/// The settings for how crooked and how detailed a bolt is. In `bevy_lightning`, this is the `shape` field of
/// `LightningStyle`.
///
/// A bolt is made by midpoint displacement. It starts as one straight segment, and each *generation* splits
/// every segment in two and moves the new midpoints sideways at random. How far they may move is the
/// *amplitude*, which shrinks from one generation to the next.
///
/// # Example
///
/// ```
/// # use lightning_core::{Detail, Offset, Shape};
/// // A nearly straight bolt with a fine, rough edge.
/// let shape = Shape::default()
///     .with_detail(Detail::Generations(8))
///     .with_offset(Offset::Relative(0.04))
///     .with_falloff(1.5);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect), reflect(Default))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default, deny_unknown_fields))]
#[non_exhaustive]
pub struct Shape {
    /// How many times the bolt is subdivided, which decides how many points it has. Default `Generations(7)`.
    pub detail: Detail,
    /// How far the middle of the bolt may move sideways. This is the amplitude of the first generation.
    /// Default `Relative(0.12)`.
    pub offset: Offset,
    /// The number that the amplitude is divided by at each generation, from 1 to 16. Lower values make a
    /// rougher bolt. The default of 1.76 looks like lightning, and 2 looks like a smoother crack.
    pub falloff: f32,
    /// The random distribution that decides how far each midpoint moves. Default `Uniform`.
    pub distribution: Distribution,
    /// How far the bolt curves to its left, as a fraction of its length, from -1 to 1. Default 0.
    ///
    /// A bolt that runs to the right curves upwards. A negative value curves it to the other side, as does a
    /// negative [`Course::scale`](crate::Course::scale).
    #[cfg_attr(feature = "reflect", reflect(default))]
    pub bow: f32,
    /// Grows the bolt as real lightning grows, in place of subdividing it. Default `None`.
    ///
    /// Of the other settings for its shape and [`Branches`], only `bow`, `brightness`, `width` and `max_depth` then
    /// apply. A leg is still subdivided if its route has more corners than a grown trunk has points, or if its
    /// course has so many legs that grown ones would exceed [`MAX_POINTS`](crate::limits::MAX_POINTS).
    #[cfg_attr(feature = "reflect", reflect(default))]
    pub growth: Option<Growth>,
}

crate::setters!(Shape {
    with_detail => detail: Detail,
    with_offset => offset: Offset,
    with_falloff => falloff: f32,
    with_distribution => distribution: Distribution,
    with_bow => bow: f32,
    with_growth => growth(into): Option<Growth>,
});

impl Default for Shape {
    fn default() -> Self {
        Self {
            detail: Detail::Generations(7),
            offset: Offset::Relative(0.12),
            falloff: 1.76,
            distribution: Distribution::Uniform,
            bow: 0.0,
            growth: None,
        }
    }
}

impl Shape {
    /// Clamps every field to its range.
    #[doc(hidden)]
    pub fn limit(&mut self, errors: &mut RangeErrors) {
        match &mut self.detail {
            Detail::Generations(count) => {
                errors.limit_count("shape.detail", count, 0..=MAX_GENERATIONS);
            }
            Detail::Threshold(size) => errors.limit("shape.detail", size, 0.001..=MAX_SIZE, 1.0),
        }
        match &mut self.offset {
            Offset::Relative(fraction) => {
                errors.limit("shape.offset", fraction, 0.0..=Offset::MAX_RELATIVE, 0.12);
            }
            Offset::World(size) => errors.limit("shape.offset", size, 0.0..=MAX_SIZE, 40.0),
        }
        errors.limit("shape.falloff", &mut self.falloff, 1.0..=16.0, 2.0);
        errors.limit("shape.bow", &mut self.bow, -1.0..=1.0, 0.0);
        self.growth.iter_mut().for_each(|growth| growth.limit(errors));
    }
}

/// The settings for how often a bolt forks, and what its forks look like. In `bevy_lightning`, this is the
/// `branches` field of `LightningStyle`.
///
/// Each time a segment is split in two (see [`Shape`]), a fork may grow from the new midpoint. The fork
/// continues the first half of the split segment, turned by a random angle. The line that it grows from is
/// its *parent*, which is either the trunk (the bolt's main line) or another fork.
///
/// # Example
///
/// ```
/// # use lightning_core::Branches;
/// let no_forks = Branches::default().with_chance(0.0);
///
/// // A few long branches, like those of lightning in a storm.
/// let long_branches = Branches::default().with_generations(4).with_reach(0.6);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect), reflect(Default))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default, deny_unknown_fields))]
#[non_exhaustive]
pub struct Branches {
    /// The probability that a fork grows from each new midpoint, from 0 to 1. Default 0.38.
    pub chance: f32,
    /// The largest angle by which a fork turns away from the half-segment that it continues, to either side.
    /// It is in degrees, from 0 to 90. Default 40.
    pub angle_degrees: f32,
    /// A fork's length, as a fraction of the length of the half-segment that it continues, from 0 to 2.
    /// Values below 1 look best. Default 0.7.
    pub length: f32,
    /// A fork's brightness, as a fraction of its parent's brightness, from 0 to 1. Default 0.7.
    pub brightness: f32,
    /// A fork's width where it starts, as a fraction of its parent's width at that point, from 0 to 1.
    /// Default 0.65.
    pub width: f32,
    /// How many levels of forks there may be, from 0 to 6. At 0 there are no forks, at 1 only the trunk has
    /// forks, and at 2 those forks have forks too. Default 2.
    pub max_depth: u32,
    /// How many generations of subdivision can grow forks, counted from the first, from 0 to 14. Later
    /// generations make shorter forks, so a low number keeps only the long ones. Default 14.
    pub generations: u32,
    /// The number that [`chance`](field@Self::chance) is divided by at each generation, from 1 to 16. Higher
    /// values make short forks rarer. Default 1.
    pub falloff: f32,
    /// The smallest angle by which a fork turns, in degrees, from 0 to 90. Default 0.
    ///
    /// If it is larger than [`angle_degrees`](field@Self::angle_degrees), that angle is used instead.
    pub min_angle_degrees: f32,
    /// Turns forks into long branches, which lean towards the bolt's target and are as crooked as the trunk.
    ///
    /// The value is a branch's greatest length, as a fraction of the distance from where it starts to the end
    /// of its parent, from 0 to 1. With the default of 0 there are no long branches, and only
    /// [`length`](field@Self::length) decides how long a fork is.
    pub reach: f32,
}

crate::setters!(Branches {
    with_chance => chance: f32,
    with_angle_degrees => angle_degrees: f32,
    with_length => length: f32,
    with_brightness => brightness: f32,
    with_width => width: f32,
    with_max_depth => max_depth: u32,
    with_generations => generations: u32,
    with_falloff => falloff: f32,
    with_min_angle_degrees => min_angle_degrees: f32,
    with_reach => reach: f32,
});

impl Default for Branches {
    fn default() -> Self {
        Self {
            chance: 0.38,
            angle_degrees: 40.0,
            length: 0.7,
            brightness: 0.7,
            width: 0.65,
            max_depth: 2,
            generations: MAX_GENERATIONS,
            falloff: 1.0,
            min_angle_degrees: 0.0,
            reach: 0.0,
        }
    }
}

impl Branches {
    /// Clamps every field to its range.
    #[doc(hidden)]
    pub fn limit(&mut self, errors: &mut RangeErrors) {
        errors.limit("branches.chance", &mut self.chance, 0.0..=1.0, 0.38);
        errors.limit("branches.angle_degrees", &mut self.angle_degrees, 0.0..=90.0, 40.0);
        errors.limit("branches.length", &mut self.length, 0.0..=2.0, 0.7);
        errors.limit("branches.brightness", &mut self.brightness, 0.0..=1.0, 0.7);
        errors.limit("branches.width", &mut self.width, 0.0..=1.0, 0.65);
        errors.limit_count("branches.max_depth", &mut self.max_depth, 0..=MAX_FORK_DEPTH);
        errors.limit_count("branches.generations", &mut self.generations, 0..=MAX_GENERATIONS);
        errors.limit("branches.falloff", &mut self.falloff, 1.0..=16.0, 1.0);
        errors.limit("branches.min_angle_degrees", &mut self.min_angle_degrees, 0.0..=90.0, 0.0);
        errors.limit("branches.reach", &mut self.reach, 0.0..=1.0, 0.0);
    }

    pub(crate) fn has_any(&self) -> bool {
        self.chance > 0.0 && self.max_depth > 0 && self.generations > 0
    }
}

/// The settings for how a lightning changes over time. In `bevy_lightning`, this is the `animation` field of
/// `LightningStyle`.
///
/// A lightning shows a series of short-lived bolts. Each bolt appears with a new random shape, moves a
/// little, and fades out.
///
/// # Example
///
/// ```
/// # use lightning_core::Animation;
/// // Slow, waving bolts that cross-fade into each other.
/// let plasma = Animation::default().with_lifetime(1.5).with_fade_in(0.5).with_writhe(0.05);
///
/// // A loop of one second, at 12 frames per second.
/// let cartoon = Animation::default().with_frame_rate(12.0).with_loop_seconds(1.0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect), reflect(Default))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default, deny_unknown_fields))]
#[non_exhaustive]
pub struct Animation {
    /// How many bolts are alive at the same time, from 1 to 8. New bolts appear at even intervals. Default 2.
    pub bolts: u32,
    /// How long each bolt lasts, in seconds, from 0.001 to 3,600. Default 0.333333.
    pub lifetime: f32,
    /// The fraction of its lifetime that a bolt spends fading in, from 0 to 0.9. With the default of 0, a
    /// bolt appears at full brightness. At 0.5, bolts cross-fade.
    pub fade_in: f32,
    /// How far each point of a bolt shakes sideways at random, from 0 to 1. Default 0.05.
    ///
    /// The value is a fraction of the amplitude of the generation that made the point (see [`Shape`]), so
    /// fine details shake less than large bends.
    pub jitter: f32,
    /// A multiplier on [`jitter`](field@Self::jitter) for the tips of forks, from 0 to 20. Default 3.
    pub tip_jitter: f32,
    /// The height of a smooth wave that travels along the bolt, as a fraction of the bolt's length, from 0
    /// to 1. With the default of 0 there is no wave.
    pub writhe: f32,
    /// The frequency of the [`writhe`](field@Self::writhe) wave, in cycles per second, from 0 to 60.
    /// Default 1.
    pub writhe_speed: f32,
    /// Updates fading and motion only this many times per second, from 0 to 240. Use it for the look of
    /// hand-drawn animation. With the default of 0, the animation is smooth.
    pub frame_rate: f32,
    /// Makes the animation repeat exactly after this many seconds, from 0 to 3,600. With the default of 0, it
    /// never repeats.
    ///
    /// The bolts' lifetime and the writhe wave are stretched to fit into the loop a whole number of times.
    pub loop_seconds: f32,
    /// The fraction of the time after its fade-in for which a bolt stays at full brightness, from 0 to 1. With the
    /// default of 0 it starts to fade at once, and at 1 it never fades.
    #[cfg_attr(feature = "reflect", reflect(default))]
    pub sustain: f32,
    /// What each bolt adds to [`Shape::bow`] in the course of its life, from -1 to 1. Use it for an arc that
    /// rises until it breaks. Default 0.
    #[cfg_attr(feature = "reflect", reflect(default))]
    pub rise: f32,
    /// How uneven the rhythm is, from 0 to 1. Each bolt then appears late by a random time, lasts that much less,
    /// and may be dimmer. With the default of 0, bolts appear at even intervals.
    #[cfg_attr(feature = "reflect", reflect(default))]
    pub irregularity: f32,
    /// The fraction of the time for which the lightning goes dark at random, from 0 to 1. A gap lasts for one or
    /// more intervals between two bolts. Default 0.
    #[cfg_attr(feature = "reflect", reflect(default))]
    pub gaps: f32,
}

crate::setters!(Animation {
    with_bolts => bolts: u32,
    with_lifetime => lifetime: f32,
    with_fade_in => fade_in: f32,
    with_jitter => jitter: f32,
    with_tip_jitter => tip_jitter: f32,
    with_writhe => writhe: f32,
    with_writhe_speed => writhe_speed: f32,
    with_frame_rate => frame_rate: f32,
    with_loop_seconds => loop_seconds: f32,
    with_sustain => sustain: f32,
    with_rise => rise: f32,
    with_irregularity => irregularity: f32,
    with_gaps => gaps: f32,
});

impl Default for Animation {
    fn default() -> Self {
        Self {
            bolts: 2,
            lifetime: 0.333333,
            fade_in: 0.0,
            jitter: 0.05,
            tip_jitter: 3.0,
            writhe: 0.0,
            writhe_speed: 1.0,
            frame_rate: 0.0,
            loop_seconds: 0.0,
            sustain: 0.0,
            rise: 0.0,
            irregularity: 0.0,
            gaps: 0.0,
        }
    }
}

impl Animation {
    /// Clamps every field to its range.
    #[doc(hidden)]
    pub fn limit(&mut self, errors: &mut RangeErrors) {
        errors.limit_count("animation.bolts", &mut self.bolts, 1..=MAX_BOLTS);
        errors.limit("animation.lifetime", &mut self.lifetime, 0.001..=3600.0, 0.333333);
        errors.limit("animation.fade_in", &mut self.fade_in, 0.0..=0.9, 0.0);
        errors.limit("animation.jitter", &mut self.jitter, 0.0..=1.0, 0.05);
        errors.limit("animation.tip_jitter", &mut self.tip_jitter, 0.0..=20.0, 3.0);
        errors.limit("animation.writhe", &mut self.writhe, 0.0..=1.0, 0.0);
        errors.limit("animation.writhe_speed", &mut self.writhe_speed, 0.0..=60.0, 1.0);
        errors.limit("animation.frame_rate", &mut self.frame_rate, 0.0..=240.0, 0.0);
        errors.limit("animation.loop_seconds", &mut self.loop_seconds, 0.0..=3600.0, 0.0);
        errors.limit("animation.sustain", &mut self.sustain, 0.0..=1.0, 0.0);
        errors.limit("animation.rise", &mut self.rise, -1.0..=1.0, 0.0);
        errors.limit("animation.irregularity", &mut self.irregularity, 0.0..=1.0, 0.0);
        errors.limit("animation.gaps", &mut self.gaps, 0.0..=1.0, 0.0);
    }

    /// Returns a version of this animation with reduced flashing, for players who are sensitive to flashes.
    ///
    /// The result has two bolts that cross-fade and do not tremble, with no gaps, and new bolts appear evenly, at
    /// least 0.6 seconds apart. A loop that is shorter than 1.2 seconds is lengthened to 1.2 seconds.
    #[must_use]
    #[doc(alias = "reduced_flashing")]
    pub fn calmed(self) -> Self {
        let (mut lifetime, mut loop_seconds) = (self.lifetime.max(1.2), self.loop_seconds);
        if loop_seconds > 0.0 {
            loop_seconds = loop_seconds.max(1.2);
            lifetime = loop_seconds / libm::floorf(loop_seconds / lifetime).max(1.0);
        }
        Self {
            bolts: 2,
            lifetime,
            loop_seconds,
            fade_in: 0.5,
            jitter: 0.0,
            writhe_speed: 0.0,
            sustain: 0.0,
            irregularity: 0.0,
            gaps: 0.0,
            ..self
        }
    }
}
