use crate::support::*;

fn storm() -> Storm {
    Storm::between(Rect::new(-300.0, 200.0, 300.0, 250.0), Rect::new(-100.0, -200.0, 100.0, -190.0))
        .with_seed(4)
}

#[test]
fn a_storm_strikes_between_its_regions_at_its_rate_at_any_frame_rate() {
    let run = |fps: u32| {
        let mut server = recording_server();
        let entity = server.spawn(storm().with_rate(20.0));
        server.run_frame(Duration::ZERO);
        for _ in 0..20 * fps {
            server.run_frame(Duration::from_secs(1) / fps);
        }
        let starts = bolts(&mut server, entity).into_iter().map(|bolt| bolt.paths[0].points[0]);
        assert!(starts.len() > 0 && starts.into_iter().every(|start| storm().from.contains(start)));
        let mut positions: Vec<Vec2> =
            timed_events::<Struck>(&server).iter().map(|(_, struck)| struck.position).collect();
        positions.sort_by(|a, b| a.x.total_cmp(&b.x));
        positions
    };
    let positions = run(50);
    assert!((350..450).contains(&positions.len()), "{}", positions.len());
    assert!(positions.iter().every(|position| storm().to.contains(*position)));
    assert_eq!(run(5), positions);
}

#[test]
fn a_storm_keeps_striking_while_its_rate_changes() {
    let mut server = recording_server();
    let entity = server.spawn(storm().with_rate(0.0));
    server.run(600);
    assert_eq!(timed_events::<Struck>(&server).len(), 0);
    for frame in 0..1200 {
        server.world_mut().get_mut::<Storm>(entity).unwrap().rate = 9.0 + 2.0 * (frame % 2) as f32;
        server.run(1);
    }
    assert!(
        (165..235).contains(&timed_events::<Struck>(&server).len()),
        "{}",
        timed_events::<Struck>(&server).len()
    );
}

#[test]
fn a_hitch_brings_no_burst() {
    let mut server = recording_server();
    server.world_mut().resource_mut::<Time<Virtual>>().set_max_delta(Duration::from_secs(60));
    server.spawn(storm().with_rate(100.0));
    let steady = server.spawn(test_lightning());
    server.run(1);
    server.run_frame(Duration::from_secs(5));
    assert_eq!((count::<Strike>(&mut server), bolts(&mut server, steady).len()), (0, 2));
}

#[test]
fn a_sped_up_storm_strikes_and_names_itself() {
    let mut server = recording_server();
    let entity = server.spawn((storm(), LightningClock::default().with_speed(100.0)));
    server.run(61);
    assert!((70..130).contains(&timed_events::<Struck>(&server).len()));
    assert!(
        timed_events::<Struck>(&server).iter().every(|(_, struck)| struck.spawner == Some(entity))
    );
}

fn small_storm() -> Storm {
    Storm::between(Rect::new(0.0, 200.0, 9.0, 209.0), Rect::new(0.0, 0.0, 9.0, 9.0)).with_seed(4)
}

#[test]
fn a_storm_strikes_as_often_in_fast_forward_at_any_frame_rate() {
    let counts = [(1, 10), (10, 60), (10, 30), (10, 5), (100, 30)].map(|(speed, fps)| {
        let mut server = recording_server();
        let mut time = server.world_mut().resource_mut::<Time<Virtual>>();
        time.set_relative_speed(speed as f32);
        // Bevy 0.20 applies this limit after the speed, which would slow the game down.
        time.set_max_delta(Duration::from_millis(250) * speed);
        let storm = server.spawn(small_storm());
        server.run_frame(Duration::ZERO);
        (0..100 * fps / speed).for_each(|_| server.run_frame(Duration::from_secs(1) / fps));
        server.entity(storm).get_mut::<Storm>().unwrap().rate = 0.0;
        server.run(10);
        events::<Struck>(&server).len()
    });
    assert!((85..115).contains(&counts[0]) && counts == [counts[0]; 5], "{counts:?}");
}

#[test]
fn a_long_fixed_step_is_no_hitch() {
    let mut server = Server::with(|app| {
        app.add_plugins((
            MinimalPlugins,
            LightningPlugin::default().with_schedule(FixedPostUpdate),
        ))
        .insert_resource(Time::<Fixed>::from_hz(2.0));
    });
    record_events::<Struck>(&mut server);
    server.spawn(small_storm());
    (0..500).for_each(|_| server.run_frame(Duration::from_millis(200)));
    let count = events::<Struck>(&server).len();
    assert!((85..115).contains(&count), "{count}");
}
