//! The conductors' shapes in the world, and the gaps between them.

use core::f32::consts::TAU;

use bevy::{
    ecs::{
        change_detection::Tick,
        system::{SystemChangeTick, SystemParam},
    },
    math::Affine2,
    prelude::*,
};
use lightning_core::{
    internal::{Bounds, BoxGrid},
    limits::MAX_COORDINATE,
};

use super::components::Conductor;
use crate::{
    components::{endpoint::Endpoint, rules::LightningLayers, tracked_endpoints::TrackedEndpoint},
    util::{
        hierarchy::{Transforms, affine_2d},
        warnings::Warnings,
    },
};

/// A circle is a polygon with this many corners, which is within 0.5% of its radius.
const CIRCLE_CORNERS: usize = 32;
/// The two ends of a gap are moved towards one another until that gains little, or this often. Shapes
/// that meet at a shallow angle need many steps.
const MAX_GAP_STEPS: usize = 100;
/// Conductors that lead further than this many jumps are assumed to lead anywhere.
const MAX_REACH_STEPS: usize = 32;

/// A convex shape in the world, which may have no area.
#[derive(Clone, Copy)]
pub struct ConductorShape {
    pub entity: Entity,
    pub bounds: Bounds,
    shape: Conductor,
    to_world: Affine2,
    z: f32,
    memberships: u32,
}

impl ConductorShape {
    /// A circle or point that is no conductor, for the start of a hop.
    pub fn start(center: Vec2, radius: f32) -> Self {
        Self {
            entity: Entity::PLACEHOLDER,
            bounds: Bounds::around(center, radius),
            shape: if radius > 0.0 { Conductor::Circle(radius) } else { Conductor::Point },
            to_world: Affine2::from_translation(center),
            z: 0.0,
            memberships: 0,
        }
    }

    /// The point of this shape that is nearest to `point`, which is `point` itself if that is inside.
    pub fn nearest(&self, point: Vec2) -> Vec2 {
        let local = || self.to_world.inverse().transform_point2(point);
        match self.shape {
            Conductor::Point => self.to_world.translation,
            Conductor::Circle(radius) if local().length() <= radius => point,
            Conductor::Rectangle(size) if local().abs().cmple(size / 2.0).all() => point,
            Conductor::Circle(radius) => {
                let (sin, cos) = libm::sincosf(TAU / CIRCLE_CORNERS as f32);
                let turn = |corner: &Vec2| Some(corner.rotate(vec2(cos, sin)));
                let corners = core::iter::successors(Some(Vec2::X * radius), turn);
                self.nearest_on_outline(corners.take(CIRCLE_CORNERS + 1), point)
            }
            Conductor::Rectangle(size) => {
                let signs = [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0), (1.0, 1.0)];
                self.nearest_on_outline(signs.map(|sign| Vec2::from(sign) * size / 2.0), point)
            }
        }
    }

    /// The outline is measured in the world, because an uneven scale changes which point is nearest.
    fn nearest_on_outline(
        &self,
        local_corners: impl IntoIterator<Item = Vec2>,
        point: Vec2,
    ) -> Vec2 {
        let mut corners = local_corners.into_iter().map(|it| self.to_world.transform_point2(it));
        let mut start = corners.next().unwrap_or_default();
        corners.fold(start, |nearest, end| {
            let edge = end - start;
            let along = (point - start).dot(edge) / edge.length_squared().max(f32::MIN_POSITIVE);
            let on_edge = core::mem::replace(&mut start, end) + edge * along.clamp(0.0, 1.0);
            let is_nearer = on_edge.distance_squared(point) < nearest.distance_squared(point);
            if is_nearer { on_edge } else { nearest }
        })
    }

    /// The two ends of the shortest jump from this shape to `other`. Where there are several, as
    /// between shapes that overlap, it is one near `from`.
    pub fn gap_to(&self, other: &Self, from: Vec2) -> [Vec2; 2] {
        let mut gap = [from, other.nearest(from)];
        for _ in 0..MAX_GAP_STEPS {
            let (exit, before) = (self.nearest(gap[1]), gap[0].distance(gap[1]));
            gap = [exit, other.nearest(exit)];
            if gap[0].distance(gap[1]) >= 0.999 * before {
                break;
            }
        }
        gap
    }

    /// An endpoint at the world position `point`, which moves with the conductor.
    pub fn endpoint_at(&self, point: Vec2) -> TrackedEndpoint {
        endpoint_on(self.entity, self.to_world, point.extend(self.z))
    }
}

