//! The `Strike` component, which makes a lightning a single flash, and its progress.

use core::time::Duration;

use bevy::{
    ecs::{lifecycle::HookContext, query::QueryData, world::DeferredWorld},
    prelude::*,
};
use lightning_core::{derive_seed, limits::RangeErrors};
use serde::{Deserialize, Serialize};

use super::{clock::LightningClock, reusable::Reusable};
use crate::{
    reduced_flashing::rules::FlashRules,
    state::{
        display::{DisplayState, FlashDisplay},
        flash::{Ending, Flash, StrikeTiming},
        natural::NaturalFlash,
    },
    util::reset::reset,
};

pub const MAX_SECONDS: f32 = 3600.0;
const MAX_RESTRIKES: u32 = 100;
const LEADER_BRIGHTNESS: f32 = 0.45;

/// Turns a [`Lightning`](crate::Lightning) into a single flash. Use it for a spell, a shot or one bolt from
/// the sky.
///
/// A strike has four phases:
///
/// 1. The bolt grows from its start to its target, and hits. While it grows, it is called the leader.
/// 2. It can [`hold`](field@Self::hold) at full strength.
/// 3. It flashes again along the same trunk a few times. Each flash is called a stroke.
/// 4. It fades, or has another [`Ending`].
///
/// The default strike takes 0.5 seconds in all. Its entity is then despawned, unless it has [`Reusable`].
///
/// [`Struck`](crate::Struck) is triggered when it hits, and [`StrikeFinished`](crate::StrikeFinished) when it
/// has faded. Each is triggered exactly once, at any frame rate.
///
/// After it has hit, a strike follows its ends as they move. If one end teleports, the strike stays where it was. A
/// move within one frame counts as a teleport if it is longer than the bolt itself, or than 24 style units plus 2,400
/// for each second that the frame took. It is not one if all ends move together, or if a parent that they share moves.
///
/// All times are in seconds, from 0 to 3,600. A strike uses them in place of the `bolts`, `lifetime` and
/// `fade_in` of the style's [`Animation`](crate::Animation).
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn smite(commands: &mut Commands, goblin: Entity) {
///     commands
///         .spawn((Lightning::between(Vec2::Y * 400.0, goblin), Strike::default().with_fade(0.5)))
///         .observe(|struck: On<Struck>| info!("hit at {}", struck.position));
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect, Serialize, Deserialize)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[serde(default, deny_unknown_fields)]
#[require(StrikeProgress, FlashDisplay)]
#[component(on_remove = reset_strike)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::strike"]
pub struct Strike {
    /// The time that the bolt takes to reach its target, in seconds. Default 0.08.
    pub grow: f32,
    /// How many strokes follow the first, from 0 to 100. Default 2.
    pub restrikes: u32,
    /// The time from one stroke to the next, in seconds. Default 0.06.
    pub spacing: f32,
    /// The time that the last stroke takes to fade out or otherwise end, in seconds. Default 0.3.
    pub fade: f32,
    /// Whether the strokes vary at random, as those of real lightning do. See [`Strike::natural`]. Default
    /// false.
    ///
    /// If true, `restrikes` is the maximum number of strokes after the first, and `spacing` is the typical
    /// time between two strokes.
    #[reflect(default)]
    pub is_natural: bool,
    /// The leader's width, as a fraction of the stroke's, from 0 to 1. Default 1.
    #[reflect(default = "full_width")]
    pub leader_width: f32,
    /// The leader's brightness, as a fraction of the stroke's, from 0 to 1. Default 0.45.
    #[reflect(default = "leader_brightness")]
    pub leader_brightness: f32,
    /// The time for which the first stroke stays at full strength, in seconds. Default 0.
    ///
    /// A style's [`over_life`](field@crate::Look::over_life) ramp normally starts again with each stroke. With a
    /// hold, or with an ending other than a fade, it runs once from the hit to the end.
    #[reflect(default)]
    pub hold: f32,
    /// How it goes away. Default [`Ending::Fade`].
    #[reflect(default)]
    pub ending: Ending,
}

lightning_core::setters!(Strike {
    with_grow => grow: f32,
    with_restrikes => restrikes: u32,
    with_spacing => spacing: f32,
    with_fade => fade: f32,
    with_leader_width => leader_width: f32,
    with_leader_brightness => leader_brightness: f32,
    with_hold => hold: f32,
    with_ending => ending: Ending,
});

