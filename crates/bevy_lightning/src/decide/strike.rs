//! A strike's progress, and its events.

use core::time::Duration;

use bevy::{ecs::query::QueryData, prelude::*};

use super::reuse::Reusable;
use crate::{
    LightningClock, Strike, lightning::strike::Flash, state::LightningState, warnings::Warnings,
};

/// Triggered on a [`Strike`] when it arrives: the moment for damage and thunder.
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Reflect)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::strike"]
pub struct Struck {
    /// The strike.
    pub entity: Entity,
    /// Where it ended, in the world. A strike with no bolt, because it starts inside an obstacle or its
    /// target was never found, gives its first endpoint that is known. With none, it gives the
    /// position of its own `Transform`.
    pub position: Vec2,
    /// The entity that it was aimed at and reached. That may have been despawned meanwhile.
    pub target: Option<Entity>,
    /// The obstacle that stopped it short, if any.
    pub blocked_by: Option<Entity>,
    /// The storm or chain that fired it, if any.
    pub spawner: Option<Entity>,
}

/// Triggered on a [`Strike`] when it has faded, just before it is despawned or
/// [kept](Reusable).
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Reflect)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::strike"]
pub struct StrikeFinished {
    /// The strike.
    pub entity: Entity,
}

/// Reflected, so that a strike that is saved after its hit does not hit again when it is loaded.
#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Default)]
#[type_path = "bevy_lightning::gameplay::strike"]
pub struct StrikeProgress {
    /// The clock when it began to grow.
    began: Option<Duration>,
    struck: bool,
    is_over: bool,
    firings: u32,
}

/// What a strike does in one step.
pub enum Beat {
    Rests,
    Burns(Flash),
    Hits(Flash),
    Ends,
}

impl StrikeProgress {
    pub fn fire_again(&mut self) {
        *self = Self { firings: self.firings.wrapping_add(1), ..default() };
    }

    pub fn rests(&self, reusable: Option<&Reusable>) -> bool {
        self.is_over || reusable.is_some_and(|reusable| reusable.waits(self.firings))
    }

    pub fn advance(
        &mut self,
        strike: Strike,
        clock: &LightningClock,
        reusable: Option<&Reusable>,
        is_calmed: bool,
    ) -> Beat {
        if self.rests(reusable) {
            return Beat::Rests;
        }
        let since_hit: f32 =
            clock.time_since(&mut self.began, self.firings).as_secs_f32() - strike.grow;
        let flash =
            Flash { strike, since_hit, clock: clock.elapsed(), number: self.firings, is_calmed };
        if since_hit >= 0.0 && !self.struck {
            self.struck = true;
            // A long step must not pass over the flash.
            Beat::Hits(if flash.is_past_its_peak() {
                Flash { since_hit: 0.0, ..flash }
            } else {
                flash
            })
        } else if since_hit >= strike.burn() && self.struck {
            self.is_over = true;
            Beat::Ends
        } else {
            Beat::Burns(flash)
        }
    }
}

/// Whether a lightning is live, and so can be blocked.
#[derive(QueryData)]
pub struct Striking {
    strike: Option<(&'static Strike, &'static StrikeProgress, Option<&'static Reusable>)>,
}

impl StrikingItem<'_, '_> {
    pub fn is_a_strike(&self) -> bool {
        self.strike.is_some()
    }

    /// Whether it is a strike that begins to grow in this frame.
    pub fn is_starting(&self) -> bool {
        self.strike.is_some_and(|(_, progress, _)| progress.began.is_none()) && !self.rests()
    }

    pub fn has_hit(&self) -> bool {
        self.strike.is_some_and(|(_, progress, _)| progress.struck)
    }

    pub fn rests(&self) -> bool {
        self.strike.is_some_and(|(_, progress, reusable)| progress.rests(reusable))
    }
}

pub fn warn_of_lone_strikes(
    strikes: Query<Entity, (With<Strike>, Without<LightningState>)>,
    warnings: Res<Warnings>,
) {
    if let Some(entity) = strikes.iter().next() {
        let message =
            format_args!("the `Strike` of {entity} does nothing, as that has no `Lightning`");
        warnings.once("Strike", message);
    }
}
