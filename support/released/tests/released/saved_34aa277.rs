//! This release's presets, its reflected types, and a scene that it saved with beams, a conductor,
//! a texture, an aura and sound.

use bevy::log::LogPlugin;
use bevy_light_2d::prelude::*;
use bevy_lightning_audio::{internal::Output, prelude::*, synthesis::SAMPLE_RATE};
use offscreen::{Logs, Offscreen};

use super::{saved_78b136c::checksum, saved_f73d41a::reflected_names, *};

fn file(name: &str) -> String {
    read("34aa277", name)
}

/// A game with a renderer and every plugin, whose assets are the released files.
pub fn rendered_game() -> Offscreen {
    let mut app = App::new();
    app.add_plugins(offscreen::plugins(default()).set(released_assets()).disable::<LogPlugin>())
        .add_plugins((LightningPlugin::default(), LedPlugin::default(), Light2dPlugin))
        .add_plugins(LightningAudioPlugin::default())
        .init_resource::<Assets<AudioSource>>()
        .insert_resource(ClearColor(Color::BLACK));
    Offscreen::new(app, UVec2::new(400, 300))
}

#[test]
fn every_reflected_type_keeps_its_path_and_fields() {
    let names = reflected_names(&rendered_game());
    let released = file("reflected.txt");
    let lost: Vec<&str> =
        released.lines().filter(|line| !names.iter().any(|name| name == line)).collect();
    assert!(released.lines().count() > 300 && lost.is_empty(), "{lost:#?}");
}

#[test]
fn the_new_builtin_style_is_the_released_file() {
    let released = LightningStyle::from_ron(file("toon.lightning.ron")).unwrap();
    assert_eq!(released, LightningStyle::toon());
    assert!(LightningStyle::builtins().any(|builtin| builtin == ("toon", released.clone())));
}

#[test]
fn each_preset_gives_the_bolts_that_it_gave() {
    let app = &mut game();
    let presets = [
        ("34aa277", "toon"),
        ("34aa277", "zap"),
        ("34aa277", "spaceship"),
        ("f73d41a", "thunderbolt"),
        ("f73d41a", "pixel"),
    ];
    let checksums = presets.map(|(commit, name)| {
        let style = LightningStyle::from_ron(read(commit, &format!("{name}.lightning.ron")));
        let lightning = Lightning::between(vec2(-300.0, 20.0), vec2(280.0, -90.0)).with_seed(7);
        let entity = spawn(
            app,
            (lightning, style.unwrap(), LightningClock::at(Duration::from_millis(1520))),
        );
        run(app, 1);
        checksum(&points(app, entity)) as u32
    });
    assert_eq!(checksums, [3199590402, 1393878971, 1239736147, 561460341, 3736508360]);
}

#[derive(Resource, Default)]
struct Heard {
    linked: Vec<Entity>,
    unlinked: Vec<Entity>,
    hops: Vec<(Entity, Option<Entity>)>,
    warnings: Vec<Vec2>,
    storm_hits: Vec<Vec2>,
}

/// The saved scene, once its images have loaded. No time has passed in it.
fn loaded_scene() -> Offscreen {
    let mut game = rendered_game();
    game.world_mut().spawn(Camera2d);
    game.warm_up();
    load_scene(&mut game, &file("arena.scn.ron"));
    let storm = named(&mut game, "storm");
    game.init_resource::<Heard>()
        .add_observer(|on: On<ChainLinked>, mut heard: ResMut<Heard>| heard.linked.push(on.target))
        .add_observer(|on: On<ChainUnlinked>, mut heard: ResMut<Heard>| {
            heard.unlinked.push(on.target)
        })
        .add_observer(|on: On<ChainHop>, mut heard: ResMut<Heard>| {
            heard.hops.push((on.target, on.conductor))
        })
        .add_observer(|on: On<StrikeWarning>, mut heard: ResMut<Heard>| {
            heard.warnings.push(on.position)
        })
        .add_observer(move |on: On<Struck>, mut heard: ResMut<Heard>| {
            if on.spawner == Some(storm) {
                heard.storm_hits.push(on.position)
            }
        });
    let [robot, ribbon] = ["robot", "ribbon"].map(|name| named(&mut game, name));
    let images = [
        game.world().get::<Sprite>(robot).unwrap().image.clone(),
        game.world().get::<LightningTexture>(ribbon).unwrap().image.clone(),
    ];
    let assets = game.world().resource::<AssetServer>().clone();
    while !images.iter().all(|image| assets.is_loaded(image)) {
        assert!(
            images
                .iter()
                .all(|image| assets.load_state(image).is_loading() || assets.is_loaded(image))
        );
        game.run_frame(Duration::ZERO);
    }
    game.warm_up();
    game
}

