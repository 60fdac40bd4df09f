//! Which bolts are alive at a moment, and how bright.

use core::time::Duration;

#[cfg(feature = "reflect")]
use bevy_reflect::std_traits::ReflectDefault;

use super::settings::Animation;

/// A birth or jitter tick this near counts as reached. Ten frames of 1/60 s, each rounded to
/// nanoseconds, may otherwise fall just short of 1/6 s.
const SLACK_NANOS: u64 = 100_000;
/// Jitter changes 240 times a second: every frame on common displays, and slower in slow motion.
const JITTER_TICK_NANOS: u64 = 1_000_000_000 / 240;
/// An hour, which keeps the slowest frame rate from overflowing.
const MAX_STEP_NANOS: f64 = 3.6e12;

/// One bolt of a lightning, at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bolt {
    /// Which bolt this is, from 0. With the seed, it decides the shape.
    pub number: u64,
    /// The lightning's clock, which decides jitter and writhing. Default zero.
    pub clock: Duration,
    /// How bright it is, from 0 to 1. Default 1.
    pub brightness: f32,
    /// The share of its life that has passed, from 0 to 1. Default 0.
    pub age: f32,
    /// The share of the way to the target that it has grown, from 0 to 1. Default 1.
    pub grown: f32,
    /// A factor on its forks' brightness, from 0 (no forks) to 1. Default 1.
    pub fork_brightness: f32,
}

crate::setters!(Bolt {
    with_number => number: u64,
    with_clock => clock: Duration,
    with_brightness => brightness: f32,
    with_age => age: f32,
    with_grown => grown: f32,
    with_fork_brightness => fork_brightness: f32,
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
        }
    }
}

impl Bolt {
    #[inline]
    pub(crate) fn jitter_tick(&self) -> u64 {
        nanos(self.clock).wrapping_add(SLACK_NANOS) / JITTER_TICK_NANOS
    }
}

/// Remembers when a lightning was last switched off and on. The default has always been on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect), reflect(Default))]
pub struct Switch {
    /// A moment, in nanoseconds, at which a bolt peaks. The others follow at even intervals.
    beat: u64,
    /// No bolt peaks in `dark_from..dark_until`.
    dark_from: u64,
    dark_until: u64,
}

impl Switch {
    /// Whether new bolts are being born.
    #[inline]
    pub fn is_on(&self) -> bool {
        self.dark_until != u64::MAX
    }

    /// Whether it was on at `clock`, as far as it remembers.
    #[doc(hidden)]
    #[inline]
    pub fn was_on(&self, clock: Duration) -> bool {
        nanos(clock) >= self.beat && !(self.dark_from..self.dark_until).contains(&nanos(clock))
    }

    /// This switch for a clock that runs `lead` ahead, so that its bolts are that much older.
    #[doc(hidden)]
    #[must_use]
    pub fn ahead_by(self, lead: Duration) -> Self {
        let lead: u64 = if self.dark_from > 0 { nanos(lead) } else { 0 };
        let [dark_from, dark_until] =
            [self.dark_from, self.dark_until].map(|moment| moment.saturating_add(lead));
        Self { dark_from, dark_until, ..self }
    }

    /// How long it has been off at `clock`. Zero if it is on.
    pub fn time_off(&self, clock: Duration) -> Duration {
        Duration::from_nanos(if self.is_on() {
            0
        } else {
            nanos(clock).saturating_sub(self.dark_from)
        })
    }

    pub(crate) fn set_to_cadence(&mut self, on: bool, clock: Duration, cadence: Cadence) {
        let now: u64 = nanos(clock);
        if on == self.is_on() {
            return;
        }
        if !on {
            (self.dark_from, self.dark_until) = (now, u64::MAX);
            return;
        }
        let Cadence { period, bolts, .. } = cadence;
        let still_fading = self.dark_from > 0 && now.abs_diff(self.dark_from) < period * bolts;
        if still_fading {
            self.dark_until = now.saturating_sub(period - 1);
        } else {
            *self = Self { beat: now, dark_from: 0, dark_until: now };
        }
    }
}

/// The rhythm of births, in nanoseconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cadence {
    pub bolts: u64,
    period: u64,
    /// From a bolt's birth to its peak.
    rise: u64,
    /// The length of a step of the animation, and the bolts in a loop. Either is 0 for none.
    step: u64,
    looped_bolts: u64,
}

