//! Spawns the entity of a layer, keeps it in its place, and stops it.

use core::time::Duration;

use bevy::{
    ecs::{query::QueryData, system::SystemParam},
    prelude::*,
};
use lightning_core::derive_seed;

use super::{
    component::LightningPlayer,
    placement::{Placed, Placement, Space},
    prepared::{Prepared, PreparedLayer, seconds},
    progress::{Hit, WaitingLayer},
};
use crate::{
    asset::{
        check::most_lightnings,
        error::MAX_CAST_LIGHTNINGS,
        layer::{Layer, Place, Start},
        play::{Play, Sound},
    },
    components::{
        clock::LightningClock,
        figure::Figure,
        lightning::Lightning,
        rules::{IgnoreObstacles, Routing},
        strike::StrikeProgress,
        tracked_endpoints::{TrackedEndpoint, TrackedEndpoints},
    },
    decorations::aura::component::LightningAura,
    effects::{
        beam::component::ChainBeam,
        chain::component::MAX_HOPS,
        discharge::component::Discharge,
        kit::{commands::SpawnerCommands, query::ActiveSpawner},
        storm::{component::Storm, progress::StormProgress},
    },
    state::{
        layer::{LayerName, LayerTag, Role},
        spawned::HeldLink,
    },
    util::warnings::Warnings,
};

/// One run of a layer. Its times are on its own clock.
#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Clone, Default)]
#[type_path = "bevy_lightning"]
pub struct LayerRun {
    seed: u64,
    /// Its `from` and its `to`.
    #[entities]
    places: [TrackedEndpoint; 2],
    aim: Vec2,
    /// How much of the cast's limit it takes.
    lightnings: u32,
    /// The link of a beam that started it.
    #[entities]
    link: Option<Entity>,
    /// For a beam, the links whose hits the player knows of.
    #[entities]
    known_links: Vec<Entity>,
}

/// The sound of a layer, which the audio crate plays.
#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Clone, Default)]
#[type_path = "bevy_lightning"]
pub struct LayerSound(pub Sound);

/// A cast in the current frame or step.
pub struct Playing<'a, 'w, 's> {
    pub active: &'a ActiveSpawner,
    pub player: &'a LightningPlayer,
    pub weapon: Entity,
    pub effect: &'a Prepared,
    /// The source and the target.
    pub ends: [&'a TrackedEndpoint; 2],
    pub seed: u64,
    pub since_release: Option<Duration>,
    pub space: Space<'a, 'w, 's>,
}

impl Playing<'_, '_, '_> {
    fn end_at(&self, place: Place) -> Option<&TrackedEndpoint> {
        match place {
            Place::Source => Some(self.ends[0]),
            Place::Target => Some(self.ends[1]),
            Place::Hit => None,
        }
    }

    /// How long ago a continuous layer of this `age` was due to stop, if it was.
    fn overdue(&self, layer: &Layer, age: Duration) -> Option<Duration> {
        let is_over = age.checked_sub(seconds(layer.duration)).filter(|_| !layer.held);
        let is_released = self.since_release.filter(|_| layer.held || layer.start == Start::OnCast);
        is_over.max(is_released).filter(|_| layer.is_continuous())
    }

    fn place(&self, layer: &Layer, run: &LayerRun, is_on: bool) -> Option<Placed> {
        let (extra_hops, seed, aim) = (self.player.extra_hops, run.seed, run.aim);
        Placement { layer, places: &run.places, aim, seed, extra_hops, is_on }
            .component(&self.space)
    }

    fn tag(&self, index: u8, prepared: &PreparedLayer) -> LayerTag {
        let layer = &prepared.layer;
        LayerTag {
            player: self.active.entity,
            weapon: self.weapon,
            caster: self.player.from.entity(),
            index,
            name: LayerName::new(&layer.name),
            role: match layer.play {
                Play::Light(_) | Play::Sound(_) => Role::Invisible,
                _ if layer.disabled => Role::Invisible,
                _ if layer.hits => Role::Hits,
                _ => Role::Visual,
            },
            is_at_source: layer.from == Place::Source,
            starts_layers: prepared.starts_layers,
            followers: prepared.looks.len() as u8,
            linger: prepared.linger,
        }
    }

    /// Moves the places of a run. Unless it `is_settled`, it also goes over to any new end that the player has.
    fn follow(&self, layer: &Layer, run: &mut LayerRun, is_settled: bool) {
        let places = [layer.from, layer.to].into_iter().take(1 + usize::from(layer.has_two_ends()));
        for (tracked, place) in run.places.iter_mut().zip(places) {
            match self.end_at(place).filter(|end| !is_settled && end.of != tracked.of) {
                Some(end) => tracked.clone_from(end),
                None => self.space.track(tracked),
            }
        }
        if layer.aimed && !is_settled && !matches!(layer.start, Start::OnHit(_)) {
            run.aim = self.space.direction(self.ends[0], self.ends[1]).unwrap_or(run.aim);
        }
    }
}

