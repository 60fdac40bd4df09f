//! Arcs with free ends. Each bolt of each arc is a child lightning, aimed anew at each birth.

use core::time::Duration;

use bevy::{
    ecs::{lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};
use lightning_core::{Animation, Recipe, Switch, derive_seed, limits::Faults};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{
    despawn::Despawner,
    round::{Round, seed_or_own},
    spawner::Spawner,
};
use crate::{
    Endpoint, Lightning, LightningClock, LightningStyle, ReducedFlashing, Routing,
    leftovers::reset, limits::MAX_SIZE, state::Timeline, style::resolved::ResolvedStyle,
    warnings::Warnings,
};

const MAX_ARCS: u32 = 64;
/// The shortest arc, as a share of the longest.
const SHORTEST: f32 = 0.45;

/// Throws arcs with free, tapering ends, all round or in a cone: a Tesla coil, a charged enemy, or
/// lightning from a hand.
///
/// Each arc has the bolts of this entity's style, and each bolt goes its own way. It stops at the
/// first obstacle, with the style's sparks. The bolts are children of this entity, and take its
/// preset, teams, z and `RenderLayers`. [`LightningQuery`](crate::LightningQuery) takes it as a whole, and
/// [`LightningBlocked`](crate::LightningBlocked) is triggered on it each time that a bolt is stopped.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform, Visibility, LightningStyle, LightningClock, DischargeSwitch, ResolvedStyle)]
#[component(on_remove = forget_switch)]
#[non_exhaustive]
pub struct Discharge {
    /// Where the arcs start. On an entity, they turn and scale with that one, and otherwise with
    /// this one.
    #[entities]
    pub from: Endpoint,
    /// The way and the length of the longest arc in the middle of the cone, in that entity's space.
    pub reach: Vec2,
    /// The cone's full angle, from 0 to 360 degrees.
    pub spread_degrees: f32,
    /// How many arcs there are, from 0 to 64. Default 6.
    pub arcs: u32,
    /// Whether new bolts are born. Default true.
    pub enabled: bool,
    /// Discharges with one seed match. With the default of `None`, each entity differs.
    pub seed: Option<u64>,
}

lightning_core::setters!(Discharge { with_arcs => arcs: u32, with_enabled => enabled: bool });

impl Default for Discharge {
    fn default() -> Self {
        Self::around(Vec2::ZERO, 150.0)
    }
}

impl Discharge {
    /// Arcs in all directions, up to `radius` long.
    pub fn around(from: impl Into<Endpoint>, radius: f32) -> Self {
        Self::cone(from, Vec2::X * radius, 360.0)
    }

    /// Arcs in a cone round `reach`, up to as long as that.
    pub fn cone(from: impl Into<Endpoint>, reach: Vec2, spread_degrees: f32) -> Self {
        Self { from: from.into(), reach, spread_degrees, arcs: 6, enabled: true, seed: None }
    }

    /// Sets [`seed`](field@Self::seed).
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = Some(seed);
        self
    }

    fn limit(&mut self, faults: &mut Faults) {
        for part in self.reach.as_mut() {
            faults.limit("Discharge::reach", part, -MAX_SIZE..=MAX_SIZE, 0.0);
        }
        faults.limit("Discharge::spread_degrees", &mut self.spread_degrees, 0.0..=360.0, 360.0);
        faults.limit_count("Discharge::arcs", &mut self.arcs, 0..=MAX_ARCS);
    }

    /// Each arc keeps near its own part of the cone, so that they leave no large gap.
    fn ends(&self, owner: Entity, arc: u32, luck: u64) -> (Endpoint, Endpoint) {
        let (entity, start): (Entity, Vec2) = match self.from {
            Endpoint::Point(point) => (owner, point),
            Endpoint::Entity { entity, offset } => (entity, offset),
        };
        let [across, length]: [f32; 2] = Xoshiro256PlusPlus::seed_from_u64(luck).random();
        let share: f32 = (arc as f32 + across) / self.arcs as f32 - 0.5;
        let (sin, cos) = libm::sincosf(share * self.spread_degrees.to_radians());
        let reach = Vec2::new(cos, sin).rotate(self.reach) * SHORTEST.lerp(1.0, length);
        (Endpoint::on(entity, start), Endpoint::on(entity, start + reach))
    }
}

#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Clone, Default)]
pub struct DischargeSwitch(pub Switch);

/// On the child that shows one of the bolts of one arc.
#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Clone, Default)]
pub struct Streamer {
    slot: u32,
    #[reflect(ignore, clone)]
    pub(crate) timeline: Timeline,
}

