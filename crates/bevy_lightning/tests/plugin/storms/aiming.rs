use crate::support::*;

/// Its strikes land from x = -300 to 300, at y = 0.
fn storm() -> Storm {
    Storm::between(Rect::new(-300.0, 400.0, 300.0, 400.0), Rect::new(-300.0, 0.0, 300.0, 0.0))
        .with_rate(10.0)
        .with_seed(1)
}

fn hits_of(storm: impl Bundle, seconds: u32, set_up: impl FnOnce(&mut Server)) -> Vec<Struck> {
    let mut server = recording_server();
    set_up(&mut server);
    server.spawn(storm);
    play(&mut server, seconds, 60);
    events(&server)
}

#[test]
fn a_strike_goes_to_the_best_entity_near_where_it_would_have_landed() {
    let rods = [(vec2(-100.0, 30.0), 1.0), (vec2(20.0, 30.0), 4.0), (vec2(250.0, 0.0), 0.0)];
    let mut entities = Vec::new();
    let sought = hits_of(storm().with_seek_radius(100.0), 10, |server| {
        entities.extend(
            rods.map(|(position, attraction)| server.spawn((Attraction(attraction), at(position)))),
        );
        server.spawn((ChainTarget, at(Vec2::X * 200.0)));
    });
    let plain = hits_of(storm(), 10, |server| _ = server.spawn(Attraction(9.0)));
    assert_eq!(sought.len(), plain.len());
    for (hit, plain) in sought.iter().zip(&plain) {
        let distance = |rod: &usize| rods[*rod].0.distance(plain.position);
        let best = (0..2)
            .filter(|rod| distance(rod) <= 100.0)
            .min_by_key(|rod| (distance(rod) / rods[*rod].1).to_bits());
        assert_eq!(plain.target, None);
        assert_eq!(
            (hit.target, hit.position),
            best.map_or((None, plain.position), |rod| (Some(entities[rod]), rods[rod].0))
        );
    }
    for target in [None, Some(entities[0]), Some(entities[1])] {
        assert!(sought.iter().any(|hit| hit.target == target));
    }
}

#[test]
fn an_entity_under_a_roof_or_on_another_team_draws_no_strike() {
    let storm =
        (storm().with_seek_radius(1000.0), Routing::Straight, LightningLayers::new(0, 0b01));
    let hits = hits_of(storm, 3, |server| {
        server.spawn(wall((0.0, 50.0), (2000.0, 10.0)));
        server.spawn(Attraction(5.0));
        server.spawn((Attraction(5.0), LightningLayers::new(0b10, 0), at(Vec2::Y * 90.0)));
    });
    assert!(hits.len() > 10 && hits.iter().every(|hit| hit.target.is_none()));
    assert!(hits.iter().any(|hit| hit.position.x.abs() > 150.0));
}

#[test]
fn each_strike_is_announced_that_long_before_it_hits_at_any_frame_rate() {
    for (warning, fps) in [(0.75, 5), (0.75, 60), (0.75, 400), (0.02, 400)] {
        let mut server = recording_server();
        let storm =
            server.spawn((storm().with_warning(warning).with_seek_radius(60.0), Routing::Straight));
        server.spawn((Attraction(1.0), at(vec2(-200.0, 20.0))));
        server.spawn((LightningObstacle::Circle(80.0), at(Vec2::X * 100.0), ChildOf(storm)));
        server.run_frame(Duration::ZERO);
        play(&mut server, 4, fps);
        server.world_mut().get_mut::<Storm>(storm).unwrap().rate = 0.0;
        play(&mut server, 1, fps);

        let (warnings, hits) =
            (timed_events::<StrikeWarning>(&server), timed_events::<Struck>(&server));
        assert!(warnings.len() > 25 && warnings.len() == hits.len());
        for (warned_at, warned) in &warnings {
            let is_its_hit = |(hit_at, hit): &(Duration, Struck)| {
                let lead = hit_at.as_secs_f32() - warned_at.as_secs_f32();
                (lead - warning).abs() <= 1.01 / fps as f32
                    && (hit.position, hit.target) == (warned.position, warned.target)
            };
            assert!(warned.entity == storm && hits.iter().any(is_its_hit), "{warned:?}");
        }
        assert!(
            hits.iter().any(|(_, hit)| hit.target.is_some())
                && hits.iter().any(|(_, hit)| hit.blocked_by.is_some())
        );
    }
}

/// Runs until a storm has given one warning, and then stops it from planning more.
fn first_warning(server: &mut Server, settings: Storm) -> StrikeWarning {
    let storm = server.spawn(settings.with_rate(1.0).with_warning(1.0));
    run_until_event::<StrikeWarning>(server);
    server.world_mut().get_mut::<Storm>(storm).unwrap().rate = 0.0;
    events::<StrikeWarning>(server)[0]
}

#[test]
fn a_warned_strike_comes_whatever_happens_to_its_storm() {
    let changes: [fn(&mut Server, Entity); 4] = [
        |server, storm| _ = server.entity(storm).insert(at(Vec2::X * 512.0)),
        |server, _| server.run_frame(Duration::from_secs(5)),
        |server, storm| {
            server.world_mut().get_mut::<LightningClock>(storm).unwrap().seek(Duration::ZERO)
        },
        |server, storm| {
            copy_via_scene(server, &[storm]);
            server.entity(storm).despawn();
        },
    ];
    for change in changes {
        let mut server = recording_server();
        let warning = first_warning(&mut server, storm());
        change(&mut server, warning.entity);
        server.run(65);
        let [hit] = events::<Struck>(&server)[..] else { panic!() };
        assert!(hit.position.distance(warning.position) < 0.01);
    }
}