#[derive(QueryData)]
#[query_data(mutable)]
struct RunningLayer {
    tag: &'static LayerTag,
    clock: &'static LightningClock,
    children: Option<&'static Children>,
    strike: Option<&'static StrikeProgress>,
    storm_progress: Option<&'static StormProgress>,
    run: &'static mut LayerRun,
    lightning: Option<&'static mut Lightning>,
    figure: Option<&'static mut Figure>,
    beam: Option<&'static mut ChainBeam>,
    storm: Option<&'static mut Storm>,
    discharge: Option<&'static mut Discharge>,
    aura: Option<&'static mut LightningAura>,
}

#[derive(SystemParam)]
pub struct Layers<'w, 's> {
    running: Query<'w, 's, RunningLayer>,
    links: Query<
        'w,
        's,
        (&'static Lightning, &'static LightningClock, &'static TrackedEndpoints),
        (With<HeldLink>, Without<LayerRun>),
    >,
    warnings: Res<'w, Warnings>,
    pub commands: SpawnerCommands<'w, 's>,
}

impl Layers<'_, '_> {
    /// Spawns a layer that is due, and adds to the cast's count of `lightnings`.
    pub fn start(&mut self, cast: &Playing, waiting: &WaitingLayer, lightnings: &mut u32) {
        let Some(prepared) = cast.effect.layer(waiting.layer) else { return };
        let (layer, hit) = (&prepared.layer, waiting.hit.as_ref());
        let age = cast.active.clock.elapsed().saturating_sub(waiting.due);
        let overdue = cast.overdue(layer, age);
        if overdue.is_some_and(|overdue| overdue > age) {
            return;
        }
        let hit_place = hit.map_or(cast.ends[1], |hit| &hit.place);
        // A chain needs the target, for its first hop.
        let to = if layer.has_two_ends() { layer.to } else { Place::Target };
        let mut places =
            [layer.from, to].map(|place| cast.end_at(place).unwrap_or(hit_place).clone());
        places.iter_mut().for_each(|place| place.is_detached |= layer.stationary);
        let extra_hops = cast.player.extra_hops.min(MAX_HOPS);
        let run = LayerRun {
            seed: derive_seed(hit.map_or(cast.seed, |hit| hit.seed), prepared.seed),
            places,
            aim: cast
                .space
                .direction(cast.ends[0], hit_place)
                .filter(|_| layer.aimed)
                .unwrap_or(Vec2::X),
            lightnings: most_lightnings(layer, extra_hops)
                .saturating_mul(1 + prepared.looks.len() as u32),
            link: hit.and_then(|hit| hit.link),
            known_links: Vec::new(),
        };
        if lightnings.saturating_add(run.lightnings) > MAX_CAST_LIGHTNINGS {
            let (name, player) = (&layer.name, cast.active.entity);
            let message = format_args!(
                "the player on {player} leaves out the layer {name:?}, because a cast can have only \
                 {MAX_CAST_LIGHTNINGS} lightnings at once"
            );
            return self.warnings.once("MAX_CAST_LIGHTNINGS", message);
        }
        // A beam that has come and gone within one long frame still hits.
        let overdue = overdue.filter(|_| !matches!(layer.play, Play::Beam(_)));
        let Some(placed) = cast.place(layer, &run, overdue.is_none()) else { return };
        *lightnings += run.lightnings;
        self.spawn(cast, waiting, prepared, (run, placed), overdue);
    }

