use core::time::Duration;

use bevy::{
    ecs::{lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};
use lightning_core::{Bolt, limits::Faults};

use super::{obstacle::routing::route_lightnings, query::cache::HitIndex, spawner::FiredBy};
use crate::{
    Lightning, LightningClock, LightningSystems, ReducedFlashing,
    decide::pooling::reset,
    preset::AppliedPreset,
    show::render::status::RenderStatus,
    state::{LightningState, Timeline},
    warnings::Warnings,
};

pub const MAX_SECONDS: f32 = 3600.0;
const MAX_RESTRIKES: u32 = 100;
/// How bright the bolt is while it grows.
const LEADER_BRIGHTNESS: f32 = 0.45;
/// What a stroke has faded to when the next one comes.
const AFTERGLOW: f32 = 0.35;

pub fn plugin(app: &mut App) {
    app.register_type::<Strike>().register_type::<StrikeProgress>().add_systems(
        PostUpdate,
        (run_strikes.after(route_lightnings), warn_of_lone_strikes)
            .in_set(LightningSystems::Follow),
    );
}

/// Makes a [`Lightning`] a single flash. It grows from the source, hits, strikes again down the same
/// trunk and fades, and then its entity is despawned.
///
/// [`Struck`] and [`StrikeFinished`] are each triggered once, at any frame rate. The times here, each
/// from 0 to 3,600 seconds, take the place of the style's `bolts`, `lifetime` and `fade_in`.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(StrikeProgress)]
#[component(on_add = begin, on_remove = forget_progress)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::strike"]
pub struct Strike {
    /// The seconds that it takes to reach the target. Default 0.08.
    pub grow: f32,
    /// How many strokes follow the first, from 0 to 100. Default 2.
    pub restrikes: u32,
    /// The seconds from one stroke to the next. Default 0.06.
    pub spacing: f32,
    /// The seconds that the last stroke takes to fade. Default 0.3.
    pub fade: f32,
}

lightning_core::setters!(Strike {
    with_grow => grow: f32,
    with_restrikes => restrikes: u32,
    with_spacing => spacing: f32,
    with_fade => fade: f32,
});

impl Default for Strike {
    fn default() -> Self {
        Self { grow: 0.08, restrikes: 2, spacing: 0.06, fade: 0.3 }
    }
}

/// Triggered on a [`Strike`] when it arrives: the moment for damage and thunder.
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Reflect)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::strike"]
pub struct Struck {
    /// The strike.
    pub entity: Entity,
    /// Where it ended, in the world. A strike that could not be placed, as when its target was
    /// despawned before it was spawned, gives the position of its own `Transform`.
    pub position: Vec2,
    /// The entity that it was aimed at and reached. That may have been despawned meanwhile.
    pub target: Option<Entity>,
    /// The obstacle that stopped it short, if any.
    pub blocked_by: Option<Entity>,
    /// The storm or chain that fired it, if any.
    pub spawner: Option<Entity>,
}

/// Triggered on a [`Strike`] when it has faded, just before it is despawned.
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Reflect)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::strike"]
pub struct StrikeFinished {
    /// The strike.
    pub entity: Entity,
}

/// Reflected, so that a strike that is saved after its hit does not hit again when it is loaded.
#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Default)]
#[type_path = "bevy_lightning::gameplay::strike"]
struct StrikeProgress {
    /// The clock when it began to grow.
    began: Option<Duration>,
    struck: bool,
}

impl Strike {
    pub(crate) fn limit(&mut self, faults: &mut Faults) {
        faults.limit("Strike::grow", &mut self.grow, 0.0..=MAX_SECONDS, 0.08);
        faults.limit_count("Strike::restrikes", &mut self.restrikes, 0..=MAX_RESTRIKES);
        faults.limit("Strike::spacing", &mut self.spacing, 0.0..=MAX_SECONDS, 0.06);
        faults.limit("Strike::fade", &mut self.fade, 0.0..=MAX_SECONDS, 0.3);
    }

    /// The seconds from the hit to the end.
    fn burn(&self) -> f32 {
        self.restrikes as f32 * self.spacing + self.fade
    }

