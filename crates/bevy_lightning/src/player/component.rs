//! The `LightningPlayer` component, and its event.

use core::any::TypeId;

use bevy::{
    ecs::{lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};
use lightning_core::derive_seed;

use super::progress::PlayerProgress;
use crate::{
    asset::effect::LightningEffect,
    components::{
        clock::LightningClock, despawned::WithDespawned, endpoint::Endpoint, main_layer::MainLayer,
        reusable::Reusable, tracked_endpoints::Owner,
    },
    effects::{
        fire::FireLightning,
        kit::{children::attach_child, query::Spawner, tracker::EndpointTracker},
        strike::system::OverlappingShot,
    },
    inheritance::Withheld,
    preset::component::LightningPreset,
    state::spawned::CasterEffect,
    style::{component::LightningStyle, texture::LightningTexture},
    util::{hierarchy::Hierarchy, reset::reset, seed::seed_or_entity},
};

/// Each layer has a look of its own.
const LOOK: Withheld = Withheld(&[
    TypeId::of::<LightningStyle>(),
    TypeId::of::<LightningPreset>(),
    TypeId::of::<LightningTexture>(),
]);

/// Plays a [`LightningEffect`] from one place to another. One run of the effect is called a *cast*.
///
/// When the last layer has faded, [`EffectFinished`] is triggered on this entity. It is then despawned with all that it
/// has spawned, unless it has [`Reusable`]. If the effect is still loading, the cast starts when it has loaded.
///
/// The events of the layers that [hit](field@crate::effect::Layer::hits), such as [`LightningHit`](crate::LightningHit),
/// [`Struck`](crate::Struck) and [`ChainHop`](crate::ChainHop), can be observed on this entity.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn smite(commands: &mut Commands, assets: &AssetServer, wizard: Entity, goblin: Entity) {
///     commands
///         .spawn(LightningPlayer::new(assets.load("effects/smite.effect.ron"), wizard, goblin))
///         .observe(|hit: On<LightningHit>| info!("{:?} hit {}", hit.layer_name(), hit.target));
/// }
/// ```
///
/// # Changing one cast
///
/// Add the usual components to this entity: [`LightningTint`](crate::LightningTint),
/// [`LightningScale`](crate::LightningScale), a [`LightningClock`] with another speed,
/// [`LightningLayers`](crate::LightningLayers), [`Targeting`](crate::Targeting) or a [`TargetRule`](crate::TargetRule).
/// The scale also multiplies the offsets and the reach of the layers, but not their ranges. A style, preset or texture
/// has no effect here.
///
/// # Seeking
///
/// The entity's [`LightningClock`] has the time since the start of the cast. After a [`seek`](LightningClock::seek), or
/// an edit to the effect, the player replays the effect from its start within the next frame. It uses the world as it
/// is now, and makes no sound.
///
/// A replay triggers no events, with two exceptions. A seek past the end finishes the cast, and a beam reports the links
/// that it loses and gains. Only the last 60 seconds are replayed step by step, so a storm that is older has other
/// strikes than it had.
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform, Visibility, LightningClock, PlayerProgress, MainLayer, CasterEffect, Withheld = LOOK)]
#[component(on_insert = track_ends_on_insert, on_remove = reset_player)]
#[non_exhaustive]
#[type_path = "bevy_lightning"]
pub struct LightningPlayer {
    /// The effect to play.
    pub effect: Handle<LightningEffect>,
    /// The source, such as the caster or a muzzle. If this is an entity, it is never a target.
    #[entities]
    pub from: Endpoint,
    /// The target. You can change both ends during a cast.
    #[entities]
    pub to: Endpoint,
    /// Whether it is switched on. Default true.
    ///
    /// Set it to false to *release* a [held](LightningEffect::is_held) effect, or to interrupt any other. The layers that
    /// wait for their time are cancelled, the continuous ones fade, and those for the release start. Setting it to true
    /// starts a new cast, so a weapon that is switched on many times needs [`Reusable`].
    ///
    /// A held effect is also released when its source entity is despawned, or the target entity that it is held on. With
    /// [`EndOnDespawn`](crate::EndOnDespawn), any effect is released when either is.
    pub enabled: bool,
    /// How many hops each chain and beam makes beyond its own `max_hops`, up to 1,000 in all. Default 0.
    pub extra_hops: u32,
    /// The seed for all that is random. Casts with the same seed look the same. With the default of `None`, each entity
    /// looks different.
    pub seed: Option<u64>,
}