#[test]
fn a_warned_target_is_followed_unless_it_gets_away() {
    for (moves_to, is_hit) in [(Some(50.0), true), (Some(5000.0), false), (None, false)] {
        let mut server = recording_server();
        let knight = server.spawn(Attraction(1.0));
        let warning = first_warning(&mut server, storm().with_seek_radius(400.0));
        assert_eq!((warning.target, warning.position), (Some(knight), Vec2::ZERO));
        match moves_to {
            Some(x) => _ = server.entity(knight).insert(at(Vec2::X * x)),
            None => server.entity(knight).despawn(),
        }
        server.run(65);
        let hit = events::<Struck>(&server)[0];
        assert_eq!(
            (hit.target, hit.position),
            if is_hit { (Some(knight), Vec2::X * 50.0) } else { (None, Vec2::ZERO) }
        );
    }
}

#[test]
fn a_storms_observers_hear_the_same_events_as_a_global_one() {
    #[derive(Resource, Default)]
    struct Heard(Vec<Struck>, Vec<StrikeWarning>);
    let mut server = recording_server();
    server.init_resource::<Heard>();
    let hear = |hit: On<Struck>, mut heard: ResMut<Heard>| heard.0.push(*hit);
    let parent = server.world_mut().spawn(Transform::default()).observe(hear).id();
    let observed = server
        .world_mut()
        .spawn((storm().with_warning(0.2), ChildOf(parent)))
        .observe(hear)
        .observe(|warning: On<StrikeWarning>, mut heard: ResMut<Heard>| heard.1.push(*warning))
        .id();
    // A chain's observers do not hear its strikes.
    server.world_mut().spawn(ChainLightning::default()).observe(hear);
    server.spawn((ChainTarget, at(RIGHT)));
    server.spawn(storm());
    server.run(120);

    let mut all = events::<Struck>(&server);
    assert!(
        all.iter().every(|hit| all.iter().filter(|other| other.entity == hit.entity).count() == 1)
    );
    all.retain(|hit| hit.spawner == Some(observed));
    let heard = server.world().resource::<Heard>();
    assert!(all.len() > 5 && all.iter().every(|hit| hit.entity != observed));
    assert_eq!((&heard.0, &heard.1), (&all, &events::<StrikeWarning>(&server)));
}

#[test]
fn a_warned_strike_stays_on_its_mark_while_its_storm_drifts() {
    let mut server = recording_server();
    let warning = first_warning(&mut server, storm());
    for frame in 0..70 {
        server.entity(warning.entity).insert(at(Vec2::X * 10.0 * frame as f32));
        server.run(1);
    }
    assert!(events::<Struck>(&server)[0].position.distance(warning.position) < 0.01);
    assert!(ends(&mut server, warning.entity).1.distance(warning.position) < 0.01);
}

#[test]
fn a_pooled_storm_forgets_the_strikes_that_it_had_announced() {
    let mut server = recording_server();
    let warning = first_warning(&mut server, storm());
    server.entity(warning.entity).insert(Disabled).remove::<Disabled>();
    server.run(120);
    assert_eq!(events::<Struck>(&server), []);
}

#[test]
fn a_strike_does_not_bend_around_a_roof_to_reach_an_entity() {
    for (routing, roof, is_hit) in [
        (Routing::Around, 700.0, false),
        (Routing::Detour(80.0), 700.0, false),
        (Routing::Detour(80.0), 40.0, true),
    ] {
        let hits = hits_of((storm().with_seek_radius(1000.0), routing), 2, |server| {
            server.spawn(wall((0.0, 50.0), (roof, 10.0)));
            server.spawn(Attraction(1.0));
        });
        assert!(hits.iter().every(|hit| hit.target.is_some() == is_hit), "{routing:?}, {roof}");
    }
}

#[test]
fn a_marked_entity_escapes_by_leaving_the_radius_around_the_announced_place() {
    for (seed, grow) in (0..12).zip([0.08, 1.5].into_iter().cycle()) {
        for (distance, is_hit) in [(180.0, false), (-180.0, false), (140.0, true), (-140.0, true)] {
            let mut server = recording_server();
            let player = server.spawn(Attraction(1.0));
            let [sky, ground] = [400.0, 0.0].map(|y| Rect::new(-140.0, y, 140.0, y));
            let storm = Storm::between(sky, ground).with_seek_radius(150.0).with_warning(1.0);
            let storm =
                server.spawn(storm.with_strike(Strike::default().with_grow(grow)).with_seed(seed));
            run_until_event::<StrikeWarning>(&mut server);
            server.entity(storm).get_mut::<Storm>().unwrap().rate = 0.0;
            for step in 1..=30 {
                server.entity(player).insert(at(Vec2::X * distance * step as f32 / 30.0));
                server.run(1);
            }
            run_until_event::<Struck>(&mut server);
            let hit = events::<Struck>(&server)[0];
            let expected =
                if is_hit { (Some(player), Vec2::X * distance) } else { (None, Vec2::ZERO) };
            assert_eq!((hit.target, hit.position), expected, "seed {seed}");
        }
    }
}
