//! Advances each strike, and triggers its events.

use bevy::{
    ecs::{
        entity::EntityHashMap,
        query::{QueryData, QueryFilter},
        world::DeferredWorld,
    },
    prelude::*,
};
use lightning_core::derive_seed;

use super::{
    events::{StrikeFaded, StrikeFinished, StrikeLanded, Struck},
    trigger::StruckTrigger,
};
use crate::{
    components::{
        clock::LightningClock,
        figure::Figure,
        lightning::Lightning,
        reusable::Reusable,
        strike::{Strike, StrikeProgress, StrikeUpdate},
        tracked_endpoints::TrackedEndpoints,
    },
    effects::{
        fire::FireLightning,
        kit::{children::attach_child, commands::SpawnerCommands},
    },
    reduced_flashing::{rules::FlashRules, setting::ReducedFlashing},
    schedule::step::CurrentStep,
    simulation::hit_index::HitIndex,
    state::{
        audience::audience,
        caches::SimulationCache,
        layer::LayerTag,
        lightning_state::{Blocker, LightningState, Timeline},
        spawned::{HopStrength, SpawnedBy},
    },
    util::{
        alive::is_alive,
        hierarchy::{Hierarchy, Transforms},
        reset::reset,
        seed::seed_or_entity,
        warnings::Warnings,
    },
};

/// An event that waits until all strikes have advanced, so that it can be sorted among the others.
pub enum StrikeEvent {
    /// `is_hop` says that its effect has taken the hit, and reports it.
    Struck {
        struck: Struck,
        is_hop: bool,
    },
    Finished {
        entity: Entity,
        is_reusable: bool,
    },
}

/// The events of the strikes of hops, which are triggered together with those of the other strikes.
#[derive(Resource, Default)]
pub struct HopEvents {
    events: Vec<StrikeEvent>,
    /// The index in `events` of each strike's hit.
    hits: EntityHashMap<usize>,
}

impl HopEvents {
    pub fn set(&mut self, events: Vec<StrikeEvent>) {
        self.hits.clear();
        for (index, event) in events.iter().enumerate() {
            if let StrikeEvent::Struck { struck, .. } = event {
                self.hits.insert(struck.entity, index);
            }
        }
        self.events = events;
    }

    pub fn take_hit(&mut self, strike: Entity) -> Option<Struck> {
        let event = self.events.get_mut(self.hits.remove(&strike)?)?;
        let StrikeEvent::Struck { struck, is_hop } = event else { return None };
        *is_hop = true;
        Some(*struck)
    }
}

/// Marks a child that is one shot of a strike or a player with `Reusable::Overlaps`.
#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Clone, Default)]
#[type_path = "bevy_lightning"]
pub struct OverlappingShot;

#[derive(QueryData)]
#[query_data(mutable)]
pub struct StrikeData {
    entity: Entity,
    settings: &'static Strike,
    lightning: &'static Lightning,
    clock: &'static LightningClock,
    reusable: Option<&'static Reusable>,
    figure: Option<&'static Figure>,
    layer: Option<&'static LayerTag>,
    transform: Ref<'static, GlobalTransform>,
    endpoints: &'static TrackedEndpoints,
    blocker: &'static Blocker,
    spawned_by: SpawnedBy,
    progress: &'static mut StrikeProgress,
    cache: &'static mut SimulationCache,
    state: &'static mut LightningState,
}

/// Returns the events that are due.
pub fn advance_strikes<F: QueryFilter>(
    step: Res<CurrentStep>,
    mut strikes: Query<StrikeData, F>,
    transforms: Transforms,
    (reduced, warnings): (Res<ReducedFlashing>, Res<Warnings>),
    mut index: ResMut<HitIndex>,
    mut pending: Local<Vec<(u64, Vec2, StrikeEvent)>>,
) -> Vec<StrikeEvent> {
    index.0.expire();
    for mut strike in strikes.iter_mut().filter(|strike| strike.clock.runs_in(*step)) {
        let position = strike.end_position(&transforms);
        let event = strike.advance(position, reduced.rules(), &warnings);
        pending.extend(event.map(|event| (strike.state.seed, position, event)));
    }
    step.drain_sorted(&mut pending).collect()
}

impl StrikeDataItem<'_, '_> {
    /// See [`Struck::position`].
    fn end_position(&self, transforms: &Transforms) -> Vec2 {
        let own_position = || transforms.corrected(self.entity, &self.transform).translation().xy();
        self.state.end().or(self.state.start).unwrap_or_else(own_position)
    }

