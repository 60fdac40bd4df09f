use lightning_core::*;
use proptest::prelude::*;

use crate::support::*;

fn extrude(
    recipe: &Recipe,
    waypoints: &[Vec2],
    seed: u64,
    style: StripStyle,
) -> (Paths, Vec<Joint>) {
    let (mut course, mut tracer, mut strips) =
        (Course::default(), Tracer::default(), Strips::default());
    course.set(waypoints.windows(2).map(|pair| Leg::new(pair[0], pair[1])), 1.0);
    let paths = tracer.trace(
        &Subject::new(recipe, &course, seed).with_halo_spacing(45.0),
        &Bolt::default(),
        &mut BoltShapes::default(),
    );
    strips.extrude(paths, style);
    (collect(paths), strips.joints().to_vec())
}

fn straight_recipe() -> Recipe {
    Recipe::new(Shape::default().with_detail(Detail::Generations(0)), no_forks(), no_jitter())
}

fn scalar_normal(points: &[Vec2], index: usize) -> Vec2 {
    let direction = |from: usize| {
        points.get(from + 1).map_or(Vec2::ZERO, |to| (*to - points[from]).normalize_or_zero())
    };
    let (arriving, leaving) =
        (index.checked_sub(1).map_or(Vec2::ZERO, direction), direction(index));
    (arriving + leaving).perp() / (1.0 + arriving.dot(leaving)).max(0.5)
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn simd_matches_a_plain_scalar_extrusion(recipe in any_recipe(), waypoints in prop::collection::vec(point(400.0), 2..4), seed: u64) {
        let (paths, joints) = extrude(&recipe, &waypoints, seed, StripStyle::default());
        let strips: Vec<&[Joint]> = joints.split_inclusive(Joint::is_last).collect();
        prop_assert_eq!(strips.len(), paths.len(), "one strip for each branch");
        for ((depth, points), strip) in paths.iter().zip(strips) {
            prop_assert_eq!(&strip.iter().map(Joint::position).collect::<Vec<_>>(), points);
            for (index, joint) in strip.iter().enumerate() {
                prop_assert!(joint.normal().distance(scalar_normal(points, index)) < 0.02);
            }
            let widths: Vec<f32> = strip.iter().map(Joint::width).collect();
            if *depth == 0 {
                prop_assert!(widths.iter().all(|width| *width == 1.0));
            } else {
                prop_assert!(widths[0] <= 0.65 && widths[widths.len() - 1] == 0.0 && widths.is_sorted_by(|a, b| a >= b));
            }
        }
    }
}

#[test]
fn hairpins_and_repeated_points_make_no_spike() {
    let turn = Vec2::X * 100.0 + Vec2::from_angle(179f32.to_radians()) * 100.0;
    for waypoints in
        [[Vec2::ZERO, Vec2::X * 100.0, turn], [Vec2::ZERO, Vec2::ZERO, Vec2::X], [Vec2::ONE; 3]]
    {
        let (_, joints) = extrude(&straight_recipe(), &waypoints, 0, StripStyle::default());
        assert_eq!(joints.len(), 3);
        assert!(
            joints
                .iter()
                .all(|joint| joint.position().is_finite() && joint.normal().length() <= 1.02)
        );
    }
}

#[test]
fn a_closed_trunk_has_one_normal_at_its_seam() {
    let (_, joints) = extrude(
        &straight_recipe(),
        &[Vec2::ZERO, Vec2::X * 90.0, Vec2::ONE * 90.0, Vec2::Y * 90.0, Vec2::ZERO],
        0,
        StripStyle::default(),
    );
    assert_eq!((joints[0].normal(), joints[4].normal()), (Vec2::ONE, Vec2::ONE));
}

#[test]
fn the_halo_follows_the_early_generations() {
    let recipe = Recipe::new(Shape::default(), no_forks(), no_jitter());
    let (paths, joints) =
        extrude(&recipe, &[Vec2::ZERO, Vec2::X * 640.0], 1, StripStyle::default().with_halo(true));
    let halo: Vec<Vec2> =
        joints.iter().filter(|joint| joint.is_halo()).map(Joint::position).collect();
    assert_eq!(halo, paths[0].1.iter().copied().step_by(8).collect::<Vec<_>>());
}

#[test]
fn a_paired_halo_has_the_same_path_in_about_half_the_quads() {
    let (recipe, course) = (Recipe::default(), Course::between(Vec2::ZERO, Vec2::X * 640.0));
    let (mut tracer, mut inline, mut paired) =
        (Tracer::default(), Strips::default(), Strips::default());
    for seed in 0..20 {
        let subject = Subject::new(&recipe, &course, seed).with_halo_spacing(25.0);
        let paths = tracer.trace(&subject, &Bolt::default(), &mut BoltShapes::default());
        inline.extrude(paths, StripStyle::default().with_halo(true));
        paired.extrude_halo(paths, 0, 36.0);
    }
    let mut expected =
        inline.joints().iter().filter(|joint| joint.is_halo()).map(Joint::position).peekable();
    let count = expected.clone().count();
    for [joint, next] in paired.joints().array_windows() {
        assert_eq!(expected.next(), Some(joint.position()));
        if let Some(bend) = expected.next_if(|point| !joint.is_last() && *point != next.position())
        {
            assert!(joint.middle(next).distance(bend) < 0.5);
        }
    }
    assert!(paired.joints().len() * 10 < count * 7, "{} of {count}", paired.joints().len());
}
