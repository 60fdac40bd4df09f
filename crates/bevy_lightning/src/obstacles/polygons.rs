//! Obstacles that are lists of points.

use bevy::{ecs::change_detection::Tick, prelude::*};
use lightning_core::{
    Obstacles,
    internal::{Bounds, ObstacleSlots},
};

use super::{
    dirty::mark_dirty,
    shape::{IndexRecord, IndexWriter, ObstacleShape},
};

const MAX_POINTS: usize = 65_536;
/// The limit on the search for self-intersections. A real outline never reaches it.
const MAX_PAIRS_OF_EDGES: usize = 1 << 24;

/// A solid polygon that lightning cannot pass through. It blocks by the same rules as a
/// [`LightningObstacle`](crate::LightningObstacle).
///
/// The points are the polygon's corners, in the entity's local space. The polygon may be concave, and its
/// corners may be in clockwise or anticlockwise order. The last corner is joined to the first, so do not
/// repeat the first.
///
/// A polygon that crosses itself or repeats a point logs a warning, and still blocks. A polygon logs a
/// warning and is ignored if it has fewer than 3 points, more than 65,536, or a point that is not finite.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn spawn_rock(mut commands: Commands) {
///     let corners = vec![Vec2::new(-40.0, 0.0), Vec2::new(40.0, 0.0), Vec2::new(10.0, 70.0)];
///     commands.spawn((PolygonObstacle(corners), Transform::from_xyz(150.0, -20.0, 0.0)));
/// }
/// ```
#[derive(Component, Clone, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform)]
#[component(on_remove = mark_dirty)]
#[type_path = "bevy_lightning::decide::obstacle::outline"]
pub struct PolygonObstacle(pub Vec<Vec2>);

/// An open line that lightning cannot cross. Use it for terrain or a thin wall. It blocks by the same rules
/// as a [`LightningObstacle`](crate::LightningObstacle), but has no inside.
///
/// The line runs through these points in order, in the entity's local space.
///
/// A line logs a warning and is ignored if it has fewer than 2 points, more than 65,536, or a point that is
/// not finite.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn spawn_ground(mut commands: Commands) {
///     let hill = vec![Vec2::new(-500.0, -300.0), Vec2::new(0.0, -200.0), Vec2::new(500.0, -300.0)];
///     commands.spawn(PolylineObstacle(hill));
/// }
/// ```
#[derive(Component, Clone, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform)]
#[component(on_remove = mark_dirty)]
#[type_path = "bevy_lightning::decide::obstacle::outline"]
pub struct PolylineObstacle(pub Vec<Vec2>);

#[derive(Default)]
pub struct PolygonRecord {
    slots: ObstacleSlots,
    /// The change tick of the points when they were last checked, so that moving causes no new check.
    checked: Option<Tick>,
}

impl IndexRecord for PolygonRecord {
    fn remove_from(&mut self, obstacles: &mut Obstacles) {
        self.slots.remove_from(obstacles);
    }
}

impl ObstacleShape for PolygonObstacle {
    type Record = PolygonRecord;
    const NAME: &str = "PolygonObstacle";

    fn write_to_index(polygon: Ref<Self>, record: &mut PolygonRecord, writer: &mut IndexWriter) {
        let corners: &[Vec2] = validated::<Self>(&polygon.0, 3, writer);
        if record.checked != Some(polygon.last_changed()) {
            record.checked = Some(polygon.last_changed());
            warn_if_not_simple(corners, writer);
        }
        writer.replace::<Self>(&mut record.slots, |primitives, transform| {
            primitives
                .polygon(corners.iter().map(|corner| transform.transform_point2(*corner)), 0.0);
        });
    }
}

impl ObstacleShape for PolylineObstacle {
    type Record = ObstacleSlots;
    const NAME: &str = "PolylineObstacle";

    fn write_to_index(line: Ref<Self>, record: &mut ObstacleSlots, writer: &mut IndexWriter) {
        let points: &[Vec2] = validated::<Self>(&line.0, 2, writer);
        writer.replace::<Self>(record, |primitives, transform| {
            for pair in points.windows(2) {
                primitives.capsule(
                    transform.transform_point2(pair[0]),
                    transform.transform_point2(pair[1]),
                    0.0,
                );
            }
        });
    }
}

/// Returns `points` if they are valid. Otherwise it warns and returns an empty slice.
fn validated<'a, S: ObstacleShape>(
    points: &'a [Vec2],
    min_points: usize,
    writer: &IndexWriter,
) -> &'a [Vec2] {
    let error = if !(min_points..=MAX_POINTS).contains(&points.len()) {
        format!("it has {} points, but must have from {min_points} to {MAX_POINTS}", points.len())
    } else if let Some(index) = points.iter().position(|point| !point.is_finite()) {
        format!("point {index} is {}, but must be finite", points[index])
    } else {
        return points;
    };
    let (name, entity) = (S::NAME, writer.entity);
    writer.warnings.once(name, format_args!("the `{name}` of {entity} is ignored: {error}"));
    &[]
}

fn warn_if_not_simple(corners: &[Vec2], IndexWriter { entity, warnings, .. }: &IndexWriter) {
    if let Some((first, second)) = find_repeat(corners) {
        let message = format_args!(
            "the `PolygonObstacle` of {entity} repeats a point: {first} and {second} are both {}; \
             remove one of them (the last point is joined to the first automatically)",
            corners[first]
        );
        warnings.once("PolygonObstacle repeats", message);
    } else if let Some((first, second)) = find_crossing(corners) {
        let message = format_args!(
            "the `PolygonObstacle` of {entity} crosses itself: the edges that start at points {first} and \
             {second} intersect; list the points in order around the outline"
        );
        warnings.once("PolygonObstacle crosses", message);
    }
}

fn find_repeat(corners: &[Vec2]) -> Option<(usize, usize)> {
    let mut order: Vec<usize> = (0..corners.len()).collect();
    // Adding zero turns -0 into 0.
    order.sort_by_key(|&index| (corners[index] + 0.0).to_array().map(f32::to_bits));
    order.windows(2).map(|pair| (pair[0], pair[1])).find(|&(a, b)| corners[a] == corners[b])
}

/// Finds two edges that cross. It sweeps from left to right, to compare only edges that overlap in x.
fn find_crossing(corners: &[Vec2]) -> Option<(usize, usize)> {
    let count = corners.len();
    let edge = |index: usize| (corners[index], corners[(index + 1) % count]);
    let mut edges: Vec<(Bounds, usize)> =
        (0..count).map(|index| (Bounds::between(edge(index).0, edge(index).1), index)).collect();
    edges.sort_by(|a, b| a.0.low.x.total_cmp(&b.0.low.x));
    let straddles = |(start, end): (Vec2, Vec2), (a, b): (Vec2, Vec2)| -> bool {
        let [a, b] = [a, b].map(|point| (end - start).perp_dot(point - start));
        a.min(b) <= 0.0 && a.max(b) >= 0.0
    };
    let pairs = edges.iter().enumerate().flat_map(|(rank, edge)| {
        let beside = edges[rank + 1..].iter().take_while(|other| other.0.low.x <= edge.0.high.x);
        beside.map(move |other| (edge, other))
    });
    pairs.take(MAX_PAIRS_OF_EDGES).find_map(|(&(bounds, a), &(other_bounds, b))| {
        let crosses = bounds.overlaps(other_bounds)
            && ![1, count - 1].contains(&a.abs_diff(b))
            && straddles(edge(a), edge(b))
            && straddles(edge(b), edge(a));
        crosses.then_some((a.min(b), a.max(b)))
    })
}
