//! What storms and chains share: spawning a strike that looks like its parent.

use core::time::Duration;

use bevy::{camera::visibility::RenderLayers, ecs::query::QueryData, prelude::*};

use super::rules::Rules;
use crate::{
    IgnoreObstacles, Lightning, LightningClock, LightningPreset, LightningStyle, Strike,
    state::Pass,
};

/// On a strike that a storm or chain fired, which is its parent.
#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Default)]
#[type_path = "bevy_lightning::gameplay::spawner"]
pub struct Fired;

/// On those of them that rollback must bring back or take away.
#[derive(Component, Clone)]
pub struct FiredInStep;

/// Pausing or slowing a storm or chain does the same to its strikes.
pub fn share_pace(
    mut strikes: Query<(&ChildOf, &mut LightningClock), With<Fired>>,
    spawners: Query<&LightningClock, Without<Fired>>,
) {
    for (child_of, mut clock) in &mut strikes {
        if let Ok(spawner) = spawners.get(child_of.parent()) {
            (clock.speed, clock.real_time) = (spawner.speed, spawner.real_time);
        }
    }
}

/// The storm or chain that fired a lightning.
#[derive(QueryData)]
pub struct FiredBy {
    marked: Option<(&'static Fired, &'static ChildOf)>,
}

impl FiredByItem<'_, '_> {
    pub fn spawner(&self) -> Option<Entity> {
        self.marked.map(|(_, child_of)| child_of.parent())
    }
}

#[derive(QueryData)]
pub struct Spawner {
    pub entity: Entity,
    pub clock: &'static LightningClock,
    pub transform: &'static GlobalTransform,
    pub rules: Rules,
    visibility: &'static InheritedVisibility,
    pub style: &'static LightningStyle,
    preset: Option<&'static LightningPreset>,
    layers: Option<&'static RenderLayers>,
}

impl SpawnerItem<'_, '_> {
    /// Spawns a strike that was `due` at that time on the parent's clock. It makes up for the wait
    /// until this frame, so the result is the same at any frame rate.
    pub fn spawn<'a>(
        &self,
        commands: &'a mut Commands,
        pass: Pass,
        lightning: Lightning,
        strike: Strike,
        due: Duration,
    ) -> EntityCommands<'a> {
        let mut child: EntityCommands = commands.spawn((
            (ChildOf(self.entity), Fired),
            lightning,
            strike,
            self.style.clone(),
            self.clock.since(due),
            // Propagation has already run in this frame.
            (*self.transform, *self.visibility),
        ));
        pass_on(&mut child, self.preset);
        pass_on(&mut child, self.layers);
        pass_on(&mut child, self.rules.layers);
        pass_on(&mut child, self.rules.routing);
        pass_on(&mut child, self.rules.depth);
        child
            .insert_if(IgnoreObstacles, || self.rules.ignores_obstacles)
            .insert_if(FiredInStep, || pass == Pass::Step);
        child
    }
}

fn pass_on(child: &mut EntityCommands, component: Option<&(impl Component + Clone)>) {
    if let Some(component) = component {
        child.insert(component.clone());
    }
}
