//! Routing on tile levels of real sizes, and among thin lines.

use ::levels::Level;
use glam::IVec2;
use lightning_core::{internal::*, *};
use proptest::prelude::*;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as TestRng;

use crate::support::*;

const TILE: f32 = 32.0;
const CLEARANCE: f32 = 21.6;

fn center(tile: IVec2) -> Vec2 {
    (tile.as_vec2() + 0.5) * TILE
}

fn tiles(walls: impl Iterator<Item = IVec2>) -> Obstacles {
    let mut obstacles = Obstacles::default();
    for (id, wall) in (0..).zip(walls) {
        obstacles.push(Obstacle::rectangle(id, center(wall), Vec2::splat(TILE), Vec2::X));
    }
    obstacles
}

/// The route itself: a trunk with no displacement. `None` if it is blocked.
fn find_path(obstacles: &Obstacles, start: Vec2, end: Vec2, clearance: f32) -> Option<Vec<Vec2>> {
    let mut course = Course::between(start, end);
    let options = RouteOptions { clearance, ..RouteOptions::default() };
    let result = Router::default().route_with(options, &mut course, obstacles, &[], None);
    assert!(!result.gave_up);
    let recipe =
        Recipe::new(Shape::default().with_offset(Offset::Relative(0.0)), no_forks(), no_jitter());
    let subject = Subject::new(&recipe, &course, 0).with_obstacles(obstacles);
    result.blocker.is_none().then(|| trace(subject, Bolt::default()).remove(0).1)
}

fn length(points: &[Vec2]) -> f32 {
    points.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
}

fn assert_avoids_walls(level: &Level, points: &[Vec2]) {
    for pair in points.windows(2) {
        let samples = pair[0].distance(pair[1]) as u32 + 1;
        for point in
            (0..=samples).map(|sample| pair[0].lerp(pair[1], sample as f32 / samples as f32))
        {
            assert!(!level.is_wall((point / TILE).as_ivec2()), "{point} is in a wall");
        }
    }
}

#[test]
fn on_levels_of_256_by_256_a_path_is_found_exactly_when_one_exists() {
    let (size, mut random) = (IVec2::splat(256), TestRng::seed_from_u64(1));
    let mut counts = [0; 2];
    for level in [
        Level::rooms(size, 12, 1),
        Level::cave(size, 2),
        Level::maze(size, 3),
        Level::scatter(size, 0.37, 4),
    ] {
        let (obstacles, floor) = (tiles(level.walls()), level.floor());
        for _ in 0..4 {
            let start = floor[random.random_range(0..floor.len())];
            let steps = level.steps_from(start);
            let furthest = *floor.iter().max_by_key(|tile| steps[level.index(**tile)]).unwrap();
            let others = [(); 3].map(|()| floor[random.random_range(0..floor.len())]);
            for end in others.into_iter().chain([furthest]) {
                let found = find_path(&obstacles, center(start), center(end), CLEARANCE);
                assert_eq!(found.is_some(), steps[level.index(end)].is_some(), "{start} to {end}");
                counts[usize::from(found.is_some())] += 1;
                assert_avoids_walls(&level, &found.unwrap_or_default());
            }
        }
    }
    assert!(counts[0] > 2 && counts[1] > 40, "{counts:?}");
}

