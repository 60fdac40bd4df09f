//! Breaks Avian's shapes up into circles, boxes and polygons.

use avian2d::parry::{
    math::{Pose, Vector},
    shape::{Shape, SupportMap, TypedShape},
};
use bevy::{math::Affine2, prelude::*};
use lightning_core::internal::Pieces;

/// A half-space is a box that reaches this far. A larger one would have no exact surface.
const HALF_SPACE_REACH: f32 = 65_536.0;
/// The polygon round a curved shape stands out by at most this share of the shape's shorter side.
const TOLERANCE: f32 = 0.0025;
/// Each quarter of such a polygon has at most 2 to this power of corners.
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
        let turn = Vec2::new(part.rotation.cos(), part.rotation.sin());
        Self { origin: self.of(part.translation), x_axis: self.x_axis.rotate(turn) }
    }
}

pub fn add_shape(pieces: &mut Pieces, shape: &dyn Shape, place: Placement) {
    let mut polygon = |corners: &[Vector], radius: f32| {
        pieces.polygon(corners.iter().map(|corner| place.of(*corner)), radius);
    };
    let add_box = |pieces: &mut Pieces, center: Vector, size: Vector| {
        pieces.rectangle(place.of(center), Vec2::new(size.x, size.y), place.x_axis);
    };
    match shape.as_typed_shape() {
        TypedShape::Ball(ball) => pieces.circle(place.origin, ball.radius),
        TypedShape::Cuboid(cuboid) => add_box(pieces, Vector::ZERO, 2.0 * cuboid.half_extents),
        TypedShape::Capsule(capsule) => {
            pieces.capsule(
                place.of(capsule.segment.a),
                place.of(capsule.segment.b),
                capsule.radius,
            );
        }
        TypedShape::Segment(line) => pieces.capsule(place.of(line.a), place.of(line.b), 0.0),
        TypedShape::Polyline(lines) => {
            lines.segments().for_each(|line| add_shape(pieces, &line, place))
        }
        TypedShape::HeightField(ground) => {
            ground.segments().for_each(|line| add_shape(pieces, &line, place))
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
                add_box(pieces, voxel.center, voxels.voxel_size());
            }
        }
        TypedShape::HalfSpace(half) => {
            let up: Vec2 = place.x_axis.rotate(Vec2::new(half.normal.x, half.normal.y));
            pieces.rectangle(
                place.origin - up * HALF_SPACE_REACH,
                Vec2::splat(2.0 * HALF_SPACE_REACH),
                up,
            );
        }
        TypedShape::Compound(compound) => {
            for (pose, part) in compound.shapes() {
                add_shape(pieces, &*part.0, place.then(pose));
            }
        }
        TypedShape::Custom(custom) => match custom.as_support_map() {
            Some(convex) => polygon(&outline(convex), 0.0),
            None => {
                let bounds = custom.compute_local_aabb();
                add_box(pieces, bounds.center(), bounds.extents());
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

/// A polygon round a convex shape, such as an ellipse or a regular polygon. Straight sides are exact.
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

/// Adds the corner where two tangents meet, or if that stands out too far, those of more tangents.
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
