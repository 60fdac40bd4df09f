use lightning_core::*;
use proptest::{prelude::*, test_runner::RngSeed};

pub type Paths = Vec<(u32, Vec<Vec2>)>;

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(20),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

pub fn no_jitter() -> Animation {
    Animation::default().with_jitter(0.0)
}

pub fn no_forks() -> Branches {
    Branches::default().with_chance(0.0)
}

pub fn collect(paths: &BoltPaths) -> Paths {
    paths.iter().map(|path| (path.depth(), path.points().collect())).collect()
}

pub fn trace(subject: Subject, bolt: Bolt) -> Paths {
    collect(Tracer::default().trace(&subject, &bolt, &mut BoltShapes::default()))
}

pub fn first_bolt(recipe: &Recipe, start: Vec2, end: Vec2, seed: u64) -> Paths {
    trace(Subject::new(recipe, &Course::between(start, end), seed), Bolt::default())
}

pub fn point(limit: f32) -> impl Strategy<Value = Vec2> {
    (-limit..limit, -limit..limit).prop_map(Vec2::from)
}

/// Endpoints far enough apart for rounding not to matter.
pub fn ends() -> impl Strategy<Value = (Vec2, Vec2)> {
    (point(500.0), point(500.0)).prop_filter("too close", |(a, b)| a.distance(*b) > 50.0)
}

pub fn any_recipe() -> impl Strategy<Value = Recipe> {
    let shape = (0..8u32, 0.0..0.5f32, 1.0..3.0f32, any::<bool>(), any::<bool>()).prop_map(
        |(generations, offset, falloff, gaussian, world)| {
            Shape::default()
                .with_detail(Detail::Generations(generations))
                .with_offset(if world {
                    Offset::World(offset * 200.0)
                } else {
                    Offset::Relative(offset)
                })
                .with_falloff(falloff)
                .with_distribution(if gaussian {
                    Distribution::Gaussian
                } else {
                    Distribution::Uniform
                })
        },
    );
    let branches =
        (0.0..1.0f32, 0.0..90.0f32, 0.0..2.0f32, 0..4u32, prop_oneof![Just(0.0), 0.0..1.0f32])
            .prop_map(|(chance, angle, length, depth, reach)| {
                Branches::default()
                    .with_reach(reach)
                    .with_min_angle_degrees(reach * 40.0)
                    .with_generations(if reach > 0.0 { 4 } else { 14 })
                    .with_chance(chance)
                    .with_angle_degrees(angle)
                    .with_length(length)
                    .with_max_depth(depth)
            });
    let animation = (0.0..1.0f32, prop_oneof![Just(0.0), 0.0..0.3f32])
        .prop_map(|(jitter, writhe)| Animation::default().with_jitter(jitter).with_writhe(writhe));
    (shape, branches, animation)
        .prop_map(|(shape, branches, animation)| Recipe::new(shape, branches, animation))
}

pub fn assert_forks_attached(paths: &Paths) {
    for (depth, fork) in paths.iter().filter(|(depth, _)| *depth > 0) {
        let attached =
            paths.iter().any(|(other, points)| other + 1 == *depth && points.contains(&fork[0]));
        assert!(attached, "a fork of depth {depth} starts at {}, which is on no parent", fork[0]);
    }
}
