//! The level of detail.

use lightning_core::*;
use proptest::prelude::*;

use crate::support::*;

const ENDS: [Vec2; 2] = [Vec2::new(-200.0, 0.0), Vec2::new(200.0, 10.0)];

fn count(paths: &Paths) -> usize {
    paths.iter().map(|(_, points)| points.len()).sum()
}

fn furthest_from(path: &[Vec2], points: &[Vec2]) -> f32 {
    let gap = |point: Vec2, ends: &[Vec2]| {
        let along = ends[1] - ends[0];
        let share = (point - ends[0]).dot(along) / along.length_squared().max(1e-12);
        point.distance(ends[0] + along * share.clamp(0.0, 1.0))
    };
    let gaps = points
        .iter()
        .map(|point| path.windows(2).map(|ends| gap(*point, ends)).fold(f32::MAX, f32::min));
    gaps.fold(0.0, f32::max)
}

fn bowed() -> Course {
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
    fn what_is_left_is_part_of_the_whole_bolt(
        recipe in any_recipe(), seed: u64, tolerance in 0.1..5.0f32, kind in 0..3, grown in 0.5..1.5f32,
    ) {
        let (detour, obstacles) = routed();
        let course = [Course::between(ENDS[0], ENDS[1]), bowed(), detour][kind as usize].clone();
        let subject = Subject::new(&recipe, &course, seed).with_obstacles(&obstacles);
        let simple = subject.with_tolerance(tolerance).with_hidden_within(3.0 * tolerance);
        let (full, left) = (trace(subject, Bolt::default()), trace(simple, Bolt::default()));
        prop_assert!(left[0].1.iter().all(|point| full[0].1.contains(point)));
        prop_assert!(left.iter().all(|(_, points)| full.iter().any(|(_, all)| all.last() == points.last())));
        assert_forks_attached(&left);
        assert_forks_attached(&trace(simple, Bolt::default().with_grown(grown)));
    }
}

#[test]
fn straight_curved_writhing_and_routed_bolts_all_lose_points_and_keep_their_way() {
    let plain = Recipe::default();
    let writhing =
        Recipe::new(Shape::default(), Branches::default(), Animation::default().with_writhe(0.1));
    let (straight, curve, (detour, obstacles)) =
        (Course::between(ENDS[0], ENDS[1]), bowed(), routed());
    for (recipe, course) in
        [(&plain, &straight), (&plain, &curve), (&writhing, &straight), (&plain, &detour)]
    {
        for (seed, tolerance, share) in [(1, 0.6, 0.7), (2, 0.6, 0.7), (3, 6.0, 0.15)] {
            let subject = Subject::new(recipe, course, seed).with_obstacles(&obstacles);
            let simple = subject.with_tolerance(tolerance).with_hidden_within(3.0 * tolerance);
            let (full, left) = (trace(subject, Bolt::default()), trace(simple, Bolt::default()));
            assert!(
                (count(&left) as f32) < share * count(&full) as f32,
                "{} of {}",
                count(&left),
                count(&full)
            );
            let gap = furthest_from(&left[0].1, &full[0].1);
            assert!(gap < 2.5 * tolerance, "{gap} at {tolerance}");
        }
    }
}