    /// The bolt `seconds` after the hit, which are negative while it grows.
    fn bolt(&self, seconds: f32, reduced: ReducedFlashing) -> Bolt {
        let bolt: Bolt = Bolt::default();
        if seconds < 0.0 {
            return bolt.with_grown(1.0 + seconds / self.grow).with_brightness(LEADER_BRIGHTNESS);
        }
        let share_of_burn: f32 = seconds / self.burn().max(f32::MIN_POSITIVE);
        if reduced.0 || self.burn() == self.fade {
            return bolt
                .with_age(share_of_burn)
                .with_brightness((1.0 - share_of_burn) * (1.0 - share_of_burn));
        }
        let strokes: f32 = seconds / self.spacing;
        let (age, brightness): (f32, f32) = if strokes < self.restrikes as f32 {
            (strokes.fract() / 2.0, 1.0_f32.lerp(AFTERGLOW, strokes.fract()))
        } else {
            let faded: f32 = 1.0 - (self.burn() - seconds) / self.fade.max(f32::MIN_POSITIVE);
            (faded, (1.0 - faded) * (1.0 - faded))
        };
        // Later strokes go down the trunk alone, while the forks of the first die away.
        let forks: f32 = if strokes < 1.0 {
            1.0
        } else {
            (AFTERGLOW * (1.0 - share_of_burn) / brightness).min(1.0)
        };
        bolt.with_age(age.clamp(0.0, 1.0))
            .with_brightness(brightness.min(1.0))
            .with_fork_brightness(forks)
    }
}

fn begin(mut world: DeferredWorld, HookContext { entity, .. }: HookContext) {
    let start: Option<Duration> = LightningClock::start_on(&world, entity);
    if let Some(mut progress) = world.get_mut::<StrikeProgress>(entity) {
        progress.began = progress.began.or(start);
    }
}

fn forget_progress(mut world: DeferredWorld, context: HookContext) {
    reset::<StrikeProgress>(&mut world, context.entity);
}

fn warn_of_lone_strikes(
    strikes: Query<Entity, (With<Strike>, Without<LightningState>)>,
    warnings: Res<Warnings>,
) {
    if let Some(entity) = strikes.iter().next() {
        let message =
            format_args!("the `Strike` of {entity} does nothing, as that has no `Lightning`");
        warnings.once("Strike", message);
    }
}

fn run_strikes(
    mut strikes: Query<(
        Entity,
        &Strike,
        &Lightning,
        &LightningClock,
        &GlobalTransform,
        Option<&AppliedPreset>,
        FiredBy,
        &mut StrikeProgress,
        &mut LightningState,
    )>,
    renderer: Option<Res<RenderStatus>>,
    reduced: Res<ReducedFlashing>,
    mut index: ResMut<HitIndex>,
    warnings: Res<Warnings>,
    mut commands: Commands,
) {
    index.0.expire();
    let compiling: bool = renderer.is_some_and(|renderer| renderer.is_compiling());
    for (entity, strike, lightning, clock, transform, preset, fired_by, mut progress, mut state) in
        &mut strikes
    {
        let strike: Strike = warnings.clamped(entity, strike, Strike::limit);
        let now: Duration = clock.elapsed();
        // A clock that is replaced by an earlier one must not leave it waiting.
        let began: Duration = progress.began.map_or(now, |began| began.min(now));
        progress.began = Some(began);
        let mut since_hit: f32 = now.saturating_sub(began).as_secs_f32() - strike.grow;

        if since_hit >= 0.0 && !progress.struck {
            progress.struck = true;
            commands.trigger(Struck {
                entity,
                position: state.end().unwrap_or(transform.translation().xy()),
                target: lightning
                    .to
                    .entity()
                    .filter(|_| state.blocked_by.is_none() && state.end().is_some()),
                spawner: fired_by.spawner(),
                blocked_by: state.blocked_by,
            });
            // A long frame must not step over the flash.
            if since_hit >= strike.burn() / 2.0 {
                since_hit = 0.0;
            }
        } else if since_hit > 0.0 && (compiling || preset.is_some_and(|preset| preset.is_loading)) {
            // Nothing can be drawn yet, so the flash waits at its brightest.
            progress.began = Some(now.saturating_sub(Duration::from_secs_f32(strike.grow.abs())));
            since_hit = 0.0;
        } else if since_hit >= strike.burn() {
            commands.trigger(StrikeFinished { entity });
            commands.entity(entity).try_despawn();
            continue;
        }
        let bolt: Bolt = strike.bolt(since_hit, *reduced).with_clock(now);
        state.timeline = Timeline::Single(bolt);
        state.traced.expire();
    }
}
