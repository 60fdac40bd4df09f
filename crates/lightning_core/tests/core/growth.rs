//! Grown bolts and figures.

use std::collections::HashSet;

use lightning_core::{internal::FigureShape, *};
use proptest::prelude::*;

use crate::support::*;

fn recipe(growth: Growth, animation: Animation) -> Recipe {
    Recipe::new(
        Shape::default().with_growth(growth),
        Branches::default().with_max_depth(6),
        animation,
    )
}

/// Bolts from (0, 0) to (1, 0), for pairs of a seed and a number.
fn bolts(keys: impl Iterator<Item = (u64, u64)>) -> Vec<Paths> {
    let (recipe, course) =
        (recipe(Growth::default(), no_jitter()), Course::between(Vec2::ZERO, Vec2::X));
    let mut tracer = Tracer::default();
    let trace = |(seed, number)| {
        let (subject, bolt) =
            (Subject::new(&recipe, &course, seed), Bolt::default().with_number(number));
        collect(tracer.trace(&subject, &bolt, &mut BoltShapes::default()))
    };
    keys.map(trace).collect()
}

fn length(path: &[Vec2]) -> f32 {
    path.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
}

fn resampled(path: &[Vec2], step: f32) -> Vec<Vec2> {
    let (mut points, mut ahead) = (Vec::new(), 0.0);
    for &[from, to] in path.array_windows() {
        while ahead < from.distance(to) {
            points.push(from.move_towards(to, ahead));
            ahead += step;
        }
        ahead -= from.distance(to);
    }
    points
}

/// The box-counting dimension, the trunk's mean turn in degrees, the long branches, and crossings for each length.
fn figures(paths: &Paths) -> [f32; 4] {
    let cloud = Vec::from_iter(paths.iter().flat_map(|(_, path)| resampled(path, 0.0025)));
    let boxes = |count: f32| {
        let cells = cloud.iter().map(|point| (*point * count + 0.33).floor().as_ivec2());
        HashSet::<_>::from_iter(cells).len() as f32
    };
    let trunk = resampled(&paths[0].1, 0.01);
    let turns =
        trunk.array_windows().map(|[a, b, c]| (*b - *a).angle_to(*c - *b).abs().to_degrees());
    let segments = Vec::from_iter(paths.iter().flat_map(|(_, path)| path.array_windows().copied()));
    let straddles = |[a, b]: [Vec2; 2], [c, d]: [Vec2; 2]| {
        (b - a).perp_dot(c - a) * (b - a).perp_dot(d - a) < 0.0
    };
    let crosses = |first: [Vec2; 2], second: &&[Vec2; 2]| {
        straddles(first, **second) && straddles(**second, first)
    };
    let crossings: usize = (0..segments.len())
        .map(|index| segments[..index].iter().filter(|it| crosses(segments[index], it)).count())
        .sum();
    [
        (boxes(60.0) / boxes(6.0)).log10(),
        turns.sum::<f32>() / (trunk.len() - 2) as f32,
        paths[1..].iter().filter(|(_, path)| length(path) > 0.1).count() as f32,
        crossings as f32 / paths.iter().map(|(_, path)| length(path)).sum::<f32>(),
    ]
}

#[test]
fn grown_bolts_have_the_figures_of_real_ones() {
    for keys in [
        Vec::from_iter((0..20).map(|seed| (seed, 0))),
        Vec::from_iter((0..20).map(|number| (7, number))),
    ] {
        let all = Vec::from_iter(bolts(keys.into_iter()).iter().map(figures));
        for (index, range) in
            [1.28..=1.45, 14.0..=20.0, 12.0..=30.0, 0.0..=1.0].into_iter().enumerate()
        {
            let mut values = Vec::from_iter(all.iter().map(|figures| figures[index]));
            values.sort_by(f32::total_cmp);
            assert!(range.contains(&values[10]), "{index}: {values:?}");
        }
    }
}

#[test]
fn no_two_bolts_share_a_trunk_or_its_mirror_image() {
    let all = bolts((0..50).flat_map(|index| [(index, 0), (99, index)]));
    let outline = |paths: &Paths| {
        let trunk = &paths[0].1;
        Vec::from_iter((1..20).map(|index| trunk[index * trunk.len() / 20]))
    };
    let outlines = Vec::from_iter(all.iter().map(outline));
    for (index, first) in outlines.iter().enumerate() {
        for (second, mirror) in outlines[..index].iter().flat_map(|it| [(it, 1.0), (it, -1.0)]) {
            let gaps =
                first.iter().zip(second).map(|(a, b)| a.distance(*b * Vec2::new(1.0, mirror)));
            assert!(gaps.fold(0.0, f32::max) > 0.01);
        }
    }
}

#[test]
fn the_settings_do_what_their_names_say() {
    let mean = |growth: Growth, measure: fn(&Paths) -> f32| {
        let recipe = recipe(growth, no_jitter());
        (0..6).map(|seed| measure(&first_bolt(&recipe, Vec2::ZERO, Vec2::X, seed))).sum::<f32>()
            / 6.0
    };
    let branches = |paths: &Paths| paths[1..].iter().map(|(_, path)| length(path)).sum();
    let trunk = |paths: &Paths| length(&paths[0].1) - 1.0;
    let points = |paths: &Paths| paths.iter().map(|(_, path)| path.len() as f32).sum();
    let usual = Growth::default();
    assert!(
        mean(usual.with_bushiness(1.0), branches) > 2.5 * mean(usual.with_bushiness(0.0), branches)
    );
    assert!(
        mean(usual.with_directness(0.0), trunk) > 1.5 * mean(usual.with_directness(1.0), trunk)
    );
    for count in [200, 2000] {
        assert!((0.75..1.2).contains(&(mean(usual.with_points(count), points) / count as f32)));
    }
}

