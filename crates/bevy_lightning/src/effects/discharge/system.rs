//! Keeps a child lightning for each bolt of each arc, and aims it again whenever its bolt is reborn.

use core::time::Duration;

use bevy::prelude::*;
use lightning_core::{Animation, Recipe, Switch, derive_seed};

use super::component::{BlockedArcs, Discharge};
use crate::{
    components::lightning::Lightning,
    effects::kit::{
        commands::EffectCommands,
        query::{ActiveEffect, EffectQuery},
    },
    obstacles::sight::LightningSight,
    reduced_flashing::setting::ReducedFlashing,
    simulation::blocked::LightningBlocked,
    state::{
        lightning_state::Timeline,
        spawned::{DischargeArc, EffectSwitch},
    },
    style::{component::LightningStyle, resolved::ResolvedStyle},
    util::warnings::Warnings,
};

/// The bolts of a discharge at one moment.
#[derive(Clone, Copy)]
struct Arcs<'a> {
    effect: &'a ActiveEffect,
    discharge: Discharge,
    recipe: &'a Recipe,
    is_staggered: bool,
    fade_out: Option<f32>,
    now: Duration,
    switch: Switch,
}

impl Arcs<'_> {
    fn slots(&self) -> u32 {
        self.discharge.arcs * self.recipe.animation().bolts
    }

    fn bolt(&self, slot: u32) -> (Lightning, DischargeArc) {
        let Animation { bolts, lifetime, .. } = *self.recipe.animation();
        let (arc, bolt_slot) = (slot / bolts, slot % bolts);
        let seed = self.effect.seed_of(arc.into());
        // Multiples of the golden ratio spread the births of any number of arcs evenly.
        let phase = if self.is_staggered { (arc as f32 * 0.618).fract() } else { 0.0 };
        let lead = Duration::from_secs_f32(phase * lifetime / bolts as f32);
        let (now, switch) = (self.recipe.shown_at(self.now)[1] + lead, self.switch.ahead_by(lead));
        let mut numbers = self.recipe.bolts(now, switch).map(|bolt| bolt.number);
        let number = numbers.find(|number| number % u64::from(bolts) == u64::from(bolt_slot));

        let (from, to) =
            self.discharge.ends(self.effect.entity, arc, derive_seed(seed, number.unwrap_or(0)));
        let timeline = number.map_or(Timeline::Dark, |_| {
            Timeline::alternating(now, switch, self.fade_out, Some(bolt_slot as u8))
        });
        let lightning = Lightning::between(from, to).with_seed(seed).with_enabled(number.is_some());
        (lightning, DischargeArc { slot, timeline })
    }
}

pub fn run_discharges(
    mut discharges: EffectQuery<Discharge>,
    mut states: Query<(
        Ref<LightningStyle>,
        &mut ResolvedStyle,
        &mut EffectSwitch,
        &mut BlockedArcs,
        Option<&Children>,
    )>,
    mut bolts: Query<(&mut Lightning, &mut DischargeArc)>,
    mut sight: LightningSight,
    (reduced, warnings): (Res<ReducedFlashing>, Res<Warnings>),
    mut is_filled: Local<Vec<bool>>,
    mut commands: EffectCommands,
) {
    for (effect, discharge) in discharges.iter_mut() {
        let entity = effect.entity;
        let Ok((style, mut resolved, mut switch, mut blocked, children)) = states.get_mut(entity)
        else {
            continue;
        };
        let discharge = warnings.clamped(entity, &*discharge, Discharge::limit);
        // Styles are resolved after this system, but the arcs must follow a change in the same frame.
        resolved.update(entity, &style, *reduced, &warnings);
        let ResolvedStyle { ref recipe, fade_out, flash_rules, .. } = *resolved;
        let (now, is_staggered) = (effect.clock.bolt_time(), flash_rules.staggers_arcs);
        switch.0.set(discharge.enabled, now, recipe);
        let shown = Arcs {
            effect: &effect,
            discharge,
            recipe,
            is_staggered,
            fade_out,
            now,
            switch: switch.0,
        };

        is_filled.clear();
        is_filled.resize(shown.slots() as usize, false);
        for &child in children.into_iter().flatten() {
            let Ok((mut lightning, mut arc)) = bolts.get_mut(child) else { continue };
            if let Some(is_filled @ false) = is_filled.get_mut(arc.slot as usize) {
                (*is_filled, (*lightning, *arc)) = (true, shown.bolt(arc.slot));
            } else {
                commands.despawn(child);
            }
        }
        for slot in (0..shown.slots()).filter(|slot| !is_filled[*slot as usize]) {
            commands.spawn(&effect, now, shown.bolt(slot));
        }

        let (recipe, now) = (resolved.unreduced_recipe(), effect.clock.elapsed());
        blocked.switch.set(discharge.enabled, now, recipe);
        let unreduced = Arcs { recipe, is_staggered: true, now, switch: blocked.switch, ..shown };
        blocked
            .obstacles
            .resize(if sight.has_obstacles(entity) { unreduced.slots() as usize } else { 0 }, None);
        for (slot, before) in blocked.obstacles.iter_mut().enumerate() {
            let (bolt, _) = unreduced.bolt(slot as u32);
            let trace =
                bolt.enabled.then(|| sight.trace_between(entity, [bolt.from, bolt.to])).flatten();
            let obstacle = trace.as_ref().and_then(|trace| trace.blocked_by);
            if core::mem::replace(before, obstacle) != obstacle
                && let Some((obstacle, trace)) = obstacle.zip(trace)
            {
                commands.trigger(LightningBlocked {
                    entity,
                    obstacle,
                    position: trace.end,
                    normal: trace.route.normal,
                });
            }
        }
    }
}
