//! Breaks Avian's shapes up into circles, boxes and polygons.

use avian2d::parry::{
    math::{Pose, Vector},
    shape::{Shape, SupportMap, TypedShape},
};
use bevy::{math::Affine2, prelude::*};
use lightning_core::internal::Primitives;

/// A half-space becomes a box with this half-size. A larger box would have an imprecise surface.
const HALF_SPACE_EXTENT: f32 = 65_536.0;
/// The polygon around a curved shape sticks out by at most this fraction of the shape's shorter side.
const TOLERANCE: f32 = 0.0025;
/// Each quarter of that polygon is split at most this many times, doubling its corners each time.
const MAX_SPLITS: u32 = 6;

#[derive(Clone, Copy)]
pub struct Placement {
    origin: Vec2,
    x_axis: Vec2,
}

impl From<Affine2> for Placement {
    fn from(pose: Affine2) -> Self {
        Self { origin: pose.translation, x_axis: pose.matrix2.x_axis }
    }
}

impl Placement {
    fn of(self, point: Vector) -> Vec2 {
        self.origin + self.x_axis.rotate(Vec2::new(point.x, point.y))
    }

    fn then(self, part: &Pose) -> Self {
        let rotation = Vec2::new(part.rotation.cos(), part.rotation.sin());
        Self { origin: self.of(part.translation), x_axis: self.x_axis.rotate(rotation) }
    }
}

pub fn add_shape(primitives: &mut Primitives, shape: &dyn Shape, transform: Placement) {
    let mut polygon = |corners: &[Vector], radius: f32| {
        primitives.polygon(corners.iter().map(|corner| transform.of(*corner)), radius);
    };
    let add_box = |primitives: &mut Primitives, center: Vector, size: Vector| {
        primitives.rectangle(transform.of(center), Vec2::new(size.x, size.y), transform.x_axis);
    };
    match shape.as_typed_shape() {
        TypedShape::Ball(ball) => primitives.circle(transform.origin, ball.radius),
        TypedShape::Cuboid(cuboid) => add_box(primitives, Vector::ZERO, 2.0 * cuboid.half_extents),
        TypedShape::Capsule(capsule) => {
            primitives.capsule(
                transform.of(capsule.segment.a),
                transform.of(capsule.segment.b),
                capsule.radius,
            );
        }
        TypedShape::Segment(line) => {
            primitives.capsule(transform.of(line.a), transform.of(line.b), 0.0)
        }
        TypedShape::Polyline(lines) => {
            lines.segments().for_each(|line| add_shape(primitives, &line, transform))
        }
        TypedShape::HeightField(ground) => {
            ground.segments().for_each(|line| add_shape(primitives, &line, transform))
        }
        TypedShape::Triangle(triangle) => polygon(triangle.vertices(), 0.0),
        TypedShape::TriMesh(mesh) => {
            mesh.triangles().for_each(|triangle| polygon(triangle.vertices(), 0.0))
        }
        TypedShape::ConvexPolygon(convex) => polygon(convex.points(), 0.0),
        TypedShape::RoundCuboid(round) => {
            polygon(&round.inner_shape.to_polyline(), round.border_radius)
        }
        TypedShape::RoundTriangle(round) => {
            polygon(round.inner_shape.vertices(), round.border_radius)
        }
        TypedShape::RoundConvexPolygon(round) => {
            polygon(round.inner_shape.points(), round.border_radius)
        }
        TypedShape::Voxels(voxels) => {
            for voxel in voxels.voxels().filter(|voxel| !voxel.state.is_empty()) {
                add_box(primitives, voxel.center, voxels.voxel_size());
            }
        }
        TypedShape::HalfSpace(half) => {
            let up = transform.x_axis.rotate(Vec2::new(half.normal.x, half.normal.y));
            primitives.rectangle(
                transform.origin - up * HALF_SPACE_EXTENT,
                Vec2::splat(2.0 * HALF_SPACE_EXTENT),
                up,
            );
        }
        TypedShape::Compound(compound) => {
            for (pose, part) in compound.shapes() {
                add_shape(primitives, &*part.0, transform.then(pose));
            }
        }
        TypedShape::Custom(custom) => match custom.as_support_map() {
            Some(convex) => polygon(&outline(convex), 0.0),
            None => {
                let bounds = custom.compute_local_aabb();
                add_box(primitives, bounds.center(), bounds.extents());
            }
        },
    }
}

/// A line that touches a convex shape at `point`.
#[derive(Clone, Copy)]
struct Tangent {
    normal: Vector,
    point: Vector,
}

/// Returns a polygon around a convex shape, such as an ellipse. Straight sides, as of a regular
/// polygon, are exact.
fn outline(shape: &dyn SupportMap) -> Vec<Vector> {
    let [right, top, left, bottom] = [Vector::X, Vector::Y, -Vector::X, -Vector::Y]
        .map(|normal| Tangent { normal, point: shape.local_support_point(normal) });
    let tolerance = TOLERANCE * (right.point.x - left.point.x).min(top.point.y - bottom.point.y);
    let mut corners = Vec::new();
    for pair in [[right, top], [top, left], [left, bottom], [bottom, right]] {
        add_corners(shape, pair, tolerance, MAX_SPLITS, &mut corners);
    }
    corners.dedup_by(|next, kept| next.distance(*kept) <= 0.01 * tolerance);
    corners
}

/// Adds the corner where two tangents cross. If it sticks out too far, recurses with a tangent between.
fn add_corners(
    shape: &dyn SupportMap,
    [first, last]: [Tangent; 2],
    tolerance: f32,
    splits: u32,
    corners: &mut Vec<Vector>,
) {
    let chord = last.point - first.point;
    let along_first = chord.dot(last.normal) / first.normal.perp_dot(last.normal);
    let corner = first.point + first.normal.perp() * along_first;
    match (-chord.perp()).try_normalize().filter(|_| corner.is_finite()) {
        None => corners.push(first.point),
        Some(normal) if splits > 0 && (corner - first.point).dot(normal) > tolerance => {
            let middle = Tangent { normal, point: shape.local_support_point(normal) };
            add_corners(shape, [first, middle], tolerance, splits - 1, corners);
            add_corners(shape, [middle, last], tolerance, splits - 1, corners);
        }
        Some(_) => corners.push(corner),
    }
}