/// An endpoint at the world position `point`, which moves with `entity`.
pub fn endpoint_on(entity: Entity, to_world: Affine2, point: Vec3) -> TrackedEndpoint {
    let offset = to_world.inverse().transform_point2(point.xy());
    let is_off_center = offset.is_finite() && point.xy() != to_world.translation;
    let offset = if is_off_center { offset } else { Vec2::ZERO };
    let position = to_world.transform_point2(offset).extend(point.z);
    TrackedEndpoint::new(Endpoint::on(entity, offset), Some(position))
}

#[derive(Default)]
pub struct ConductorGrid {
    grid: BoxGrid,
    /// The shape in each slot of the grid.
    shapes: Vec<ConductorShape>,
    /// The run of the system that filled it.
    filled_at: Option<Tick>,
}

#[derive(SystemParam)]
pub struct ConductorIndex<'w, 's> {
    conductors: Query<
        'w,
        's,
        (
            Entity,
            &'static Conductor,
            Ref<'static, GlobalTransform>,
            Option<&'static LightningLayers>,
        ),
    >,
    transforms: Transforms<'w, 's>,
    warnings: Res<'w, Warnings>,
    ticks: SystemChangeTick,
    cache: Local<'s, ConductorGrid>,
}

impl ConductorIndex<'_, '_> {
    /// Fills the index, unless this run has done so already.
    pub fn prepare(&mut self) {
        let ConductorGrid { grid, shapes, filled_at } = &mut *self.cache;
        if filled_at.replace(self.ticks.this_run()) == Some(self.ticks.this_run()) {
            return;
        }
        grid.clear();
        shapes.clear();
        for (entity, shape, transform, layers) in &self.conductors {
            let shape = self.warnings.clamped(entity, shape, Conductor::limit);
            let transform = self.transforms.corrected(entity, &transform);
            let to_world = affine_2d(&transform);
            let half_size = match shape {
                Conductor::Point => Vec2::ZERO,
                Conductor::Circle(radius) => Vec2::splat(radius),
                Conductor::Rectangle(size) => size / 2.0,
            };
            let (center, extent) = (to_world.translation, to_world.matrix2.abs() * half_size);
            if (center.abs() + extent).cmple(Vec2::splat(MAX_COORDINATE)).all() {
                let bounds = Bounds { low: center - extent, high: center + extent };
                let memberships = layers.map_or(u32::MAX, |layers| layers.memberships);
                let z = transform.translation().z;
                grid.insert(bounds);
                shapes.push(ConductorShape { entity, bounds, shape, to_world, z, memberships });
            }
        }
    }

    /// Visits the conductors on the teams in `filters` whose bounds overlap `area`. Call
    /// [`prepare`](Self::prepare) first.
    pub fn for_each_in(
        &self,
        area: Bounds,
        filters: u32,
        mut visit: impl FnMut(u32, &ConductorShape),
    ) {
        self.cache.grid.for_each(area, &mut |slot| {
            if self.get(slot).memberships & filters != 0 {
                visit(slot, self.get(slot));
            }
        });
    }

    /// Returns a box around all points that jumps of `range` may reach from `start`, by way of conductors.
    pub fn reach_from(&self, start: Bounds, range: f32, filters: u32) -> Bounds {
        let mut area = start.grown(range).with_slack();
        for _ in 0..MAX_REACH_STEPS {
            let mut reached = start;
            self.for_each_in(area, filters, |_, shape| reached = reached.union(shape.bounds));
            if core::mem::replace(&mut area, reached.grown(range).with_slack()) == area {
                return area;
            }
        }
        Bounds::around(Vec2::ZERO, 2.0 * MAX_COORDINATE + range)
    }

    pub fn contains(&self, entity: Entity) -> bool {
        self.conductors.contains(entity)
    }

    pub fn len(&self) -> usize {
        self.cache.shapes.len()
    }

    pub fn get(&self, slot: u32) -> &ConductorShape {
        &self.cache.shapes[slot as usize]
    }
}