    fn spawn(
        &mut self,
        cast: &Playing,
        waiting: &WaitingLayer,
        prepared: &PreparedLayer,
        (run, placed): (LayerRun, Placed),
        overdue: Option<Duration>,
    ) {
        let (layer, tag) = (&prepared.layer, cast.tag(waiting.layer, prepared));
        let entity = self.commands.spawn(cast.active, waiting.due, (tag, run));
        let mut entity = self.commands.commands.entity(entity);
        match layer.routing {
            Routing::Around => {}
            Routing::Detour(length) => {
                _ = entity.try_insert_if_new(Routing::Detour(length * cast.space.unit))
            }
            routing => _ = entity.try_insert_if_new(routing),
        }
        if layer.ignores_obstacles || matches!(layer.play, Play::Light(_) | Play::Sound(_)) {
            entity.try_insert(IgnoreObstacles);
        }
        if layer.texture.image != Handle::default() {
            entity.try_insert(layer.texture.clone());
        }
        if let Some(light) = prepared.light {
            entity.try_insert(light);
        }
        if let Some(sound) = &prepared.sound {
            entity.try_insert(LayerSound(sound.clone()));
        }
        // These come last, because they are large and each insertion moves all that the entity has.
        let style = layer.style.clone();
        match placed {
            Placed::Lightning(lightning, Some(strike)) => {
                entity.try_insert((style, lightning, strike))
            }
            Placed::Lightning(lightning, None) => entity.try_insert((style, lightning)),
            Placed::Figure(figure, strike) => entity.try_insert((style, figure, strike)),
            Placed::Chain(chain) => entity.try_insert((style, chain)),
            Placed::Beam(beam) => entity.try_insert((style, beam)),
            Placed::Storm(storm) => entity.try_insert((style, storm)),
            Placed::Discharge(discharge) => entity.try_insert((style, discharge)),
            Placed::Aura(aura) => entity.try_insert((style, aura)),
        };
        if let Some(overdue) = overdue {
            let entity = entity.id();
            self.stop(entity, overdue);
        }
    }

    /// Updates a child of the player, and lists the new links of a beam in `hits`. Returns how much of the cast's limit
    /// it takes, or `None` if it is no layer.
    pub fn update(&mut self, cast: &Playing, entity: Entity, hits: &mut Vec<Hit>) -> Option<u32> {
        let Self { running, links, commands, .. } = self;
        let mut running = running.get_mut(entity).ok()?;
        let Some(prepared) = cast.effect.layer(running.tag.index) else {
            commands.despawn(entity);
            return None;
        };
        let (layer, clock, lightnings) =
            (&prepared.layer, running.clock, running.run.lightnings.max(1));
        let is_linked =
            |link: &Entity| links.get(*link).is_ok_and(|(lightning, ..)| lightning.enabled);
        if prepared.starts_layers && running.beam.is_some() {
            let known = &mut running.run.known_links;
            known.retain(is_linked);
            for link in running.children.into_iter().flatten().filter(|link| is_linked(link)) {
                if !known.contains(link)
                    && let Ok(data) = links.get(*link)
                {
                    known.push(*link);
                    hits.extend(hit_of_link(cast, running.tag.index, *link, data));
                }
            }
        }

        let was_stopped = clock.stops_at.is_some();
        let is_unlinked = layer.held && running.run.link.is_some_and(|link| !is_linked(&link));
        let overdue =
            cast.overdue(layer, clock.elapsed()).or(is_unlinked.then_some(Duration::ZERO));
        if was_stopped && running.has_faded(layer) {
            commands.despawn(entity);
            return Some(lightnings);
        }
        // A chain follows its own ends.
        if let Play::Chain(_) = layer.play {
            return Some(lightnings);
        }
        let has_hit = running.strike.is_some_and(StrikeProgress::has_hit) && !layer.held;
        cast.follow(layer, &mut running.run, has_hit || was_stopped || layer.stationary);
        if has_hit && layer.starts_in_the_air() {
            // The sky does not move with the victim.
            running.run.places[0].is_detached = true;
        }
        // A figure is released in the step after its stop, so that it goes on from that time at any frame rate.
        let is_on = !was_stopped && (overdue.is_none() || running.figure.is_some());
        if let Some(placed) = cast.place(layer, &running.run, is_on) {
            running.set(placed, &mut commands.commands.entity(entity));
        }
        if let Some(overdue) = overdue.filter(|_| !was_stopped) {
            self.stop(entity, overdue);
        }
        Some(lightnings)
    }

