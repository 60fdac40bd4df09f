//! Finds the targets near a point. The index is filled by the first search of a frame or step, so
//! targets cost nothing while nothing casts.

use bevy::{
    ecs::{
        change_detection::Tick,
        query::QueryData,
        system::{SystemChangeTick, SystemParam},
    },
    prelude::*,
};
use lightning_core::internal::Bounds;

use super::{
    components::{Attraction, TargetRadius},
    grid::PointGrid,
};
use crate::{
    components::rules::LightningLayers,
    util::{
        hierarchy::{Transforms, affine_2d},
        warnings::Warnings,
    },
};

#[derive(Clone, Copy)]
pub struct Target {
    pub entity: Entity,
    pub position: Vec3,
    /// In world units.
    pub radius: f32,
    pub attraction: f32,
    memberships: u32,
}

impl Target {
    /// The distance from `point` to its edge, which is 0 inside it. It is NaN if a position is.
    #[inline]
    pub fn distance(&self, point: Vec2) -> f32 {
        (self.position.xy().distance(point) - self.radius).clamp(0.0, f32::INFINITY)
    }

    /// A lower limit on the distance from any point in `area`.
    #[inline]
    pub fn min_distance(&self, area: Bounds) -> f32 {
        self.distance(self.position.xy().max(area.low).min(area.high))
    }

    /// Where a bolt from `point` lands.
    #[inline]
    pub fn landing(&self, point: Vec2) -> Vec2 {
        let center = self.position.xy();
        let is_outside = self.radius > 0.0 && self.distance(point) > 0.0;
        if is_outside { center.move_towards(point, self.radius) } else { center }
    }
}

#[derive(Default)]
pub struct TargetGrid {
    grid: PointGrid<Target>,
    /// No target in the grid has a larger radius.
    max_radius: f32,
    /// The targets that are larger than a cell. In the grid, they would widen every search.
    large: Vec<Target>,
    max_attraction: f32,
    /// The run of the system that filled it.
    filled_at: Option<Tick>,
}

#[derive(QueryData)]
pub struct TargetData {
    entity: Entity,
    transform: Ref<'static, GlobalTransform>,
    layers: Option<&'static LightningLayers>,
    attraction: Option<&'static Attraction>,
    radius: Option<&'static TargetRadius>,
}

impl TargetDataItem<'_, '_> {
    #[inline]
    pub fn read(&self, transforms: &Transforms, warnings: &Warnings) -> Target {
        let Self { entity, layers, attraction, radius, .. } = *self;
        let transform = transforms.corrected(entity, &self.transform);
        let radius = radius.map_or(0.0, |radius| {
            let axes = affine_2d(&transform).matrix2;
            let scale = axes.x_axis.length().max(axes.y_axis.length());
            warnings.clamped(entity, radius, TargetRadius::limit).0 * scale
        });
        Target {
            entity,
            position: transform.translation(),
            radius: if radius.is_finite() { radius } else { 0.0 },
            attraction: attraction
                .map_or(1.0, |it| warnings.clamped(entity, it, Attraction::limit).0),
            memberships: layers.map_or(u32::MAX, |layers| layers.memberships),
        }
    }
}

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
    pub fn contains(&self, entity: Entity) -> bool {
        self.targets.contains(entity)
    }

    pub fn is_empty(&self) -> bool {
        self.targets.is_empty()
    }

    /// Returns `entity` if it is a target on one of the teams in `filters`.
    pub fn get(&self, entity: Entity, filters: u32) -> Option<Target> {
        let target = self.targets.get(entity).ok()?.read(&self.transforms, &self.warnings);
        (target.attraction > 0.0 && target.memberships & filters != 0).then_some(target)
    }

    /// Fills the index, unless this run has done so already. `radius` is that of a typical search.
    pub fn prepare(&mut self, radius: f32) {
        let TargetGrid { grid, max_radius, large, max_attraction, filled_at } = &mut *self.cache;
        if filled_at.replace(self.ticks.this_run()) == Some(self.ticks.this_run()) {
            return;
        }
        grid.reset(self.targets.iter().len(), radius);
        large.clear();
        (*max_radius, *max_attraction) = (0.0, 1.0);
        self.targets.iter().for_each(|data| {
            let target = data.read(&self.transforms, &self.warnings);
            *max_attraction = target.attraction.max(*max_attraction);
            if target.attraction > 0.0 && target.radius > radius {
                large.push(target);
            } else if target.attraction > 0.0 {
                *max_radius = target.radius.max(*max_radius);
                grid.insert(target.position.xy(), target);
            }
        });
    }

    /// No target has more attraction than this. Call [`prepare`](Self::prepare) first.
    pub fn max_attraction(&self) -> f32 {
        self.cache.max_attraction
    }

    /// Visits the targets on the teams in `filters` that reach into `area`, and some that do not. Call
    /// [`prepare`](Self::prepare) first.
    pub fn for_each_near(&self, area: Bounds, filters: u32, mut visit: impl FnMut(&Target)) {
        let mut visit = |target: &Target| {
            if target.memberships & filters != 0 {
                visit(target);
            }
        };
        let radius = (area.high - area.low).max_element() / 2.0 + self.cache.max_radius;
        self.cache.grid.for_each_near(area.low.midpoint(area.high), radius, &mut visit);
        self.cache.large.iter().for_each(visit);
    }
}
