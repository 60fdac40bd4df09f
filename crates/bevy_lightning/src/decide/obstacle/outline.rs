//! Obstacles that are lists of points.

use bevy::{ecs::change_detection::Tick, prelude::*};
use lightning_core::{
    Obstacles,
    internal::{Bounds, Entered},
};

use super::{
    solid::{Entrance, Record, Solid},
    touched::touch,
};

const MAX_POINTS: usize = 65_536;
/// A polygon is searched for crossings only this far, which a real outline never needs.
const MAX_PAIRS_OF_EDGES: usize = 1 << 24;

/// An obstacle with these corners, in its entity's space. It may be concave, and wind either way.
///
/// One that crosses itself or repeats a point gets a warning, and blocks all the same. One with a
/// point that is not finite, or with fewer than 3 or more than 65,536, gets a warning and is skipped.
#[derive(Component, Clone, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform)]
#[component(on_remove = touch)]
pub struct PolygonObstacle(pub Vec<Vec2>);

/// An obstacle with no inside, such as terrain: the line through these points, in its entity's space.
///
/// One with a point that is not finite, or with fewer than 2 or more than 65,536, gets a warning and
/// is skipped.
#[derive(Component, Clone, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform)]
#[component(on_remove = touch)]
pub struct PolylineObstacle(pub Vec<Vec2>);

#[derive(Default)]
pub struct PolygonRecord {
    entered: Entered,
    /// When the points that were checked had last changed. A polygon that only moves is not checked.
    checked: Option<Tick>,
}

impl Record for PolygonRecord {
    fn leave(&mut self, obstacles: &mut Obstacles) {
        self.entered.leave(obstacles);
    }
}

impl Solid for PolygonObstacle {
    type Record = PolygonRecord;
    const NAME: &str = "PolygonObstacle";

    fn enter(polygon: Ref<Self>, record: &mut PolygonRecord, entrance: &mut Entrance) {
        let corners: &[Vec2] = usable::<Self>(&polygon.0, 3, entrance);
        if record.checked.replace(polygon.last_changed()) != record.checked {
            warn_of_tangles(corners, entrance);
        }
        entrance.enter::<Self>(&mut record.entered, |pieces, place| {
            pieces.polygon(corners.iter().map(|corner| place.transform_point2(*corner)), 0.0);
        });
    }
}

impl Solid for PolylineObstacle {
    type Record = Entered;
    const NAME: &str = "PolylineObstacle";

    fn enter(line: Ref<Self>, record: &mut Entered, entrance: &mut Entrance) {
        let points: &[Vec2] = usable::<Self>(&line.0, 2, entrance);
        entrance.enter::<Self>(record, |pieces, place| {
            for pair in points.windows(2) {
                pieces.capsule(
                    place.transform_point2(pair[0]),
                    place.transform_point2(pair[1]),
                    0.0,
                );
            }
        });
    }
}

/// All of `points`, or with a warning none.
fn usable<'a, S: Solid>(points: &'a [Vec2], fewest: usize, entrance: &Entrance) -> &'a [Vec2] {
    let fault: String = if !(fewest..=MAX_POINTS).contains(&points.len()) {
        format!("it has {} points, but must have from {fewest} to {MAX_POINTS}", points.len())
    } else if let Some(index) = points.iter().position(|point| !point.is_finite()) {
        format!("point {index} is {}, which is not finite", points[index])
    } else {
        return points;
    };
    let (name, entity) = (S::NAME, entrance.entity);
    entrance.warnings.once(name, format_args!("the `{name}` of {entity} is skipped: {fault}"));
    &[]
}

fn warn_of_tangles(corners: &[Vec2], Entrance { entity, warnings, .. }: &Entrance) {
    if let Some((first, second)) = find_repeat(corners) {
        let message = format_args!(
            "the `PolygonObstacle` of {entity} repeats a point: {first} and {second} are both {}. It closes by itself",
            corners[first]
        );
        warnings.once("PolygonObstacle repeats", message);
    } else if let Some((first, second)) = find_crossing(corners) {
        let message = format_args!(
            "the `PolygonObstacle` of {entity} crosses itself, on the edges from points {first} and {second}"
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

/// Sweeps from left to right, so that only edges that are above one another are compared.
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
