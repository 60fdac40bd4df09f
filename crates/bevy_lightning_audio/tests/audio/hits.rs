use bevy::camera::visibility::RenderLayers;

use crate::*;

/// The first half second of a zap at `x`, in a game that `set_up` has prepared.
fn zap_at(x: f32, set_up: impl FnOnce(&mut Game)) -> Sound {
    let mut game = Game::new();
    set_up(&mut game);
    game.listen(0.2);
    game.spawn((strike_at(x), LightningSound::default()));
    game.listen(0.5)
}

#[test]
fn a_strike_is_heard_as_it_hits_and_only_if_it_has_a_sound_and_is_shown() {
    let mut game = Game::new();
    game.spawn(strike_at(0.0));
    game.spawn((strike_at(0.0), LightningSound::default(), Visibility::Hidden));
    assert_eq!(game.listen(1.0).peak(), 0.0);
    game.spawn((
        Lightning::between(Vec2::Y, Vec2::ZERO),
        Strike::default().with_grow(0.24),
        LightningSound::default(),
    ));
    let sound = game.listen(1.0);
    assert!((0.24..0.27).contains(&sound.onset()) && sound.peak() > 0.3, "{}", sound.onset());
    assert_eq!((game.listen(0.1).peak(), game.voices()), (0.0, 0));
}

#[test]
fn a_storm_thunders_and_the_thunder_rolls_on_after_it_has_gone() {
    let mut game = Game::new();
    let region = |y| Rect::new(0.0, y, 0.0, y);
    let storm = game.spawn((
        Storm::between(region(400.0), region(0.0)).with_seed(1),
        LightningSound::default(),
    ));
    while game.voices() == 0 {
        game.listen(0.02);
    }
    game.world_mut().despawn(storm);
    game.listen(2.0);
    assert!(game.listen(2.0).level() > 0.01);
    game.listen(10.0);
    assert_eq!(game.voices(), 0);
}

#[test]
fn thunder_comes_from_the_shape_of_its_bolt() {
    let [first, again, other] =
        [LightningStyle::default, LightningStyle::default, LightningStyle::thunderbolt].map(
            |style| {
                let mut game = Game::new();
                game.spawn((strike_at(0.0), style(), thunder()));
                game.listen(1.0)
            },
        );
    assert!(first == again && first != other);
}

#[test]
fn each_hop_of_a_chain_zaps_and_weaker_ones_are_quieter() {
    let mut game = Game::new();
    (1..=3).for_each(|index| _ = game.spawn((ChainTarget, at(index as f32))));
    game.spawn((
        ChainLightning::default().with_hop_delay(1.0).with_falloff(0.2).with_seed(1),
        LightningSound::default(),
    ));
    let [first, second, third, none] = [(); 4].map(|()| game.listen(1.0).level());
    assert!(first > 1.3 * second && second > 1.2 * third && third > 0.0 && none == 0.0);
}

#[test]
fn sound_is_panned_and_fades_from_the_listener_or_else_the_camera() {
    let [left, center, right] = [-500.0, 0.0, 500.0].map(|x| zap_at(x, |_| {}));
    assert!(
        left.sides().x > 3.0 * left.sides().y && left.sides().abs_diff_eq(right.sides().yx(), 1e-5)
    );
    assert!(
        (center.sides().x - center.sides().y).abs() < 1e-5
            && (left.level() / center.level() - 0.5).abs() < 0.01
    );

    let turned = at(1000.0).with_rotation(Quat::from_rotation_z(std::f32::consts::PI));
    let scenes: [(&dyn Fn(&mut Game), &Sound); 6] = [
        (&|game| _ = game.spawn((Camera2d, at(1000.0))), &left),
        (&|game| _ = game.spawn((Camera2d, turned)), &right),
        (
            &|game| {
                _ = [
                    game.spawn((Camera2d, at(500.0))),
                    game.spawn((SpatialListener::default(), at(1000.0))),
                ]
            },
            &left,
        ),
        // Split screen.
        (
            &|game| _ = [game.spawn((Camera2d, at(-9000.0))), game.spawn((Camera2d, at(500.0)))],
            &center,
        ),
        (
            &|game| {
                _ = [
                    game.spawn((Camera2d, at(1000.0))),
                    game.spawn((Camera2d, at(500.0), RenderLayers::layer(1))),
                ]
            },
            &left,
        ),
        (
            &|game| {
                let player = game.spawn(at(400.0));
                game.spawn((SpatialListener::default(), at(100.0), ChildOf(player)));
            },
            &center,
        ),
    ];
    for (index, (set_up, expected)) in scenes.into_iter().enumerate() {
        assert!(zap_at(500.0, set_up).sides().abs_diff_eq(expected.sides(), 1e-4), "scene {index}");
    }
    let in_metres = zap_at(10.0, |game| _ = game.insert_resource(LightningUnits(0.02)));
    assert!(in_metres.sides().abs_diff_eq(right.sides(), 1e-4));
}

#[test]
fn thunder_arrives_late_by_the_speed_of_sound_in_game_time() {
    for (speed_of_sound, unit, game_speed, seconds) in [
        (None, 1.0, 1.0, 0.0),
        (Some(343.0), 1.0, 1.0, 2.0),
        (Some(343.0), 2.0, 1.0, 1.0),
        (Some(343.0), 1.0, 4.0, 0.5),
    ] {
        let mut game = Game::new();
        game.settings().speed_of_sound = speed_of_sound;
        game.insert_resource(LightningUnits(unit));
        game.time().set_relative_speed(game_speed);
        game.spawn((strike_at(686.0), thunder()));
        let onset = game.listen(2.5).onset();
        assert!((seconds..seconds + 0.03).contains(&onset), "{onset}, not {seconds}");
    }
}

#[test]
fn the_global_volume_and_mute_apply_to_a_sound_that_is_playing() {
    let levels = [(1.0, false), (0.5, false), (0.0, false), (1.0, true)].map(|(volume, muted)| {
        let mut game = Game::new();
        game.spawn((strike_at(0.0), thunder()));
        game.listen(0.3);
        game.insert_resource(GlobalVolume::new(bevy::audio::Volume::Linear(volume)));
        game.settings().muted = muted;
        game.listen(0.1);
        game.listen(0.5).level()
    });
    assert!(
        levels[0] > 0.02 && (levels[1] / levels[0] - 0.5).abs() < 1e-3 && levels[2..] == [0.0; 2]
    );
}

#[test]
fn a_pause_holds_the_sound_unless_its_clock_follows_real_time() {
    for real_time in [false, true] {
        let mut game = Game::new();
        game.spawn((
            strike_at(0.0),
            thunder(),
            LightningClock::default().with_real_time(real_time),
        ));
        game.listen(0.3);
        game.time().pause();
        game.listen(0.1);
        assert_eq!(game.listen(15.0).peak() > 0.0, real_time);
        game.time().unpause();
        assert_eq!(game.listen(1.0).level() > 0.02, !real_time);
    }
}