    /// Tells a layer, and a beam's links, how long ago they were due to stop.
    fn stop(&mut self, layer: Entity, overdue: Duration) {
        self.commands.commands.queue(move |world: &mut World| {
            let children = world.get::<Children>(layer).into_iter().flatten().copied();
            let links: Vec<Entity> =
                children.filter(|child| world.get::<HeldLink>(*child).is_some()).collect();
            for entity in links.into_iter().chain([layer]) {
                if let Some(mut clock) = world.get_mut::<LightningClock>(entity) {
                    clock.stops_at = Some(clock.elapsed().saturating_sub(overdue));
                }
            }
        });
    }
}

fn hit_of_link(
    cast: &Playing,
    layer: u8,
    link: Entity,
    (lightning, clock, ends): (&Lightning, &LightningClock, &TrackedEndpoints),
) -> Option<Hit> {
    // An old link has taken its target again.
    let age = Some(clock.elapsed()).filter(|age| age.as_secs_f32() <= cast.active.hitch_seconds);
    let time = cast.active.clock.elapsed().saturating_sub(age.unwrap_or_default());
    Some(Hit {
        layer,
        time,
        seed: lightning.seed?,
        place: ends.0.last()?.clone(),
        link: Some(link),
    })
}

impl RunningLayerItem<'_, '_> {
    /// Whether nothing is left of a layer that has been stopped.
    fn has_faded(&self, layer: &Layer) -> bool {
        let (style, sparks) = (&layer.style, &layer.style.sparks);
        let seconds =
            style.fade_seconds().max(if sparks.rate > 0.0 { sparks.lifetime } else { 0.0 });
        match layer.play {
            // It despawns itself.
            Play::Figure(..) => false,
            Play::Storm(_) => {
                self.children.is_none_or(|children| children.is_empty())
                    && !self.storm_progress.is_some_and(StormProgress::has_planned_strikes)
            }
            _ => self.clock.since_stop().as_secs_f32() > seconds,
        }
    }

    fn set(&mut self, placed: Placed, entity: &mut EntityCommands) {
        fn set<C: Component + PartialEq>(old: &mut Option<Mut<C>>, new: C) {
            if let Some(old) = old.as_mut().filter(|old| ***old != new) {
                **old = new;
            }
        }
        match placed {
            Placed::Lightning(mut new, _) => {
                // A lightning follows its own end when that entity is gone, and its events go on naming it.
                if let Some(old) = self.lightning.as_ref().filter(|old| old.via.is_empty()) {
                    let ends = [(&mut new.from, old.from), (&mut new.to, old.to)];
                    for ((new, old), place) in ends.into_iter().zip(&self.run.places) {
                        if new.entity().is_none()
                            && old.entity().is_some()
                            && old.entity() == place.of.entity()
                        {
                            *new = old;
                        }
                    }
                }
                set(&mut self.lightning, new);
            }
            Placed::Figure(figure, _) => set(&mut self.figure, figure),
            Placed::Chain(_) => {}
            Placed::Beam(beam) => set(&mut self.beam, beam),
            Placed::Storm(storm) => set(&mut self.storm, storm),
            Placed::Discharge(discharge) => set(&mut self.discharge, discharge),
            // Rollback does not restore an aura.
            Placed::Aura(aura) if self.aura.is_none() => _ = entity.try_insert(aura),
            Placed::Aura(aura) => set(&mut self.aura, aura),
        }
    }
}
