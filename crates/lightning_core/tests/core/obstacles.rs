use std::time::Duration;

use lightning_core::*;
use proptest::prelude::*;

use crate::support::*;

const LEFT: Vec2 = Vec2::new(-300.0, 0.0);
const RIGHT: Vec2 = Vec2::new(300.0, 0.0);

#[derive(Clone, Copy, Debug)]
enum Solid {
    Circle(Vec2, f32),
    Box(Vec2, Vec2, f32),
}

impl Solid {
    fn distance(self, point: Vec2) -> f32 {
        match self {
            Solid::Circle(center, radius) => point.distance(center) - radius,
            Solid::Box(center, size, angle) => {
                (Vec2::from_angle(-angle).rotate(point - center).abs() - size / 2.0).max_element()
            }
        }
    }
}

fn any_solid() -> impl Strategy<Value = Solid> {
    prop_oneof![
        (point(320.0), 3.0..70.0f32).prop_map(|(center, radius)| Solid::Circle(center, radius)),
        (point(320.0), 2.0..260.0f32, 2.0..50.0f32, 0.0..3.2f32)
            .prop_map(|(center, w, h, angle)| Solid::Box(center, Vec2::new(w, h), angle)),
    ]
}

fn route(recipe: &Recipe, waypoints: &[Vec2], solids: &[Solid], seed: u64) -> (Option<u64>, Paths) {
    let mut obstacles = Obstacles::default();
    for (id, solid) in (0..).zip(solids) {
        obstacles.push(match *solid {
            Solid::Circle(center, radius) => Obstacle::circle(id, center, radius),
            Solid::Box(center, size, angle) => {
                Obstacle::rectangle(id, center, size, Vec2::from_angle(angle))
            }
        });
    }
    let mut course = Course::default();
    course.set(waypoints.windows(2).map(|pair| Leg::new(pair[0], pair[1])), 1.0);
    let blocker = Router::default().route(&mut course, &obstacles, [], 14.0);
    let bolt = Bolt::default().with_clock(Duration::from_millis(seed % 1000));
    let paths = trace(Subject::new(recipe, &course, seed).with_obstacles(&obstacles), bolt);
    if let Some((low, high)) = course.bounds(recipe) {
        assert!(
            paths
                .iter()
                .flat_map(|path| &path.1)
                .all(|point| point.cmpge(low - 0.01).all() && point.cmple(high + 0.01).all())
        );
    }
    (blocker, paths)
}

fn assert_clear(paths: &Paths, solids: &[Solid]) {
    for segment in paths.iter().flat_map(|(_, points)| points.windows(2)) {
        // Stepping by the distance to the nearest solid cannot jump over one.
        let (length, mut traveled) = (segment[0].distance(segment[1]), 0.0);
        while traveled < length {
            let point = segment[0].lerp(segment[1], traveled / length);
            let distance =
                solids.iter().map(|solid| solid.distance(point)).fold(f32::MAX, f32::min);
            assert!(distance > -0.001, "{point} is {distance} inside");
            traveled += distance.max(0.2);
        }
    }
}

/// Whether a flood fill on a grid, keeping well away from the solids, gets from `start` to `end`.
fn is_reachable_by_flood_fill(start: Vec2, end: Vec2, solids: &[Solid]) -> bool {
    let cell =
        |point: Vec2| (((point.x + 480.0) / 8.0) as usize, ((point.y + 480.0) / 8.0) as usize);
    let (mut seen, mut open) = (vec![[false; 121]; 121], vec![cell(start)]);
    while let Some((x, y)) = open.pop() {
        let center = Vec2::new(x as f32, y as f32) * 8.0 - 476.0;
        if x > 120
            || y > 120
            || std::mem::replace(&mut seen[x][y], true)
            || solids.iter().any(|solid| solid.distance(center) < 7.0)
        {
            continue;
        }
        if (x, y) == cell(end) {
            return true;
        }
        open.extend([(x + 1, y), (x.wrapping_sub(1), y), (x, y + 1), (x, y.wrapping_sub(1))]);
    }
    false
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn no_segment_is_inside_an_obstacle(
        recipe in any_recipe(), waypoints in prop::collection::vec(point(380.0), 2..4),
        solids in prop::collection::vec(any_solid(), 1..25), seed: u64,
    ) {
        let (blocker, paths) = route(&recipe, &waypoints, &solids, seed);
        assert_clear(&paths, &solids);
        assert_forks_attached(&paths);
        match (blocker, paths.first()) {
            (None, trunk) => prop_assert!(waypoints.iter().all(|waypoint| trunk.unwrap().1.contains(waypoint))),
            (Some(id), Some((_, trunk))) => prop_assert!(solids[id as usize].distance(trunk[trunk.len() - 1]) < 0.5),
            (Some(id), None) => prop_assert!(solids[id as usize].distance(waypoints[0]) < 0.0),
        }
    }

    #[test]
    fn a_path_is_found_whenever_a_flood_fill_finds_one(start in point(380.0), end in point(380.0), solids in prop::collection::vec(any_solid(), 10..45)) {
        let (blocker, _) = route(&Recipe::default(), &[start, end], &solids, 0);
        prop_assert!(blocker.is_none() || !is_reachable_by_flood_fill(start, end, &solids));
    }
}

#[test]
fn a_routed_trunk_is_still_crooked() {
    let solids = [
        Solid::Circle(Vec2::new(-80.0, 10.0), 70.0),
        Solid::Box(Vec2::new(120.0, 0.0), Vec2::new(40.0, 200.0), 0.0),
    ];
    let crookedness = |solids: &[Solid]| -> f32 {
        let turns = |seed| {
            let (blocker, paths) = route(&Recipe::default(), &[LEFT, RIGHT], solids, seed);
            assert_eq!(blocker, None);
            paths[0].1.windows(3).map(|w| (w[1] - w[0]).angle_to(w[2] - w[1]).abs()).sum::<f32>()
        };
        (0..50).map(turns).sum()
    };
    let ratio = crookedness(&solids) / crookedness(&[]);
    assert!((0.75..1.25).contains(&ratio), "{ratio}");
}

#[test]
fn a_distant_obstacle_changes_nothing() {
    let far = [Solid::Circle(Vec2::new(0.0, 2000.0), 50.0)];
    assert_eq!(
        route(&Recipe::default(), &[LEFT, RIGHT], &far, 4),
        route(&Recipe::default(), &[LEFT, RIGHT], &[], 4)
    );
}

#[test]
fn a_ring_blocks_until_it_has_a_gap() {
    let ring: Vec<Solid> = (0..20)
        .map(|index| Solid::Circle(RIGHT + Vec2::from_angle(index as f32 * 0.314) * 100.0, 20.0))
        .collect();
    let (blocker, paths) = route(&Recipe::default(), &[LEFT, RIGHT], &ring, 1);
    assert_eq!(blocker, Some(10));
    assert!(paths[0].1.last().unwrap().distance(Vec2::new(180.0, 0.0)) < 0.5);

    let (blocker, paths) = route(&Recipe::default(), &[LEFT, RIGHT], &ring[1..], 1);
    assert_eq!((blocker, paths[0].1.last()), (None, Some(&RIGHT)));
    assert_clear(&paths, &ring[1..]);
}
