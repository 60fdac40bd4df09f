//! The level of detail.

use lightning_core::*;
use proptest::prelude::*;

use crate::support::*;

const ENDS: [Vec2; 2] = [Vec2::new(-200.0, 0.0), Vec2::new(200.0, 10.0)];

fn point_count(paths: &Paths) -> usize {
    paths.iter().map(|(_, points)| points.len()).sum()
}

fn max_distance_from(path: &[Vec2], points: &[Vec2]) -> f32 {
    let gap = |point: Vec2, ends: &[Vec2]| {
        let along = ends[1] - ends[0];
        let fraction = (point - ends[0]).dot(along) / along.length_squared().max(1e-12);
        point.distance(ends[0] + along * fraction.clamp(0.0, 1.0))
    };
    let gaps = points
        .iter()
        .map(|point| path.windows(2).map(|ends| gap(*point, ends)).fold(f32::MAX, f32::min));
    gaps.fold(0.0, f32::max)
}

fn curved() -> Course {
    let mut course = Course::default();
    course.set([Leg::new(ENDS[0], ENDS[1]).with_bow([Vec2::Y * 160.0, Vec2::Y * -60.0])], 1.0);
    course
}

fn routed() -> (Course, Obstacles) {
    let (mut course, mut obstacles) = (Course::between(ENDS[0], ENDS[1]), Obstacles::default());
    obstacles.push(Obstacle::rectangle(1, Vec2::ZERO, Vec2::new(30.0, 200.0), Vec2::X));
    Router::default().route(&mut course, &obstacles, [], 10.0);
    (course, obstacles)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_simplified_bolt_is_a_subset_of_the_full_one(
        recipe in any_recipe(), seed: u64, tolerance in 0.1..5.0f32, kind in 0..3, grown in 0.5..1.5f32,
    ) {
        let (detour, obstacles) = routed();
        let course = [Course::between(ENDS[0], ENDS[1]), curved(), detour][kind as usize].clone();
        let subject = Subject::new(&recipe, &course, seed).with_obstacles(&obstacles);
        let simple = subject.with_tolerance(tolerance).with_hidden_within(3.0 * tolerance);
        let (full, simplified) = (trace(subject, Bolt::default()), trace(simple, Bolt::default()));
        prop_assert!(simplified[0].1.iter().all(|point| full[0].1.contains(point)));
        prop_assert!(simplified.iter().all(|(_, points)| full.iter().any(|(_, all)| all.last() == points.last())));
        assert_forks_attached(&simplified);
        assert_forks_attached(&trace(simple, Bolt::default().with_grown(grown)));
    }
}

#[test]
fn simplifying_drops_points_but_keeps_the_path_of_straight_curved_writhing_and_routed_bolts() {
    let plain = Recipe::default();
    let writhing =
        Recipe::new(Shape::default(), Branches::default(), Animation::default().with_writhe(0.1));
    let (straight, curve, (detour, obstacles)) =
        (Course::between(ENDS[0], ENDS[1]), curved(), routed());
    for (recipe, course) in
        [(&plain, &straight), (&plain, &curve), (&writhing, &straight), (&plain, &detour)]
    {
        for (seed, tolerance, fraction) in [(1, 0.6, 0.7), (2, 0.6, 0.7), (3, 6.0, 0.15)] {
            let subject = Subject::new(recipe, course, seed).with_obstacles(&obstacles);
            let simple = subject.with_tolerance(tolerance).with_hidden_within(3.0 * tolerance);
            let (full, simplified) =
                (trace(subject, Bolt::default()), trace(simple, Bolt::default()));
            assert!(
                (point_count(&simplified) as f32) < fraction * point_count(&full) as f32,
                "{} of {}",
                point_count(&simplified),
                point_count(&full)
            );
            let gap = max_distance_from(&simplified[0].1, &full[0].1);
            assert!(gap < 2.5 * tolerance, "{gap} at {tolerance}");
        }
    }
}
