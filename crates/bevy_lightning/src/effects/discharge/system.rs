//! Keeps a child lightning for each bolt of each arc, and aims it again whenever its bolt is reborn.

use core::time::Duration;

use bevy::prelude::*;
use lightning_core::{Animation, Switch, derive_seed};

use super::component::Discharge;
use crate::{
    components::{lightning::Lightning, rules::Routing},
    effects::{despawn::Despawner, spawner::Spawner},
    reduced_flashing::setting::ReducedFlashing,
    schedule::pass::SimulationPass,
    state::{
        lightning_state::Timeline,
        spawned::{DischargeArc, EffectSwitch},
    },
    style::{component::LightningStyle, resolved::ResolvedStyle},
    util::{seed::seed_or_entity, warnings::Warnings},
};

/// A discharge at one moment.
struct DischargeSnapshot<'a> {
    discharge: Discharge,
    entity: Entity,
    style: &'a ResolvedStyle,
    now: Duration,
    switch: Switch,
}

impl DischargeSnapshot<'_> {
    fn slots(&self) -> u32 {
        self.discharge.arcs * self.style.recipe.animation().bolts
    }

    fn child(&self, slot: u32) -> (Lightning, DischargeArc) {
        let Animation { bolts, lifetime, .. } = *self.style.recipe.animation();
        let (arc, bolt_slot) = (slot / bolts, slot % bolts);
        let seed = derive_seed(seed_or_entity(self.discharge.seed, self.entity), arc.into());
        // Multiples of the golden ratio spread the births of any number of arcs evenly.
        let phase =
            if self.style.flash_rules.staggers_arcs { (arc as f32 * 0.618).fract() } else { 0.0 };
        let lead = Duration::from_secs_f32(phase * lifetime / bolts as f32);
        let (now, switch) =
            (self.style.recipe.shown_at(self.now)[1] + lead, self.switch.ahead_by(lead));
        let mut numbers = self.style.recipe.bolts(now, switch).map(|bolt| bolt.number);
        let number = numbers.find(|number| number % u64::from(bolts) == u64::from(bolt_slot));

        let (from, to) =
            self.discharge.ends(self.entity, arc, derive_seed(seed, number.unwrap_or(0)));
        let timeline = match number {
            Some(_) => {
                Timeline::alternating(now, switch, self.style.fade_out, Some(bolt_slot as u8))
            }
            None => Timeline::Dark,
        };
        let lightning = Lightning::between(from, to).with_seed(seed).with_enabled(number.is_some());
        (lightning, DischargeArc { slot, timeline })
    }
}

pub fn run_discharges(
    InMut(pass): InMut<SimulationPass>,
    mut discharges: Query<(
        (Spawner, &Discharge, Option<&Children>, Ref<LightningStyle>),
        (&mut EffectSwitch, &mut ResolvedStyle),
    )>,
    mut arcs: Query<(Spawner, &ChildOf, &mut Lightning, &mut DischargeArc)>,
    (reduced, warnings): (Res<ReducedFlashing>, Res<Warnings>),
    despawner: Res<Despawner>,
    mut is_filled: Local<Vec<bool>>,
    mut commands: Commands,
) {
    for (child, child_of, ..) in
        arcs.iter().filter(|(child, ..)| pass.handles(child.clock.real_time))
    {
        if !discharges.contains(child_of.parent()) {
            despawner.despawn(&mut commands, child.entity);
        }
    }
    for ((mut spawner, discharge, children, style), (mut switch, mut resolved)) in &mut discharges {
        if !pass.handles(spawner.clock.real_time) {
            continue;
        }
        // An arc stops at the first obstacle, whatever the routing of its discharge.
        spawner.options.routing = Some(&Routing::Straight);
        let discharge = warnings.clamped(spawner.entity, discharge, Discharge::limit);
        // Styles are resolved after this system, but the arcs must follow a change in the same frame.
        resolved.update(spawner.entity, &style, *reduced, &warnings);

        let now = spawner.clock.bolt_time();
        switch.0.set(discharge.enabled, now, &resolved.recipe);
        let snapshot = DischargeSnapshot {
            discharge,
            entity: spawner.entity,
            style: &resolved,
            now,
            switch: switch.0,
        };

        is_filled.clear();
        is_filled.resize(snapshot.slots() as usize, false);
        for child in children.into_iter().flatten() {
            let Ok((child, _, mut lightning, mut arc)) = arcs.get_mut(*child) else { continue };
            match is_filled.get_mut(arc.slot as usize) {
                Some(is_filled @ false) if spawner.has_same_options(&child) => *is_filled = true,
                _ => {
                    despawner.despawn(&mut commands, child.entity);
                    continue;
                }
            }
            (*lightning, *arc) = snapshot.child(arc.slot);
            spawner.pass_style_to(&child, &mut commands);
        }
        for slot in (0..snapshot.slots()).filter(|slot| !is_filled[*slot as usize]) {
            spawner.spawn(&mut commands, pass.timestep, snapshot.child(slot), now);
        }
    }
}