fn named(app: &mut App, name: &str) -> Entity {
    let mut names = app.world_mut().query::<(Entity, &Name)>();
    names.iter(app.world()).find(|(_, other)| other.as_str() == name).unwrap().0
}

#[test]
fn a_saved_scene_loads_and_plays_on() {
    let logs = Logs::capture();
    let game = &mut loaded_scene();
    let [beam, near, far, puddle, wader, swimmer] =
        ["beam", "near", "far", "puddle", "wader", "swimmer"].map(|name| named(game, name));
    run(game, 60);

    // The beam had linked both of its targets.
    let is_lit = |game: &mut App, point: Vec2| {
        ask(game, move |query| query.touching(point, 0.1).next().is_some())
    };
    assert!(is_lit(game, vec2(100.0, 1000.0)) && is_lit(game, vec2(200.0, 1000.0)));
    assert_eq!(game.world().get::<Children>(beam).unwrap().len(), 2);
    let heard = game.world().resource::<Heard>();
    assert_eq!((heard.linked.len(), heard.unlinked.len()), (0, 0));
    // The first hop of the chain was on its way. Only the puddle brings the second target in range.
    assert_eq!(heard.hops, [(wader, Some(puddle)), (swimmer, Some(puddle))]);
    // The storm had warned of its first strike, which goes to the rod.
    assert_eq!(heard.storm_hits.first(), Some(&vec2(30.0, -2000.0)));
    assert!(heard.warnings.len() <= heard.storm_hits.len());

    game.world_mut().despawn(far);
    run(game, 2);
    assert_eq!(game.world().resource::<Heard>().unlinked, [far]);
    assert!(is_lit(game, vec2(100.0, 1000.0)) && game.world().get_entity(near).is_ok());
    logs.take()
        .iter()
        .for_each(|line| assert!(!line.to_lowercase().contains("lightning"), "{line}"));
}

#[test]
fn a_saved_scene_keeps_its_art_and_its_sound() {
    let game = &mut loaded_scene();
    let [robot, ribbon, cloud] = ["robot", "ribbon", "cloud"].map(|name| named(game, name));
    let texture = game.world().get::<LightningTexture>(ribbon).unwrap();
    let expected = LightningTexture::new(texture.image.clone())
        .with_width(30.0)
        .with_mode(TextureMode::Stretch)
        .with_scroll(2.0);
    assert_eq!(*texture, expected);
    assert_eq!(game.world().get(cloud), Some(&LightningCloud::default().with_radius(200.0)));
    assert_eq!(game.world().get(ribbon), Some(&LightningTint(Color::linear_rgb(1.0, 0.0, 0.0))));
    let sound = LightningSound::default().with_volume(0.5).with_hit(HitSound::Zap);
    assert_eq!(game.world().get(ribbon), Some(&sound));
    assert_eq!(game.world().resource::<LightningAudioSettings>().max_voices, 5);

    // The robot's sprite is clear, so all the light in its half of the picture is its aura's.
    game.run_frame(FRAME);
    let light = |game: &Offscreen, side: f32| -> f32 {
        let picture = game.picture();
        let half = picture.samples().filter(|(point, _)| point.y * side > 0.0);
        half.map(|(_, color)| color.luminance()).sum()
    };
    let (aura, textured) = (light(game, 1.0), light(game, -1.0));
    game.world_mut().entity_mut(robot).remove::<LightningAura>();
    game.world_mut().entity_mut(ribbon).remove::<LightningTexture>();
    (0..2).for_each(|_| game.run_frame(Duration::ZERO));
    assert!(aura > 20.0 && light(game, 1.0) == 0.0, "{aura}");
    assert!((light(game, -1.0) / textured - 1.0).abs() > 0.2, "{textured}");

    let mut mixer = game.world_mut().resource_mut::<Output>().connect();
    let mut peak = 0f32;
    for _ in 0..20 {
        run(game, 1);
        peak = mixer.by_ref().take(SAMPLE_RATE as usize / 30).fold(peak, |peak, it| peak.max(it));
    }
    assert!(peak > 0.01, "{peak}");
}
