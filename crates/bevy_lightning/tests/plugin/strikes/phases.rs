//! A strike's leader, hold and ending.

use crate::support::*;

const ENDINGS: [Ending; 4] =
    [Ending::Fade, Ending::Erode, Ending::RetractToSource, Ending::RetractToTarget];

/// Hits after 0.1 s, holds until 0.3 s, and is gone at 0.7 s.
fn strike(ending: Ending) -> Strike {
    Strike::default()
        .with_grow(0.1)
        .with_hold(0.2)
        .with_restrikes(0)
        .with_fade(0.4)
        .with_ending(ending)
}

fn at_time(strike: Strike, style: LightningStyle, millis: u64) -> (Server, Entity) {
    let mut server = recording_server();
    let entity = server.spawn((test_lightning(), strike, style));
    server.run_frame(Duration::ZERO);
    (0..millis / 10).for_each(|_| server.run_frame(Duration::from_millis(10)));
    (server, entity)
}

#[test]
fn the_leader_is_dim_and_the_stroke_holds_until_it_fades() {
    let brightness = |millis| {
        let (mut server, entity) =
            at_time(strike(Ending::Fade).with_leader_brightness(0.2), default(), millis);
        (bolts(&mut server, entity)[0].brightness * 100.0).round()
    };
    assert_eq!([50, 110, 290, 500].map(brightness), [20.0, 100.0, 100.0, 25.0]);
}

#[test]
fn hit_tests_find_only_what_an_ending_has_left() {
    for (ending, expected) in ENDINGS.into_iter().zip([(101, 1), (0, 0), (0, 1), (0, 1)]) {
        let (mut server, entity) = at_time(strike(ending), straight_style(|_| {}), 540);
        let places = || (0..=100).map(|step| LEFT.lerp(RIGHT, step as f32 / 100.0));
        let [touched, on_course] = with_query(&mut server, move |query| {
            [
                Vec::from_iter(places().map(|place| query.touches(entity, place, 0.5))),
                Vec::from_iter(places().map(|place| query.touches_course(entity, place, 0.5))),
            ]
        });
        let pieces = touched.chunk_by(|a, b| a == b).filter(|run| run[0]).count();
        let left = touched.iter().filter(|it| **it).count();
        match ending {
            Ending::Fade => assert_eq!((left, pieces), expected),
            Ending::Erode => {
                assert!(pieces >= 4 && (15..70).contains(&left), "{pieces} pieces, {left} left");
                assert!(on_course.iter().all(|it| *it), "a course does not depend on the seed");
            }
            _ => {
                assert_eq!((pieces, touched[0]), (1, ending == Ending::RetractToSource));
                assert!((50..60).contains(&left), "{left}");
                assert_eq!(touched, on_course);
            }
        }
    }
}

#[test]
fn every_ending_only_shrinks_the_bolt_and_keeps_the_events() {
    for (ending, is_natural, is_reduced) in ENDINGS
        .into_iter()
        .flat_map(|it| [(it, false, false), (it, true, false), (it, false, true)])
    {
        let mut strike = strike(ending).with_restrikes(2).with_spacing(0.05);
        strike.is_natural = is_natural;
        let mut server = recording_server();
        server.insert_resource(ReducedFlashing(is_reduced));
        let square = [LEFT, RIGHT, Vec2::Y * 100.0, LEFT];
        let style = style_with(|style| style.animation.jitter = 0.0);
        let entity = server.spawn((Lightning::through(square).with_seed(3), strike, style));
        run_until_event::<Struck>(&mut server);
        let length = |server: &mut Server| -> f32 {
            let paths = bolts(server, entity).into_iter().flat_map(|bolt| bolt.paths);
            let trunk = paths.filter(|path| path.depth == 0);
            trunk
                .map(|path| path.points.windows(2).map(|it| it[0].distance(it[1])).sum::<f32>())
                .sum()
        };
        let lengths = Vec::from_iter((0..120).map(|_| (server.run(1), length(&mut server)).1));
        assert!(
            lengths[0] > 600.0 && lengths.is_sorted_by(|a, b| *a >= b - 0.01),
            "{ending:?}: {lengths:?}"
        );
        assert_eq!(
            [events::<Struck>(&server).len(), events::<StrikeFinished>(&server).len()],
            [1, 1]
        );
        let (finished, _) = timed_events::<StrikeFinished>(&server)[0];
        assert!(is_natural || (0.79..0.83).contains(&finished.as_secs_f32()), "{finished:?}");
    }
}

#[test]
fn a_bolt_hits_nothing_while_its_brightness_curve_is_zero() {
    let blink =
        Keys::new([(0.0, 1.0)]).with_key(0.3, 0.0, Easing::Step).with_key(0.6, 0.5, Easing::Step);
    let style = style_with(|style| style.look.over_life.brightness_curve = blink);
    let brightness = |millis| {
        let (mut server, entity) =
            at_time(strike(Ending::Fade).with_hold(1.0).with_fade(0.0), style.clone(), millis);
        bolts(&mut server, entity).pop().map(|bolt| bolt.brightness)
    };
    assert_eq!([200, 500, 900].map(brightness), [Some(1.0), None, Some(0.5)]);
}