fn forget_switch(mut world: DeferredWorld, context: HookContext) {
    reset::<DischargeSwitch>(&mut world, context.entity);
}

/// A discharge at one moment.
struct Moment<'a> {
    discharge: Discharge,
    entity: Entity,
    recipe: &'a Recipe,
    now: Duration,
    switch: Switch,
    /// As for any calmed lightning.
    fade_out: Option<f32>,
}

impl Moment<'_> {
    fn slots(&self) -> u32 {
        self.discharge.arcs * self.recipe.animation().bolts
    }

    fn streamer(&self, slot: u32) -> (Lightning, Streamer) {
        let Animation { bolts, lifetime, .. } = *self.recipe.animation();
        let (arc, strand): (u32, u32) = (slot / bolts, slot % bolts);
        let seed: u64 = derive_seed(seed_or_own(self.discharge.seed, self.entity), arc.into());
        // Arcs take turns, unless they are calmed: then all must brighten and fade together.
        let turn: f32 = if self.fade_out.is_some() { 0.0 } else { (arc as f32 * 0.618).fract() };
        let lead = Duration::from_secs_f32(turn * lifetime / bolts as f32);
        let (now, switch) = (self.recipe.shown_at(self.now)[1] + lead, self.switch.ahead_by(lead));
        let mut numbers = self.recipe.bolts(now, switch).map(|bolt| bolt.number);
        let number: Option<u64> =
            numbers.find(|number| number % u64::from(bolts) == u64::from(strand));

        let (from, to) =
            self.discharge.ends(self.entity, arc, derive_seed(seed, number.unwrap_or(0)));
        let timeline: Timeline = match number {
            Some(_) => Timeline::alternating(now, switch, self.fade_out, Some(strand as u8)),
            None => Timeline::Dark,
        };
        let lightning = Lightning::between(from, to).with_seed(seed).with_enabled(number.is_some());
        (lightning, Streamer { slot, timeline })
    }
}

pub fn run_discharges(
    InMut(round): InMut<Round>,
    mut discharges: Query<(
        (Spawner, &Discharge, Option<&Children>, Ref<LightningStyle>),
        (&mut DischargeSwitch, &mut ResolvedStyle),
    )>,
    mut streamers: Query<(Spawner, &ChildOf, &mut Lightning, &mut Streamer)>,
    (reduced, warnings): (Res<ReducedFlashing>, Res<Warnings>),
    despawner: Res<Despawner>,
    mut is_filled: Local<Vec<bool>>,
    mut commands: Commands,
) {
    for (child, child_of, ..) in streamers.iter().filter(|(child, ..)| round.covers(child.clock)) {
        if !discharges.contains(child_of.parent()) {
            despawner.despawn(&mut commands, child.entity);
        }
    }
    for ((spawner, discharge, children, style), (mut switch, mut resolved)) in &mut discharges {
        if !round.covers(spawner.clock) {
            continue;
        }
        let discharge: Discharge = warnings.clamped(spawner.entity, discharge, Discharge::limit);
        // Styles are resolved only after this, and the arcs must follow a change in the same frame.
        resolved.renew(spawner.entity, &style, *reduced, &warnings);
        let (recipe, fade_out) = (&resolved.recipe, resolved.calmed_fade_out);
        let now: Duration = spawner.clock.bolt_time();
        switch.0.set(discharge.enabled, now, recipe);
        let moment =
            Moment { discharge, entity: spawner.entity, recipe, now, switch: switch.0, fade_out };

        is_filled.clear();
        is_filled.resize(moment.slots() as usize, false);
        let mut existing = streamers.iter_many_mut(children.into_iter().flatten());
        while let Some((child, _, mut lightning, mut streamer)) = existing.fetch_next() {
            match is_filled.get_mut(streamer.slot as usize) {
                Some(is_filled @ false) if spawner.is_like(&child) => *is_filled = true,
                _ => {
                    despawner.despawn(&mut commands, child.entity);
                    continue;
                }
            }
            (*lightning, *streamer) = moment.streamer(streamer.slot);
            if child.style != spawner.style {
                commands.entity(child.entity).try_insert(spawner.style.clone());
            }
        }
        for slot in (0..moment.slots()).filter(|slot| !is_filled[*slot as usize]) {
            spawner.spawn_child(
                &mut commands,
                round.pass,
                (moment.streamer(slot), Routing::Straight),
                now,
            );
        }
    }
}
