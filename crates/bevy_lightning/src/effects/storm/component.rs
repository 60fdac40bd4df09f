//! The `Storm` component, and its progress.

use bevy::{
    ecs::{lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};
use lightning_core::limits::{MAX_COORDINATE, RangeErrors};

use super::progress::StormProgress;

use crate::{
    components::{clock::LightningClock, endpoint::Endpoint, strike::Strike},
    effects::kit::query::Spawner,
    style::component::LightningStyle,
    util::reset::reset,
};

const MAX_RATE: f32 = 1000.0;
const MAX_WARNING: f32 = 60.0;

/// Spawns strikes at random times, each from a random point in one rectangle to a random point in another.
/// Use it for weather, or for a spell that covers an area.
///
/// Observers on the storm's entity receive the [`Struck`](crate::Struck) event of each strike. A storm can
/// also announce each strike with a [`StrikeWarning`](crate::StrikeWarning), and aim at entities that have
/// [`Attraction`](crate::Attraction).
///
/// Each strike is a [`Strike`] that is a child of this entity, and [inherits](crate::kit#inheritance) its style
/// and options.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn spawn_storm(mut commands: Commands) {
///     let clouds = Rect::new(-500.0, 300.0, 500.0, 350.0);
///     let ground = Rect::new(-500.0, -300.0, 500.0, -290.0);
///     commands
///         .spawn(Storm::between(clouds, ground).with_warning(1.0).with_seek_radius(150.0))
///         .observe(|warning: On<StrikeWarning>| info!("get away from {}", warning.position))
///         .observe(|struck: On<Struck>| info!("hit {:?} at {}", struck.target, struck.position));
///     commands.spawn((Attraction(1.0), Transform::from_xyz(0.0, -200.0, 0.0))); // A lightning rod.
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform, Visibility, LightningStyle, LightningClock, StormProgress)]
#[component(on_remove = reset_progress)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::storm"]
pub struct Storm {
    /// The region where strikes start, in this entity's local space.
    pub from: Rect,
    /// The region where strikes end, in this entity's local space.
    pub to: Rect,
    /// The average number of strikes per second, from 0 to 1,000. Default 1.
    ///
    /// At most 500 strikes start in one frame. Any more are delayed to the next frame. While a storm has
    /// 10,000 strikes, further ones are dropped.
    pub rate: f32,
    /// The maximum angle between a strike and this entity's y axis, from 0 to 90 degrees. Lower it to keep
    /// the strikes of a wide storm nearly vertical. The default of 90 is no limit.
    ///
    /// If the two regions are too far apart in x for this angle, a strike has the smallest angle that they
    /// allow.
    pub max_slant_degrees: f32,
    /// The radius, in world units, around a strike's random end point in which it looks for an entity with
    /// [`Attraction`](crate::Attraction) to hit instead. Use it for lightning rods. The default of 0 turns
    /// this off.
    ///
    /// The strike goes to the entity whose distance divided by its attraction is lowest, and
    /// [`Struck::target`](crate::Struck::target) names that entity. It skips entities that its
    /// [`LightningLayers`](crate::LightningLayers), [`Targeting`](crate::Targeting) or
    /// [`TargetRule`](crate::TargetRule) exclude. A strike that is aimed at an entity may exceed
    /// `max_slant_degrees`.
    ///
    /// It also skips an entity that has shelter, which is any obstacle on the straight line to it. Give the storm
    /// [`Routing::Detour`](crate::Routing::Detour) to let its strikes reach around small obstacles.
    #[reflect(default)]
    pub seek_radius: f32,
    /// The time from a [`StrikeWarning`](crate::StrikeWarning) to the hit of the strike that it announces, in
    /// seconds, from 0 to 60. With the default of 0 there are no warnings.
    #[reflect(default)]
    pub warning: f32,
    /// How each strike grows, flashes and fades.
    pub strike: Strike,
    /// The seed for the times, places and shapes of the strikes. Storms with the same seed spawn the same
    /// strikes. With the default of `None`, each entity is different.
    pub seed: Option<u64>,
}

lightning_core::setters!(Storm {
    with_rate => rate: f32,
    with_max_slant_degrees => max_slant_degrees: f32,
    with_seek_radius => seek_radius: f32,
    with_warning => warning: f32,
    with_strike => strike: Strike,
    with_seed => seed (some): u64,
});

impl Default for Storm {
    fn default() -> Self {
        Self::between(Rect::default(), Rect::default())
    }
}

impl Spawner for Storm {
    const IS_CASTER: bool = false;

    fn source(&self) -> Endpoint {
        self.from.center().into()
    }

    fn seed(&self) -> Option<u64> {
        self.seed
    }
}

impl Storm {
    /// Creates a storm whose strikes start in the region `from`, such as the clouds, and end in the region
    /// `to`, such as the ground.
    pub fn between(from: Rect, to: Rect) -> Self {
        Self {
            from,
            to,
            rate: 1.0,
            max_slant_degrees: 90.0,
            seek_radius: 0.0,
            warning: 0.0,
            strike: Strike::default(),
            seed: None,
        }
    }

    pub(crate) fn limit(&mut self, errors: &mut RangeErrors) {
        errors.limit("Storm::rate", &mut self.rate, 0.0..=MAX_RATE, 1.0);
        errors.limit("Storm::max_slant_degrees", &mut self.max_slant_degrees, 0.0..=90.0, 90.0);
        errors.limit("Storm::seek_radius", &mut self.seek_radius, 0.0..=MAX_COORDINATE, 0.0);
        errors.limit("Storm::warning", &mut self.warning, 0.0..=MAX_WARNING, 0.0);
        self.strike.limit(errors);
    }

    /// Returns a strike's start and end, given each end's position as a fraction of its region's size.
    pub(super) fn ends(&self, [from_fraction, to_fraction]: [Vec2; 2]) -> [Vec2; 2] {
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
        [from, to]
    }
}

fn reset_progress(mut world: DeferredWorld, context: HookContext) {
    reset::<StormProgress>(&mut world, context.entity);
}