/// The true shortest length, by Dijkstra over every pair of corners.
fn shortest(level: &Level, start: Vec2, end: Vec2) -> Option<f32> {
    let walls: Vec<Bounds> =
        level.walls().map(|wall| Bounds::around(center(wall), TILE / 2.0 + 0.1)).collect();
    let mut points = vec![start, end];
    for wall in walls.iter().map(|wall| wall.grown(0.05)) {
        let corners = [
            wall.low,
            wall.high,
            Vec2::new(wall.low.x, wall.high.y),
            Vec2::new(wall.high.x, wall.low.y),
        ];
        let is_exposed = |corner: &Vec2| {
            walls.iter().filter(|wall| wall.distance_squared(*corner) < 1.0).count() == 1
        };
        points.extend(corners.into_iter().filter(is_exposed));
    }
    let sees = |a: Vec2, b: Vec2| {
        walls
            .iter()
            .map(|wall| wall.crossing(a, b - a))
            .all(|(enter, leave)| enter.max(0.0) > leave.min(1.0))
    };
    let (mut lengths, mut open) =
        (vec![f32::INFINITY; points.len()], (0..points.len()).collect::<Vec<_>>());
    lengths[0] = 0.0;
    while let Some(index) =
        (0..open.len()).min_by(|a, b| lengths[open[*a]].total_cmp(&lengths[open[*b]]))
    {
        let here = open.swap_remove(index);
        for &next in &open {
            let via_here = lengths[here] + points[here].distance(points[next]);
            if via_here < lengths[next] && sees(points[here], points[next]) {
                lengths[next] = via_here;
            }
        }
    }
    lengths[1].is_finite().then_some(lengths[1])
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_path_is_shortest_and_independent_of_insertion_order(kind in 0..3, seed: u64, picks: [usize; 2], offsets in [point(15.0), point(15.0)]) {
        let size = IVec2::new(25, 19);
        let level = [Level::rooms(size, 8, seed), Level::cave(size, seed), Level::scatter(size, 0.3, seed)][kind as usize].clone();
        let floor = level.floor();
        prop_assume!(!floor.is_empty());
        let [start, end] = [0, 1].map(|end| center(floor[picks[end] % floor.len()]) + offsets[end]);
        let obstacles = tiles(level.walls());
        let (found, best) = (find_path(&obstacles, start, end, 0.0), shortest(&level, start, end));
        prop_assert_eq!(found.is_some(), best.is_some());
        if let Some((found, best)) = found.zip(best) {
            prop_assert!((length(&found) - best).abs() <= 0.01 * best + 0.1, "{} for {best}", length(&found));
        }
        let backwards = tiles(level.walls().collect::<Vec<_>>().into_iter().rev());
        prop_assert_eq!(find_path(&obstacles, start, end, CLEARANCE), find_path(&backwards, start, end, CLEARANCE));
    }

    #[test]
    fn a_closed_polyline_blocks_and_an_open_one_does_not(radii in prop::collection::vec(20.0..300.0f32, 5..40), angle in 0.0..6.3f32, rounding in prop_oneof![Just(0.0), 0.0..3.0f32]) {
        let corner = |index: usize| {
            let index = index % radii.len();
            Vec2::from_angle(std::f32::consts::TAU * index as f32 / radii.len() as f32) * radii[index]
        };
        let gap = (0..radii.len()).max_by(|a, b| radii[*a].min(radii[(a + 1) % radii.len()]).total_cmp(&radii[*b].min(radii[(b + 1) % radii.len()]))).unwrap();
        for is_open in [false, true] {
            let (mut obstacles, mut primitives) = (Obstacles::default(), Primitives::default());
            for side in (0..radii.len()).filter(|side| !is_open || *side != gap) {
                primitives.capsule(corner(side), corner(side + 1), rounding);
            }
            obstacles.replace(&mut ObstacleSlots::default(), &primitives);
            let neck = radii[(gap + radii.len() - 1) % radii.len()].min(radii[(gap + 2) % radii.len()]);
            let is_wide = corner(gap).distance(corner(gap + 1)) > 12.0 && neck > 60.0;
            let outside = Vec2::from_angle(angle) * 400.0;
            for (start, end) in [(Vec2::ZERO, outside), (outside, Vec2::ZERO)] {
                let found = find_path(&obstacles, start, end, CLEARANCE).is_some();
                prop_assert!(found == is_open || is_open && !is_wide);
            }
        }
    }
}

