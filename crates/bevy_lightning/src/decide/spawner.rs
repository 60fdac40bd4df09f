//! What storms, chains and discharges share: spawning a lightning that looks like its parent.

use core::time::Duration;

use bevy::{camera::visibility::RenderLayers, ecs::query::QueryData, prelude::*};

use super::rules::Rules;
use crate::{
    IgnoreObstacles, Lightning, LightningClock, LightningPreset, LightningStyle, Strike,
    state::Pass,
};

/// On a lightning that a storm, chain or discharge fired, which is its parent.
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
        let mut child: EntityCommands = self.spawn_child(commands, pass, (lightning, strike), due);
        pass_on(&mut child, self.rules.routing);
        child
    }

    /// Spawns a lightning that is like this entity in all but its routing.
    pub fn spawn_child<'a>(
        &self,
        commands: &'a mut Commands,
        pass: Pass,
        lightning: impl Bundle,
        due: Duration,
    ) -> EntityCommands<'a> {
        let mut child: EntityCommands = commands.spawn((
            (ChildOf(self.entity), Fired),
            lightning,
            self.style.clone(),
            self.clock.since(due),
            // Propagation has already run in this frame.
            (*self.transform, *self.visibility),
        ));
        pass_on(&mut child, self.preset);
        pass_on(&mut child, self.layers);
        pass_on(&mut child, self.rules.layers);
        pass_on(&mut child, self.rules.depth);
        child
            .insert_if(IgnoreObstacles, || self.rules.ignores_obstacles)
            .insert_if(FiredInStep, || pass == Pass::Step);
        child
    }

    /// Whether a child still has all that this entity would pass on, but for the style.
    pub fn is_like(&self, child: &SpawnerItem) -> bool {
        self.preset == child.preset
            && self.layers == child.layers
            && self.rules.layers == child.rules.layers
            && self.rules.depth == child.rules.depth
            && self.rules.ignores_obstacles == child.rules.ignores_obstacles
    }
}

fn pass_on(child: &mut EntityCommands, component: Option<&(impl Component + Clone)>) {
    if let Some(component) = component {
        child.insert(component.clone());
    }
}
