use crate::support::*;

/// The ends of many strikes.
fn strikes(storm: Storm) -> Vec<(Vec2, Vec2)> {
    let mut server = Server::new();
    let lasting = Strike::default().with_grow(0.0).with_fade(99.0);
    let storm = server.spawn(storm.with_rate(500.0).with_seed(1).with_strike(lasting));
    server.run(60);
    let trunks = bolts(&mut server, storm).into_iter().map(|mut bolt| bolt.paths.remove(0).points);
    trunks.map(|trunk| (trunk[0], trunk[trunk.len() - 1])).collect()
}

fn slant((from, to): &(Vec2, Vec2)) -> f32 {
    (to - from).angle_to(Vec2::NEG_Y).abs().to_degrees()
}

#[test]
fn a_storm_leans_no_further_than_its_limit_and_still_covers_its_ground() {
    let (clouds, ground) =
        (Rect::new(-900.0, 300.0, 900.0, 350.0), Rect::new(-2000.0, -9.0, 500.0, 0.0));
    let storm = Storm::between(clouds, ground);
    assert!(strikes(storm).iter().any(|strike| slant(strike) > 70.0));
    for limit in [0.0, 15.0] {
        let strikes = strikes(storm.with_max_slant_degrees(limit));
        let steepest = strikes.iter().map(slant).fold(0.0, f32::max);
        assert!((limit - 1.0..limit + 0.05).contains(&steepest), "{steepest}");
        assert!(strikes.iter().every(|(from, to)| clouds.contains(*from) && ground.contains(*to)));
        for third in [-900.0..-500.0, -400.0..0.0, 100.0..500.0] {
            let fraction = strikes.iter().filter(|(_, to)| third.contains(&to.x)).count() as f32
                / strikes.len() as f32;
            assert!((0.2..0.36).contains(&fraction), "{fraction}");
        }
    }
}

#[test]
fn regions_that_are_too_far_apart_lean_as_little_as_they_can() {
    let storm =
        Storm::between(Rect::new(0.0, 100.0, 50.0, 100.0), Rect::new(400.0, 0.0, 900.0, 0.0));
    let strikes = strikes(storm.with_max_slant_degrees(5.0));
    assert!(
        strikes.len() > 99 && strikes.iter().every(|(from, to)| (from.x, to.x) == (50.0, 400.0))
    );
}
