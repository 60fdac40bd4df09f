//! The `Lightning` component and its hooks.

use bevy::{
    ecs::{lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};
use lightning_core::limits::MAX_LEGS;

use super::{
    clock::LightningClock,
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

/// A lightning that crackles between two endpoints until it is switched off or despawned.
///
/// Its [`LightningStyle`] says how it looks. Its `Transform` places it among sprites by z, and
/// moves, turns, scales or mirrors it. It can share an entity with a sprite or mesh, and is drawn
/// in front of those at its own z. Add a [`Strike`](crate::Strike) for a single flash.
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
    /// Where it starts. Forks point away from here.
    #[entities]
    pub from: Endpoint,
    /// Where it ends.
    #[entities]
    pub to: Endpoint,
    /// The endpoints between `from` and `to`, in order, up to 1,023. Default none.
    #[entities]
    pub via: Vec<Endpoint>,
    /// Lightnings with the same seed and style look the same. With the default of `None`, each
    /// entity differs.
    pub seed: Option<u64>,
    /// Whether new bolts are born. When it is switched off, the living bolts fade out, and can hit
    /// until they are gone. A [`Strike`](crate::Strike) ignores this. Default true.
    pub enabled: bool,
    /// How each leg bends, in the lightning's own space. Legs past the last are straight.
    pub(crate) bows: Vec<[Vec2; 2]>,
}

lightning_core::setters!(Lightning {
    with_enabled => enabled: bool,
});

impl Default for Lightning {
    fn default() -> Self {
        Self::between(Endpoint::default(), Endpoint::default())
    }
}

impl Lightning {
    /// A lightning from one point or entity to another.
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

    /// A lightning through each of `stops` in turn. If the last is the first, it is a closed loop.
    /// With fewer than two, it has no length.
    pub fn through(stops: impl IntoIterator<Item = impl Into<Endpoint>>) -> Self {
        // One endpoint more than the limit is kept, so that the excess is noticed and reported.
        let mut stops = stops.into_iter().take(MAX_LEGS + 2).map(Into::into);
        let from: Endpoint = stops.next().unwrap_or_default();
        let mut via: Vec<Endpoint> = stops.collect();
        let to = via.pop().unwrap_or(from);
        Self { via, ..Self::between(from, to) }
    }

    /// Sets [`seed`](field@Self::seed).
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = Some(seed);
        self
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
        tracked.update(&Owner { entity, transform }, &*world);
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
