use crate::support::*;

#[test]
fn on_real_time_it_runs_through_a_pause_or_slow_motion_in_any_schedule() {
    let run = |plugin: LightningPlugin, speed: f32, real_time: bool| {
        let mut server = Server::with(|app| _ = app.add_plugins((MinimalPlugins, plugin)));
        record_events::<Struck>(&mut server);
        server.world_mut().resource_mut::<Time<Virtual>>().set_relative_speed(speed);
        let clock = || LightningClock::default().with_real_time(real_time);
        server.spawn((ChainTarget, at(RIGHT)));
        server.spawn(LightningObstacle::Circle(9.0));
        let lightning = server.spawn((test_lightning(), clock()));
        server.spawn((ChainLightning::new(LEFT).with_range(400.0), clock()));
        server.spawn((Storm::default().with_rate(9.0).with_seed(1), clock()));
        server.run(60);
        (
            bolts(&mut server, lightning),
            timed_events::<Struck>(&server).len(),
            count::<ChainLightning>(&mut server),
        )
    };
    let usual = run(default(), 1.0, false);
    assert!(usual.1 > 4 && usual.2 == 0);
    assert_eq!(run(default(), 0.0, false).1, 0);
    for plugin in
        [LightningPlugin::default(), LightningPlugin::default().with_schedule(FixedPostUpdate)]
    {
        for speed in [0.0, 0.1, 3.0] {
            assert!(run(plugin.clone(), speed, true) == usual, "{plugin:?} at {speed}");
        }
    }
}