impl Cadence {
    pub fn new(animation: &Animation) -> Self {
        let bolts: u64 = animation.bolts.into();
        let mut lifetime = f64::from(animation.lifetime) * 1e9;
        let rate: f64 = animation.frame_rate.into();
        let mut step: f64 = if rate > 0.0 { (1e9 / rate).min(MAX_STEP_NANOS) } else { 0.0 };
        let mut lifetimes: f64 = 0.0;
        if animation.loop_seconds > 0.0 {
            let whole = f64::from(animation.loop_seconds.max(0.001)) * 1e9;
            lifetimes = libm::round(whole / lifetime).max(1.0);
            lifetime = whole / lifetimes;
            if step > 0.0 {
                step = whole / libm::round(whole / step).max(1.0);
            }
        }
        Self {
            bolts,
            period: (lifetime / bolts as f64) as u64,
            rise: (lifetime * f64::from(animation.fade_in)) as u64,
            step: step as u64,
            looped_bolts: lifetimes as u64 * bolts,
        }
    }

    /// The moment that is shown at `now`: within its loop, and then as a whole.
    #[inline]
    fn shown(&self, now: u64) -> (u64, u64) {
        if self.step | self.looped_bolts == 0 {
            return (now, now);
        }
        let reached: u64 = now + SLACK_NANOS;
        let loop_start: u64 =
            reached - reached.checked_rem(self.looped_bolts * self.period).unwrap_or(reached);
        let within: u64 = match (reached - loop_start).checked_div(self.step) {
            Some(steps) => steps * self.step,
            None => now.saturating_sub(loop_start),
        };
        (within, loop_start + within)
    }

    #[inline]
    pub fn shown_at(&self, clock: Duration) -> [Duration; 2] {
        <[u64; 2]>::from(self.shown(nanos(clock))).map(Duration::from_nanos)
    }

    #[inline]
    pub fn bolts(self, clock: Duration, switch: Switch) -> impl Iterator<Item = Bolt> {
        let Self { bolts, period, rise, looped_bolts, .. } = self;
        let exact: u64 = nanos(clock);
        let (within_loop, now): (u64, u64) = self.shown(exact);
        let clock: Duration =
            if self.step | looped_bolts == 0 { clock } else { Duration::from_nanos(within_loop) };
        // Switched on between two steps, it shows at once.
        let now: u64 = now.max(switch.beat.min(exact));
        let first_peak: u64 = if switch.beat == 0 { 0 } else { switch.beat % period };
        let born: u64 = match (now + rise + SLACK_NANOS).checked_sub(first_peak) {
            Some(since_first) => since_first / period + 1,
            None => 0,
        };
        let lifetime = (period * bolts) as f32;
        (born.saturating_sub(bolts)..born).filter_map(move |number| {
            let peak: u64 = first_peak + number * period;
            let risen_by = |moment: u64| -> f32 {
                match peak.saturating_sub(moment) {
                    early if early > SLACK_NANOS => 1.0 - early as f32 / rise.max(1) as f32,
                    _ => 1.0,
                }
            };
            let risen: f32 = if !(switch.dark_from..switch.dark_until).contains(&peak) {
                risen_by(now)
            } else if rise > 0 && switch.dark_from > 0 {
                // Switched off while brightening: it fades from where it had got to.
                risen_by(now.min(switch.dark_from))
            } else {
                0.0
            };
            let since_peak = now.saturating_sub(peak) as i64 as f32;
            let brightness: f32 = risen * (1.0 - since_peak / (lifetime - rise as f32));
            (risen > 0.0 && brightness > 0.0).then_some(Bolt {
                number: if looped_bolts > 0 { number % looped_bolts } else { number },
                clock,
                brightness,
                age: ((now + rise).saturating_sub(peak) as i64 as f32 / lifetime).min(1.0),
                ..Bolt::default()
            })
        })
    }
}

/// The clock in nanoseconds. It wraps after 146 years, which leaves room to add without overflow.
#[inline]
pub fn nanos(clock: Duration) -> u64 {
    let seconds: u64 = clock.as_secs().wrapping_mul(1_000_000_000);
    seconds.wrapping_add(clock.subsec_nanos().into()) & (u64::MAX >> 2)
}
