use crate::*;

#[test]
fn a_recording_of_any_rate_has_the_timing_and_place_of_the_thunder_that_it_replaces() {
    for (rate, channels) in [(8000, 1), (44_100, 1), (96_000, 2)] {
        let mut game = Game::new();
        game.settings().speed_of_sound = Some(1000.0);
        let recording = game.add_recording(wav(
            rate,
            channels,
            vec![0.5; (rate * u32::from(channels) / 2) as usize],
        ));
        game.spawn((strike_at(1000.0), thunder().with_hit_recording(recording)));
        let sound = game.listen(2.0);
        let seconds =
            sound.0.iter().filter(|frame| frame.y > 0.15).count() as f32 / SAMPLE_RATE as f32;
        assert!((1.0..1.03).contains(&sound.onset()) && (seconds - 0.5).abs() < 0.01, "{seconds}");
        assert!(sound.sides().y > 5.0 * sound.sides().x && (0.28..0.32).contains(&sound.peak()));
        assert!(sound.largest_step() < 0.005 && game.voices() == 0);
    }
}

#[test]
fn each_hit_picks_one_of_several_recordings() {
    let mut game = Game::new();
    let [up, down] =
        [0.5, -0.5].map(|value| game.add_recording(wav(SAMPLE_RATE, 1, [value; 2000])));
    let sound = LightningSound::default().with_hit_recording(up).with_hit_recording(down);
    let gun = game.spawn((strike_at(0.0), Reusable::Waits, sound));
    let signs = [(); 12].map(|()| {
        game.world_mut().trigger(FireLightning(gun));
        game.listen(0.2).0[1000].x.signum()
    });
    assert!(signs.contains(&1.0) && signs.contains(&-1.0));
}

#[test]
fn a_file_that_is_missing_or_damaged_gives_the_synthesised_sound() {
    let mut no_rate = flat_recording(0.1);
    no_rate[24..32].fill(0);
    let files = [
        None,
        Some(b"not a sound".to_vec()),
        Some(flat_recording(0.0)),
        Some(no_rate),
        Some(wav(400_000, 1, [0.5; 9])),
    ];
    let play = |game: &mut Game, sound: LightningSound| {
        game.spawn((strike_at(0.0), sound.clone()));
        game.spawn((Lightning::between(Vec2::ZERO, Vec2::X).with_seed(1), sound));
        game.listen(0.3)
    };
    let expected = play(&mut Game::new(), default());
    for file in files {
        let mut game = Game::new();
        game.logs.listen();
        let warnings: &[&str] = if file.is_some() { &["LightningSound"] } else { &[] };
        let recording = file.map(|bytes| game.add_recording(bytes)).unwrap_or_default();
        let sound = LightningSound::default()
            .with_hit_recording(recording.clone())
            .with_arc_recording(recording);
        assert!(play(&mut game, sound) == expected);
        game.logs.expect(warnings);
    }
}

#[test]
fn samples_that_are_not_numbers_do_not_reach_the_output() {
    let mut game = Game::new();
    let recording =
        game.add_recording(wav(SAMPLE_RATE, 1, [f32::NAN, f32::INFINITY, 1e30, -7.0].repeat(500)));
    game.spawn((strike_at(0.0), LightningSound::default().with_hit_recording(recording)));
    assert!((0.1..0.9).contains(&game.listen(0.3).peak()));
}

#[test]
fn a_scene_saves_a_sound_without_its_recordings() {
    let mut game = Game::new();
    let recording = game.add_recording(flat_recording(0.1));
    let sound = thunder().with_volume(0.5);
    let recorded =
        sound.clone().with_hit_recording(recording.clone()).with_arc_recording(recording);
    let entity = game.spawn(recorded);
    let registry = game.world().resource::<AppTypeRegistry>().clone();
    let text =
        bevy::world_serialization::DynamicWorldBuilder::from_world(game.world(), &registry.read())
            .extract_entity(entity)
            .build()
            .serialize(&registry.read())
            .unwrap();
    assert!(text.contains("volume: 0.5") && text.contains("Thunder"), "{text}");
}

fn level_of(file: Vec<u8>) -> f32 {
    let mut game = Game::new();
    let recording = game.add_recording(file);
    game.spawn((strike_at(0.0), LightningSound::default().with_hit_recording(recording)));
    game.listen(0.1);
    game.listen(0.1).level()
}

/// 0.3 seconds of a tone.
fn tone(rate: u32, hertz: f64) -> impl Iterator<Item = f32> {
    let step = std::f64::consts::TAU * hertz / f64::from(rate);
    (0..rate * 3 / 10).map(move |index| 0.5 * (step * f64::from(index)).sin() as f32)
}

#[test]
fn every_channel_of_a_recording_is_heard() {
    for channel in 0..6 {
        let frames = tone(48_000, 440.0)
            .flat_map(|sample| (0..6).map(move |it| if it == channel { sample } else { 0.0 }));
        assert!(level_of(wav(48_000, 6, frames)) > 0.05, "{channel}");
    }
}

#[test]
fn a_tone_that_is_too_high_to_hear_stays_unheard() {
    let usual = level_of(wav(44_100, 1, tone(44_100, 3000.0)));
    for rate in [96_000, 192_000, 383_999] {
        let [low, high] = [3000.0, 41_000.0].map(|hertz| level_of(wav(rate, 1, tone(rate, hertz))));
        assert!((low / usual - 1.0).abs() < 0.03 && high < usual / 1000.0, "{rate}: {low} {high}");
    }
}