#[test]
fn no_path_goes_through_a_seam_between_tiles() {
    // A box of one tile's thickness, and a diamond whose tiles meet only at their corners.
    let all = || (0..81).map(|index| IVec2::new(index % 9, index / 9) - 4);
    let rooms = [
        tiles(all().filter(|tile| tile.abs().max_element() == 3)),
        tiles(all().filter(|tile| tile.abs().element_sum() == 4)),
    ];
    for (room, obstacles) in rooms.iter().enumerate() {
        // Among these are points on a wall's face, on a seam, and in line with one.
        for (inside, outside) in (0..=2).flat_map(|near| (4..8).map(move |far| (near, far))) {
            for axis in [IVec2::X, IVec2::Y, IVec2::ONE] {
                let [a, b] = [inside + 1 - room as i32, outside + room as i32]
                    .map(|tiles_out| (axis * tiles_out).as_vec2() * TILE);
                for (start, end) in [(a, b), (b, a)] {
                    assert_eq!(
                        find_path(obstacles, start, end, CLEARANCE),
                        None,
                        "{room}: {start} to {end}"
                    );
                }
            }
        }
    }
}

#[test]
fn an_end_on_a_walls_face_is_reached() {
    let floor = tiles((-5..5).map(|x| IVec2::new(x, -1)));
    for x in [0.0, 7.0, TILE] {
        let (sky, ground) = (Vec2::new(40.0, 300.0), Vec2::X * x);
        assert!(
            find_path(&floor, sky, ground, CLEARANCE).is_some()
                && find_path(&floor, ground, sky, CLEARANCE).is_some()
        );
    }
}

#[test]
fn many_overlapping_obstacles_cannot_hang_the_search() {
    let (mut heap, mut random) = (Obstacles::default(), TestRng::seed_from_u64(1));
    for id in 0..30_000 {
        let [angle, size]: [f32; 2] = random.random();
        let position = Vec2::from_angle(6.3 * angle) * 100.0;
        heap.push(Obstacle::rectangle(
            id,
            position,
            Vec2::new(60.0 + 100.0 * size, 9.0),
            position.perp(),
        ));
    }
    let blocker = Router::default().route(
        &mut Course::between(Vec2::X * 500.0, Vec2::ZERO),
        &heap,
        [],
        CLEARANCE,
    );
    assert!(blocker.is_some());
}

#[test]
fn routes_through_narrow_gaps_take_few_steps_and_keep_their_corners() {
    // Doors of one tile are too narrow for this clearance, so the roomy search fails.
    let options = RouteOptions { clearance: 4.0 * CLEARANCE, ..RouteOptions::default() };
    let level = Level::rooms(IVec2::splat(193), 12, 1);
    let (obstacles, floor) = (tiles(level.walls()), level.floor());
    let [start, end] = [floor[0], floor[floor.len() - 1]].map(center);
    let mut course = Course::between(start, end);
    let steps =
        Router::default().route_with(options, &mut course, &obstacles, &[], None).search_steps;
    let path = find_path(&obstacles, start, end, options.clearance).unwrap();
    // A search with no guide finds a path of the same length in 368,000 steps.
    assert_eq!(length(&path), 8252.736);
    assert!(steps < 92_000, "{steps}");
}

#[test]
fn a_router_that_is_reused_sees_each_change_of_the_walls() {
    let mut router = Router::default();
    let mut level = Level::maze(IVec2::splat(21), 1);
    let [start, end] = [IVec2::ONE, IVec2::splat(19)].map(center);
    let mut random = TestRng::seed_from_u64(1);
    for _ in 0..60 {
        let tile = IVec2::new(random.random_range(2..19), random.random_range(2..19));
        level.set(tile, !level.is_wall(tile));
        let obstacles = tiles(level.walls());
        let [reused, fresh] = [&mut router, &mut Router::default()].map(|router| {
            let mut course = Course::between(start, end);
            (router.route(&mut course, &obstacles, [], CLEARANCE), course.path_length())
        });
        assert_eq!(reused, fresh);
    }
}
