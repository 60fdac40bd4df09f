//! Adds an effect, or a component that lightnings inherit, to an app.

use bevy::{ecs::system::ScheduleSystem, prelude::*};

use super::{
    hops::{HopSchedule, HopSet, PollsHops},
    query::Spawner,
};
use crate::{
    components::clock::LightningClock,
    inheritance::{Scope, register_inherited},
    schedule::{
        app_ext::{HasBuiltInEffects, SimulationAppExt},
        step::SimulationSchedule,
    },
    state::spawned::CasterEffect,
    style::component::LightningStyle,
};

/// Adds a game's own effects to an [`App`]. You can call these methods before or after you add the
/// [`LightningPlugin`](crate::LightningPlugin).
pub trait SpawnerAppExt {
    /// Adds the effect `C`, and a system or a tuple of systems that run it. Call this before you spawn a `C`.
    ///
    /// The systems run one after the other in [`LightningSystems::Spawn`](crate::LightningSystems::Spawn), in
    /// each schedule that the simulation uses, and only while some entity has a `C`. Effects run in the order in
    /// which they are added, after the built-in ones.
    ///
    /// Every entity with a `C` gets a `Transform`, a `Visibility`, a [`LightningStyle`] and a
    /// [`LightningClock`].
    fn add_lightning_spawner<C: Spawner, M>(
        &mut self,
        systems: impl IntoScheduleConfigs<ScheduleSystem, M> + Clone + Send + Sync + 'static,
    ) -> &mut Self;

    /// Adds systems that use [`Hops`](crate::kit::advanced::Hops) to learn what has become of the hops of the effect `C`.
    /// Call this before you spawn a `C`.
    ///
    /// They run at the start of [`LightningSystems::Follow`](crate::LightningSystems::Follow), after the hops have
    /// advanced and before any other lightning has. A strike that they spawn can therefore hit in the same frame.
    fn add_hop_systems<C: Spawner, M>(
        &mut self,
        systems: impl IntoScheduleConfigs<ScheduleSystem, M>,
    ) -> &mut Self;

    /// Makes the lightnings that any effect spawns inherit the effect's `C`, as they inherit its style. Use it
    /// for a component such as damage, which you want to find on the entity that a hit test names.
    ///
    /// Later changes to the `C`, and its removal, are passed on too. You can register up to 100 components.
    fn inherit_lightning_component<C: Component + Clone>(&mut self) -> &mut Self;
}

type AddEffect = Box<dyn FnOnce(&mut App) + Send + Sync>;

/// The effects that were added before the plugin, which knows the schedules.
#[derive(Resource, Default)]
struct WaitingEffects(Vec<AddEffect>);

#[derive(Resource, Default)]
struct HopSetCount(usize);

impl SpawnerAppExt for App {
    fn add_lightning_spawner<C: Spawner, M>(
        &mut self,
        systems: impl IntoScheduleConfigs<ScheduleSystem, M> + Clone + Send + Sync + 'static,
    ) -> &mut Self {
        let requirements = [
            require::<C, Transform>(self),
            require::<C, Visibility>(self),
            require::<C, LightningStyle>(self),
            require::<C, LightningClock>(self),
            !C::IS_CASTER || require::<C, CasterEffect>(self),
        ];
        report_late_call::<C>(requirements.contains(&false), "add_lightning_spawner");
        let add = move |app: &mut App| {
            let set = app.add_effect_set();
            // A `TargetRule` may read any component, so a search conflicts with every system that writes one.
            app.add_simulation_systems(set, || {
                let systems = systems.clone().chain_ignore_deferred();
                systems.run_if(any_with_component::<C>).ambiguous_with_all()
            });
        };
        if self.world().contains_resource::<SimulationSchedule>() {
            add(self);
        } else {
            self.world_mut().get_resource_or_init::<WaitingEffects>().0.push(Box::new(add));
        }
        self
    }

    fn add_hop_systems<C: Spawner, M>(
        &mut self,
        systems: impl IntoScheduleConfigs<ScheduleSystem, M>,
    ) -> &mut Self {
        report_late_call::<C>(!require::<C, PollsHops>(self), "add_hop_systems");
        let mut count = self.world_mut().get_resource_or_init::<HopSetCount>();
        count.0 += 1;
        let [previous, set] = [count.0 - 1, count.0].map(HopSet::Effect);
        self.configure_sets(HopSchedule, set.in_set(HopSet::Effects).after(previous))
            .add_systems(HopSchedule, systems.chain().run_if(any_with_component::<C>).in_set(set))
    }

    fn inherit_lightning_component<C: Component + Clone>(&mut self) -> &mut Self {
        register_inherited::<C>(self.world_mut(), Scope::All);
        self
    }
}

pub(super) fn add_waiting_effects(app: &mut App) {
    app.insert_resource(HasBuiltInEffects);
    let waiting: WaitingEffects = app.world_mut().remove_resource().unwrap_or_default();
    waiting.0.into_iter().for_each(|add| add(app));
}

fn report_late_call<C>(is_late: bool, method: &str) {
    if is_late {
        let name = ShortName::of::<C>();
        error!("`{name}` lacks the components of an effect; call `{method}` before you spawn one");
    }
}

/// Makes `C` require `R`. Returns false if it is too late for that.
fn require<C: Component, R: Component + Default>(app: &mut App) -> bool {
    let world = app.world_mut();
    let (_, id) = (world.register_component::<C>(), world.register_component::<R>());
    let required = world.get_required_components::<C>();
    required.is_some_and(|required| required.iter_ids().any(|other| other == id))
        || world.try_register_required_components::<C, R>().is_ok()
}
