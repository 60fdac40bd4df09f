use crate::*;

#[test]
fn five_hundred_strikes_a_second_neither_clip_nor_exceed_the_voices() {
    for (hit, volume) in [(HitSound::Thunder, 1.0), (HitSound::Zap, 1.0), (HitSound::Zap, 50.0)] {
        let mut game = Game::new();
        game.insert_resource(GlobalVolume::new(bevy::audio::Volume::Linear(volume)));
        let region = |y| Rect::new(-300.0, y, 300.0, y);
        game.spawn((
            Storm::between(region(300.0), region(0.0)).with_rate(500.0),
            LightningSound::default().with_hit(hit),
        ));
        game.listen(0.6);
        for _ in 0..20 {
            let sound = game.listen(0.1);
            assert!(
                sound.peak() < 0.9 && sound.level() > 0.1 && game.voices() <= 24,
                "{}",
                sound.peak()
            );
        }
    }
}

#[test]
fn a_loud_sound_replaces_a_quiet_one_and_a_quiet_one_is_left_out() {
    let mut game = Game::new();
    game.settings().max_voices = 1;
    game.spawn((strike_at(-900.0), thunder().with_volume(0.1)));
    game.listen(0.2);
    game.spawn((strike_at(900.0), thunder()));
    game.listen(0.2);
    game.spawn((strike_at(-900.0), thunder()));
    let sides = game.listen(0.5).sides();
    assert!(game.voices() == 1 && sides.y > 5.0 * sides.x, "{sides}");
}

#[test]
fn hits_are_not_saved_up_while_the_output_is_stalled() {
    let mut game = Game::new();
    (0..5).for_each(|_| _ = game.spawn((strike_at(0.0), thunder())));
    (0..120).for_each(|_| offscreen::run_frame(&mut game, Duration::from_secs(1) / FPS));
    assert_eq!(game.listen(0.5).peak(), 0.0);
}

#[test]
fn a_bad_value_gives_one_warning_that_names_it() {
    let mut game = Game::new();
    game.logs.listen();
    let settings = LightningAudioSettings::default()
        .with_max_voices(u32::MAX)
        .with_half_volume_distance(f32::NAN);
    game.insert_resource(settings.with_metres_per_unit(-1.0).with_speed_of_sound(0.0));
    for volume in [f32::NAN, f32::INFINITY, 1.0] {
        game.insert_resource(GlobalVolume::new(bevy::audio::Volume::Linear(volume)));
        game.spawn((strike_at(10.0), thunder().with_volume(volume)));
        game.spawn((
            Lightning::between(Vec2::X, Vec2::X),
            LightningSound::default().with_volume(-volume),
        ));
        game.spawn((SpatialListener::new(0.0), at(volume)));
        assert!(game.listen(0.3).peak() < 0.9);
    }
    assert!(game.listen(0.3).level() > 0.01);
    game.logs.expect(&[
        "LightningSound::volume",
        "max_voices",
        "half_volume_distance",
        "metres_per_unit",
        "speed_of_sound",
    ]);
}

#[test]
fn a_server_runs_silently_and_a_missing_plugin_is_named() {
    for has_plugin in [true, false] {
        let (logs, mut app) = (Logs::capture(), App::new());
        app.add_plugins((MinimalPlugins, LightningAudioPlugin::default()));
        if has_plugin {
            app.add_plugins(LightningPlugin::default());
        }
        app.finish();
        app.world_mut().spawn((strike_at(0.0), thunder()));
        (0..5).for_each(|_| app.update());
        assert_eq!(app.world().get_resource().map_or(0, Voices::count), 0);
        logs.expect(if has_plugin { &[] } else { &["LightningPlugin"] });
    }
}

#[test]
fn thunder_that_is_on_its_way_does_not_crowd_out_a_zap() {
    let mut game = Game::new();
    game.settings().speed_of_sound = Some(1.0);
    let region = |y| Rect::new(100.0, y, 400.0, y);
    game.spawn((
        Storm::between(region(9.0), region(0.0)).with_rate(200.0),
        LightningSound::default(),
    ));
    assert_eq!(game.listen(6.0).peak(), 0.0);
    game.spawn((strike_at(0.0), LightningSound::default()));
    assert!(game.listen(0.2).peak() > 0.1);
}
