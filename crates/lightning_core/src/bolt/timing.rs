//! Which bolts are alive at a moment, and how bright.

use core::time::Duration;

#[cfg(feature = "reflect")]
use bevy_reflect::std_traits::ReflectDefault;

use super::{rhythm::Rhythm, settings::Animation};

/// A birth or jitter tick this near counts as reached. Ten frames of 1/60 s, each rounded to
/// nanoseconds, may otherwise fall just short of 1/6 s.
const TOLERANCE_NANOS: u64 = 100_000;
/// Jitter changes 240 times a second: every frame on common displays, and slower in slow motion.
const JITTER_TICK_NANOS: u64 = 1_000_000_000 / 240;
/// One hour. It keeps the slowest frame rate from overflowing.
const MAX_FRAME_NANOS: f64 = 3.6e12;

/// The state of one bolt at one moment: which bolt it is, how bright it is and how far it has grown.
///
/// A lightning shows a series of short-lived bolts. Get the current ones from
/// [`Recipe::bolts`](crate::Recipe::bolts), or build one yourself to control its timing. Pass it to
/// [`Tracer::trace`](crate::Tracer::trace) to compute its points.
///
/// # Example
///
/// ```
/// # use lightning_core::Bolt;
/// // A bolt that has grown halfway to its target.
/// let bolt = Bolt::default().with_number(3).with_grown(0.5);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bolt {
    /// The bolt's index in its lightning's series of bolts, counted from 0. The index and the lightning's
    /// seed together decide the bolt's random shape.
    pub number: u64,
    /// The time on the lightning's clock, which drives the bolt's jitter and writhe. Default zero.
    pub clock: Duration,
    /// The bolt's brightness, from 0 to 1. Default 1.
    pub brightness: f32,
    /// The fraction of the bolt's lifetime that has passed, from 0 to 1. Default 0.
    pub age: f32,
    /// How far the bolt has grown towards its target, as a fraction of the distance, from 0 to 1. Default 1.
    pub grown: f32,
    /// A multiplier on the brightness of the bolt's forks, from 0 to 1. At 0 the forks are left out.
    /// Default 1.
    pub fork_brightness: f32,
    /// A multiplier for a renderer to apply to the bolt's widths, from 0 to 1. Default 1.
    pub width: f32,
    /// How much is cut off at the start and at the end, as fractions of the distance, from 0 to 1. The bolt
    /// tapers to a point at a cut. By default both are 0.
    pub trimmed: [f32; 2],
    /// How far the bolt has broken up into pieces, from 0 (whole) to 1 (gone). Default 0.
    pub eroded: f32,
}

crate::setters!(Bolt {
    with_number => number: u64,
    with_clock => clock: Duration,
    with_brightness => brightness: f32,
    with_age => age: f32,
    with_grown => grown: f32,
    with_fork_brightness => fork_brightness: f32,
    with_width => width: f32,
    with_trimmed => trimmed: [f32; 2],
    with_eroded => eroded: f32,
});

impl Default for Bolt {
    fn default() -> Self {
        Self {
            number: 0,
            clock: Duration::ZERO,
            brightness: 1.0,
            age: 0.0,
            grown: 1.0,
            fork_brightness: 1.0,
            width: 1.0,
            trimmed: [0.0; 2],
            eroded: 0.0,
        }
    }
}

impl Bolt {
    /// How much of it is trimmed or eroded, from 0 to 1.
    #[doc(hidden)]
    #[inline]
    pub fn lost(&self) -> f32 {
        (self.trimmed[0] + self.trimmed[1] + self.eroded).min(1.0)
    }

    #[inline]
    pub(crate) fn jitter_tick(&self) -> u64 {
        nanos(self.clock).wrapping_add(TOLERANCE_NANOS) / JITTER_TICK_NANOS
    }
}

