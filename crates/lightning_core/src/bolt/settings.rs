//! The settings that decide a bolt's geometry and timing.

#[cfg(feature = "reflect")]
use bevy_reflect::std_traits::ReflectDefault;

use crate::limits::{MAX_BOLTS, MAX_FORK_DEPTH, MAX_GENERATIONS, MAX_SIZE, RangeErrors};

/// When subdivision stops.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Detail {
    /// After this many generations, from 0 to 14. The trunk has 2^n + 1 points.
    Generations(u32),
    /// When the amplitude falls below this many world units, from 0.001 up, or after 14
    /// generations. With [`Offset::Relative`], long bolts get more points than short ones.
    Threshold(f32),
}

/// The first generation's amplitude: how far the middle of the bolt may move.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Offset {
    /// A fraction of the bolt's length, from 0 to 4.
    Relative(f32),
    /// World units. A short bolt gets no more than 4 times its length.
    World(f32),
}

impl Offset {
    pub(crate) const MAX_RELATIVE: f32 = 4.0;
}

/// What a midpoint's displacement is drawn from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Distribution {
    /// Evenly, up to the amplitude on either side.
    #[default]
    Uniform,
    /// A bell curve whose standard deviation is the amplitude, cut off at 3 of them.
    Gaussian,
}

/// How crooked and how detailed a bolt is.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect), reflect(Default))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default, deny_unknown_fields))]
#[non_exhaustive]
pub struct Shape {
    /// When subdivision stops. Default `Generations(7)`.
    pub detail: Detail,
    /// The first amplitude. Default `Relative(0.12)`.
    pub offset: Offset,
    /// What the amplitude is divided by at each generation, from 1 to 16. 2 reads as a soft crack,
    /// and the default of 1.76 as lightning.
    pub falloff: f32,
    /// What displacements are drawn from. Default `Uniform`.
    pub distribution: Distribution,
}

crate::setters!(Shape {
    with_detail => detail: Detail,
    with_offset => offset: Offset,
    with_falloff => falloff: f32,
    with_distribution => distribution: Distribution,
});

impl Default for Shape {
    fn default() -> Self {
        Self {
            detail: Detail::Generations(7),
            offset: Offset::Relative(0.12),
            falloff: 1.76,
            distribution: Distribution::Uniform,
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
    }
}

/// How often a bolt forks, and what the forks look like.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect), reflect(Default))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default, deny_unknown_fields))]
#[non_exhaustive]
pub struct Branches {
    /// The chance that a new midpoint grows a fork, from 0 to 1. Default 0.38.
    pub chance: f32,
    /// How far a fork may turn from the half-segment that it continues, to either side, from 0 to
    /// 90. Default 40.
    pub angle_degrees: f32,
    /// A fork's length as a fraction of the half-segment that it continues, from 0 to 2. Below 1
    /// looks best. Default 0.7.
    pub length: f32,
    /// A fork's brightness as a fraction of its parent's, from 0 to 1. Default 0.7.
    pub brightness: f32,
    /// A fork's width at its root as a fraction of its parent's there, from 0 to 1. Default 0.65.
    pub width: f32,
    /// How deep forks nest, from 0 (none) to 6. Default 2.
    pub max_depth: u32,
    /// Only this many generations grow forks, from 0 to 14. A low number leaves out the short ones.
    /// Default 14.
    pub generations: u32,
    /// What `chance` is divided by at each generation, from 1 to 16. Default 1.
    pub falloff: f32,
    /// How far a fork turns at least, from 0 to 90 but no more than `angle_degrees`. Default 0.
    pub min_angle_degrees: f32,
    /// Makes forks into long branches, which lean towards the target and are as crooked as the
    /// trunk. Each is up to this fraction of the distance from its root to its parent's tip, from 0
    /// to 1. With the default of 0, only `length` applies.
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

/// How bolts follow one another, and how they move while they live.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect), reflect(Default))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default, deny_unknown_fields))]
#[non_exhaustive]
pub struct Animation {
    /// How many bolts live at once, their births evenly spaced, from 1 to 8. Default 2.
    pub bolts: u32,
    /// How long each lives, in seconds, from 0.001 to 3,600. Default 0.333333.
    pub lifetime: f32,
    /// The fraction of its life that a bolt spends brightening, from 0 to 0.9. The default of 0
    /// makes it appear at once, and 0.5 gives a cross-fade.
    pub fade_in: f32,
    /// How far a point jitters along its normal, as a fraction of its generation's amplitude, from
    /// 0 to 1. Default 0.05.
    pub jitter: f32,
    /// A factor on the jitter of a fork's tip, from 0 to 20. Default 3.
    pub tip_jitter: f32,
    /// The height of a smooth wave that runs along the bolt, as a fraction of its length, from 0 to
    /// 1. Default 0.
    pub writhe: f32,
    /// The frequency of the writhe, in cycles a second, from 0 to 60. Default 1.
    pub writhe_speed: f32,
    /// Limits fading and motion to this many frames a second, like hand-drawn animation, from 0 to
    /// 240. The default of 0 is smooth.
    pub frame_rate: f32,
    /// The animation repeats exactly after this many seconds, from 0 to 3,600. The lifetime and the
    /// waves are stretched to fit a whole number of times. The default of 0 never repeats.
    pub loop_seconds: f32,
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
    }

    /// This animation with reduced flashing: two still bolts that cross-fade, born at least 0.6 s
    /// apart. A loop that is shorter than 1.2 s is made that long.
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
            ..self
        }
    }
}
