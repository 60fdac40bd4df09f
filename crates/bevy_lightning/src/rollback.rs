//! Lists the state that rollback must save, for whichever rollback crate the game uses.

use bevy::{ecs::component::Mutable, prelude::*, reflect::GetTypeRegistration};

use crate::{
    compat::OnAdd,
    components::{
        self,
        clock::LightningClock,
        options::{Options, SavedOptions, VisualOptions, WithVisualOptions},
    },
    effects, obstacles, player,
    schedule::{sets::SimulationSet, step::SimulationSchedule, timestep::SpawnedInFixedStep},
    util::registry::{ComponentRegistry, Snapshot},
};

/// Tells a rollback networking crate which of the plugin's components it must save and restore.
///
/// Implement the two required methods with your rollback crate's functions, and call
/// [`register_lightning`](Self::register_lightning) once as you build the app. Also run the simulation in
/// that crate's schedule with [`LightningPlugin::with_schedule`](crate::LightningPlugin::with_schedule), and
/// set [`LightningPlugin::with_despawn`](crate::LightningPlugin::with_despawn).
///
/// `docs/time.md` in the repository has a complete implementation for `bevy_ggrs`.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// use bevy::ecs::component::Mutable;
/// use bevy_lightning::RollbackRegistry;
/// # trait RollbackApp {
/// #     fn save_by_cloning<C: Component + Clone>(&mut self) {}
/// #     fn roll_back_entities_with<Marker: Component>(&mut self) {}
/// # }
/// # impl RollbackApp for App {}
///
/// struct Registry<'a>(&'a mut App);
///
/// // The two methods that are called on the `App` stand for those of your rollback crate.
/// impl RollbackRegistry for Registry<'_> {
///     fn save_component<C: Component<Mutability = Mutable> + Clone>(&mut self) {
///         self.0.save_by_cloning::<C>();
///     }
///
///     fn track_entities_with<Marker: Component>(&mut self) {
///         self.0.roll_back_entities_with::<Marker>();
///     }
/// }
///
/// fn set_up_rollback(app: &mut App) {
///     Registry(app).register_lightning();
/// }
/// ```
pub trait RollbackRegistry {
    /// Implement this to have the rollback crate save and restore the component `C` by cloning it.
    ///
    /// If restoring gives entities new ids, the entities in `C` must then be mapped with
    /// [`Component::map_entities`].
    fn save_component<C: Component<Mutability = Mutable> + Clone>(&mut self);

    /// Implement this to have the rollback crate track every entity that has the component `Marker`.
    ///
    /// The plugin adds `Marker` to the entities that it spawns itself, such as the strikes of a storm.
    fn track_entities_with<Marker: Component>(&mut self);

    /// Registers all of the plugin's components that affect gameplay, by calling the two other methods.
    ///
    /// You must register Bevy's own components yourself, such as `Transform` and `ChildOf`.
    fn register_lightning(&mut self) {
        let registry = &mut RollbackAdapter(self);
        components::register_components(registry);
        obstacles::register_components(registry);
        effects::register_components(registry);
        player::register_components(registry);
        self.track_entities_with::<SpawnedInFixedStep>();
    }
}

struct RollbackAdapter<'a, R: ?Sized>(&'a mut R);

impl<R: RollbackRegistry + ?Sized> ComponentRegistry for RollbackAdapter<'_, R> {
    fn add<C: Snapshot + GetTypeRegistration>(&mut self) {
        self.0.save_component::<C>();
    }

    fn add_for_rollback<C: Snapshot>(&mut self) {
        self.0.save_component::<C>();
    }

    fn add_for_scenes<C: GetTypeRegistration>(&mut self) {}
}

/// Keeps each [`SavedOptions`] up to date, if there are fixed steps to roll back.
pub fn plugin(app: &mut App) {
    if let Some(schedule) = app.world().resource::<SimulationSchedule>().fixed() {
        app.add_systems(schedule, save_options.in_set(SimulationSet::BeginFixedStep))
            .add_observer(save_new_options);
    }
}

fn save_options(
    mut entities: Query<
        (Entity, Options, Option<&mut SavedOptions>),
        (With<LightningClock>, WithVisualOptions),
    >,
    mut commands: Commands,
) {
    for (entity, options, saved) in &mut entities {
        match saved {
            Some(mut saved) => _ = saved.set_if_neq(options.to_saved()),
            None => _ = commands.entity(entity).try_insert(options.to_saved()),
        }
    }
}

/// Saves a new entity's options at once, so that an effect that is spawned late in a step is
/// complete in that step's snapshot.
fn save_new_options(
    added: OnAdd<(LightningClock, VisualOptions)>,
    entities: Query<Options, (With<LightningClock>, WithVisualOptions, Without<SavedOptions>)>,
    mut commands: Commands,
) {
    if let Ok(options) = entities.get(added.entity) {
        commands.entity(added.entity).try_insert(options.to_saved());
    }
}