/// Records whether a lightning is on or off, and when that last changed.
/// [`Recipe::bolts`](crate::Recipe::bolts) uses it to let bolts fade out after the lightning is switched off.
///
/// The default is a lightning that has always been on.
///
/// # Example
///
/// ```
/// # use core::time::Duration;
/// # use lightning_core::{Recipe, Switch};
/// let recipe = Recipe::default();
/// let mut switch = Switch::default();
/// switch.set(false, Duration::from_secs(1), &recipe);
/// assert!(!switch.is_on());
///
/// // The last bolts have faded out a second later.
/// assert_eq!(recipe.bolts(Duration::from_secs(2), switch).count(), 0);
/// ```
#[doc(alias("toggle", "enabled"))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect), reflect(Default))]
pub struct Switch {
    /// A time, in nanoseconds, at which a bolt is at its brightest. The others peak at even
    /// intervals.
    beat: u64,
    /// The time switched off: no bolt peaks in `dark_from..dark_until`.
    dark_from: u64,
    /// `u64::MAX` while it is off.
    dark_until: u64,
}

impl Switch {
    /// Returns `true` if the lightning is on, which means that new bolts keep appearing.
    #[inline]
    pub fn is_on(&self) -> bool {
        self.dark_until != u64::MAX
    }

    /// Whether it was on at `clock`. Only the latest time off is remembered.
    #[doc(hidden)]
    #[inline]
    pub fn was_on(&self, clock: Duration) -> bool {
        nanos(clock) >= self.beat && !(self.dark_from..self.dark_until).contains(&nanos(clock))
    }

    /// This switch for a clock that runs `lead` ahead, so that its bolts are that much older.
    #[doc(hidden)]
    #[must_use]
    pub fn ahead_by(self, lead: Duration) -> Self {
        let lead = if self.dark_from > 0 { nanos(lead) } else { 0 };
        let [dark_from, dark_until] =
            [self.dark_from, self.dark_until].map(|time| time.saturating_add(lead));
        Self { dark_from, dark_until, ..self }
    }

    /// Returns how long the lightning has been off at the time `clock`, or zero if it is on.
    pub fn time_off(&self, clock: Duration) -> Duration {
        Duration::from_nanos(if self.is_on() {
            0
        } else {
            nanos(clock).saturating_sub(self.dark_from)
        })
    }

    pub(crate) fn set_with_timing(&mut self, on: bool, clock: Duration, timing: BoltTiming) {
        let now = nanos(clock);
        if on == self.is_on() {
            return;
        }
        if !on {
            (self.dark_from, self.dark_until) = (now, u64::MAX);
            return;
        }
        let BoltTiming { period, bolts, .. } = timing;
        let still_fading = self.dark_from > 0 && now.abs_diff(self.dark_from) < period * bolts;
        if still_fading {
            self.dark_until = now.saturating_sub(period - 1);
        } else {
            *self = Self { beat: now, dark_from: 0, dark_until: now };
        }
    }
}

/// When bolts are born and how they fade. Times are in nanoseconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BoltTiming {
    /// How many bolts live at once.
    pub bolts: u64,
    /// The time between births.
    period: u64,
    /// The time from a bolt's birth to its peak brightness.
    fade_in: u64,
    /// How many times as fast a bolt fades, because it holds its brightness first.
    fade_speed: f32,
    /// The length of an animation frame, or 0 for smooth animation.
    frame: u64,
    /// The number of bolts in a loop, or 0 if there is no loop.
    looped_bolts: u64,
}

impl BoltTiming {
    pub fn new(animation: &Animation) -> Self {
        let bolts = u64::from(animation.bolts);
        let mut lifetime = f64::from(animation.lifetime) * 1e9;
        let rate = f64::from(animation.frame_rate);
        let mut frame = if rate > 0.0 { (1e9 / rate).min(MAX_FRAME_NANOS) } else { 0.0 };
        let mut lifetimes = 0.0;
        if animation.loop_seconds > 0.0 {
            let loop_length = f64::from(animation.loop_seconds.max(0.001)) * 1e9;
            lifetimes = libm::round(loop_length / lifetime).max(1.0);
            lifetime = loop_length / lifetimes;
            if frame > 0.0 {
                frame = loop_length / libm::round(loop_length / frame).max(1.0);
            }
        }
        Self {
            bolts,
            period: (lifetime / bolts as f64) as u64,
            fade_in: (lifetime * f64::from(animation.fade_in)) as u64,
            fade_speed: 1.0 / (1.0 - animation.sustain).max(1e-6),
            frame: frame as u64,
            looped_bolts: lifetimes as u64 * bolts,
        }
    }

