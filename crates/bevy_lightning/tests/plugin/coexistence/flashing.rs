use crate::support::*;

#[test]
fn reduced_flashing_keeps_to_real_time_at_any_game_or_clock_speed() {
    let mut stage = Stage::cold_pipelined(|app| _ = app.add_plugins(LightningPlugin::default()));
    let camera = stage.camera;
    stage.entity(camera).insert(Msaa::Off);
    stage.insert_resource(ReducedFlashing(true));
    let lightning = stage.spawn(test_lightning());
    stage.warm_up();
    for (game, clock) in [(4.0, 1.0), (1.0, 9.0), (5.0, 3.0)] {
        stage.world_mut().resource_mut::<Time<Virtual>>().set_relative_speed(game);
        stage.entity(lightning).get_mut::<LightningClock>().unwrap().speed = clock;
        let rate = stage.worst_flash_rate(2);
        assert!((1..=3).contains(&rate), "{rate} at {game} and {clock}");
    }
}

#[test]
fn in_fast_forward_it_keeps_its_clock_and_stops_hitting_on_time() {
    let mut server = Server::new();
    server.insert_resource(ReducedFlashing(true));
    server.world_mut().resource_mut::<Time<Virtual>>().set_relative_speed(4.0);
    let fence = server.spawn(test_lightning());
    server.run(61);
    let elapsed = server.world().get::<LightningClock>(fence).unwrap().elapsed();
    assert!((elapsed.as_secs_f32() - 4.0).abs() < 0.001);

    server.entity(fence).get_mut::<Lightning>().unwrap().enabled = false;
    let hits = (0..60).filter(|_| !(server.run(1), bolts(&mut server, fence)).1.is_empty()).count();
    assert!((4..=6).contains(&hits), "{hits}");
}
