//! Names the state that rollback must save, for whichever rollback crate the game uses.

use bevy::{
    camera::visibility::RenderLayers,
    ecs::{
        component::Mutable, lifecycle::HookContext, query::QueryData, schedule::ScheduleLabel,
        world::DeferredWorld,
    },
    prelude::*,
};

use super::{
    chain::progress::ChainProgress,
    discharge::{DischargeSwitch, Streamer},
    follow::Blocker,
    rules::HopRange,
    sightings::Sightings,
    spawner::{Fired, FiredInStep},
    storm::StormProgress,
    strike::StrikeProgress,
};
use crate::{
    CastsLight, ChainLightning, ChainTarget, Discharge, IgnoreObstacles, Lightning, LightningClock,
    LightningDepth, LightningLayers, LightningObstacle, LightningPreset, LightningStyle,
    LightningSystems, PartOfBody, PolygonObstacle, PolylineObstacle, Reusable, Routing, Storm,
    Strike, TileObstacle,
};

/// Ties the plugin to a rollback crate. The guide has an implementation for `bevy_ggrs`.
pub trait RollbackRegistry {
    /// Must have `C` saved and restored by cloning, and then mapped with
    /// [`Component::map_entities`] if restoring gives entities new ids.
    fn save_component<C: Component<Mutability = Mutable> + Clone>(&mut self);

    /// Must have every entity with a `Marker` take part in rollback. The plugin spawns those itself.
    fn track_entities_with<Marker: Component>(&mut self);

    /// Registers all of the plugin's components that decide the game. Bevy's own, such as
    /// `Transform` and `ChildOf`, are left to the game.
    fn register_lightning(&mut self) {
        macro_rules! save {
            ($($component:ty),*) => { $(self.save_component::<$component>();)* };
        }
        save!(Lightning, LightningStyle, LightningClock, Sightings, Blocker, SavedOptions);
        save!(Strike, StrikeProgress, Reusable, Fired, FiredInStep, Storm, StormProgress);
        save!(ChainLightning, ChainProgress, ChainTarget, HopRange);
        save!(Discharge, DischargeSwitch, Streamer);
        save!(LightningLayers, Routing, LightningDepth, IgnoreObstacles, PartOfBody);
        save!(LightningObstacle, PolygonObstacle, PolylineObstacle, TileObstacle);
        #[cfg(feature = "avian2d")]
        save!(crate::ColliderObstacle);
        self.track_entities_with::<FiredInStep>();
    }
}

/// A copy of the options that only change how an effect is drawn, for when rollback spawns its entity
/// anew. They are not registered themselves, because a game may have done that, and a rollback crate
/// may allow it only once.
#[derive(Component, Clone, Default, PartialEq)]
#[component(on_add = restore_options)]
pub struct SavedOptions {
    light: Option<CastsLight>,
    preset: Option<LightningPreset>,
    layers: Option<RenderLayers>,
}

#[derive(QueryData)]
#[query_data(mutable)]
struct Options {
    entity: Entity,
    light: Option<&'static CastsLight>,
    preset: Option<&'static LightningPreset>,
    layers: Option<&'static RenderLayers>,
    saved: Option<&'static mut SavedOptions>,
}

type HasOptions = (
    With<LightningClock>,
    Or<(With<CastsLight>, With<LightningPreset>, With<RenderLayers>, With<SavedOptions>)>,
);

pub fn save_options_in(app: &mut App, steps: impl ScheduleLabel) {
    let save_all = |mut effects: Query<Options, HasOptions>, mut commands: Commands| {
        effects.iter_mut().for_each(|options| options.save(&mut commands));
    };
    // An effect that is spawned late in a step must be whole in that step's snapshot.
    let save_new = |added: On<Add, (LightningClock, CastsLight, LightningPreset, RenderLayers)>,
                    mut effects: Query<Options, (HasOptions, Without<SavedOptions>)>,
                    mut commands: Commands| {
        effects.get_mut(added.entity).into_iter().for_each(|options| options.save(&mut commands));
    };
    app.add_observer(save_new)
        .add_systems(steps, save_all.in_set(LightningSystems::Advance).before(super::Opening));
}

impl OptionsItem<'_, '_> {
    fn save(self, commands: &mut Commands) {
        let (light, preset, layers) =
            (self.light.copied(), self.preset.cloned(), self.layers.cloned());
        let present = SavedOptions { light, preset, layers };
        match self.saved {
            Some(mut saved) => _ = saved.set_if_neq(present),
            None => _ = commands.entity(self.entity).try_insert(present),
        }
    }
}

fn restore_options(mut world: DeferredWorld, HookContext { entity, .. }: HookContext) {
    let Some(SavedOptions { light, preset, layers }) = world.get(entity).cloned() else { return };
    world.commands().entity(entity).queue_silenced(move |mut entity: EntityWorldMut| {
        light.into_iter().for_each(|light| _ = entity.insert_if_new(light));
        preset.into_iter().for_each(|preset| _ = entity.insert_if_new(preset));
        layers.into_iter().for_each(|layers| _ = entity.insert_if_new(layers));
    });
}
