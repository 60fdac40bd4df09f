//! Arcs with free ends. Each bolt of each arc is a child lightning, which is aimed again whenever it is reborn.
//!
//! Arcs are therefore blocked, hit-tested and lit like any other lightning. Reduced flashing changes the arcs, so those
//! that there would be without it are traced too, and `LightningBlocked` is triggered for them.

use core::time::Duration;

use bevy::{
    ecs::{lifecycle::HookContext, system::SystemParam, world::DeferredWorld},
    prelude::*,
};
use lightning_core::{Animation, Recipe, Switch, derive_seed};

use super::{commands::SpawnerCommands, query::ActiveSpawner};
use crate::{
    components::{endpoint::Endpoint, lightning::Lightning},
    obstacles::sight::LightningSight,
    reduced_flashing::setting::ReducedFlashing,
    simulation::blocked::LightningBlocked,
    state::{
        lightning_state::Timeline,
        spawned::{DischargeArc, EffectSwitch, NeverDetours},
    },
    style::{component::LightningStyle, resolved::ResolvedStyle},
    util::{reset::reset, warnings::Warnings},
};

/// The most arcs that one effect shows.
pub const MAX_ARCS: u32 = 64;

type ArcEnds<'a> = &'a dyn Fn(u32, u64) -> [Endpoint; 2];

/// Lets an effect show arcs with [`Arcs`]. Make your effect's component require it. Removing it despawns the arcs.
#[derive(Component, Clone, Copy, Debug, Default)]
#[require(EffectSwitch, BlockedArcs, NeverDetours, ResolvedStyle)]
#[component(on_remove = reset_emitter)]
pub struct ArcEmitter;

/// The settings for [`Arcs::show`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ArcOptions {
    /// How many arcs there are, up to 64.
    pub count: u32,
    /// While this is false, the last bolts fade and no new ones are born. Default true.
    pub enabled: bool,
    /// Whether each bolt appears at its end and is drawn into its start. Default false.
    pub inward: bool,
}

lightning_core::setters!(ArcOptions { with_enabled => enabled: bool, with_inward => inward: bool });

impl ArcOptions {
    /// Creates the settings for `count` arcs.
    pub fn new(count: u32) -> Self {
        Self { count, enabled: true, inward: false }
    }
}

/// The obstacle that stops each bolt, as it would be without reduced flashing. Players in one game may differ
/// in that setting, but must get the same events.
#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Clone, Default)]
#[type_path = "bevy_lightning"]
pub struct BlockedArcs {
    switch: Switch,
    #[entities]
    obstacles: Vec<Option<Entity>>,
}

fn reset_emitter(mut world: DeferredWorld, context: HookContext) {
    reset::<EffectSwitch>(&mut world, context.entity);
    reset::<BlockedArcs>(&mut world, context.entity);
    world.commands().entity(context.entity).try_remove::<NeverDetours>();
}

/// A system parameter that shows arcs as a [`Discharge`](crate::Discharge) does. An arc tapers to a free end, stops
/// at the first obstacle, and has other ends for each new bolt. Its events and hit tests name the effect.
#[derive(SystemParam)]
pub struct Arcs<'w, 's> {
    emitters: Query<
        'w,
        's,
        (
            Ref<'static, LightningStyle>,
            &'static mut ResolvedStyle,
            &'static mut EffectSwitch,
            &'static mut BlockedArcs,
            Option<&'static Children>,
        ),
    >,
    bolts: Query<'w, 's, (&'static mut Lightning, &'static mut DischargeArc)>,
    sight: LightningSight<'w, 's>,
    reduced: Res<'w, ReducedFlashing>,
    warnings: Res<'w, Warnings>,
    is_filled: Local<'s, Vec<bool>>,
    commands: SpawnerCommands<'w, 's>,
}

impl Arcs<'_, '_> {
    /// Shows arcs on an effect that has an [`ArcEmitter`]. Call it each time that the effect runs.
    ///
    /// `ends` gets an arc's index and a random number for one of its bolts. It returns where that bolt starts and
    /// ends, and must give the same answer for the same numbers.
    pub fn show(&mut self, effect: &ActiveSpawner, options: ArcOptions, ends: ArcEnds) {
        let ArcOptions { count, enabled, inward: is_inward } = options;
        let Self { emitters, bolts, sight, reduced, warnings, is_filled, commands } = self;
        let entity = effect.entity;
        let Ok((style, mut resolved, mut switch, mut blocked, children)) = emitters.get_mut(entity)
        else {
            let message = format_args!("{entity} shows no arcs, because it has no `ArcEmitter`");
            return warnings.once("ArcEmitter", message);
        };
        let count = warnings.clamped(entity, &count, |count, errors| {
            errors.limit_count("ArcOptions::count", count, 0..=MAX_ARCS);
        });
        // Styles are resolved after this system, but the arcs must follow a change in the same frame.
        resolved.update(entity, &style, **reduced, warnings);
        let ResolvedStyle { ref recipe, fade_out, flash_rules, .. } = *resolved;
        let (now, is_staggered) = (effect.clock.bolt_time(), flash_rules.staggers_arcs);
        switch.0.set(enabled, now.saturating_sub(effect.clock.since_stop()), recipe);
        let shown = Moment {
            effect,
            count,
            ends,
            is_inward,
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
            commands.spawn(effect, now, shown.bolt(slot));
        }

        let (recipe, now) = (resolved.unreduced_recipe(), effect.clock.elapsed());
        blocked.switch.set(enabled, now - effect.clock.since_stop(), recipe);
        let unreduced = Moment { recipe, is_staggered: true, now, switch: blocked.switch, ..shown };
        let traced = if sight.has_obstacles(entity) { unreduced.slots() as usize } else { 0 };
        blocked.obstacles.resize(traced, None);
        for (slot, before) in blocked.obstacles.iter_mut().enumerate() {
            let (bolt, _) = unreduced.bolt(slot as u32);
            let trace =
                bolt.enabled.then(|| sight.trace_between(entity, [bolt.from, bolt.to])).flatten();
            let obstacle = trace.as_ref().and_then(|trace| trace.blocked_by);
            if core::mem::replace(before, obstacle) != obstacle
                && let Some((obstacle, trace)) = obstacle.zip(trace)
            {
                let (position, normal) = (trace.end, trace.route.normal);
                commands.report(entity, move |to| LightningBlocked {
                    entity: to.entity,
                    obstacle,
                    position,
                    normal,
                });
            }
        }
    }
}

/// The bolts of an effect's arcs at one moment.
#[derive(Clone, Copy)]
struct Moment<'a> {
    effect: &'a ActiveSpawner,
    count: u32,
    ends: ArcEnds<'a>,
    is_inward: bool,
    recipe: &'a Recipe,
    is_staggered: bool,
    fade_out: Option<f32>,
    now: Duration,
    switch: Switch,
}

impl Moment<'_> {
    fn slots(&self) -> u32 {
        self.count * self.recipe.animation().bolts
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

        let [from, to] = (self.ends)(arc, derive_seed(seed, number.unwrap_or(0)));
        let mut timeline = number.map_or(Timeline::Dark, |_| {
            Timeline::alternating(now, switch, self.fade_out, Some(bolt_slot as u8))
        });
        if let Timeline::Alternating { is_inward, .. } = &mut timeline {
            *is_inward = self.is_inward;
        }
        let lightning = Lightning::between(from, to).with_seed(seed).with_enabled(number.is_some());
        (lightning, DischargeArc { slot, timeline })
    }
}
