use bevy::{
    ecs::entity::EntityHashMap,
    reflect::{FromReflect, PartialReflect},
    world_serialization::{DynamicWorldBuilder, serde::WorldDeserializer},
};
use serde::de::DeserializeSeed;

use offscreen::compat::to_dynamic;

use crate::support::*;

#[test]
fn seeds_decide_whether_lightnings_match() {
    let mut server = Server::new();
    let [a, b] = [(); 2].map(|()| server.spawn(Lightning::between(LEFT, RIGHT)));
    let [c, d] = [(); 2].map(|()| server.spawn(Lightning::between(LEFT, RIGHT).with_seed(7)));
    server.run(15);
    assert_ne!(bolts(&mut server, a), bolts(&mut server, b));
    assert_eq!(bolts(&mut server, c), bolts(&mut server, d));
}

#[test]
fn the_frame_rate_does_not_matter() {
    let after_a_second = |fps: u32| {
        let mut server = Server::new();
        let lightning = server.spawn((test_lightning(), LightningStyle::tesla()));
        (0..=fps).for_each(|_| server.run_frame(Duration::from_secs(1) / fps));
        bolts(&mut server, lightning)
    };
    let expected = after_a_second(50);
    for fps in [5, 25, 200, 1000] {
        assert_eq!(after_a_second(fps), expected, "at {fps} fps");
    }
    // These frame times are rounded, so the clocks differ by nanoseconds.
    for fps in [30, 60, 144] {
        let (found, expected) = (after_a_second(fps), &expected);
        assert_eq!(found.len(), expected.len());
        let pairs = found
            .iter()
            .zip(expected)
            .flat_map(|(a, b)| a.paths[0].points.iter().zip(&b.paths[0].points));
        assert!(pairs.into_iter().every(|(a, b)| a.distance(*b) < 0.001), "at {fps} fps");
    }
}

#[test]
fn seeking_replays_a_moment() {
    let mut server = Server::new();
    let lightning = server.spawn(test_lightning());
    server.run(17);
    let (moment, then) = (
        server.world().get::<LightningClock>(lightning).unwrap().elapsed(),
        bolts(&mut server, lightning),
    );
    server.run(50);
    server.world_mut().get_mut::<LightningClock>(lightning).unwrap().seek(moment);
    server.run(1);
    assert_eq!((then.len(), bolts(&mut server, lightning)), (2, then));
}

#[test]
fn reflection_and_entity_cloning_keep_everything() {
    let mut server = Server::new();
    let mut lightning = Lightning::along(FunctionCurve::new(Interval::UNIT, |t: f32| {
        Vec2::from_angle(t * 3.0) * 90.0
    }))
    .with_seed(3);
    lightning.to = Endpoint::on(server.spawn(at(LEFT)), Vec2::ONE);
    assert_eq!(lightning.reflect_clone().unwrap().downcast_ref(), Some(&lightning));
    assert_eq!(Lightning::from_reflect(&*to_dynamic(&lightning)).as_ref(), Some(&lightning));
    assert_eq!(
        LightningStyle::from_reflect(&*to_dynamic(&LightningStyle::plasma())),
        Some(LightningStyle::plasma())
    );

    let original = server.spawn((lightning, LightningStyle::plasma()));
    server.run(9);
    let copy = server.world_mut().entity_mut(original).clone_and_spawn();
    server.run(1);
    assert_same_bolts(&mut server, copy, original);
}

#[test]
fn a_scene_brings_back_the_same_bolts_on_the_new_entities() {
    let with_assets = || {
        Server::with(|app| {
            let assets = AssetPlugin { watch_for_changes_override: Some(false), ..default() };
            app.add_plugins((MinimalPlugins, assets, LightningPlugin::default()));
        })
    };
    let mut server = with_assets();
    let [ship, relay, enemy] =
        [LEFT, Vec2::Y * 80.0, RIGHT].map(|position| server.spawn(at(position)));
    let rock = server.spawn((at(Vec2::new(70.0, 40.0)), LightningObstacle::Circle(20.0)));
    let lightning = server
        .spawn((Lightning::through([ship, relay, enemy]).with_seed(5), LightningStyle::tesla()));
    let strike = server.spawn((Lightning::between(ship, enemy), Strike::default()));
    server.run(10);
    let registry = server.world().resource::<AppTypeRegistry>().clone();
    let entities = [ship, relay, enemy, rock, lightning, strike];
    let text = DynamicWorldBuilder::from_world(server.world(), &registry.read())
        .extract_entities(entities.into_iter())
        .build()
        .serialize(&registry.read())
        .unwrap();
    server.run(1);
    let expected = bolts(&mut server, lightning);
    drop(server);

    let mut server = with_assets();
    record_events::<Struck>(&mut server);
    (0..20).for_each(|_| _ = server.spawn(at(Vec2::ZERO)));
    let mut assets = server.world().resource::<AssetServer>().clone();
    let scene = WorldDeserializer { type_registry: &registry.read(), load_from_path: &mut assets }
        .deserialize(&mut ron::Deserializer::from_str(&text).unwrap())
        .unwrap();
    let mut map = EntityHashMap::default();
    scene.write_to_world(server.world_mut(), &mut map).unwrap();
    server.run(1);
    assert_eq!(bolts(&mut server, map[&lightning]), expected);

    server.world_mut().entity_mut(map[&enemy]).insert(at(Vec2::X * 400.0));
    server.run(40);
    assert_eq!(ends(&mut server, map[&lightning]).1, Vec2::X * 400.0);
    assert_eq!(
        (timed_events::<Struck>(&server).len(), count::<Strike>(&mut server)),
        (0, 0),
        "it had struck already"
    );
}

/// A saved scene names each type by its path, wherever its code has moved since.
#[test]
fn the_types_in_saved_scenes_keep_their_paths() {
    let server = Server::new();
    let registry = server.world().resource::<AppTypeRegistry>().read();
    for path in [
        "clock::LightningClock",
        "geometry::LightningSettings",
        "endpoint::Endpoint",
        "gameplay::chain::ChainLightning",
        "gameplay::chain::ChainTarget",
        "gameplay::chain::ChainProgress",
        "gameplay::chain::Hop",
        "gameplay::strike::Strike",
        "gameplay::strike::StrikeProgress",
        "gameplay::obstacle::LightningObstacle",
        "gameplay::obstacle::IgnoreObstacles",
        "gameplay::storm::Storm",
        "gameplay::storm::StormProgress",
        "gameplay::spawner::Fired",
        "flashing::ReducedFlashing",
        "lightning::Lightning",
        "preset::LightningPreset",
        "style::LightningStyle",
    ] {
        assert!(
            registry.get_with_type_path(&format!("bevy_lightning::{path}")).is_some(),
            "{path}"
        );
    }
}
