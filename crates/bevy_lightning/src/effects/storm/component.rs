//! The `Storm` component, and its progress.

use core::time::Duration;

use bevy::{
    ecs::{lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};
use lightning_core::limits::RangeErrors;

use crate::{
    components::{clock::LightningClock, lightning::Lightning, strike::Strike},
    style::component::LightningStyle,
    util::reset::reset,
};

const MAX_RATE: f32 = 1000.0;

/// Fires strikes from one region to another, at random moments.
///
/// Each strike is a child of this entity, and inherits its style, preset, teams, routing options, z
/// and `RenderLayers`. Events are triggered on the strikes and not on the storm, so use a global
/// observer, in which [`Struck::spawner`](crate::Struck::spawner) is the storm.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform, Visibility, LightningStyle, LightningClock, StormProgress)]
#[component(on_remove = reset_progress)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::storm"]
pub struct Storm {
    /// The region where strikes start, in this entity's space.
    pub from: Rect,
    /// The region where strikes end, in this entity's space.
    pub to: Rect,
    /// The average number of strikes a second, from 0 to 1,000. Default 1. Up to 500 start in one
    /// frame, and the rest wait for the next.
    pub rate: f32,
    /// How far a strike may lean from this entity's y axis, from 0 to 90 degrees. Where the regions
    /// do not allow that, it leans as little as they do. The default of 90 is no limit.
    pub max_slant_degrees: f32,
    /// The timing of each strike.
    pub strike: Strike,
    /// Storms with the same seed fire the same strikes. With the default of `None`, each entity differs.
    pub seed: Option<u64>,
}

lightning_core::setters!(Storm {
    with_rate => rate: f32,
    with_max_slant_degrees => max_slant_degrees: f32,
    with_strike => strike: Strike,
});

impl Default for Storm {
    fn default() -> Self {
        Self::between(Rect::default(), Rect::default())
    }
}

impl Storm {
    /// A storm between two regions, such as the clouds and the ground.
    pub fn between(from: Rect, to: Rect) -> Self {
        Self { from, to, rate: 1.0, max_slant_degrees: 90.0, strike: Strike::default(), seed: None }
    }

    /// Sets [`seed`](field@Self::seed).
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = Some(seed);
        self
    }

    pub(super) fn limit(&mut self, errors: &mut RangeErrors) {
        errors.limit("Storm::rate", &mut self.rate, 0.0..=MAX_RATE, 1.0);
        errors.limit("Storm::max_slant_degrees", &mut self.max_slant_degrees, 0.0..=90.0, 90.0);
    }

    /// Returns a strike's lightning, given each end's position as a fraction of its region's size.
    pub(super) fn ends(&self, [from_fraction, to_fraction]: [Vec2; 2]) -> Lightning {
        let mut from = self.from.min + self.from.size() * from_fraction;
        let mut to = self.to.min + self.to.size() * to_fraction;
        if self.max_slant_degrees < 90.0 {
            let reach = (from.y - to.y).abs() * libm::tanf(self.max_slant_degrees.to_radians());
            // Spread over the allowed interval, because clamping would pile strikes up at the limit.
            let within_reach = |region: Rect, low: f32, high: f32, fraction: f32| -> f32 {
                let [low, high] =
                    [low - reach, high + reach].map(|x| x.max(region.min.x).min(region.max.x));
                low + (high - low) * fraction
            };
            to.x = within_reach(self.to, self.from.min.x, self.from.max.x, to_fraction.x);
            from.x = within_reach(self.from, to.x, to.x, from_fraction.x);
        }
        Lightning::between(from, to)
    }
}

#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Default)]
#[type_path = "bevy_lightning::gameplay::storm"]
pub struct StormProgress {
    /// How many strikes it has spawned.
    pub(super) fired: u64,
    /// When the wait for the next strike began, and the rate that it is waiting at.
    pub(super) waiting_since: Duration,
    pub(super) rate: Option<f32>,
    /// The storm's clock time in the previous frame or step.
    pub(super) previous_frame: Duration,
}

fn reset_progress(mut world: DeferredWorld, context: HookContext) {
    reset::<StormProgress>(&mut world, context.entity);
}
