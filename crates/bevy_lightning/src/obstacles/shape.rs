//! The trait for obstacle shapes, and the code that writes them to the index when they change.

use bevy::{
    ecs::{
        entity::{EntityHashMap, EntityHashSet},
        system::SystemParam,
    },
    math::Affine2,
    prelude::*,
};
use lightning_core::{
    Obstacles,
    internal::{ObstacleSlots, Primitives},
};

use crate::{
    components::rules::LightningLayers,
    util::{
        hierarchy::{Transforms, affine_2d},
        warnings::Warnings,
    },
};

/// A component that makes its entity an obstacle.
///
/// It needs `#[require(Transform)]` and `#[component(on_remove = mark_dirty)]`. Without that hook, a
/// despawned obstacle would stay in the index.
pub trait ObstacleShape: Component + Sized {
    /// What is remembered for each entity. Most shapes use `ObstacleSlots`.
    type Record: IndexRecord;
    /// The name of the component, for warnings.
    const NAME: &str;

    /// Inserts the shape into the index, or updates what `record` says is there already.
    fn write_to_index(shape: Ref<Self>, record: &mut Self::Record, writer: &mut IndexWriter);
}

/// What one entity has in the index.
pub trait IndexRecord: Default + Send + Sync + 'static {
    fn remove_from(&mut self, obstacles: &mut Obstacles);
}

impl IndexRecord for ObstacleSlots {
    fn remove_from(&mut self, obstacles: &mut Obstacles) {
        obstacles.remove(self);
    }
}

/// Writes one entity's primitives to the obstacle index.
pub struct IndexWriter<'a> {
    pub entity: Entity,
    pub transform: Affine2,
    pub memberships: u32,
    pub obstacles: &'a mut Obstacles,
    pub primitives: &'a mut Primitives,
    pub warnings: &'a Warnings,
}

impl IndexWriter<'_> {
    /// Replaces what `slots` has in the index. `build` adds the new primitives in world space, and is
    /// given the transform to that.
    pub fn replace<S: ObstacleShape>(
        &mut self,
        slots: &mut ObstacleSlots,
        build: impl FnOnce(&mut Primitives, Affine2),
    ) {
        build(self.primitives.begin(self.entity.to_bits(), self.memberships), self.transform);
        if !self.obstacles.replace(slots, self.primitives) {
            let (name, entity) = (S::NAME, self.entity);
            let message = format_args!(
                "the `{name}` of {entity} is ignored: its size is negative, or its size or `Transform` is \
                 too large or not finite; check those values"
            );
            self.warnings.once(name, message);
        }
    }
}

/// Keeps all obstacles of one shape up to date in the index.
#[derive(SystemParam)]
pub struct ShapeSync<'w, 's, S: ObstacleShape> {
    changed: Query<
        'w,
        's,
        Entity,
        (With<S>, Or<(Changed<S>, Changed<GlobalTransform>, Changed<LightningLayers>)>),
    >,
    all: Query<'w, 's, (Ref<'static, S>, Ref<'static, GlobalTransform>)>,
    transforms: Transforms<'w, 's>,
    records: Local<'s, EntityHashMap<<S as ObstacleShape>::Record>>,
}

impl<S: ObstacleShape> ShapeSync<'_, '_, S> {
    /// Writes the changed and `dirty` entities to the index. `memberships` returns `None` for an
    /// entity that is not an obstacle. `pose` may return a pose to use in place of the entity's
    /// transform.
    pub fn sync(
        &mut self,
        dirty: &EntityHashSet,
        writer: &mut IndexWriter,
        memberships: impl Fn(Entity) -> Option<u32>,
        pose: impl Fn(Entity) -> Option<Affine2>,
    ) {
        let mut sync = |entity: Entity| match self.all.get(entity).ok().zip(memberships(entity)) {
            Some(((shape, transform), memberships)) => {
                let by_transform = || affine_2d(&self.transforms.corrected(entity, &transform));
                writer.transform = pose(entity).unwrap_or_else(by_transform);
                (writer.entity, writer.memberships) = (entity, memberships);
                S::write_to_index(shape, self.records.entry(entity).or_default(), writer);
            }
            None => {
                if let Some(mut record) = self.records.remove(&entity) {
                    record.remove_from(writer.obstacles);
                }
            }
        };
        dirty.iter().copied().for_each(&mut sync);
        self.changed.iter().for_each(sync);
    }
}
