//! Loading, editing and saving.

use std::fs;

use bevy::world_serialization::{DynamicWorldBuilder, serde::WorldDeserializer};
use serde::de::DeserializeSeed;
use tempfile::TempDir;

use super::*;
use crate::presets::files::wait;

fn duel_with_files(files: &[(&str, &str)]) -> (Duel, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    let server = Server::with(|app| {
        let file_path = folder.path().display().to_string();
        let assets = AssetPlugin { file_path, watch_for_changes_override: Some(true), ..default() };
        app.add_plugins((MinimalPlugins, assets, LightningPlugin::default()));
    });
    (Duel::on(server, 1.0), folder)
}

fn cast_file(duel: &mut Duel, path: &'static str) -> Entity {
    let effect = duel.world().resource::<AssetServer>().load(path);
    let player = LightningPlayer::new(effect, duel.wizard, duel.goblins[0]).with_seed(1);
    duel.spawn(player)
}

fn trunk_points(server: &mut Server, player: Entity) -> usize {
    bolts(server, player).pop().map_or(0, |bolt| bolt.paths[0].points.len())
}

#[test]
fn a_cast_plays_from_its_start_when_its_effect_has_loaded() {
    let (mut duel, _folder) = duel_with_files(&[]);
    let is_released = std::sync::Arc::new(std::sync::atomic::AtomicBool::new(false));
    let gate = is_released.clone();
    let effect =
        duel.world().resource::<AssetServer>().add_async(std::future::poll_fn(move |context| {
            context.waker().wake_by_ref();
            match gate.load(std::sync::atomic::Ordering::Relaxed) {
                true => std::task::Poll::Ready(Ok::<_, std::io::Error>(LightningEffect::smite())),
                false => std::task::Poll::Pending,
            }
        }));
    let player = LightningPlayer::new(effect, duel.wizard, duel.goblins[0]);
    duel.spawn(player);
    play(&mut duel, 3, 5);
    is_released.store(true, std::sync::atomic::Ordering::Relaxed);
    wait(&mut duel, "the first layer", |server| count::<Lightning>(server) > 0);
    duel.run(30);
    assert!(duel.hits().is_empty());
    duel.run(10);
    assert_eq!(duel.victims(), [0]);
}

#[test]
fn a_file_that_fails_ends_its_cast_with_one_error() {
    let (mut duel, _folder) = duel_with_files(&[
        ("typo.effect.ron", "(layers: [\n(name: \"a\", plya: Lightning)])"),
        (
            "lost.effect.ron",
            r#"(layers: [(name: "arc", play: Lightning, style: "gone.lightning.ron")])"#,
        ),
        (
            "bad.effect.ron",
            r#"(layers: [(name: "arc", play: Lightning, style: "bad.lightning.ron")])"#,
        ),
        ("bad.lightning.ron", "(\n\nlok: ())"),
    ]);
    duel.logs.listen();
    for (path, parts) in [
        ("typo.effect.ron", ["line 2", "plya"]),
        ("lost.effect.ron", ["\"arc\"", "gone.lightning.ron"]),
        ("bad.effect.ron", ["bad.lightning.ron", "line 3"]),
        ("none.effect.ron", ["not found"; 2]),
    ] {
        record_events::<EffectFinished>(&mut duel);
        cast_file(&mut duel, path);
        wait(&mut duel, "the end", |server| count::<LightningPlayer>(server) == 0);
        let mut lines = Vec::new();
        wait(&mut duel, "the error", |server| {
            lines.extend(server.logs.take());
            !lines.is_empty()
        });
        assert!(matches!(
            events::<EffectFinished>(&duel)[..],
            [EffectFinished { has_failed: true, .. }]
        ));
        assert!(
            lines.len() == 1 && parts.iter().chain([&path]).all(|part| lines[0].contains(part)),
            "{lines:?}"
        );
    }
}

#[test]
fn an_effect_that_is_built_wrongly_or_is_missing_ends_its_casts_with_one_error() {
    let mut duel = Duel::new();
    duel.logs.listen();
    let not_a_number = duel
        .player(LightningEffect::new([Layer::new("bolt", Strike::default()).with_delay(f32::NAN)]));
    let no_server = duel.player(LightningEffect::new([
        Layer::new("arc", Play::Lightning).with_preset("a.lightning.ron")
    ]));
    for _ in 0..2 {
        for player in [not_a_number.clone(), no_server.clone(), LightningPlayer::default()] {
            duel.spawn(player);
        }
        duel.run(2);
    }
    duel.logs.expect(&[
        "layer \"bolt\": `delay` is NaN",
        "needs an asset server",
        "neither loading",
    ]);
    assert_eq!(events::<EffectFinished>(&duel).iter().filter(|it| it.has_failed).count(), 6);
    duel.assert_nothing_is_left();
}