lightning_core::setters!(LightningPlayer {
    with_enabled => enabled: bool,
    with_extra_hops => extra_hops: u32,
    with_seed => seed (some): u64,
});

impl Default for LightningPlayer {
    fn default() -> Self {
        Self::new(Handle::default(), Endpoint::default(), Endpoint::default())
    }
}

impl Spawner for LightningPlayer {
    fn source(&self) -> Endpoint {
        self.from
    }

    fn seed(&self) -> Option<u64> {
        self.seed
    }
}

impl LightningPlayer {
    /// Creates a player that casts `effect` at once. Each end can be a `Vec2`, an `Entity` or an [`Endpoint`].
    pub fn new(
        effect: Handle<LightningEffect>,
        from: impl Into<Endpoint>,
        to: impl Into<Endpoint>,
    ) -> Self {
        Self { effect, from: from.into(), to: to.into(), enabled: true, extra_hops: 0, seed: None }
    }
}

/// Triggered on a [`LightningPlayer`] once for each cast, when its last layer has faded or it has failed. The entity
/// is despawned right after this, unless it has [`Reusable`]. A cast that is despawned or restarted first has none.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn cast(commands: &mut Commands, nova: Handle<LightningEffect>, wizard: Entity) {
///     commands.spawn(LightningPlayer::new(nova, wizard, wizard)).observe(|_: On<EffectFinished>| info!("next turn"));
/// }
/// ```
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Eq, Reflect)]
#[non_exhaustive]
#[type_path = "bevy_lightning"]
pub struct EffectFinished {
    /// The entity with the `LightningPlayer`.
    pub entity: Entity,
    /// Whether the cast has ended because its effect could not be loaded or has an error. The log has the cause.
    pub has_failed: bool,
}

fn track_ends_on_insert(mut world: DeferredWorld, context: HookContext) {
    track_ends(&mut world, context.entity);
}

/// Records where the ends are, and the caster's team, because they may be despawned before the first layer starts.
/// Known positions are kept, since rollback may just have restored them.
fn track_ends(world: &mut DeferredWorld, entity: Entity) {
    EndpointTracker::locate_source::<LightningPlayer>(world, entity);
    let (Some(player), Some(progress), Some(transform)) = (
        world.get::<LightningPlayer>(entity),
        world.get::<PlayerProgress>(entity),
        world.global(entity),
    ) else {
        return;
    };
    let mut ends = progress.ends.clone();
    ends.match_to([player.from, player.to].into_iter());
    for end in ends.0.iter_mut().filter(|end| end.position.is_none()) {
        end.update(&Owner { entity, transform }, &WithDespawned(world));
    }
    if let Some(mut progress) = world.get_mut::<PlayerProgress>(entity) {
        progress.ends = ends;
    }
}

fn reset_player(mut world: DeferredWorld, context: HookContext) {
    reset::<PlayerProgress>(&mut world, context.entity);
    world.commands().entity(context.entity).try_remove::<(MainLayer, CasterEffect, Withheld)>();
}

pub(super) fn restart_player(fired: On<FireLightning>, mut world: DeferredWorld) {
    let weapon = fired.0;
    let Some(mut player) = world.get_mut::<LightningPlayer>(weapon) else { return };
    player.enabled = true;
    let player = player.clone();
    track_ends(&mut world, weapon);
    let overlaps = world.get::<Reusable>(weapon) == Some(&Reusable::Overlaps);
    let Some(mut progress) = world.get_mut::<PlayerProgress>(weapon) else { return };
    progress.firings = progress.firings.wrapping_add(1);
    if !overlaps {
        progress.is_fired = true;
        return;
    }
    // Each shot is a player of its own, so that aiming the next does not turn this one.
    let seed = derive_seed(seed_or_entity(player.seed, weapon), progress.firings.into());
    let clock =
        world.get::<LightningClock>(weapon).map(LightningClock::restarted).unwrap_or_default();
    let transform = world.global(weapon).unwrap_or_default();
    world.commands().queue(move |world: &mut World| {
        let shot = world.spawn_empty().id();
        attach_child(
            world,
            weapon,
            shot,
            transform,
            clock,
            (player.with_seed(seed), OverlappingShot),
        );
    });
}
