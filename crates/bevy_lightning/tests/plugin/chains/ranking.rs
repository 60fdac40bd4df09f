use proptest::prelude::*;

use super::*;

#[test]
fn attraction_divides_the_distance_but_does_not_extend_the_range() {
    let mut server = recording_server();
    let [never, near, knight, too_far] =
        targets_at(&mut server, [(10.0, 0.0), (0.0, 60.0), (-100.0, 0.0), (0.0, -160.0)]);
    for (target, attraction) in [(never, 0.0), (knight, 2.0), (too_far, 1000.0)] {
        server.entity(target).insert(Attraction(attraction));
    }
    server.spawn((Attraction(50.0), at(Vec2::X * 5.0)));
    server.spawn(ChainLightning::default().with_range(150.0));
    server.run(60);
    assert_eq!(reached(&server), [knight, near]);
}

#[test]
fn each_bad_value_gives_one_warning_that_names_it() {
    let mut server = recording_server();
    server.logs.listen();
    let [negative, not_a_number] = targets_at(&mut server, [(10.0, 0.0), (20.0, 0.0)]);
    server.entity(negative).insert(Attraction(-1.0));
    server.entity(not_a_number).insert(Attraction(f32::NAN));
    server.spawn((Conductor::Circle(f32::NAN), at(Vec2::Y * 50.0)));
    server.spawn((Conductor::Rectangle(Vec2::INFINITY), at(Vec2::NAN)));
    let chain =
        ChainLightning::default().with_fan(u32::MAX).with_forks(u32::MAX).with_falloff(-2.0);
    server.spawn(chain.with_max_hits_per_target(0));
    server.spawn(ChainBeam::default().with_range(f32::NAN).with_max_hops(u32::MAX));
    server.spawn(
        Storm::default().with_rate(100.0).with_seek_radius(-1.0).with_warning(f32::INFINITY),
    );
    server.run(30);
    assert_eq!(reached(&server), [not_a_number]);
    server.logs.expect(&[
        "Attraction",
        "Conductor",
        "ChainLightning::fan",
        "ChainLightning::forks",
        "ChainLightning::falloff",
        "ChainLightning::max_hits_per_target",
        "ChainBeam::range",
        "ChainBeam::max_hops",
        "Storm::seek_radius",
        "Storm::warning",
    ]);
}

proptest! {
    #![proptest_config(seeded_config(40))]

    /// The chains have very different ranges, and share an index whose cells suit only the first.
    #[test]
    fn the_index_finds_what_a_scan_of_all_targets_finds(
        targets in prop::collection::vec((-1.0..1.0f32, -1.0..1.0f32, 0.2..5.0f32), 1..200),
        casts in prop::collection::vec((-1.0..1.0f32, -1.0..1.0f32, -2.5..1.0f32), 8),
        scale in prop::sample::select(&[0.01, 1.0, 1000.0f32]),
        origin in prop::sample::select(&[0.0, -300.0f32]),
    ) {
        let mut server = recording_server();
        let place = |x: f32, y: f32| (vec2(x, y) + origin) * scale;
        let targets: Vec<_> = targets.iter().map(|&(x, y, attraction)| {
            (server.spawn((ChainTarget, Attraction(attraction), at(place(x, y)))), place(x, y), attraction)
        }).collect();
        let expected: Vec<_> = casts.iter().filter_map(|&(x, y, exponent)| {
            let (from, range) = (place(x, y), scale * 10f32.powf(exponent));
            let chain = server.spawn(ChainLightning::new(from).with_range(range).with_max_hops(1));
            let in_range = targets.iter().filter(|target| from.distance(target.1) <= range);
            let best = in_range.min_by_key(|target| (from.distance(target.1) / target.2).to_bits())?;
            Some((chain, best.0))
        }).collect();
        server.run(8);
        let hops: Vec<_> = events::<ChainHop>(&server).iter().map(|hop| (hop.entity, hop.target)).collect();
        prop_assert_eq!(hops, expected);
    }
}