    /// Sets its timeline, and returns the event that is due.
    fn advance(
        &mut self,
        position: Vec2,
        rules: &FlashRules,
        warnings: &Warnings,
    ) -> Option<StrikeEvent> {
        self.cache.traced.expire();
        let settings = warnings.clamped(self.entity, self.settings, Strike::limit);
        let (timeline, event) = match self.progress.advance(
            settings,
            self.state.seed,
            self.clock,
            self.reusable,
            (
                self.figure.is_some_and(|figure| figure.held),
                self.layer.map_or(0.0, |tag| tag.linger),
            ),
            rules,
        ) {
            StrikeUpdate::Idle => (Timeline::Dark, None),
            StrikeUpdate::Active(flash) => (Timeline::Strike(flash), None),
            StrikeUpdate::Lingering(flash) => (Timeline::Lingering(flash), None),
            StrikeUpdate::Hit(flash) => {
                let struck = self.struck_at(position);
                (Timeline::Strike(flash), Some(StrikeEvent::Struck { struck, is_hop: false }))
            }
            StrikeUpdate::Finished => {
                let (entity, is_reusable) = (self.entity, self.reusable.is_some());
                (Timeline::Dark, Some(StrikeEvent::Finished { entity, is_reusable }))
            }
        };
        self.state.timeline = timeline;
        event
    }

    fn struck_at(&self, position: Vec2) -> Struck {
        let has_arrived = self.blocker.0.is_none()
            && self.figure.is_none()
            && self.state.end().is_some()
            && !self.endpoints.has_lost_target();
        Struck {
            entity: self.entity,
            position,
            target: self.lightning.to.entity().filter(|_| has_arrived),
            spawner: self.spawned_by.spawner(),
            blocked_by: self.blocker.0,
            normal: self.blocker.0.map(|_| self.state.surface_normal),
            layer: default(),
        }
    }
}

pub fn report_strikes(
    In(events): In<Vec<StrikeEvent>>,
    mut of_hops: ResMut<HopEvents>,
    strengths: Query<&HopStrength>,
    shots: Query<&ChildOf, With<OverlappingShot>>,
    mut commands: SpawnerCommands,
) {
    for event in of_hops.events.drain(..).chain(events) {
        match event {
            StrikeEvent::Struck { struck, is_hop } => {
                if let Some(target) = struck.target.filter(|_| !is_hop) {
                    let strength = strengths.get(struck.entity).map_or(1.0, |it| it.clamped());
                    commands.hit(struck.entity, target, struck.position, strength);
                }
                commands
                    .commands
                    .queue(move |world: &mut World| report_landing(world, struck, is_hop));
            }
            StrikeEvent::Finished { entity, is_reusable } => {
                let weapon = shots.get(entity).map_or(entity, ChildOf::parent);
                commands.trigger(StrikeFaded(entity));
                commands.report(entity, move |_| StrikeFinished { entity: weapon });
                if !is_reusable {
                    commands.despawn(entity);
                }
            }
        }
    }
}

fn report_landing(world: &mut World, mut struck: Struck, is_hop: bool) {
    if !is_alive(world, struck.entity) {
        return;
    }
    world.trigger(StrikeLanded { struck, is_replay: world.resource::<CurrentStep>().is_replay });
    let Some(audience) = audience(world, struck.entity) else { return };
    if audience.entity != struck.entity {
        (struck.spawner, struck.layer) = (Some(audience.entity), audience.layer);
    }
    world.trigger_with(struck, StruckTrigger { listener: struck.spawner.filter(|_| !is_hop) });
}

pub fn restart_strike(fired: On<FireLightning>, mut world: DeferredWorld) {
    let weapon = fired.0;
    let overlaps = world.get::<Reusable>(weapon) == Some(&Reusable::Overlaps);
    let Some(&strike) = world.get::<Strike>(weapon) else { return };
    let Some(mut progress) = world.get_mut::<StrikeProgress>(weapon) else { return };
    progress.restart();
    if overlaps {
        progress.stop();
        let number = progress.firings();
        spawn_shot(&mut world, weapon, strike, number);
    }
    reset::<Blocker>(&mut world, weapon);
}

/// Copies a weapon's lightning as it is now, so that aiming the next shot does not turn this one.
fn spawn_shot(world: &mut DeferredWorld, weapon: Entity, strike: Strike, number: u32) {
    let clock = world.get::<LightningClock>(weapon).map(LightningClock::restarted);
    let Some((lightning, clock)) = world.get::<Lightning>(weapon).zip(clock) else {
        return;
    };
    let seed = derive_seed(seed_or_entity(lightning.seed, weapon), number.into());
    let bundle = (lightning.clone().with_seed(seed), strike, OverlappingShot);
    let transform = world.global(weapon).unwrap_or_default();
    // A shot cannot stay, because the game has no way to end it.
    let figure = world.get::<Figure>(weapon).map(|figure| figure.with_seed(seed).with_held(false));
    world.commands().queue(move |world: &mut World| {
        let shot = world.spawn_empty().id();
        match figure {
            Some(figure) => attach_child(world, weapon, shot, transform, clock, (bundle, figure)),
            None => attach_child(world, weapon, shot, transform, clock, bundle),
        }
    });
}

pub fn warn_of_lone_strikes(
    strikes: Query<Entity, (With<Strike>, Without<LightningState>)>,
    warnings: Res<Warnings>,
) {
    if let Some(entity) = strikes.iter().next() {
        let message = format_args!(
            "the `Strike` on {entity} does nothing, because that entity has no `Lightning`; add one"
        );
        warnings.once("Strike", message);
    }
}
