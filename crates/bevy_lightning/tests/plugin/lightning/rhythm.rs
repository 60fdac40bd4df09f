//! Uneven rhythm, and the bow.

use crate::support::*;

fn nervous(irregularity: f32, gaps: f32) -> LightningStyle {
    let animation =
        Animation::default().with_lifetime(0.1).with_irregularity(irregularity).with_gaps(gaps);
    LightningStyle::default().with_animation(animation)
}

/// The brightness in each 5 ms of ten seconds.
fn record(server: &mut Server, style: LightningStyle, seed: u64) -> Vec<f32> {
    let entity = server.spawn((test_lightning().with_seed(seed), style));
    let frame = |_| {
        server.run_frame(Duration::from_millis(5));
        with_query(server, move |query| query.brightness(entity))
    };
    (0..2000).map(frame).collect()
}

#[test]
fn gaps_take_their_share_of_the_time_and_differ_by_seed() {
    let [first, second] = [1, 2].map(|seed| record(&mut Server::new(), nervous(0.0, 0.3), seed));
    for lit in [&first, &second] {
        let dark = lit.iter().filter(|brightness| **brightness == 0.0).count();
        assert!(lit[0] > 0.9 && (450..750).contains(&dark), "{dark}");
    }
    assert_ne!(first, second);
}

#[test]
fn irregular_bolts_are_born_at_uneven_times() {
    let intervals = |irregularity| {
        let lit = record(&mut Server::new(), nervous(irregularity, 0.0), 1);
        let births = Vec::from_iter((1..lit.len()).filter(|index| lit[*index] > lit[index - 1]));
        std::collections::BTreeSet::from_iter(births.windows(2).map(|pair| pair[1] - pair[0])).len()
    };
    assert_eq!(intervals(0.0), 1);
    assert!(intervals(1.0) > 10);
}

#[test]
fn the_rhythm_depends_only_on_the_seed_and_the_clock() {
    let mut server = Server::new();
    let played = server.spawn((test_lightning(), LightningStyle::taser()));
    let sought = server.spawn((test_lightning(), LightningStyle::taser()));
    for frames in 1..40 {
        server.run(frames % 7 + 1);
        let elapsed = server.world().get::<LightningClock>(played).unwrap().elapsed();
        server.entity(sought).insert(LightningClock::at(elapsed));
        server.run_frame(Duration::ZERO);
        assert_eq!(bolts(&mut server, sought), bolts(&mut server, played));
    }
}

#[test]
fn reduced_flashing_leaves_no_gaps() {
    let mut server = Server::new();
    server.insert_resource(ReducedFlashing(true));
    assert!(record(&mut server, nervous(1.0, 0.9), 1).iter().all(|brightness| *brightness > 0.45));
}

#[test]
fn no_late_bolt_appears_after_it_is_switched_off() {
    let mut server = Server::new();
    let all = Vec::from_iter(
        (0..40).map(|seed| server.spawn((test_lightning().with_seed(seed), nervous(1.0, 0.0)))),
    );
    server.run(32);
    all.iter().for_each(|it| server.entity(*it).get_mut::<Lightning>().unwrap().enabled = false);
    let mut before = [1.0; 40];
    for _ in 0..30 {
        server.run_frame(Duration::from_millis(4));
        for (&entity, before) in all.iter().zip(&mut before) {
            let now = with_query(&mut server, move |query| query.brightness(entity));
            assert!(now <= core::mem::replace(before, now));
        }
    }
    assert_eq!(before, [0.0; 40]);
}

#[test]
fn a_bolt_bows_to_its_left_and_rises_and_can_be_hit_there() {
    for (bow, rise, x_scale, height) in [
        (0.2, 0.0, 1.0, 60.0),
        (-0.9, 0.0, 1.0, -270.0),
        (0.2, 0.6, 1.0, 150.0),
        (0.2, 0.0, -1.0, 60.0),
    ] {
        let mut style = straight_style(|_| {});
        style.shape.bow = bow;
        style.animation = Animation::default().with_bolts(1).with_lifetime(1.0).with_rise(rise);
        let mut server = Server::new();
        let clock = LightningClock::at(Duration::from_millis(500));
        let entity = server.spawn((
            test_lightning(),
            style,
            clock,
            Transform::from_scale(vec3(x_scale, 1.0, 1.0)),
        ));
        server.run(1);
        assert_eq!(
            ends(&mut server, entity),
            (LEFT * vec2(x_scale, 1.0), RIGHT * vec2(x_scale, 1.0))
        );
        let top = vec2(0.0, height + 0.5);
        assert_eq!(
            with_query(&mut server, move |query| query.touching(top, 0.5).count()),
            1,
            "{bow}"
        );
    }
}

#[test]
fn a_bowed_bolt_keeps_out_of_an_obstacle_that_only_its_bow_meets() {
    let mut server = Server::new();
    let center = Vec2::Y * 120.0;
    server.spawn((LightningObstacle::Circle(30.0), at(center)));
    let entity = server.spawn((test_lightning(), style_with(|style| style.shape.bow = 0.4)));
    for _ in 0..30 {
        server.run(3);
        assert!(
            dense_points(&mut server, entity).iter().every(|point| point.distance(center) >= 30.0)
        );
    }
}
