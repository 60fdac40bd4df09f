use super::*;

#[test]
fn a_beam_makes_no_link_while_its_clock_stands_still() {
    for pauses_the_game in [false, true] {
        let mut server = Server::new();
        record_events::<ChainLinked>(&mut server);
        let held = target_at(&mut server, 100.0);
        let beam = server.spawn(ChainBeam::default());
        server.run(5);
        let set_speed = |server: &mut Server, speed: f32| {
            if pauses_the_game {
                server.world_mut().resource_mut::<Time<Virtual>>().set_relative_speed(speed);
            } else {
                server.entity(beam).get_mut::<LightningClock>().unwrap().speed = speed;
            }
        };
        set_speed(&mut server, 0.0);
        let walker = target_at(&mut server, 200.0);
        server.run(5);
        let linked = |server: &Server| -> Vec<_> {
            events::<ChainLinked>(server).iter().map(|it| it.target).collect()
        };
        assert_eq!((linked(&server), count::<Lightning>(&mut server)), (vec![held], 1));
        set_speed(&mut server, 1.0);
        server.run(1);
        assert_eq!(linked(&server), [held, walker]);
    }
}

#[test]
fn an_aura_stands_still_while_the_sets_are_skipped() {
    Stage::run(add_pausable_plugin, |stage| {
        stage.world_mut().insert_resource(SetsPaused(false));
        stage
            .spawn((Sprite::from_color(Color::NONE, Vec2::splat(120.0)), LightningAura::default()));
        stage.warm_up();
        let advance = |stage: &mut Stage| -> Vec<LinearRgba> {
            (0..5).for_each(|_| offscreen::run_frame(stage, FRAME));
            stage.shoot().samples().map(|(_, color)| color).collect()
        };
        assert!(advance(stage) != advance(stage));
        stage.world_mut().insert_resource(SetsPaused(true));
        assert!(advance(stage) == advance(stage));
    });
}
