//! The sound layers of an effect.

use crate::*;

fn cast(game: &mut Game, layers: &str, extras: impl Bundle) -> Entity {
    let effect = LightningEffect::from_ron(format!("(layers: [{layers}])")).unwrap();
    let effect = game.world_mut().resource_mut::<Assets<LightningEffect>>().add(effect);
    game.spawn((
        LightningPlayer::new(effect, vec2(-400.0, 0.0), vec2(400.0, 0.0)).with_seed(1),
        extras,
    ))
}

const BOLT: &str = r#"(name: "bolt", play: Strike(grow: 0.5), hits: true)"#;
const ZAP: &str =
    r#"(name: "bolt", play: Strike(grow: 0.5)), (name: "zap", follows: "bolt", play: Sound())"#;

#[test]
fn a_sound_plays_at_its_own_time_and_place_or_at_the_hit_that_it_follows() {
    for (layers, onset, is_on_the_right) in [
        (ZAP, 0.5, true),
        (r#"(name: "zap", play: Sound(), delay: 0.3)"#, 0.3, false),
        (r#"(name: "boom", play: Sound(kind: Thunder), delay: 0.2, from: Target)"#, 0.2, true),
    ] {
        let mut game = Game::new();
        cast(&mut game, layers, ());
        let sound = game.listen(1.0);
        assert!(
            (0.0..0.06).contains(&(sound.onset() - onset + 0.01)),
            "{layers}: {}",
            sound.onset()
        );
        assert!(
            sound.peak() > 0.03 && (sound.sides().y > sound.sides().x) == is_on_the_right,
            "{layers}"
        );
    }
}

#[test]
fn a_hum_lasts_until_the_release() {
    let follower = r#"(name: "arc", play: Lightning, held: true), (name: "hum", follows: "arc", play: Sound(kind: Hum))"#;
    for layers in [follower, r#"(name: "hum", play: Sound(kind: Hum), held: true)"#] {
        let mut game = Game::new();
        let player = cast(&mut game, layers, ());
        game.listen(1.0);
        assert!(game.listen(0.2).level() > 0.005 && game.voices() == 1);
        game.world_mut().get_mut::<LightningPlayer>(player).unwrap().enabled = false;
        game.listen(0.5);
        assert_eq!(game.listen(0.2).peak(), 0.0);
    }
}

#[test]
fn a_seek_is_silent_and_a_players_own_sound_replaces_its_layers() {
    let peak = |layers: &str, extras: fn(&mut EntityWorldMut)| {
        let mut game = Game::new();
        let player = cast(&mut game, layers, ());
        extras(&mut game.world_mut().entity_mut(player));
        game.listen(1.0).peak()
    };
    assert_eq!(peak(BOLT, |_| {}), 0.0);
    assert!(peak(BOLT, |player| _ = player.insert(LightningSound::default())) > 0.03);
    assert_eq!(
        peak(ZAP, |player| _ = player.insert(LightningSound::default().with_volume(0.0))),
        0.0
    );
    assert_eq!(
        peak(ZAP, |player| _ = player.insert(LightningClock::at(Duration::from_millis(550)))),
        0.0
    );
}

#[test]
fn a_recording_is_loaded_with_its_effect() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("flat.wav"), flat_recording(0.2)).unwrap();
    let mut game = Game::with(|app| {
        let file_path = folder.path().display().to_string();
        app.add_plugins((
            AssetPlugin { file_path, watch_for_changes_override: Some(false), ..default() },
            LightningPlugin::default(),
        ))
        .init_asset::<AudioSource>()
        .init_asset_loader::<bevy::audio::AudioLoader>();
    });
    let player =
        cast(&mut game, r#"(name: "zap", play: Sound(file: "flat.wav"))"#, Reusable::Waits);
    for _ in 0..3000 {
        if game.world().resource::<Assets<AudioSource>>().is_empty() {
            game.listen(0.02);
            std::thread::sleep(Duration::from_millis(5));
        }
    }
    game.world_mut().trigger(FireLightning(player));
    let sound = game.listen(0.4);
    assert!(sound.peak() > 0.05 && sound.largest_step() < 0.01);
}
