//! The entities that draw a decoration. They are not its children, so a game's hierarchy stays its own.

use core::marker::PhantomData;

use bevy::{
    camera::visibility::RenderLayers,
    ecs::{entity::EntityHashMap, query::QueryFilter},
    prelude::*,
};

use crate::{
    inheritance::Inherited,
    state::{caches::ShapeCache, display::DisplayState, lightning_state::LightningState},
    style::resolved::ResolvedStyle,
};

/// Marks an entity that draws a part of a decoration. It is reflected so that the copies in a saved scene
/// can be found and despawned.
#[derive(Component, Default, Reflect)]
#[reflect(Component, Default)]
#[require(LightningState, DisplayState, ResolvedStyle, ShapeCache, RenderLayers, Inherited, InheritedVisibility = InheritedVisibility::VISIBLE)]
pub struct Part {
    /// False for a copy.
    #[reflect(ignore)]
    has_owner: bool,
}

pub fn despawn_loaded_parts(parts: Query<(Entity, &Part), Added<Part>>, mut commands: Commands) {
    parts
        .iter()
        .filter(|(_, part)| !part.has_owner)
        .for_each(|(entity, _)| commands.entity(entity).try_despawn());
}

/// The parts of each entity that has the decoration `C`.
#[derive(Resource)]
pub struct Parts<C: Component>(EntityHashMap<Vec<Entity>>, PhantomData<C>);

impl<C: Component> Default for Parts<C> {
    fn default() -> Self {
        Self(default(), PhantomData)
    }
}

impl<C: Component> Parts<C> {
    /// Returns the parts of `owner`.
    pub fn of(&self, owner: Entity) -> &[Entity] {
        self.0.get(&owner).map_or(&[], Vec::as_slice)
    }

    /// Returns each part, after its owner.
    pub fn pairs(&self) -> impl Iterator<Item = (Entity, Entity)> {
        self.0.iter().flat_map(|(owner, parts)| parts.iter().map(|part| (*owner, *part)))
    }
}

/// Says how many parts a decoration needs.
pub trait Decoration: Component {
    /// Which of the entities with this component are decorated.
    type Filter: QueryFilter + 'static;

    fn parts(&self) -> usize;
}

/// Spawns the parts that are missing, and despawns those of entities that are gone or disabled.
pub fn sync_parts<C: Decoration>(
    owners: Query<(Entity, &C), C::Filter>,
    existing: Query<(), With<Part>>,
    mut all: ResMut<Parts<C>>,
    mut commands: Commands,
) {
    for (owner, _) in owners.iter().filter(|(_, decoration)| decoration.parts() > 0) {
        all.0.entry(owner).or_default();
    }
    all.0.retain(|owner, parts| {
        let count = owners.get(*owner).map_or(0, |(_, decoration)| decoration.parts());
        parts.retain(|part| existing.contains(*part));
        parts.drain(count.min(parts.len())..).for_each(|part| commands.entity(part).try_despawn());
        parts.resize_with(count, || commands.spawn(Part { has_owner: true }).id());
        count > 0
    });
}