    /// `now` snapped to its animation frame: first relative to the start of its loop, and then
    /// absolute.
    #[inline]
    fn displayed_time(&self, now: u64) -> (u64, u64) {
        if self.frame | self.looped_bolts == 0 {
            return (now, now);
        }
        let padded_now = now + TOLERANCE_NANOS;
        let loop_start = padded_now
            - padded_now.checked_rem(self.looped_bolts * self.period).unwrap_or(padded_now);
        let within = match (padded_now - loop_start).checked_div(self.frame) {
            Some(frames) => frames * self.frame,
            None => now.saturating_sub(loop_start),
        };
        (within, loop_start + within)
    }

    #[inline]
    pub fn shown_at(&self, clock: Duration) -> [Duration; 2] {
        <[u64; 2]>::from(self.displayed_time(nanos(clock))).map(Duration::from_nanos)
    }

    #[inline]
    pub fn bolts(
        self,
        clock: Duration,
        switch: Switch,
        rhythm: Rhythm,
    ) -> impl Iterator<Item = Bolt> {
        let Self { bolts, period, fade_in, fade_speed, looped_bolts, .. } = self;
        let exact = nanos(clock);
        let (within_loop, now) = self.displayed_time(exact);
        let clock =
            if self.frame | looped_bolts == 0 { clock } else { Duration::from_nanos(within_loop) };
        // A lightning that is switched on between two animation frames shows at once.
        let now = now.max(switch.beat.min(exact));
        let first_peak = if switch.beat == 0 { 0 } else { switch.beat % period };
        let spawned = match (now + fade_in + TOLERANCE_NANOS).checked_sub(first_peak) {
            Some(since_first) => since_first / period + 1,
            None => 0,
        };
        let lifetime = (period * bolts) as f32;
        let in_loop = move |number: u64| number.checked_rem(looped_bolts).unwrap_or(number);
        // The first bolt is on time, so that a lightning shows as soon as it is switched on.
        let is_first = move |number: u64| first_peak + number * period == switch.beat;
        let is_gap =
            spawned > 0 && !is_first(spawned - 1) && rhythm.is_gap(|| in_loop(spawned - 1));
        let oldest = if is_gap { spawned } else { spawned.saturating_sub(bolts) };
        (oldest..spawned).filter_map(move |number| {
            let peak = first_peak + number * period;
            let faded_in_at = |time: u64| -> f32 {
                match peak.saturating_sub(time) {
                    early if early > TOLERANCE_NANOS => 1.0 - early as f32 / fade_in.max(1) as f32,
                    _ => 1.0,
                }
            };
            let faded_in = if !(switch.dark_from..switch.dark_until).contains(&peak) {
                faded_in_at(now)
            } else if fade_in > 0 && switch.dark_from > 0 {
                // Switched off while brightening: it fades from the brightness that it had reached.
                faded_in_at(now.min(switch.dark_from))
            } else {
                0.0
            };
            let since_peak = now.saturating_sub(peak) as i64 as f32;
            let mut brightness =
                faded_in * (fade_speed * (1.0 - since_peak / (lifetime - fade_in as f32))).min(1.0);
            let mut age = ((now + fade_in).saturating_sub(peak) as i64 as f32 / lifetime).min(1.0);
            if !(faded_in > 0.0 && brightness > 0.0) {
                return None;
            }
            if let Some((delay, strength)) = rhythm.delay_and_strength(in_loop(number))
                && !is_first(number)
            {
                let born = (peak + (delay * lifetime) as u64).saturating_sub(fade_in);
                if age < delay || (switch.dark_from..switch.dark_until).contains(&born) {
                    return None;
                }
                age = (age - delay) / (1.0 - delay);
                let rising = fade_in as f32 / lifetime;
                let faded_in = if age < rising { age / rising } else { 1.0 };
                brightness = strength * faded_in.min(fade_speed * (1.0 - age) / (1.0 - rising));
            }
            let bolt = Bolt { number: in_loop(number), clock, brightness, age, ..Bolt::default() };
            (brightness > 0.0).then_some(bolt)
        })
    }
}

/// The clock in nanoseconds. It wraps after 146 years, which leaves room to add without overflow.
#[inline]
pub fn nanos(clock: Duration) -> u64 {
    let seconds = clock.as_secs().wrapping_mul(1_000_000_000);
    seconds.wrapping_add(clock.subsec_nanos().into()) & (u64::MAX >> 2)
}
