//! Avian's colliders as obstacles.

use avian2d::{
    parry::{
        math::{Pose, Vector},
        shape::{Shape, TypedShape},
    },
    prelude::{Collider, ColliderDisabled, RigidBody, RigidBodyColliders, Sensor},
};
use bevy::{
    ecs::{entity::EntityHashSet, entity_disabling::Disabled, system::SystemParam},
    prelude::*,
};
use lightning_core::internal::{Entered, Pieces};

use super::{
    solid::{Entrance, Solid, Solids},
    touched::Touched,
};
use crate::{LightningLayers, decide::whereabouts::MAX_ANCESTORS};

/// A half-space is a box that reaches this far. A larger one would have no exact surface.
const HALF_SPACE_REACH: f32 = 65_536.0;
/// An ellipse, or a shape of the game's own, is covered by a polygon with this many sides.
const SIDES: u8 = 32;
/// No more descendants than this are looked at, so that a cycle of parents cannot hang.
const MAX_FAMILY: usize = 1 << 20;

pub fn plugin(app: &mut App) {
    app.register_type::<ColliderObstacle>()
        .add_observer(touch_colliders::<Insert>)
        .add_observer(touch_colliders::<Remove>);
}

/// Makes this entity's Avian `Collider` an obstacle, and those of its descendants that are not
/// bodies of their own. Sensors and disabled colliders do not count.
///
/// A body's colliders never block a lightning from or to it. Each has the [`LightningLayers`] of its
/// own entity, or else of its nearest ancestor in the body.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform)]
pub struct ColliderObstacle;

pub fn is_collider(entity: EntityRef) -> bool {
    entity.contains::<Collider>()
}

type Family<'w, 's> = Query<'w, 's, &'static Children, Allow<Disabled>>;

/// Each of these decides whether the colliders at or below an entity count.
fn touch_colliders<E: EntityEvent>(
    event: On<
        E,
        (
            ColliderObstacle,
            Collider,
            ColliderDisabled,
            Sensor,
            RigidBody,
            ChildOf,
            LightningLayers,
            Disabled,
        ),
    >,
    colliders: Query<(), With<Collider>>,
    children: Family,
    mut touched: ResMut<Touched>,
) {
    let family = family(event.event_target(), &children);
    family.filter(|member| colliders.contains(*member)).for_each(|member| touched.insert(member));
}

fn family(entity: Entity, children: &Family) -> impl Iterator<Item = Entity> {
    children.iter_descendants_depth_first::<Children>(entity).take(MAX_FAMILY).chain([entity])
}

#[derive(SystemParam)]
pub struct Colliders<'w, 's> {
    solids: Solids<'w, 's, Collider>,
    passable: Query<'w, 's, (), Or<(With<Sensor>, With<ColliderDisabled>)>>,
    marked: Query<'w, 's, (), With<ColliderObstacle>>,
    bodies: Bodies<'w, 's>,
    layers: Query<'w, 's, &'static LightningLayers>,
    regrouped: Query<'w, 's, Entity, (Changed<LightningLayers>, With<Children>)>,
    children: Family<'w, 's>,
}

impl Colliders<'_, '_> {
    pub fn renew(&mut self, touched: &mut EntityHashSet, entrance: &mut Entrance) {
        touched.extend(self.regrouped.iter().flat_map(|parent| family(parent, &self.children)));
        self.solids.renew(touched, entrance, |collider| {
            let body = || self.bodies.up_to_body(collider);
            let counts = body().any(|entity| self.marked.contains(entity))
                && !self.passable.contains(collider);
            let layers = || body().find_map(|entity| self.layers.get(entity).ok());
            counts.then(|| layers().map_or(u32::MAX, |layers| layers.memberships))
        });
    }
}

#[derive(SystemParam)]
pub struct Bodies<'w, 's> {
    bodies: Query<'w, 's, (&'static RigidBody, Option<&'static RigidBodyColliders>)>,
    parents: Query<'w, 's, &'static ChildOf>,
}

impl Bodies<'_, '_> {
    /// The colliders of the body that `entity` is or is on. What merely stands in a static level
    /// does not own that.
    pub fn colliders_of(&self, entity: Entity) -> impl Iterator<Item = Entity> {
        let body: Entity = self.up_to_body(entity).last().unwrap_or(entity);
        let own =
            self.bodies.get(body).ok().filter(|(kind, _)| body == entity || !kind.is_static());
        own.and_then(|(_, colliders)| colliders).into_iter().flat_map(RelationshipTarget::iter)
    }

    /// An entity and its ancestors, up to the first that is a body.
    fn up_to_body(&self, entity: Entity) -> impl Iterator<Item = Entity> {
        let above = |entity: &Entity| {
            self.parents
                .get(*entity)
                .ok()
                .filter(|_| !self.bodies.contains(*entity))
                .map(ChildOf::parent)
        };
        core::iter::successors(Some(entity), above).take(MAX_ANCESTORS)
    }
}

impl Solid for Collider {
    type Record = Entered;
    const NAME: &str = "ColliderObstacle";

    fn enter(collider: Ref<Self>, record: &mut Entered, entrance: &mut Entrance) {
        entrance.enter::<Self>(record, |pieces, place| {
            // As in Avian, the scale is in the shape, and a mirror does not turn it over.
            let x_axis: Vec2 = place.matrix2.x_axis * place.matrix2.determinant().signum();
            let pose =
                Placement { origin: place.translation, x_axis: x_axis.normalize_or(Vec2::X) };
            add_shape(pieces, &*collider.shape_scaled().0, pose);
        });
    }
}

#[derive(Clone, Copy)]
struct Placement {
    origin: Vec2,
    x_axis: Vec2,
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

fn add_shape(pieces: &mut Pieces, shape: &dyn Shape, place: Placement) {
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
            Some(convex) => {
                // Each corner is where two neighbouring tangents meet.
                let tangent = |side: u8| -> (Vector, f32) {
                    let (sine, cosine) = libm::sincosf(
                        core::f32::consts::TAU * f32::from(side % SIDES) / f32::from(SIDES),
                    );
                    let normal = Vector::new(cosine, sine);
                    (normal, convex.local_support_point(normal).dot(normal))
                };
                let corners = (0..SIDES).map(|side| {
                    let ((first, near), (second, far)) = (tangent(side), tangent(side + 1));
                    place.of((first.perp() * far - second.perp() * near) / first.perp_dot(second))
                });
                pieces.polygon(corners, 0.0);
            }
            None => {
                let bounds = custom.compute_local_aabb();
                add_box(pieces, bounds.center(), bounds.extents());
            }
        },
    }
}