fn full_width() -> f32 {
    1.0
}

fn leader_brightness() -> f32 {
    LEADER_BRIGHTNESS
}

impl Default for Strike {
    fn default() -> Self {
        Self {
            grow: 0.08,
            restrikes: 2,
            spacing: 0.06,
            fade: 0.3,
            is_natural: false,
            leader_width: 1.0,
            leader_brightness: LEADER_BRIGHTNESS,
            hold: 0.0,
            ending: Ending::Fade,
        }
    }
}

impl Strike {
    /// Creates a strike whose timing varies with its seed, as real lightning does. Use it for a realistic
    /// [`Storm`](crate::Storm).
    ///
    /// - The bolt grows towards its target in 7 to 12 steps.
    /// - A third of the strikes have only one stroke, and the average is 3.7 strokes.
    /// - The time between two strokes varies around 62 ms.
    /// - Later strokes are about half as bright as the first, and have none of its forks.
    /// - Two in five strikes keep glowing for up to half a second.
    ///
    /// The figures are from the measurements of Poelman (2021) and Zhu (2015). [`Struck`](crate::Struck) is still
    /// triggered only once, at the first stroke.
    ///
    /// # Example
    ///
    /// ```
    /// # use bevy::prelude::*;
    /// # use bevy_lightning::prelude::*;
    /// fn spawn_storm(mut commands: Commands) {
    ///     let clouds = Rect::new(-400.0, 300.0, 400.0, 320.0);
    ///     let ground = Rect::new(-400.0, -300.0, 400.0, -300.0);
    ///     let storm = Storm::between(clouds, ground).with_strike(Strike::natural());
    ///     commands.spawn((storm, LightningStyle::thunderbolt()));
    /// }
    /// ```
    pub fn natural() -> Self {
        Self {
            grow: 0.15,
            restrikes: 25,
            spacing: 0.062,
            fade: 0.25,
            is_natural: true,
            ..default()
        }
    }

    /// Creates a heavy blow: a thin leader, and then one stroke that holds and breaks up into pieces. It takes 0.75
    /// seconds, and is made for [`LightningStyle::smite`](crate::LightningStyle::smite).
    ///
    /// # Example
    ///
    /// ```
    /// # use bevy::prelude::*;
    /// # use bevy_lightning::prelude::*;
    /// fn smite(commands: &mut Commands, goblin: Entity) {
    ///     commands.spawn((Lightning::between(Vec2::Y * 500.0, goblin), Strike::smite(), LightningStyle::smite()));
    /// }
    /// ```
    pub fn smite() -> Self {
        Self {
            grow: 0.15,
            restrikes: 0,
            fade: 0.4,
            leader_width: 0.08,
            leader_brightness: 0.8,
            hold: 0.2,
            ending: Ending::Erode,
            ..default()
        }
    }

    pub(crate) fn limit(&mut self, errors: &mut RangeErrors) {
        errors.limit("Strike::grow", &mut self.grow, 0.0..=MAX_SECONDS, 0.08);
        errors.limit_count("Strike::restrikes", &mut self.restrikes, 0..=MAX_RESTRIKES);
        errors.limit("Strike::spacing", &mut self.spacing, 0.0..=MAX_SECONDS, 0.06);
        errors.limit("Strike::fade", &mut self.fade, 0.0..=MAX_SECONDS, 0.3);
        errors.limit("Strike::leader_width", &mut self.leader_width, 0.0..=1.0, 1.0);
        errors.limit(
            "Strike::leader_brightness",
            &mut self.leader_brightness,
            0.0..=1.0,
            LEADER_BRIGHTNESS,
        );
        errors.limit("Strike::hold", &mut self.hold, 0.0..=MAX_SECONDS, 0.0);
    }

    pub(crate) fn timing(&self, seed: u64) -> StrikeTiming {
        let Self {
            grow,
            restrikes,
            spacing,
            fade,
            is_natural,
            leader_width,
            leader_brightness,
            hold,
            ending,
        } = *self;
        StrikeTiming {
            grow,
            restrikes,
            spacing,
            fade,
            hold,
            leader_width,
            leader_brightness,
            ending,
            natural: is_natural.then(|| NaturalFlash::new(seed)),
        }
    }
}

