//! Finds the targets near a point. The index is filled by the first search of a frame or step, so
//! targets cost nothing while nothing casts.

use bevy::{
    ecs::{
        change_detection::Tick,
        system::{SystemChangeTick, SystemParam},
    },
    prelude::*,
};

use super::{components::Attraction, grid::PointGrid};
use crate::{
    components::rules::LightningLayers,
    util::{hierarchy::Transforms, warnings::Warnings},
};

#[derive(Clone, Copy)]
pub struct Target {
    pub entity: Entity,
    pub position: Vec3,
    /// Above 0.
    pub attraction: f32,
    memberships: u32,
}

#[derive(Default)]
pub struct TargetGrid {
    grid: PointGrid<Target>,
    max_attraction: f32,
    /// The run of the system that filled it.
    filled_at: Option<Tick>,
}

type TargetData = (
    Entity,
    Ref<'static, GlobalTransform>,
    Option<&'static LightningLayers>,
    Option<&'static Attraction>,
);

/// The entities with a `Marker`, but not those with an [`Attraction`] of 0.
#[derive(SystemParam)]
pub struct TargetIndex<'w, 's, Marker: Component> {
    targets: Query<'w, 's, TargetData, With<Marker>>,
    transforms: Transforms<'w, 's>,
    warnings: Res<'w, Warnings>,
    ticks: SystemChangeTick,
    cache: Local<'s, TargetGrid>,
}

impl<Marker: Component> TargetIndex<'_, '_, Marker> {
    /// Returns `entity` if it is a target on one of the teams in `filters`.
    pub fn get(&self, entity: Entity, filters: u32) -> Option<Target> {
        let target = read(self.targets.get(entity).ok()?, &self.transforms, &self.warnings);
        target.filter(|target| target.memberships & filters != 0)
    }

    /// Fills the index, unless this run has done so already. `radius` is that of a typical search.
    pub fn prepare(&mut self, radius: f32) {
        let TargetGrid { grid, max_attraction, filled_at } = &mut *self.cache;
        if filled_at.replace(self.ticks.this_run()) == Some(self.ticks.this_run()) {
            return;
        }
        grid.reset(self.targets.iter().len(), radius);
        *max_attraction = 1.0;
        self.targets.iter().for_each(|data| {
            if let Some(target) = read(data, &self.transforms, &self.warnings) {
                *max_attraction = target.attraction.max(*max_attraction);
                grid.insert(target.position.xy(), target);
            }
        });
    }

    /// No target has more attraction than this. Call [`prepare`](Self::prepare) first.
    pub fn max_attraction(&self) -> f32 {
        self.cache.max_attraction
    }

    /// Visits the targets on the teams in `filters` that are within `radius` of `center`, and some
    /// that are further away. Call [`prepare`](Self::prepare) first.
    pub fn for_each_near(
        &self,
        center: Vec2,
        radius: f32,
        filters: u32,
        mut visit: impl FnMut(Target),
    ) {
        self.cache.grid.for_each_near(center, radius, |target| {
            if target.memberships & filters != 0 {
                visit(*target);
            }
        });
    }
}

#[inline]
fn read(
    (entity, transform, layers, attraction): (
        Entity,
        Ref<GlobalTransform>,
        Option<&LightningLayers>,
        Option<&Attraction>,
    ),
    transforms: &Transforms,
    warnings: &Warnings,
) -> Option<Target> {
    let attraction = attraction.map_or(1.0, |it| warnings.clamped(entity, it, Attraction::limit).0);
    (attraction > 0.0).then(|| Target {
        entity,
        position: transforms.corrected(entity, &transform).translation(),
        attraction,
        memberships: layers.map_or(u32::MAX, |layers| layers.memberships),
    })
}
