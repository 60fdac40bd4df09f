//! Runs a game with Bevy's own audio output, and records it through a sound server of its own.
//!
//! ALSA is configured through the environment, so each test starts itself again as the game.

use std::{
    env, fs,
    path::Path,
    process::{Child, Command, Stdio},
    thread::sleep,
    time::Instant,
};

use bevy::audio::{AudioPlugin, Volume};

use crate::*;

const IS_GAME: &str = "LIGHTNING_TEST_IS_GAME";

/// A process that is killed when this is dropped.
struct Background(Child);

impl Drop for Background {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

fn command(program: impl AsRef<Path>, folder: &Path) -> Command {
    let mut command = Command::new(program.as_ref());
    command
        .env("PULSE_SERVER", format!("unix:{}/socket", folder.display()))
        .env("ALSA_CONFIG_PATH", folder.join("asound.conf"))
        .envs([("HOME", folder), ("XDG_RUNTIME_DIR", folder), ("XDG_CONFIG_HOME", folder)]);
    command
}

fn run_as_game(test: &str, folder: &Path, alsa_config: &str) {
    fs::write(folder.join("asound.conf"), alsa_config).unwrap();
    let game = command(env::current_exe().unwrap(), folder)
        .env(IS_GAME, "1")
        .args(["--exact", test])
        .output()
        .unwrap();
    let printed = String::from_utf8_lossy(&game.stdout);
    assert!(game.status.success() && printed.contains("1 passed"), "{printed}");
}

fn real_game() -> App {
    let mut app = App::new();
    let assets = AssetPlugin { watch_for_changes_override: Some(false), ..default() };
    // It starts silent, which must not stay in force.
    let audio = AudioPlugin { global_volume: GlobalVolume::new(Volume::SILENT), ..default() };
    app.add_plugins((
        MinimalPlugins,
        assets,
        LightningAudioPlugin::default(),
        audio,
        LightningPlugin::default(),
    ));
    app.finish();
    app.update();
    app.insert_resource(GlobalVolume::default());
    app
}

fn play(app: &mut App, seconds: f32) {
    let started = Instant::now();
    while started.elapsed().as_secs_f32() < seconds {
        app.update();
        sleep(Duration::from_millis(10));
    }
}

/// Four sounds with silence between them: an arc on the left, thunder on the right whose entity is gone
/// at once, the rest of it after a pause, and a dense storm.
fn play_scenes() {
    let (_logs, app) = (Logs::capture(), &mut real_game());
    assert_eq!(app.world_mut().query::<&AudioSink>().iter(app.world()).count(), 0);
    play(app, 1.0);
    let arc =
        app.world_mut().spawn((Lightning::default(), LightningSound::default(), at(-400.0))).id();
    play(app, 1.0);
    app.world_mut().despawn(arc);
    play(app, 1.0);
    let strike = app.world_mut().spawn((strike_at(500.0), thunder())).id();
    app.update();
    app.world_mut().despawn(strike);
    play(app, 1.5);
    app.world_mut().resource_mut::<Time<Virtual>>().pause();
    play(app, 1.0);
    app.world_mut().resource_mut::<Time<Virtual>>().unpause();
    play(app, 1.0);
    app.world_mut().resource_mut::<LightningAudioSettings>().muted = true;
    let storm = Storm::between(Rect::new(0.0, 300.0, 0.0, 300.0), default()).with_rate(500.0);
    app.world_mut().spawn((storm, LightningSound::default().with_volume(5.0)));
    play(app, 1.0);
    app.world_mut().resource_mut::<LightningAudioSettings>().muted = false;
    play(app, 1.5);
}

fn wait_for(what: &str, is_done: impl Fn() -> bool) {
    let started = Instant::now();
    while !is_done() {
        assert!(started.elapsed().as_secs() < 30, "{what} did not start");
        sleep(Duration::from_millis(50));
    }
}

/// Splits a recording at each silence of half a second. A busy machine may add shorter ones.
fn split_at_silences(frames: &[Vec2]) -> Vec<Sound> {
    let (mut sounds, mut silent_for) = (Vec::new(), u32::MAX / 2);
    for frame in frames {
        if *frame == Vec2::ZERO {
            silent_for += 1;
            continue;
        }
        if std::mem::take(&mut silent_for) > SAMPLE_RATE / 2 {
            sounds.push(Sound(Vec::new()));
        }
        sounds.last_mut().unwrap().0.push(*frame);
    }
    sounds
}

#[test]
fn a_running_game_is_heard_through_a_real_output() {
    if env::var_os(IS_GAME).is_some() {
        return play_scenes();
    }
    // The other tests wait, so that they do not starve the audio thread.
    let (_logs, folder) = (Logs::capture(), tempfile::tempdir().unwrap());
    let (folder, heard) = (folder.path(), folder.path().join("heard.raw"));
    let socket =
        format!("module-native-protocol-unix socket={}/socket auth-anonymous=1", folder.display());
    let mut server = command("pulseaudio", folder);
    server.args([
        "-n",
        "--exit-idle-time=-1",
        "-L",
        "module-null-sink sink_name=out rate=44100",
        "-L",
        &socket,
    ]);
    let _server = Background(
        server.stderr(Stdio::null()).spawn().expect("`scripts/test` installs pulseaudio"),
    );
    wait_for("pulseaudio", || folder.join("socket").exists());
    let mut recorder = command("parec", folder);
    recorder.args([
        "-d",
        "out.monitor",
        "--latency-msec=50",
        "--raw",
        "--format=s16le",
        "--rate=44100",
        "--channels=2",
    ]);
    let recorder = Background(recorder.stdout(fs::File::create(&heard).unwrap()).spawn().unwrap());
    wait_for("parec", || fs::metadata(&heard).unwrap().len() > 0);

    run_as_game(
        "capture::a_running_game_is_heard_through_a_real_output",
        folder,
        "pcm.!default { type pulse }",
    );
    drop(recorder);
    let sample = |low: u8, high: u8| f32::from(i16::from_le_bytes([low, high])) / 32768.0;
    let bytes = fs::read(heard).unwrap();
    let frames: Vec<Vec2> =
        bytes.chunks_exact(4).map(|it| vec2(sample(it[0], it[1]), sample(it[2], it[3]))).collect();
    let sounds = split_at_silences(&frames);
    let described: Vec<_> =
        sounds.iter().map(|sound| (sound.0.len(), sound.sides(), sound.peak())).collect();
    let [arc, thunder, resumed, storm] = &sounds[..] else { panic!("{described:?}") };
    assert!(arc.sides().x > 2.0 * arc.sides().y && arc.level() > 0.02, "{described:?}");
    for part in [thunder, resumed] {
        assert!(part.sides().y > 2.0 * part.sides().x && part.level() > 0.01, "{described:?}");
    }
    assert!(thunder.0.len() > SAMPLE_RATE as usize / 2, "{described:?}");
    assert!(storm.level() > 0.1 && storm.peak() < 0.9, "{described:?}");
}

#[test]
fn with_no_audio_device_a_game_runs_with_one_warning() {
    if env::var_os(IS_GAME).is_none() {
        let folder = tempfile::tempdir().unwrap();
        return run_as_game(
            "capture::with_no_audio_device_a_game_runs_with_one_warning",
            folder.path(),
            "",
        );
    }
    let (logs, app) = (Logs::capture(), &mut real_game());
    app.world_mut().spawn((
        Storm::default().with_rate(200.0),
        Discharge::default(),
        LightningSound::default(),
    ));
    play(app, 0.3);
    assert_eq!(app.world().resource::<Voices>().count(), 0);
    logs.expect(&["No audio device"]);
}
