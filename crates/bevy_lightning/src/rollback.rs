//! Lists the state that rollback must save, for whichever rollback crate the game uses.

use bevy::{ecs::component::Mutable, prelude::*, reflect::GetTypeRegistration};

use crate::{
    compat::OnAdd,
    components::{
        self,
        clock::LightningClock,
        options::{Options, SavedOptions, VisualOptions, WithVisualOptions},
    },
    effects, obstacles,
    schedule::{pass::SimulationSchedule, sets::SimulationSet, timestep::SpawnedInFixedStep},
    style,
    util::registry::{ComponentRegistry, Snapshot},
};

/// Connects the plugin to a rollback crate. The guide has an implementation for `bevy_ggrs`.
pub trait RollbackRegistry {
    /// Implement this to save and restore `C` by cloning. If restoring gives entities new ids, `C`
    /// must then be mapped with [`Component::map_entities`].
    fn save_component<C: Component<Mutability = Mutable> + Clone>(&mut self);

    /// Implement this to include every entity with a `Marker` in rollback. The plugin spawns those
    /// entities itself.
    fn track_entities_with<Marker: Component>(&mut self);

    /// Registers all of the plugin's components that affect gameplay. The game must register Bevy's
    /// own, such as `Transform` and `ChildOf`.
    fn register_lightning(&mut self) {
        let registry = &mut RollbackAdapter(self);
        style::register_components(registry);
        components::register_components(registry);
        obstacles::register_components(registry);
        effects::register_components(registry);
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
