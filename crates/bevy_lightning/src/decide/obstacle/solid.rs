//! What all kinds of obstacle share: each is entered once, and again only when it changes.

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
    internal::{Entered, Pieces},
};

use crate::{
    LightningLayers,
    decide::whereabouts::{Whereabouts, affine_2d},
    warnings::Warnings,
};

/// A component that makes its entity an obstacle.
pub trait Solid: Component + Sized {
    type Record: Record;
    const NAME: &str;

    /// Brings what has been entered up to date.
    fn enter(solid: Ref<Self>, record: &mut Self::Record, entrance: &mut Entrance);
}

/// What has been entered for one entity.
pub trait Record: Default + Send + Sync + 'static {
    fn leave(&mut self, obstacles: &mut Obstacles);
}

impl Record for Entered {
    fn leave(&mut self, obstacles: &mut Obstacles) {
        obstacles.remove(self);
    }
}

/// The way into the field, for one entity.
pub struct Entrance<'a> {
    pub entity: Entity,
    pub place: Affine2,
    pub memberships: u32,
    pub obstacles: &'a mut Obstacles,
    pub pieces: &'a mut Pieces,
    pub warnings: &'a Warnings,
}

impl Entrance<'_> {
    pub fn enter<S: Solid>(
        &mut self,
        entered: &mut Entered,
        build: impl FnOnce(&mut Pieces, Affine2),
    ) {
        build(self.pieces.begin(self.entity.to_bits(), self.memberships), self.place);
        if !self.obstacles.replace(entered, self.pieces) {
            let (name, entity) = (S::NAME, self.entity);
            let message = format_args!(
                "the `{name}` of {entity} is skipped: its size or `Transform` is negative, too large or not finite"
            );
            self.warnings.once(name, message);
        }
    }
}

/// All obstacles of one kind.
#[derive(SystemParam)]
pub struct Solids<'w, 's, S: Solid> {
    changed: Query<
        'w,
        's,
        Entity,
        (With<S>, Or<(Changed<S>, Changed<GlobalTransform>, Changed<LightningLayers>)>),
    >,
    all: Query<'w, 's, (Ref<'static, S>, Ref<'static, GlobalTransform>)>,
    whereabouts: Whereabouts<'w, 's>,
    records: Local<'s, EntityHashMap<<S as Solid>::Record>>,
}

impl<S: Solid> Solids<'_, '_, S> {
    /// `memberships` gives none for an entity that does not count. `pose` gives one for an entity
    /// that is not where its transform says.
    pub fn renew(
        &mut self,
        touched: &EntityHashSet,
        entrance: &mut Entrance,
        memberships: impl Fn(Entity) -> Option<u32>,
        pose: impl Fn(Entity) -> Option<Affine2>,
    ) {
        let mut renew = |entity: Entity| match self.all.get(entity).ok().zip(memberships(entity)) {
            Some(((solid, transform), memberships)) => {
                let by_transform = || affine_2d(&self.whereabouts.corrected(entity, &transform));
                entrance.place = pose(entity).unwrap_or_else(by_transform);
                (entrance.entity, entrance.memberships) = (entity, memberships);
                S::enter(solid, self.records.entry(entity).or_default(), entrance);
            }
            None => {
                if let Some(mut record) = self.records.remove(&entity) {
                    record.leave(entrance.obstacles);
                }
            }
        };
        touched.iter().copied().for_each(&mut renew);
        self.changed.iter().for_each(renew);
    }
}