#[test]
fn leaders_grow_side_by_side_and_look_alike_until_one_arrives() {
    let (recipe, course) =
        (recipe(Growth::default(), no_jitter()), Course::between(Vec2::ZERO, Vec2::X));
    let mut tracer = Tracer::default();
    let [early, late, whole] = [0.4, 0.8, 1.0].map(|grown| {
        let bolt = Bolt::default().with_grown(grown);
        let paths =
            tracer.trace(&Subject::new(&recipe, &course, 3), &bolt, &mut BoltShapes::default());
        let mut strips = Strips::default();
        strips.extrude(paths, StripStyle::default());
        (collect(paths), strips.joints().iter().map(Joint::width).fold(0.0, f32::max))
    });
    assert!(early.0.len() > 5 && early.0.len() < late.0.len() && late.0.len() < whole.0.len());
    assert!(late.1 < 0.4 && whole.1 == 1.0);
    assert!(early.0.iter().flat_map(|(_, path)| path).all(|point| point.x < 0.75));
    assert_forks_attached(&late.0);
}

/// If this fails, saved replays and networked games see different lightning.
#[test]
fn growth_is_pinned_to_the_bit() {
    let recipe = recipe(Growth::default(), Animation::default());
    let hashes = [None, Some(360), Some(80)].map(|degrees| {
        let mut course = Course::between(Vec2::new(-40.0, 9.0), Vec2::new(311.0, 47.0));
        degrees
            .into_iter()
            .for_each(|degrees| course.set_figure(FigureShape { degrees, squash: 0.6 }));
        let paths = trace(Subject::new(&recipe, &course, 42), Bolt::default().with_number(7));
        let bits = paths.iter().flat_map(|path| &path.1).flat_map(|point| point.to_array());
        bits.fold(0, |hash, value| derive_seed(hash, value.to_bits().into()))
    });
    assert_eq!(hashes, [15047446922701282201, 3870573295010787316, 15589496988996561464]);
}

fn any_growth() -> impl Strategy<Value = Growth> {
    let fraction = || prop_oneof![Just(0.0), Just(1.0), 0.0..1.0f32];
    (fraction(), fraction(), prop_oneof![0..80u32, 80..600u32]).prop_map(
        |(bushiness, directness, points)| {
            Growth::default()
                .with_bushiness(bushiness)
                .with_directness(directness)
                .with_points(points)
        },
    )
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_grown_bolt_is_whole_in_bounds_and_clear_of_obstacles(
        growth in any_growth(),
        (start, end) in ends(),
        degrees in prop::option::of(prop_oneof![Just(360u16), 0..360u16]),
        centers in prop::collection::vec(point(400.0), 0..8),
        (seed, jitter, tolerance) in (any::<u64>(), 0.0..1.0f32, prop_oneof![Just(0.0), 0.0..8.0f32]),
        (grown, eroded) in (prop_oneof![Just(1.0), 0.0..1.0f32], prop_oneof![Just(0.0), 0.0..1.0f32]),
    ) {
        let recipe = recipe(growth, Animation::default().with_jitter(jitter));
        let (mut course, mut obstacles) = (Course::between(start, end), Obstacles::default());
        degrees.into_iter().for_each(|degrees| course.set_figure(FigureShape { degrees, squash: 0.7 }));
        let centers = Vec::from_iter(centers.into_iter().filter(|it| it.distance(start).min(it.distance(end)) > 45.0));
        (0..).zip(&centers).for_each(|(id, center)| _ = obstacles.push(Obstacle::circle(id, *center, 30.0)));
        let blocker = Router::default().route(&mut course, &obstacles, [], 8.0);
        let subject = Subject::new(&recipe, &course, seed).with_obstacles(&obstacles);

        let paths = trace(subject, Bolt::default());
        if degrees.is_none() && blocker.is_none() {
            prop_assert_eq!((paths[0].1[0], paths[0].1.last()), (start, Some(&end)));
            assert_forks_attached(&paths);
        }
        let (low, high) = course.bounds(&recipe).unwrap();
        for &[from, to] in paths.iter().flat_map(|(_, path)| path.array_windows()) {
            prop_assert!(to.cmpge(low).all() && to.cmple(high).all());
            prop_assert!(centers.iter().all(|it| internal::nearest_on_segment(from, to, *it).distance(*it) > 29.9));
        }

        // Whatever is left of it at any moment and detail can be drawn.
        let subject = subject.with_tolerance(tolerance).with_halo_spacing(20.0).with_core_spacing(12.0);
        let (mut tracer, mut strips) = (Tracer::default(), Strips::default());
        let bolt = Bolt::default().with_grown(grown).with_eroded(eroded);
        strips.extrude(tracer.trace(&subject, &bolt, &mut BoltShapes::default()), StripStyle::default().with_halo(true));
        strips.fade_covered_forks(0, &|_| 10.0);
        prop_assert!(strips.joints().last().is_none_or(Joint::is_last));
        prop_assert!(strips.joints().iter().all(|joint| joint.position().is_finite()));
    }
}
