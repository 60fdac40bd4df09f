//! Memory levels off, and a steady frame allocates nothing.
//!
//! The counters are global, so each test calls `listen`, which makes it run alone.

use std::time::Duration;

use bevy::{diagnostic::DiagnosticsStore, ecs::system::RunSystemOnce, prelude::*};
use bevy_lightning::{LightningDiagnostics, LightningSettings, prelude::*};
use offscreen::{
    Stage,
    memory::{COUNTING, Counting, SetAllocations, live_bytes},
};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

#[global_allocator]
static ALLOCATOR: Counting = COUNTING;

const FRAME: Duration = Duration::from_micros(16_667);

/// How many bolts the latest frame drew.
fn bolts_drawn(stage: &Stage) -> u32 {
    let store = stage.world().resource::<DiagnosticsStore>();
    store.get_measurement(&LightningDiagnostics::BOLTS).unwrap().value as u32
}

#[test]
fn a_steady_frame_allocates_nothing() {
    let mut stage = Stage::cold(default(), |app| {
        app.add_plugins(LightningPlugin::default())
            .insert_resource(LightningSettings::default().with_max_threads(1));
        SetAllocations::count_between(app, LightningSystems::Advance, LightningSystems::Build);
        SetAllocations::isolate(app);
    });
    stage.logs.listen();
    let (camera, target) = (stage.camera, stage.spawn(Transform::default()));
    stage.entity(camera).insert(Msaa::Off);
    let rock = Vec2::X * -40.0;
    stage.spawn((LightningObstacle::Circle(12.0), Transform::from_translation(rock.extend(0.0))));
    let (mut routed, mut bolts) = (Vec::new(), 0);
    for (seed, (_, style)) in (0..).zip(LightningStyle::builtins()) {
        bolts += 2 * style.animation.bolts;
        let lightning = Lightning::between(Vec2::X * -90.0, target).with_seed(seed);
        routed.push(stage.spawn((lightning, style.clone())));
        stage.spawn((
            Lightning::through([Vec2::ZERO, Vec2::Y * 50.0, Vec2::X * 80.0]).with_seed(seed),
            style,
            IgnoreObstacles,
        ));
    }
    stage.warm_up();
    assert!(stage.world().resource::<SetAllocations>().total > 0, "the counter must work");
    // Each of the 32 trees of a grown style is allocated when it is first used.
    let grown = stage.spawn((Lightning::between(Vec2::ZERO, rock), LightningStyle::grown()));
    for bolt in 0..32 {
        stage.entity(grown).insert(LightningClock::at(FRAME * (42 * bolt + 1)));
        stage.run_frame(FRAME);
    }
    stage.entity(grown).despawn();
    // The vertex buffers grow until they have seen a large thunderbolt.
    for phase in ["warming up", "warming up", "steady"] {
        stage.insert_resource(SetAllocations::default());
        for frame in 0..120 {
            stage.entity(target).insert(Transform::from_translation(
                (Vec2::from_angle(frame as f32 / 10.0) * 15.0).extend(0.0),
            ));
            stage.run_frame(FRAME);
            // Some bolts are too dim to be drawn at the start or the end of their lives.
            let drawn = bolts_drawn(&stage);
            assert!(phase != "steady" || drawn > bolts * 2 / 3, "{drawn} of {bolts} are drawn");
        }
    }
    assert_eq!(stage.world().resource::<SetAllocations>().total, 0);
    let picture = stage.picture();
    assert!(picture.total_luminance() > 100.0);

    // Lightnings that were not routed or not animated would allocate nothing either.
    let end = stage.world().get::<Transform>(target).unwrap().translation.xy();
    let touches =
        move |query: LightningQuery| [end, rock].map(|point| query.touches(routed[0], point, 11.0));
    assert_eq!(stage.world_mut().run_system_once(touches).unwrap(), [true, false]);
    stage.run_frame(10 * FRAME);
    assert!(stage.picture().difference(&picture) > 0.02 * picture.total_luminance());
}

#[test]
fn a_hundred_thousand_strikes_and_random_despawns_level_off() {
    #[derive(Resource, Default)]
    struct Hits(usize);
    let mut stage = Stage::cold(default(), |app| {
        app.add_plugins(LightningPlugin::default())
            .init_resource::<Hits>()
            .add_observer(|_: On<Struck>, mut hits: ResMut<Hits>| hits.0 += 1);
    });
    stage.logs.listen();
    let camera = stage.camera;
    stage.entity(camera).insert(Msaa::Off);
    stage.warm_up();
    let preset = LightningPreset(
        stage.world_mut().resource_mut::<Assets<LightningStyle>>().add(LightningStyle::spark()),
    );
    let strike = Strike::default().with_grow(0.0).with_restrikes(0).with_fade(0.01);
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);

    let entities_before = stage.world().entities().count_spawned();

    let levels = [(); 4].map(|()| {
        let mut drawn = 0;
        for _ in 0..100 {
            for index in 0..300 {
                // A few are in view, which keeps a software device busy enough.
                let start = Vec2::new(
                    random.random_range(-150.0..150.0),
                    if index % 30 == 0 { 0.0 } else { 9000.0 },
                );
                let target = stage.spawn(Transform::from_translation((start + 30.0).extend(0.0)));
                let entity =
                    stage.spawn((Lightning::between(start, target), strike, preset.clone()));
                stage.world_mut().despawn(target);
                if random.random_bool(0.1) {
                    stage.world_mut().despawn(entity);
                }
            }
            stage.run_frame(FRAME);
            drawn += bolts_drawn(&stage);
        }
        assert!(drawn > 500, "only {drawn} of about 900 strikes in view were drawn");
        (0..3).for_each(|_| stage.run_frame(FRAME));
        let world = stage.world();
        (
            world.entities().count_spawned(),
            world.resource::<Assets<Mesh>>().len() + world.resource::<Assets<Image>>().len(),
            live_bytes(),
        )
    });
    assert!(stage.world().resource::<Hits>().0 > 100_000);
    assert_eq!((levels[3].0, levels[3].1), (levels[1].0, levels[1].1));
    assert!(levels[3].0 < entities_before + 20, "{entities_before} became {levels:?}");
    assert!(levels[1].2 > 100_000, "the counter must work");
    assert!(levels[3].2 < levels[1].2 + 500_000, "{levels:?}");
}
