//! The components that a game spawns, with what each half keeps beside them.

pub mod clock;
mod curve;
pub mod endpoint;
pub mod strike;

use bevy::{
    ecs::{lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};

use crate::{
    Endpoint, LightningClock, LightningStyle,
    decide::{
        follow::{self, Blocker, Workings},
        sightings::{self, Sightings},
    },
    leftovers::reset,
    show::{geometry::ShapeCache, stand_in::StandIn},
    state::LightningState,
    style::resolved::ResolvedStyle,
};

/// A lightning that crackles between two endpoints until it is switched off or despawned.
///
/// Its [`LightningStyle`] says how it looks. Its `Transform` places it among sprites by z, and
/// moves, turns, scales or mirrors it. It can share an entity with a sprite or mesh, and is drawn
/// in front of those at its own z. Add a [`Strike`](crate::Strike) for a single flash.
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, PartialEq, Default)]
#[require(Transform, Visibility, LightningStyle, LightningClock)]
#[require(Sightings, Blocker, Workings, LightningState, ResolvedStyle, StandIn, ShapeCache)]
#[component(on_insert = sightings::remember_stops, on_remove = forget_lightning)]
#[non_exhaustive]
pub struct Lightning {
    /// Where it starts. Forks point away from here.
    #[entities]
    pub from: Endpoint,
    /// Where it ends.
    #[entities]
    pub to: Endpoint,
    /// The stops in between, in order, up to 1,023. Default none.
    #[entities]
    pub via: Vec<Endpoint>,
    /// Lightnings with one seed and style match. With the default of `None`, each entity differs.
    pub seed: Option<u64>,
    /// Whether new bolts are born. Switching it off lets the living ones fade out, and they hit
    /// until they have. A [`Strike`](crate::Strike) ignores this. Default true.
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
        // One stop more than the limit is kept, so that the excess is noticed and reported.
        let mut stops = stops.into_iter().take(crate::limits::MAX_LEGS + 2).map(Into::into);
        let from: Endpoint = stops.next().unwrap_or_default();
        let mut via: Vec<Endpoint> = stops.collect();
        let to: Endpoint = via.pop().unwrap_or(from);
        Self { via, ..Self::between(from, to) }
    }

    /// Sets [`seed`](field@Self::seed).
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = Some(seed);
        self
    }

    pub(crate) fn stops(&self) -> impl Iterator<Item = Endpoint> + Clone {
        let via = self.via.iter().take(crate::limits::MAX_LEGS - 1).copied();
        [self.from].into_iter().chain(via).chain([self.to])
    }
}

fn forget_lightning(mut world: DeferredWorld, HookContext { entity, .. }: HookContext) {
    follow::go_dark(&mut world, entity);
    reset::<Sightings>(&mut world, entity);
    reset::<StandIn>(&mut world, entity);
    reset::<ShapeCache>(&mut world, entity);
    if let Some(mut clock) = world.get_mut::<LightningClock>(entity) {
        clock.forget_bolts();
    }
}
