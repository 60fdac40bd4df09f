//! The `Figure` component, which makes a strike spread from one point.

use bevy::{
    ecs::{lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};
use lightning_core::{
    internal::FigureShape,
    limits::{MAX_SIZE, RangeErrors},
};

use super::{endpoint::Endpoint, lightning::Lightning, strike::Strike};
use crate::util::warnings::Warnings;

/// Lightning that spreads from one point with no target, in a circle or a cone, as a Lichtenberg figure does. Use
/// it for a nova, for lightning that crawls over the ground, or for a scorch mark.
///
/// A figure is a [`Strike`] with another shape. By default it grows for 0.3 seconds, holds for 0.15, fades for 0.5,
/// and despawns its entity. Add a `Strike` of your own to change that. [`Struck`](crate::Struck) is triggered
/// when it is fully grown, at its centre and with no target. Its sparks and its impact are there too.
///
/// It is always grown, with the style's [`Growth`](crate::Growth) or else the default one. Its branches stop at
/// obstacles, except those that its centre is inside. Hit tests find its branches, and
/// [`touches_course`](crate::LightningQuery::touches_course) finds all of the area that it has spread over.
///
/// It sets the [`Lightning`] of its entity, so do not edit that.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// use bevy_lightning::Figure;
///
/// fn crawl_over_the_ground(struck: On<Struck>, mut commands: Commands) {
///     commands.spawn((Figure::around(struck.position, 140.0).with_squash(0.4), LightningStyle::grown()));
/// }
///
/// fn smite(commands: &mut Commands, goblin: Entity) {
///     commands.spawn((Lightning::between(Vec2::Y * 400.0, goblin), Strike::default())).observe(crawl_over_the_ground);
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Lightning, Strike = default_timing())]
#[component(on_insert = aim_on_insert)]
#[non_exhaustive]
#[type_path = "bevy_lightning"]
pub struct Figure {
    /// Its centre. If this is an entity, the figure moves, rotates and scales with that entity.
    #[entities]
    pub from: Endpoint,
    /// The direction of the cone's axis, and the figure's radius. It is in the local space of the `from` entity,
    /// or of the figure's own entity if `from` is a point.
    pub reach: Vec2,
    /// The full angle of the cone, from 10 to 360 degrees. At 360, it spreads in all directions. It is rounded to
    /// whole degrees, and a new angle gives a new shape.
    pub spread_degrees: f32,
    /// Its height in the world as a fraction of its width, from 0.05 to 1. Lower it for a tilted view. Default 1.
    pub squash: f32,
    /// Whether it stays as it is at the end of its strike's [`hold`](field@Strike::hold). It goes on from there
    /// when you set this to false. Default false.
    pub held: bool,
    /// The seed for its shape. With the default of `None`, each entity looks different.
    pub seed: Option<u64>,
}

lightning_core::setters!(Figure {
    with_squash => squash: f32,
    with_held => held: bool,
    with_seed => seed (some): u64,
});

impl Default for Figure {
    fn default() -> Self {
        Self::around(Vec2::ZERO, 150.0)
    }
}

/// The `Strike` of a figure that is given none.
pub fn default_timing() -> Strike {
    let strike = Strike::default().with_grow(0.3).with_leader_brightness(1.0);
    strike.with_hold(0.15).with_restrikes(0).with_fade(0.5)
}

impl Figure {
    /// Creates a figure that spreads in all directions, as far as `radius`.
    pub fn around(from: impl Into<Endpoint>, radius: f32) -> Self {
        Self::cone(from, Vec2::X * radius, 360.0)
    }

    /// Creates a figure that spreads through a cone around `reach`, whose full angle is `spread_degrees`.
    pub fn cone(from: impl Into<Endpoint>, reach: Vec2, spread_degrees: f32) -> Self {
        Self { from: from.into(), reach, spread_degrees, squash: 1.0, held: false, seed: None }
    }

    pub(crate) fn limit(&mut self, errors: &mut RangeErrors) {
        for part in self.reach.as_mut() {
            errors.limit("Figure::reach", part, -MAX_SIZE..=MAX_SIZE, 0.0);
        }
        errors.limit("Figure::spread_degrees", &mut self.spread_degrees, 10.0..=360.0, 360.0);
        errors.limit("Figure::squash", &mut self.squash, 0.05..=1.0, 1.0);
    }

    pub(crate) fn shape(&self, entity: Entity, warnings: &Warnings) -> FigureShape {
        let Self { spread_degrees, squash, .. } = warnings.clamped(entity, self, Self::limit);
        FigureShape { degrees: spread_degrees.round() as u16, squash }
    }

    /// The lightning along its axis.
    fn lightning(mut self) -> Lightning {
        self.limit(&mut RangeErrors::default());
        Lightning {
            seed: self.seed,
            ..Lightning::between(self.from, self.from.shifted(self.reach))
        }
    }
}

/// Inserts the lightning, whose own hook then finds even an entity that has just been despawned.
fn aim_on_insert(mut world: DeferredWorld, HookContext { entity, .. }: HookContext) {
    let wanted = world.get::<Figure>(entity).map(|figure| figure.lightning());
    if let Some(wanted) = wanted.filter(|wanted| world.get(entity) != Some(wanted)) {
        world.commands().entity(entity).try_insert(wanted);
    }
}

pub(super) fn aim_figures(mut figures: Query<(&Figure, &mut Lightning)>) {
    for (figure, mut lightning) in &mut figures {
        lightning.set_if_neq(figure.lightning());
    }
}
