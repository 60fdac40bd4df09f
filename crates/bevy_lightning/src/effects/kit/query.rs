//! Finds the effects that the current frame or step must run.

use bevy::{
    ecs::{component::Mutable, system::SystemParam},
    prelude::*,
};

use crate::{
    components::{clock::LightningClock, endpoint::Endpoint, rules::LightningLayers},
    effects::targeting::options::{Targeting, team_of_caster},
    schedule::step::{CurrentStep, StepTime},
    state::layer::LayerTag,
    util::{
        hierarchy::{Hierarchy, Transforms},
        seed::seed_or_entity,
    },
};

/// A frame that takes longer than this in real time is a hitch.
const HITCH_SECONDS: f32 = 0.3;

/// A component that spawns lightnings, as a [`Storm`](crate::Storm) or a
/// [`ChainLightning`](crate::ChainLightning) does. Every item of this trait has a default.
///
/// Add it to the app with [`add_lightning_spawner`](crate::kit::SpawnerAppExt::add_lightning_spawner).
pub trait Spawner: Component<Mutability = Mutable> {
    /// Whether the effect's entity is the caster of the lightnings that start at a point. The obstacles on its
    /// children then do not block them. It is false for a storm, whose children may be a whole level.
    const IS_CASTER: bool = true;

    /// Where the effect's lightnings start. If this is an entity, that entity is the caster, and is never a
    /// target. The default is the origin of the effect's own entity.
    fn source(&self) -> Endpoint {
        Endpoint::default()
    }

    /// The seed for the effect's random choices. With the default of `None`, it comes from the entity's id. For
    /// rollback, return a seed that is the same for every player.
    fn seed(&self) -> Option<u64> {
        None
    }
}

/// One effect in the current frame or step, as a [`SpawnerQuery`] returns it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ActiveSpawner {
    /// The entity with the effect.
    pub entity: Entity,
    /// A copy of its clock. An effect that takes all its times from this can be paused and slowed down.
    pub clock: LightningClock,
    /// Whether its clock stands still, because the game is paused or the clock's speed is 0.
    pub is_paused: bool,
    /// Whether its clock is new, so that nothing can have happened before this frame or step.
    pub is_new: bool,
    /// The most seconds that its clock advances in one frame or step, except in a hitch: a frame of more than 0.3
    /// seconds. A storm drops the strikes that fall due in a hitch, so that they do not all come at once.
    pub hitch_seconds: f32,
    /// The result of [`Spawner::seed`], or else a seed that no other entity has.
    pub seed: u64,
    /// Its global transform, including any change to its own `Transform` in this frame.
    pub transform: GlobalTransform,
    pub(crate) start: Endpoint,
    /// The teams that it interacts with.
    pub(crate) filters: u32,
    pub(crate) layer: Option<LayerTag>,
}

impl ActiveSpawner {
    /// Returns the seed for the effect's lightning with this `number`, so that each has another shape.
    pub fn seed_of(&self, number: u64) -> u64 {
        lightning_core::derive_seed(self.seed, number)
    }

    /// The entity with its `Targeting` and its `TargetRule`.
    pub(crate) fn weapon(&self) -> Entity {
        self.layer.as_ref().map_or(self.entity, |tag| tag.weapon)
    }
}

/// A system parameter that returns the effects of type `C` that must run now.
///
/// It leaves out the effects that are disabled, and those that belong to another schedule. In fixed steps it
/// returns them in an order that does not depend on entity ids, as rollback needs.
#[derive(SystemParam)]
pub struct SpawnerQuery<'w, 's, C: Spawner> {
    effects: Query<
        'w,
        's,
        (
            Entity,
            &'static mut C,
            &'static LightningClock,
            Ref<'static, GlobalTransform>,
            Option<&'static Targeting>,
            Option<&'static LayerTag>,
        ),
    >,
    layers: Query<'w, 's, &'static LightningLayers>,
    transforms: Transforms<'w, 's>,
    step: Res<'w, CurrentStep>,
    time: StepTime<'w>,
    commands: Commands<'w, 's>,
}

impl<C: Spawner> SpawnerQuery<'_, '_, C> {
    /// Returns each effect together with its component.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = (ActiveSpawner, Mut<'_, C>)> {
        let Self { effects, layers, transforms, step, time, commands } = self;
        let mut active: Vec<(ActiveSpawner, Mut<C>)> = Vec::with_capacity(effects.iter().len());
        for (entity, component, clock, transform, targeting, layer) in effects {
            if !clock.runs_in(**step) {
                continue;
            }
            let (start, layers_of) = (component.source(), |it| layers.get(it).ok().copied());
            let mut team = layers_of(entity);
            if let Some(adopted) = team_of_caster(entity, start, targeting, transforms, layers_of)
                && team.replace(adopted) != Some(adopted)
            {
                commands.entity(entity).try_insert(adopted);
            }
            let effect = ActiveSpawner {
                entity,
                clock: clock.clone(),
                is_paused: clock.is_stopped(time.is_paused()),
                is_new: clock.is_new(),
                hitch_seconds: clock.speed.max(1.0)
                    * if clock.real_time {
                        HITCH_SECONDS
                    } else {
                        time.max_seconds_without_hitch(HITCH_SECONDS)
                    },
                seed: seed_or_entity(component.seed(), entity),
                transform: transforms.latest(entity, &transform),
                start,
                filters: team.unwrap_or_default().filters,
                layer: layer.copied(),
            };
            active.push((effect, component));
        }
        if step.is_fixed() {
            active.sort_by_cached_key(|(effect, component)| {
                let start = effect.start.locate(&effect.transform, |it| transforms.global(it));
                let start = start.unwrap_or_default().xy().to_array().map(f32::to_bits);
                (component.seed().unwrap_or_default(), start)
            });
        }
        active.into_iter()
    }
}