fn reset_strike(mut world: DeferredWorld, HookContext { entity, .. }: HookContext) {
    reset::<StrikeProgress>(&mut world, entity);
    reset::<FlashDisplay>(&mut world, entity);
    reset::<DisplayState>(&mut world, entity);
}

/// How far a [`Strike`] has come. Every strike has this component.
// It is reflected, so that a strike that is saved after its hit does not hit again when it is loaded.
#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Default)]
#[type_path = "bevy_lightning::gameplay::strike"]
pub struct StrikeProgress {
    /// The clock time at which it began to grow.
    began: Option<Duration>,
    /// Whether it has hit.
    struck: bool,
    is_over: bool,
    /// How often `FireLightning` has restarted it.
    firings: u32,
}

/// What a strike does in one frame or fixed step.
pub enum StrikeUpdate {
    Idle,
    Active(Flash),
    Hit(Flash),
    Lingering(Flash),
    Finished,
}

impl StrikeProgress {
    /// Returns whether the strike has stopped growing, and has triggered [`Struck`](crate::Struck).
    pub fn has_hit(&self) -> bool {
        self.struck
    }

    pub(crate) fn restart(&mut self) {
        *self = Self { firings: self.firings.wrapping_add(1), ..default() };
    }

    /// Ends it with no further event.
    pub(crate) fn stop(&mut self) {
        self.is_over = true;
    }

    pub(crate) fn firings(&self) -> u32 {
        self.firings
    }

    /// Whether it is on its way to its target.
    pub(crate) fn is_growing(&self, reusable: Option<&Reusable>) -> bool {
        !self.struck && !self.is_idle(reusable)
    }

    pub(crate) fn is_idle(&self, reusable: Option<&Reusable>) -> bool {
        self.is_over || reusable.is_some_and(|reusable| reusable.is_waiting(self.firings))
    }

    pub(crate) fn advance(
        &mut self,
        strike: Strike,
        seed: u64,
        clock: &LightningClock,
        reusable: Option<&Reusable>,
        (stays, linger): (bool, f32),
        rules: &FlashRules,
    ) -> StrikeUpdate {
        if self.is_idle(reusable) {
            return StrikeUpdate::Idle;
        }
        let age = clock.time_since(&mut self.began, self.firings);
        let mut since_hit = age.as_secs_f32() - strike.grow;
        let is_staying = stays && since_hit >= strike.hold;
        if is_staying {
            // Its start moves on, so that it later continues from here.
            let held = Duration::from_secs_f32((strike.grow + strike.hold).abs());
            self.began = Some(clock.elapsed() - age.min(held + Duration::from_millis(1)));
            since_hit = strike.hold;
        }
        let (timing, shows_restrikes) =
            (strike.timing(derive_seed(seed, self.firings.into())), rules.shows_restrikes);
        let flash = Flash {
            timing,
            since_hit,
            clock: clock.elapsed(),
            number: self.firings,
            shows_restrikes,
            is_staying,
        };
        if since_hit >= 0.0 && !self.struck {
            self.struck = true;
            // A long frame or step must not skip the flash.
            StrikeUpdate::Hit(if flash.is_past_peak() {
                Flash { since_hit: 0.0, ..flash }
            } else {
                flash
            })
        } else if since_hit >= timing.seconds_after_hit() && self.struck && !stays {
            if since_hit < timing.seconds_after_hit() + linger {
                return StrikeUpdate::Lingering(flash);
            }
            self.is_over = true;
            StrikeUpdate::Finished
        } else {
            StrikeUpdate::Active(flash)
        }
    }
}

/// Queries whether a lightning is a strike, and its progress.
#[derive(QueryData)]
pub struct StrikeStatus {
    strike: Option<(&'static Strike, &'static StrikeProgress, Option<&'static Reusable>)>,
}

impl StrikeStatusItem<'_, '_> {
    pub fn is_strike(&self) -> bool {
        self.strike.is_some()
    }

    /// Whether it is a strike that begins to grow in this frame.
    pub fn is_starting(&self) -> bool {
        self.strike.is_some_and(|(_, progress, _)| progress.began.is_none()) && !self.is_idle()
    }

    pub fn has_hit(&self) -> bool {
        self.strike.is_some_and(|(_, progress, _)| progress.struck)
    }

    pub fn is_idle(&self) -> bool {
        self.strike.is_some_and(|(_, progress, reusable)| progress.is_idle(reusable))
    }
}
