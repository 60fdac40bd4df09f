//! What happens to a sound after it has started.

use bevy::window::AppLifecycle;

use crate::*;

/// A storm that has struck at `x`, and will not strike again.
fn struck_storm(game: &mut Game, x: f32) -> Entity {
    let storm = Storm::between(Rect::new(x, 400.0, x, 400.0), Rect::new(x, 0.0, x, 0.0));
    let storm = game.spawn((storm.with_rate(5.0).with_seed(1), LightningSound::default()));
    game.listen(1.0);
    game.world_mut().get_mut::<Storm>(storm).unwrap().rate = 0.0;
    game.listen(0.3);
    storm
}

/// The level of thunder that is rolling, and of thunder that is still on its way, after `change`.
fn levels_after(change: impl Fn(&mut Game, Entity)) -> [f32; 2] {
    [None, Some(500.0)].map(|speed_of_sound| {
        let mut game = Game::new();
        game.settings().speed_of_sound = speed_of_sound;
        let storm = struck_storm(&mut game, 800.0);
        change(&mut game, storm);
        game.listen(0.1);
        game.listen(1.5).level()
    })
}

#[test]
fn thunder_follows_the_volume_of_its_storm() {
    let with_volume = |volume| {
        levels_after(move |game, storm| {
            game.world_mut().get_mut::<LightningSound>(storm).unwrap().volume = volume;
        })
    };
    assert!(with_volume(0.2).into_iter().all(|level| level > 0.005));
    assert_eq!(with_volume(0.0), [0.0; 2]);
}

#[test]
fn a_sound_is_dropped_if_its_entity_goes_during_a_pause_and_otherwise_plays_on() {
    for seconds_before_the_end in [0.0, 0.1] {
        let levels = levels_after(|game, storm| {
            game.time().pause();
            game.listen(0.1);
            game.world_mut().despawn(storm);
            game.listen(seconds_before_the_end);
            game.time().unpause();
        });
        assert_eq!(levels, [0.0; 2]);
    }
    let levels = levels_after(|game, storm| {
        game.world_mut().despawn(storm);
        game.listen(0.1);
        game.time().pause();
        game.listen(0.1);
        game.time().unpause();
    });
    assert!(levels.into_iter().all(|level| level > 0.02), "{levels:?}");
}

#[test]
fn a_game_can_stop_all_sounds() {
    assert_eq!(levels_after(|game, _| game.world_mut().trigger(StopLightningSounds)), [0.0; 2]);
}

#[test]
fn an_app_in_the_background_is_silent() {
    let mut game = Game::with(|app| {
        app.add_plugins(LightningPlugin::default()).add_message::<AppLifecycle>();
    });
    let mut clock = LightningClock::default();
    clock.real_time = true;
    game.spawn((Lightning::between(Vec2::ZERO, Vec2::X), clock, LightningSound::default()));
    for (lifecycle, is_heard) in [(AppLifecycle::Suspended, false), (AppLifecycle::Running, true)] {
        game.listen(0.2);
        game.world_mut().write_message(lifecycle);
        game.listen(0.1);
        assert_eq!(game.listen(0.2).level() > 0.0, is_heard);
    }
}

#[test]
fn the_middle_of_the_view_is_heard_in_the_middle() {
    let mut game = Game::new();
    let projection = OrthographicProjection {
        viewport_origin: Vec2::ZERO,
        area: Rect::new(0.0, 0.0, 1280.0, 720.0),
        ..OrthographicProjection::default_2d()
    };
    game.spawn((Camera2d, Projection::Orthographic(projection)));
    let hum = Lightning::between(vec2(640.0, 300.0), vec2(640.0, 400.0));
    game.spawn((hum, LightningSound::default()));
    let sides = game.listen(0.5).sides();
    assert!(sides.x > 0.0 && (sides.x / sides.y - 1.0).abs() < 0.01, "{sides}");
}
