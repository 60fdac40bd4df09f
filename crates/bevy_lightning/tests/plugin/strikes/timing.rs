use crate::support::*;

#[test]
fn each_event_comes_once_at_any_frame_rate() {
    let instant = Strike::default().with_grow(0.0).with_restrikes(0).with_fade(0.0);
    for (strike, hit, end) in [(Strike::default(), 0.08, 0.5), (instant, 0.0, 0.0)] {
        for fps in [4, 13, 60, 1000] {
            let mut server = recording_server();
            let target = server.spawn(at(RIGHT));
            let entity = server.spawn((Lightning::between(LEFT, target), strike));
            server.run_frame(Duration::ZERO);
            (0..fps).for_each(|_| server.run_frame(Duration::from_secs(1) / fps));

            let ([(struck_at, struck)], [(finished_at, finished)]) = (
                &timed_events::<Struck>(&server)[..],
                &timed_events::<StrikeFinished>(&server)[..],
            ) else {
                panic!("the wrong number of events at {fps} fps");
            };
            assert_eq!(
                (struck.entity, struck.target, struck.position, finished.entity),
                (entity, Some(target), RIGHT, entity)
            );
            for (time, due) in [(struck_at, hit), (finished_at, end)] {
                assert!(
                    (-1e-4..=1.01 / fps as f32).contains(&(time.as_secs_f32() - due)),
                    "{time:?} at {fps} fps"
                );
            }
            assert!(server.world().get_entity(entity).is_err());
        }
    }
}

#[test]
fn a_strike_grows_then_restrikes_down_the_same_trunk() {
    let mut server = Server::new();
    let strike = Strike::default().with_grow(0.1).with_restrikes(3).with_spacing(0.05);
    let entity =
        server.spawn((test_lightning(), strike, style_with(|style| style.animation.jitter = 0.0)));
    let frames: Vec<Option<DrawnBolt>> = (0..110)
        .map(|_| (server.run_frame(Duration::from_millis(5)), bolts(&mut server, entity).pop()).1)
        .collect();
    let frames: Vec<&DrawnBolt> = frames.iter().flatten().collect();
    let trunks: Vec<&Vec<Vec2>> = frames.iter().map(|bolt| &bolt.paths[0].points).collect();

    assert!(trunks[..19].is_sorted_by(|a, b| a.len() < b.len()) && trunks[0][0] == LEFT);
    assert!(
        trunks[20..].iter().every(|trunk| *trunk == trunks[20] && trunk.last() == Some(&RIGHT))
    );
    let strokes =
        frames.windows(2).filter(|pair| pair[1].brightness > pair[0].brightness + 0.3).count();
    assert_eq!(strokes, 4);
    assert!(frames[frames.len() - 1].brightness < 0.01);
}

#[test]
fn reduced_flashing_drops_restrikes_and_keeps_event_times() {
    let run = |reduced| {
        let mut server = recording_server();
        server.insert_resource(ReducedFlashing(reduced));
        let entity = server.spawn((test_lightning(), Strike::default()));
        let levels: Vec<f32> = (0..40)
            .map(|_| {
                (server.run(1), with_query(&mut server, move |query| query.brightness(entity))).1
            })
            .collect();
        let rises = levels[2..].windows(2).filter(|pair| pair[1] > pair[0]).count();
        (rises, timed_events::<Struck>(&server)[0].0, timed_events::<StrikeFinished>(&server)[0].0)
    };
    let (full, reduced) = (run(false), run(true));
    assert_eq!((full.0, reduced.0), (3, 1));
    assert_eq!((full.1, full.2), (reduced.1, reduced.2));
}

#[test]
fn a_strike_finishes_where_its_target_died() {
    let mut server = recording_server();
    let target = server.spawn(at(RIGHT));
    server.spawn((Lightning::between(LEFT, target), Strike::default()));
    server.run(2);
    server.world_mut().despawn(target);
    server.run(40);
    assert_eq!(
        (
            timed_events::<Struck>(&server)[0].1.position,
            timed_events::<StrikeFinished>(&server).len()
        ),
        (RIGHT, 1)
    );
}

#[test]
fn a_strike_that_is_taken_off_and_put_back_starts_again() {
    let mut server = recording_server();
    let entity = server.spawn((test_lightning(), Strike::default()));
    server.run(10);
    server.world_mut().entity_mut(entity).remove::<Strike>();
    server.run(60);
    server.world_mut().entity_mut(entity).insert(Strike::default());
    server.run(10);
    assert_eq!(
        (timed_events::<Struck>(&server).len(), timed_events::<StrikeFinished>(&server).len()),
        (2, 0)
    );
}

#[test]
fn a_strike_at_a_target_that_was_never_seen_reaches_nothing() {
    let mut server = recording_server();
    server.spawn((Lightning::between(LEFT, Entity::PLACEHOLDER), Strike::default()));
    server.run(40);
    assert_eq!(
        (
            timed_events::<Struck>(&server)[0].1.target,
            timed_events::<StrikeFinished>(&server).len()
        ),
        (None, 1)
    );
}
