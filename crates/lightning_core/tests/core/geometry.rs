use std::time::Duration;

use lightning_core::*;
use proptest::prelude::*;

use crate::support::*;

const LEFT: Vec2 = Vec2::new(-300.0, 0.0);
const RIGHT: Vec2 = Vec2::new(300.0, 0.0);

fn reference_shape() -> Shape {
    Shape::default()
        .with_detail(Detail::Generations(5))
        .with_offset(Offset::Relative(0.15))
        .with_falloff(2.0)
}

/// For each inner point of a trunk: its generation, its displacement, and its segment's direction.
fn displacements(trunk: &[Vec2]) -> impl Iterator<Item = (usize, i32, Vec2, Vec2)> + '_ {
    let generations = (trunk.len() - 1).ilog2();
    (1..trunk.len() - 1).map(move |index| {
        let half = 1 << index.trailing_zeros();
        let (left, right) = (trunk[index - half], trunk[index + half]);
        let generation = (generations - index.trailing_zeros()) as i32;
        (index, generation, trunk[index] - left.midpoint(right), (right - left).normalize())
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_trunk_meets_both_ends_and_forks_stay_attached(
        recipe in any_recipe(), (start, end) in ends(), seed: u64, millis in 0..100_000u64,
    ) {
        let course = Course::between(start, end);
        let paths = trace(Subject::new(&recipe, &course, seed), Bolt::default().with_clock(Duration::from_millis(millis)));
        prop_assert_eq!((paths[0].0, paths[0].1[0], *paths[0].1.last().unwrap()), (0, start, end));
        prop_assert!(paths[1..].iter().all(|(depth, fork)| *depth > 0 && !fork.contains(&end)));
        assert_forks_attached(&paths);

        let (low, high) = course.bounds(&recipe).unwrap();
        let inside = |point: &Vec2| point.cmpge(low - 0.01).all() && point.cmple(high + 0.01).all();
        prop_assert!(paths.iter().all(|(_, points)| points.iter().all(inside)));
    }

    #[test]
    fn midpoints_move_along_the_normal_by_a_shrinking_amplitude(
        (start, end) in ends(), seed: u64, falloff in 1.5..3.0f32, world: bool,
    ) {
        let amplitude = if world { 80.0 } else { 0.15 * start.distance(end) };
        let shape = reference_shape().with_falloff(falloff).with_offset(if world { Offset::World(80.0) } else { Offset::Relative(0.15) });
        let paths = first_bolt(&Recipe::new(shape, Branches::default(), no_jitter()), start, end, seed);
        prop_assert_eq!(paths[0].1.len(), 33);
        for (_, generation, displacement, direction) in displacements(&paths[0].1) {
            prop_assert!(displacement.dot(direction).abs() < 0.01);
            prop_assert!(displacement.length() <= amplitude / falloff.powi(generation - 1) + 0.001);
        }
    }

    #[test]
    fn forks_continue_the_first_half_segment(seed: u64) {
        let branches = Branches::default().with_angle_degrees(25.0).with_max_depth(1);
        let paths = first_bolt(&Recipe::new(reference_shape(), branches, no_jitter()), LEFT, RIGHT, seed);
        let trunk = &paths[0].1;
        prop_assert!(paths.len() > 1);
        for (_, fork) in &paths[1..] {
            let root = trunk.iter().position(|point| *point == fork[0]).unwrap();
            let half = 1 << root.trailing_zeros();
            let (heading, offset) = (trunk[root] - trunk[root - half], fork[fork.len() - 1] - fork[0]);
            prop_assert_eq!(fork.len(), half + 1, "later generations subdivide it");
            prop_assert!((offset.length() / heading.length() - 0.7).abs() < 0.001);
            prop_assert!(heading.angle_to(offset).abs().to_degrees() < 25.01);
        }
    }

    #[test]
    fn a_bolt_keeps_its_shape_while_its_ends_move((start, end) in ends(), seed: u64) {
        let recipe = Recipe::default();
        let unit = first_bolt(&recipe, Vec2::ZERO, Vec2::X, seed);
        let moved = first_bolt(&recipe, start, end, seed);
        prop_assert_eq!(unit.len(), moved.len());
        for (a, b) in unit.iter().zip(&moved).flat_map(|(a, b)| a.1.iter().zip(&b.1)) {
            prop_assert!((start + (end - start).rotate(*a)).distance(*b) < 0.01);
        }
    }

    #[test]
    fn leaving_out_small_generations_moves_no_other_point(recipe in any_recipe(), seed: u64, tolerance in 0.1..30.0f32) {
        let course = Course::between(LEFT, RIGHT);
        let subject = Subject::new(&recipe, &course, seed);
        let (full, coarse) = (trace(subject, Bolt::default()), trace(subject.with_tolerance(tolerance), Bolt::default()));
        let stride = (full[0].1.len() - 1) / (coarse[0].1.len() - 1);
        for ((_, full), (_, coarse)) in full.iter().zip(&coarse) {
            prop_assert_eq!(&full.iter().copied().step_by(stride).collect::<Vec<_>>(), coarse);
        }
    }

    #[test]
    fn a_warm_cache_gives_the_same_bolts_as_a_cold_one(
        cases in prop::collection::vec((any_recipe(), ends(), 0..2u64, 0..3u64), 1..6),
    ) {
        let (mut tracer, mut shapes) = (Tracer::default(), BoltShapes::default());
        for (recipe, (start, end), seed, number) in cases {
            let course = Course::between(start, end);
            let (subject, bolt) = (Subject::new(&recipe, &course, seed), Bolt::default().with_number(number));
            prop_assert_eq!(collect(tracer.trace(&subject, &bolt, &mut shapes)), trace(subject, bolt));
        }
    }

    #[test]
    fn the_trunk_is_one_path_through_every_waypoint(recipe in any_recipe(), waypoints in prop::collection::vec(point(400.0), 2..7), seed: u64) {
        let mut course = Course::default();
        course.set(waypoints.windows(2).map(|pair| Leg::new(pair[0], pair[1])), 1.0);
        let paths = trace(Subject::new(&recipe, &course, seed), Bolt::default());
        let met: Vec<Vec2> = paths[0].1.iter().copied().filter(|point| waypoints.contains(point)).collect();
        prop_assert_eq!(met, waypoints);
        prop_assert!(paths[1..].iter().all(|(depth, _)| *depth > 0));
        assert_forks_attached(&paths);
    }

    #[test]
    fn a_growing_bolt_is_the_start_of_the_grown_one(seed: u64, grown in 0.05..0.95f32) {
        let (recipe, course) = (Recipe::default(), Course::between(LEFT, RIGHT));
        let subject = Subject::new(&recipe, &course, seed);
        let (whole, part) = (trace(subject, Bolt::default()), trace(subject, Bolt::default().with_grown(grown)));
        let kept = part[0].1.len() - 1;
        prop_assert!((kept as f32 - grown * 128.0).abs() <= 1.01);
        prop_assert_eq!(&part[0].1[..kept], &whole[0].1[..kept]);
        assert_forks_attached(&part);
    }
}

#[test]
fn jitter_follows_the_stored_normal_and_never_drifts() {
    let course = Course::between(LEFT, RIGHT);
    let forks = Branches::default().with_chance(1.0).with_max_depth(1);
    let resting = first_bolt(&Recipe::new(reference_shape(), forks, no_jitter()), LEFT, RIGHT, 3);
    let recipe = Recipe::new(reference_shape(), forks, Animation::default().with_jitter(0.075));
    let (mut furthest, mut furthest_tip, mut drift, mut previous) =
        (0.0f32, 0.0f32, 0.0, Paths::new());

    for frame in 0..2000 {
        let bolt = Bolt::default().with_clock(Duration::from_secs(frame) / 144);
        let paths = trace(Subject::new(&recipe, &course, 3), bolt);
        for (index, generation, _, direction) in displacements(&resting[0].1) {
            let moved = paths[0].1[index] - resting[0].1[index];
            let fraction = moved.perp_dot(direction) / (90.0 / 2f32.powi(generation - 1));
            assert!(moved.dot(direction).abs() < 0.01 * moved.length() + 0.001);
            furthest = furthest.max(fraction.abs());
            drift += fraction / (2000.0 * 31.0);
        }
        furthest_tip = furthest_tip.max(paths[1].1[16].distance(resting[1].1[16]) / 90.0);
        assert_ne!(paths, previous, "frame {frame} did not jitter");
        previous = paths;
    }
    assert!((0.073..=0.0751).contains(&furthest), "{furthest}");
    assert!((0.22..=0.2251).contains(&furthest_tip), "{furthest_tip}");
    assert!(drift.abs() < 0.001, "{drift}");
}

#[test]
fn forks_grow_as_often_as_asked() {
    let recipe = Recipe::new(
        reference_shape(),
        Branches::default().with_chance(0.3).with_max_depth(1),
        no_jitter(),
    );
    let forks: usize = (0..1000).map(|seed| first_bolt(&recipe, LEFT, RIGHT, seed).len() - 1).sum();
    assert!((forks as f32 / 31_000.0 - 0.3).abs() < 0.01, "{forks}");

    let recipe = Recipe::default();
    let points: usize = (0..1000)
        .flat_map(|seed| first_bolt(&recipe, LEFT, RIGHT, seed))
        .map(|path| path.1.len())
        .sum();
    assert!(
        (points as f32 / 1000.0 / recipe.average_points(600.0) as f32 - 1.0).abs() < 0.03,
        "{points}"
    );
}

#[test]
fn sparks_stop_at_a_threshold() {
    let spark = Shape::default().with_detail(Detail::Threshold(1.0)).with_falloff(2.2);
    let points = |offset, length| {
        first_bolt(
            &Recipe::new(spark.with_offset(offset), no_forks(), no_jitter()),
            Vec2::ZERO,
            Vec2::X * length,
            1,
        )[0]
        .1
        .len()
    };
    assert_eq!(points(Offset::World(100.0), 600.0), 65);
    assert_eq!(points(Offset::World(100.0), 60.0), 65);
    assert_eq!(points(Offset::Relative(0.2), 50.0), 9);
    assert_eq!(points(Offset::Relative(0.2), 2000.0), 257);
}

#[test]
fn a_gaussian_bolt_has_the_amplitude_as_its_deviation() {
    let recipe = Recipe::new(
        reference_shape().with_distribution(Distribution::Gaussian),
        no_forks(),
        no_jitter(),
    );
    let draws: Vec<f32> =
        (0..4000).map(|seed| first_bolt(&recipe, LEFT, RIGHT, seed)[0].1[16].y / 90.0).collect();
    let deviation = (draws.iter().map(|draw| draw * draw).sum::<f32>() / 4000.0).sqrt();
    let within_one = draws.iter().filter(|draw| draw.abs() < 1.0).count() as f32 / 4000.0;
    assert!(
        (deviation - 1.0).abs() < 0.04 && (within_one - 0.683).abs() < 0.025,
        "{deviation}, {within_one}"
    );
}

#[test]
fn writhing_is_smooth_in_time_and_along_the_bolt() {
    let straight =
        reference_shape().with_detail(Detail::Generations(6)).with_offset(Offset::Relative(0.0));
    let recipe = Recipe::new(straight, no_forks(), no_jitter().with_writhe(0.1));
    let course = Course::between(LEFT, RIGHT);
    let at = |frame: u64| {
        trace(
            Subject::new(&recipe, &course, 5),
            Bolt::default().with_clock(Duration::from_secs(frame) / 60),
        )
        .remove(0)
        .1
    };
    let largest_move =
        |a: &[Vec2], b: &[Vec2]| a.iter().zip(b).map(|(a, b)| a.distance(*b)).fold(0.0, f32::max);
    for frame in 0..120 {
        assert!(largest_move(&at(frame), &at(frame + 1)) < 7.0);
        assert!(at(frame).windows(3).all(|w| (w[1] - w[0]).angle_to(w[2] - w[1]).abs() < 0.2));
    }
    assert!(largest_move(&at(0), &at(30)) > 30.0);
}

#[test]
fn a_mirrored_course_mirrors_its_bolts() {
    let (recipe, mut course) = (Recipe::default(), Course::default());
    course.set([Leg::new(LEFT, RIGHT)], -1.0);
    let mirrored = trace(Subject::new(&recipe, &course, 8), Bolt::default());
    let plain = first_bolt(&recipe, LEFT, RIGHT, 8);
    let flipped: Vec<Vec2> = plain[0].1.iter().map(|point| Vec2::new(point.x, -point.y)).collect();
    assert!(flipped == mirrored[0].1 && flipped != plain[0].1);
}

/// If this fails, saved replays and networked games see different lightning.
#[test]
fn the_geometry_is_pinned_to_the_bit() {
    let shape = reference_shape().with_falloff(1.7);
    let branches = Branches::default().with_chance(0.4).with_angle_degrees(30.0);
    let animation = Animation::default().with_jitter(0.075);
    let hash = |recipe: Recipe, obstacle: bool| {
        let (mut course, mut obstacles) =
            (Course::between(LEFT, Vec2::new(311.0, 47.0)), Obstacles::default());
        if obstacle {
            obstacles.push(Obstacle::circle(0, Vec2::new(10.0, 5.0), 60.0));
            Router::default().route(&mut course, &obstacles, [], 12.0);
        }
        let bolt = Bolt::default().with_number(7).with_clock(Duration::from_millis(1234));
        let paths = trace(Subject::new(&recipe, &course, 42).with_obstacles(&obstacles), bolt);
        let bits = paths
            .iter()
            .flat_map(|path| &path.1)
            .flat_map(|point| point.to_array())
            .map(f32::to_bits);
        bits.fold(0, |hash, bits| derive_seed(hash, bits.into()))
    };
    let gaussian = shape.with_distribution(Distribution::Gaussian);
    assert_eq!(
        [
            hash(Recipe::new(shape, branches, animation), false),
            hash(Recipe::new(gaussian, branches, animation.with_writhe(0.1)), false),
            hash(Recipe::new(shape, branches, animation), true),
        ],
        [13434843270355247861, 2815045526763675477, 2953590745555022398]
    );
}
