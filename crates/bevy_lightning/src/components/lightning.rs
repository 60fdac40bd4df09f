//! The `Lightning` component and its hooks.

use bevy::{
    ecs::{lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};
use lightning_core::limits::MAX_LEGS;

use super::{
    clock::LightningClock,
    despawned::WithDespawned,
    endpoint::Endpoint,
    tracked_endpoints::{Owner, TrackedEndpoints},
};
use crate::{
    state::{
        caches::{ShapeCache, SimulationCache},
        display::DisplayState,
        lightning_state::{Blocker, LightningState},
        spawned::SpawnedByEffect,
    },
    style::{component::LightningStyle, resolved::ResolvedStyle},
    util::{hierarchy::Hierarchy, reset::reset},
};

/// A continuous lightning between two points or entities. This is the crate's main component.
///
/// It keeps producing bolts, each of which fades out, until it is switched off or despawned. Use it for an
/// electric fence, a tether or an arc between two coils. For a single flash, add a [`Strike`](crate::Strike).
///
/// The entity's [`LightningStyle`] sets how it looks. Its `Transform` moves, rotates, scales or mirrors it,
/// and the z of that transform sorts it among sprites. It can share an entity with a sprite or mesh, and is
/// drawn in front of the sprites and meshes that have the same z.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn spawn_lightnings(commands: &mut Commands, ship: Entity, enemy: Entity) {
///     // Between two fixed points.
///     commands.spawn(Lightning::between(Vec2::new(-300.0, 0.0), Vec2::new(300.0, 0.0)));
///
///     // Between two entities. It follows them as they move.
///     commands.spawn((Lightning::between(ship, enemy), LightningStyle::plasma()));
/// }
/// ```
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, PartialEq, Default)]
#[require(Transform, Visibility, LightningStyle, LightningClock)]
#[require(
    TrackedEndpoints,
    Blocker,
    SimulationCache,
    LightningState,
    ResolvedStyle,
    DisplayState,
    ShapeCache
)]
#[component(on_insert = track_endpoints, on_remove = reset_lightning)]
#[non_exhaustive]
#[type_path = "bevy_lightning::lightning"]
pub struct Lightning {
    /// Where the lightning starts. Its forks point away from this end.
    #[entities]
    pub from: Endpoint,
    /// Where the lightning ends.
    #[entities]
    pub to: Endpoint,
    /// The endpoints that the lightning passes through between `from` and `to`, in order. There can be up to
    /// 1,023. Empty by default.
    #[entities]
    pub via: Vec<Endpoint>,
    /// The seed for the random shapes of the bolts. Lightnings with the same seed and style look the same.
    /// With the default of `None`, the seed comes from the entity's id, so each entity looks different.
    pub seed: Option<u64>,
    /// Whether the lightning produces new bolts. Default true.
    ///
    /// When you set it to false, the existing bolts fade out, and hit tests still find them until they are
    /// gone. A [`Strike`](crate::Strike) ignores this field.
    pub enabled: bool,
    /// How each leg bends, in the lightning's own space. Legs past the last are straight.
    pub(crate) bows: Vec<[Vec2; 2]>,
}

lightning_core::setters!(Lightning {
    with_enabled => enabled: bool,
    with_seed => seed (some): u64,
});

impl Default for Lightning {
    fn default() -> Self {
        Self::between(Endpoint::default(), Endpoint::default())
    }
}

impl Lightning {
    /// Creates a lightning from one [`Endpoint`] to another. Each can be a `Vec2` or an `Entity`.
    pub fn between(from: impl Into<Endpoint>, to: impl Into<Endpoint>) -> Self {
        Self {
            from: from.into(),
            to: to.into(),
            via: Vec::new(),
            seed: None,
            enabled: true,
            bows: Vec::new(),
        }
    }

    /// Creates a lightning that passes through each of `stops` in order. Each can be a `Vec2` or an `Entity`.
    ///
    /// If the last stop equals the first, the lightning is a closed loop. With fewer than two stops, it has
    /// no length. There can be up to 1,025 stops.
    ///
    /// # Example
    ///
    /// ```
    /// # use bevy::prelude::*;
    /// # use bevy_lightning::prelude::*;
    /// fn spawn_fence(commands: &mut Commands, [a, b, c]: [Entity; 3]) {
    ///     commands.spawn(Lightning::through([a, b, c, a])); // A loop around three posts.
    /// }
    /// ```
    pub fn through(stops: impl IntoIterator<Item = impl Into<Endpoint>>) -> Self {
        // One endpoint more than the limit is kept, so that the excess is noticed and reported.
        let mut stops = stops.into_iter().take(MAX_LEGS + 2).map(Into::into);
        let from: Endpoint = stops.next().unwrap_or_default();
        let mut via: Vec<Endpoint> = stops.collect();
        let to = via.pop().unwrap_or(from);
        Self { via, ..Self::between(from, to) }
    }

    pub(crate) fn endpoints(&self) -> impl Iterator<Item = Endpoint> + Clone {
        let via = self.via.iter().take(MAX_LEGS - 1).copied();
        [self.from].into_iter().chain(via).chain([self.to])
    }
}

fn reset_lightning(mut world: DeferredWorld, HookContext { entity, .. }: HookContext) {
    clear_simulation(&mut world, entity);
    reset::<TrackedEndpoints>(&mut world, entity);
    reset::<DisplayState>(&mut world, entity);
    reset::<ShapeCache>(&mut world, entity);
    if let Some(mut clock) = world.get_mut::<LightningClock>(entity) {
        clock.reset_bolts();
    }
}

/// Records the endpoints' positions on insertion, because a game may spawn a strike at an enemy and
/// despawn the enemy in the same frame. Known positions are kept, since rollback may just have
/// restored them.
fn track_endpoints(mut world: DeferredWorld, HookContext { entity, .. }: HookContext) {
    let Some((lightning, endpoints)) = world.get::<Lightning>(entity).zip(world.get(entity)) else {
        return;
    };
    let Some(transform) = Hierarchy::global(&*world, entity) else { return };
    if lightning.endpoints().all(|endpoint| endpoint.entity().is_none()) {
        return;
    }
    let mut updated = TrackedEndpoints::clone(endpoints);
    updated.match_to(lightning.endpoints());
    for tracked in updated.0.iter_mut().filter(|tracked| tracked.position.is_none()) {
        tracked.update(&Owner { entity, transform }, &WithDespawned(&world));
    }
    if let Some(mut endpoints) = world.get_mut::<TrackedEndpoints>(entity) {
        *endpoints = updated;
    }
}

/// Clears what the simulation has computed, for a lightning that is removed or disabled.
pub fn clear_simulation(world: &mut DeferredWorld, entity: Entity) {
    reset::<LightningState>(world, entity);
    // A chain reads its hop's blocker, even in the frame in which both are enabled again.
    if world.get::<SpawnedByEffect>(entity).is_none() {
        reset::<Blocker>(world, entity);
    }
    reset::<SimulationCache>(world, entity);
}
