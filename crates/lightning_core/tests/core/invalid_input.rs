//! Nothing that a caller supplies may panic, hang, or give points that are not finite.

use std::time::Duration;

use lightning_core::{limits::*, *};
use proptest::prelude::*;

use crate::support::*;

fn extreme_float() -> impl Strategy<Value = f32> + Clone {
    prop_oneof![
        4 => -2.0..4.0f32,
        2 => -500.0..500.0f32,
        1 => any::<u32>().prop_map(f32::from_bits),
        2 => prop::sample::select(&[0.0, 1.0, -0.0, 1e-30, 1e9, -1e9, f32::MAX, f32::NAN, f32::INFINITY, f32::NEG_INFINITY]),
    ]
}

fn extreme_count() -> impl Strategy<Value = u32> {
    prop_oneof![8 => 0..9u32, 1 => any::<u32>()]
}

fn extreme_point() -> impl Strategy<Value = Vec2> {
    prop_oneof![6 => point(300.0), 1 => Just(Vec2::ZERO), 1 => point(1e9), 1 => (extreme_float(), extreme_float()).prop_map(Vec2::from)]
}

fn extreme_recipe() -> impl Strategy<Value = Recipe> {
    (
        prop::array::uniform18(extreme_float()),
        prop::array::uniform3(extreme_count()),
        any::<[bool; 3]>(),
    )
        .prop_map(|(f, n, choice)| {
            Recipe::new(
                Shape::default()
                    .with_detail(if choice[0] {
                        Detail::Generations(n[0])
                    } else {
                        Detail::Threshold(f[0])
                    })
                    .with_offset(if choice[1] {
                        Offset::Relative(f[1])
                    } else {
                        Offset::World(f[1])
                    })
                    .with_falloff(f[2])
                    .with_distribution(if choice[2] {
                        Distribution::Gaussian
                    } else {
                        Distribution::Uniform
                    }),
                Branches::default()
                    .with_chance(f[3])
                    .with_angle_degrees(f[4])
                    .with_length(f[5])
                    .with_width(f[6])
                    .with_max_depth(n[1])
                    .with_generations(n[2] ^ n[1])
                    .with_falloff(f[13])
                    .with_min_angle_degrees(f[14])
                    .with_reach(f[15]),
                Animation::default()
                    .with_bolts(n[2])
                    .with_lifetime(f[7])
                    .with_fade_in(f[8])
                    .with_jitter(f[9])
                    .with_tip_jitter(f[10])
                    .with_writhe(f[11])
                    .with_writhe_speed(f[12])
                    .with_frame_rate(f[16])
                    .with_loop_seconds(f[17]),
            )
        })
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn any_input_gives_finite_geometry_within_the_limit(
        recipe in extreme_recipe(),
        waypoints in prop::collection::vec(extreme_point(), 0..5),
        solids in prop::collection::vec((extreme_point(), extreme_point(), extreme_float(), any::<bool>()), 0..4),
        [scale, clearance, tolerance, grown, spacing] in prop::array::uniform5(extreme_float()),
        (seed, seconds, off_at) in any::<(u64, u64, u64)>(),
    ) {
        let (mut course, mut obstacles) = (Course::default(), Obstacles::default());
        course.set(waypoints.windows(2).map(|pair| Leg::new(pair[0], pair[1])), if seed % 2 == 0 { 1.0 } else { scale });
        for (center, size, radius, is_circle) in solids {
            obstacles.push(if is_circle { Obstacle::circle(0, center, radius) } else { Obstacle::rectangle(0, center, size, center) });
        }
        Router::default().route(&mut course, &obstacles, [], clearance);
        let subject = Subject::new(&recipe, &course, seed).with_obstacles(&obstacles).with_tolerance(tolerance).with_hidden_within(grown).with_halo_spacing(spacing).with_core_spacing(clearance);

        let mut switch = Switch::default();
        switch.set(false, Duration::from_secs(off_at), &recipe);
        switch.set(true, Duration::from_nanos(seed), &recipe);
        let bolts = [switch, Switch::default()].map(|switch| recipe.bolts(Duration::from_secs(seconds), switch).last());
        let (mut tracer, mut shapes, mut strips) = (Tracer::default(), BoltShapes::default(), Strips::default());
        for bolt in bolts.into_iter().flatten().chain([Bolt::default().with_grown(grown)]) {
            prop_assert!((0.0..=1.0).contains(&bolt.brightness) && (0.0..=1.0).contains(&bolt.age));
            let paths = tracer.trace(&subject, &bolt, &mut shapes);
            prop_assert!(paths.point_count() <= MAX_POINTS);
            strips.extrude(paths, StripStyle::default().with_halo(true).with_flares(true));
            Strips::default().extrude_halo(paths, 0, spacing);
        }
        prop_assert!(strips.joints().iter().all(|joint| joint.position().is_finite() && joint.normal().length() < 2.05));
    }
}

#[test]
fn endless_subdivision_stops_at_the_limits() {
    let endless = Shape::default().with_detail(Detail::Threshold(0.0)).with_falloff(1.0);
    let recipe =
        Recipe::new(endless, Branches::default().with_chance(1.0).with_max_depth(99), no_jitter());
    for (legs, trunk_points) in [(1, 16_385), (5000, MAX_LEGS * 32 + 1)] {
        let mut course = Course::default();
        course.set(
            (0..legs).map(|leg| Leg::new(Vec2::X * leg as f32, Vec2::X * (leg + 1) as f32)),
            1.0,
        );
        let paths = trace(Subject::new(&recipe, &course, 0), Bolt::default());
        assert_eq!(paths[0].1.len(), trunk_points);
        assert!(paths.iter().map(|path| path.1.len()).sum::<usize>() <= MAX_POINTS);
    }
}

#[test]
fn a_range_error_names_its_field_and_range() {
    let (mut shape, mut errors) = (Shape::default().with_falloff(f32::NAN), RangeErrors::default());
    shape.limit(&mut errors);
    assert_eq!(errors.list()[0].to_string(), "`shape.falloff` is NaN, but must be from 1 to 16");
    assert_eq!(shape.falloff, 2.0);
}
