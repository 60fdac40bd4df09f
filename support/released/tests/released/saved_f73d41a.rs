//! This release's presets, its reflected types, and a scene that it saved in the middle of a fight.

use bevy::reflect::{TypeInfo, enums::VariantInfo};
use bevy_light_2d::prelude::*;
use offscreen::Stage;

use super::*;

fn file(name: &str) -> String {
    read("f73d41a", name)
}

/// Some types are registered only in a game with a renderer.
fn rendered_game() -> Stage {
    Stage::cold(default(), |app| {
        app.add_plugins((LightningPlugin::default(), LedPlugin::default(), Light2dPlugin));
    })
}

/// A line for each of our reflected types, and for each of its variants and fields.
pub fn reflected_names(app: &App) -> Vec<String> {
    let registry = app.world().resource::<AppTypeRegistry>().read();
    let mut lines = Vec::new();
    for info in registry.iter().map(|registration| registration.type_info()) {
        let path = info.type_path();
        if !path.starts_with("bevy_lightning") && !path.starts_with("lightning_core") {
            continue;
        }
        lines.push(path.to_owned());
        let mut add = |name: &str| lines.push(format!("{path} {name}"));
        match info {
            TypeInfo::Struct(info) => info.field_names().iter().for_each(|name| add(name)),
            TypeInfo::TupleStruct(info) => add(&format!("has {} fields", info.field_len())),
            TypeInfo::Enum(info) => info.iter().for_each(|variant| match variant {
                VariantInfo::Struct(info) => {
                    info.iter().for_each(|field| add(&format!("{} {}", info.name(), field.name())))
                }
                other => add(other.name()),
            }),
            _ => {}
        }
    }
    lines.sort();
    lines
}

#[test]
fn every_reflected_type_keeps_its_path_and_fields() {
    let names = reflected_names(&rendered_game());
    let released = file("reflected.txt");
    let lost: Vec<&str> =
        released.lines().filter(|line| !names.iter().any(|name| name == line)).collect();
    assert!(released.lines().count() > 200 && lost.is_empty(), "{lost:#?}");
}

#[test]
fn the_new_builtin_styles_are_the_released_files() {
    for (name, style) in
        [("thunderbolt", LightningStyle::thunderbolt()), ("pixel", LightningStyle::pixel())]
    {
        assert_eq!(LightningStyle::from_ron(file(&format!("{name}.lightning.ron"))), Ok(style));
    }
}

#[test]
fn a_saved_scene_loads_and_plays_on() {
    let stage = &mut rendered_game();
    load_scene(stage, &file("fight.scn.ron"));

    #[derive(Resource, Default)]
    struct Heard(Vec<(u32, Entity, Vec2)>, Vec<u32>, Vec<Entity>);
    stage
        .init_resource::<Heard>()
        .add_observer(|hop: On<ChainHop>, mut heard: ResMut<Heard>| {
            heard.0.push((hop.index, hop.target, hop.position))
        })
        .add_observer(|end: On<ChainFinished>, mut heard: ResMut<Heard>| heard.1.push(end.hops))
        .add_observer(|hit: On<Struck>, mut heard: ResMut<Heard>| {
            heard.2.push(hit.spawner.unwrap_or(hit.entity))
        });
    let mut named = stage.world_mut().query::<(Entity, &Name)>();
    let [beam, coil, storm, turret, second, third] =
        ["beam", "coil", "storm", "turret", "second", "third"].map(|name| {
            named.iter(stage.world()).find(|(_, other)| other.as_str() == name).unwrap().0
        });
    run(stage, 60);

    // The first hop had arrived and killed its target, and the second was on its way.
    let Heard(hops, finished, strikers) = stage.world().resource();
    assert_eq!(*hops, [(1, second, vec2(200.0, 0.0)), (2, third, vec2(300.0, 0.0))]);
    assert_eq!(*finished, [3]);
    assert!(strikers.contains(&storm) && !strikers.contains(&turret));
    // The beam's target had been despawned.
    assert!(ask(stage, move |query| query.touches(beam, vec2(120.0, 400.0), 0.1)));
    assert_eq!(stage.world().get::<Children>(coil).unwrap().len(), 4);
    assert!(ask(stage, move |query| query.touches(coil, vec2(0.0, -400.0), 0.1)));
    // The saved lights are gone, as no camera here uses them.
    let mut lights = stage.world_mut().query::<&PointLight2d>();
    assert_eq!(lights.iter(stage.world()).count(), 0);
}
