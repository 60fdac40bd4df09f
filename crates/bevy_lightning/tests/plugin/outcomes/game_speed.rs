use super::*;

fn storm() -> Storm {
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
        let storm = server.spawn(storm());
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
    server.spawn(storm());
    (0..500).for_each(|_| server.run_frame(Duration::from_millis(200)));
    let count = events::<Struck>(&server).len();
    assert!((85..115).contains(&count), "{count}");
}