#[test]
fn saving_the_file_or_its_preset_changes_a_running_cast_without_hitting_again() {
    let file = |style: &str| {
        format!(
            r#"(layers: [(name: "bolt", play: Strike(grow: 0, restrikes: 0, fade: 0), hits: true),
                (name: "arc", play: Lightning, held: true, style: {style}, image: "none.png")])"#
        )
    };
    let preset = |generations: u32| format!("(shape: (detail: Generations({generations})))");
    let (mut duel, folder) =
        duel_with_files(&[("a.effect.ron", &file(&preset(1))), ("b.lightning.ron", &preset(2))]);
    duel.logs.listen();
    let player = cast_file(&mut duel, "a.effect.ron");
    wait(&mut duel, "the file", |server| trunk_points(server, player) == 3);
    for (name, text, points) in
        [("a.effect.ron", file("\"b.lightning.ron\""), 5), ("b.lightning.ron", preset(3), 9)]
    {
        fs::write(folder.path().join(name), text).unwrap();
        wait(&mut duel, name, |server| trunk_points(server, player) == points);
    }
    fs::write(folder.path().join("a.effect.ron"), "(layers: [oops])").unwrap();
    wait(&mut duel, "the error", |server| {
        server.logs.take().iter().any(|line| line.contains("oops") || line.contains("layers[0]"))
    });
    duel.run(5);
    assert_eq!((trunk_points(&mut duel, player), duel.victims()), (9, vec![0]));

    // As the panel does.
    for (_, style) in duel.world_mut().resource_mut::<Assets<LightningStyle>>().iter_mut() {
        style.shape.detail = Detail::Generations(4);
    }
    duel.run_frame(Duration::ZERO);
    assert_eq!(trunk_points(&mut duel, player), 17);
    std::thread::sleep(Duration::from_millis(400));
    duel.logs.take();
}

#[test]
fn a_scene_that_is_saved_in_mid_cast_goes_on_in_another_app() {
    let remaining_hits = |mut duel: Duel| {
        record_events::<LightningHit>(&mut duel);
        play(&mut duel, 3, 60);
        duel.assert_nothing_is_left();
        assert_eq!(events::<EffectFinished>(&duel).len(), 2);
        let hits = events::<LightningHit>(&duel).into_iter();
        hits.map(|hit| (hit.position, hit.layer_name().map(String::from))).collect::<Vec<_>>()
    };
    for frames in [3, 10, 36] {
        let (mut old, _folder) = duel_with_files(&[]);
        for path in [
            "embedded://bevy_lightning/effects/smite.effect.ron",
            "embedded://bevy_lightning/effects/chain.effect.ron",
        ] {
            let effect: Handle<LightningEffect> = old.world().resource::<AssetServer>().load(path);
            wait(&mut old, path, |server| {
                server.world().resource::<Assets<LightningEffect>>().contains(&effect)
            });
            cast_file(&mut old, path);
        }
        old.run(frames);
        let registry = old.world().resource::<AppTypeRegistry>().clone();
        let entities: Vec<_> =
            old.world_mut().query_filtered::<Entity, With<Transform>>().iter(old.world()).collect();
        let scene = DynamicWorldBuilder::from_world(old.world(), &registry.read())
            .extract_entities(entities.into_iter())
            .build();
        let text = scene.serialize(&registry.read()).unwrap();
        let before = remaining_hits(old);

        let (mut new, _folder) = duel_with_files(&[]);
        new.goblins.into_iter().chain([new.wizard]).for_each(|entity| new.entity(entity).despawn());
        let mut assets = new.world().resource::<AssetServer>().clone();
        let scene =
            WorldDeserializer { type_registry: &registry.read(), load_from_path: &mut assets }
                .deserialize(&mut ron::Deserializer::from_str(&text).unwrap())
                .unwrap();
        scene.write_to_world(new.world_mut(), &mut default()).unwrap();
        new.world_mut().resource_mut::<Time<Virtual>>().pause();
        wait(&mut new, "the effects", |it| {
            it.world().resource::<Assets<LightningEffect>>().len() == 2
        });
        new.world_mut().resource_mut::<Time<Virtual>>().unpause();
        let after = remaining_hits(new);
        assert!(before == after && before.is_empty() == (frames == 36), "{before:?} {after:?}");
    }
}
