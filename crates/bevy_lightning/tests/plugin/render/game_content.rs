//! The game's own sprites, meshes, schedule and threads.

use std::sync::{
    Arc, RwLock,
    atomic::{AtomicUsize, Ordering::SeqCst},
};

use bevy::tasks::AsyncComputeTaskPool;

use crate::support::*;

const RED: Color = Color::linear_rgb(1.0, 0.0, 0.0);

#[test]
fn an_entity_draws_what_it_drew_with_each_of_our_components_and_afterwards() {
    type PluginComponents = (Lightning, Storm, ChainTarget, LightningObstacle, LightningPreset);
    let inserts: [fn(&mut EntityWorldMut); 3] = [
        |entity| _ = entity.insert(test_lightning()),
        |entity| _ = entity.insert((Storm::default().with_rate(0.0), LightningPreset::default())),
        |entity| _ = entity.insert((ChainTarget, LightningObstacle::Circle(5.0))),
    ];
    render_test(|stage| {
        let size = Vec2::splat(20.0);
        let entities = [
            stage.spawn((Sprite::from_color(RED, size), at(Vec2::Y * 100.0))),
            spawn_mesh(stage, size, RED, Vec3::Y * -100.0),
        ];
        stage.warm_up();
        let plain = stage.shoot();
        for insert in inserts {
            entities.into_iter().for_each(|entity| insert(&mut stage.entity(entity)));
            for _ in 0..3 {
                let picture = stage.shoot();
                assert!([108.0, -108.0].iter().every(|y| picture.at((8.0, *y)).red > 0.99));
            }
            entities
                .into_iter()
                .for_each(|entity| _ = stage.entity(entity).remove::<PluginComponents>());
            assert!(stage.shoot() == plain);
        }
    });
}

#[test]
fn paused_sets_give_a_steady_picture_that_still_follows_the_game() {
    Stage::run(add_pausable_plugin, |stage| {
        let (near, camera) = (stage.spawn(test_lightning()), stage.camera);
        let far = stage.spawn((test_lightning(), at(Vec2::Y * 5000.0)));
        (0..5).for_each(|_| stage.run_frame(FRAME));
        let last = stage.picture();
        stage.insert_resource(SetsPaused(true));
        for _ in 0..4 {
            stage.run_frame(FRAME);
            assert!(stage.picture() == last && is_lit(&last, LEFT));
        }
        stage.entity(near).insert(Visibility::Hidden);
        assert_eq!(stage.shoot().total_luminance(), 0.0);
        stage.entity(camera).insert(at(Vec2::Y * 5000.0));
        assert!(is_lit(&stage.shoot(), LEFT));
        stage.entity(far).despawn();
        assert_eq!([stage.shoot().total_luminance(), stage.shoot().total_luminance()], [0.0; 2]);
    });
}

#[test]
fn blended_meshes_at_one_z_keep_their_order() {
    render_test(|stage| {
        for color in [Srgba::RED, Srgba::GREEN, Srgba::BLUE] {
            spawn_mesh(
                stage,
                Vec2::splat(20.0),
                color.with_alpha(0.9).into(),
                vec3(0.0, 120.0, 1.0),
            );
        }
        stage.warm_up();
        let alone = stage.shoot().at((0.0, 120.0));
        assert!(alone.to_vec3().max_element() > 0.8, "one of them is in front");
        for z in [0.0, 1.0, 2.0] {
            stage.spawn((
                test_lightning(),
                straight_style(|_| {}),
                Transform::from_xyz(0.0, 0.0, z),
            ));
            (0..4).for_each(|_| assert_eq!(stage.shoot().at((0.0, 120.0)), alone));
            assert!(is_lit(&stage.picture(), (0.0, 0.5)));
        }
    });
}

#[test]
fn it_is_in_front_of_sprites_and_meshes_at_its_own_z() {
    render_test(|stage| {
        stage.spawn((
            test_lightning(),
            straight_style(|_| {}),
            Sprite::from_color(RED, Vec2::splat(40.0)),
        ));
        spawn_mesh(stage, Vec2::splat(40.0), RED.with_alpha(0.99), Vec3::X * 80.0);
        stage.warm_up();
        for _ in 0..6 {
            let picture = stage.shoot();
            assert!(is_lit(&picture, (0.0, 0.5)) && is_lit(&picture, (80.0, 0.5)));
        }
    });
}

#[test]
fn each_max_blended_lightning_sorts_by_its_own_z_among_opaque_meshes() {
    render_test(|stage| {
        let camera = stage.camera;
        // The last is behind the camera, and must not take the others with it.
        for (y, z) in [(-60.0, 0.0), (60.0, 2.0), (0.0, 5000.0)] {
            let style = straight_style(|look| look.blend = Blend::Max);
            stage.spawn((test_lightning(), style, Transform::from_xyz(0.0, y, z)));
        }
        spawn_mesh(stage, Vec2::new(40.0, 300.0), Color::BLACK, Vec3::Z);
        for msaa in [Msaa::Sample4, Msaa::Off] {
            stage.entity(camera).insert(msaa);
            stage.warm_up();
            let picture = stage.shoot();
            let lit = |x: f32| [-59.5, 60.5, 0.5].map(|y| is_lit(&picture, (x, y)));
            assert_eq!([lit(0.0), lit(99.0)], [[false, true, false], [true, true, false]]);
        }
    });
}

#[test]
fn any_number_of_max_blended_lightnings_sort_among_sprites() {
    render_test(|stage| {
        let offset = |index: usize| index as f32 * 35.0 - 120.0;
        for index in 0..8 {
            let (style, z) = (straight_style(|look| look.blend = Blend::Max), 2.0 * index as f32);
            stage.spawn((test_lightning(), style, Transform::from_xyz(0.0, offset(index), z)));
            let post = Sprite::from_color(Color::BLACK, Vec2::new(10.0, 300.0));
            stage.spawn((post, Transform::from_xyz(offset(index), 0.0, z + 1.0)));
        }
        stage.warm_up();
        let picture = stage.shoot();
        for (bolt, post) in (0..64).map(|pair| (pair / 8, pair % 8)) {
            assert_eq!(is_lit(&picture, (offset(post), offset(bolt) + 0.5)), bolt > post);
        }
    });
}

/// Keeps every thread of the pool busy while `meanwhile` runs, and fails if that waited for one.
fn with_a_full_pool(meanwhile: impl FnOnce()) {
    let (gate, started) = (Arc::new(RwLock::new(())), Arc::new(AtomicUsize::new(0)));
    let (closed, pool) = (gate.write().unwrap(), AsyncComputeTaskPool::get());
    let tasks: Vec<_> = (0..pool.thread_num())
        .map(|_| {
            let (gate, started) = (gate.clone(), started.clone());
            pool.spawn(async move {
                started.fetch_add(1, SeqCst);
                (0..6000).any(|_| {
                    std::thread::sleep(Duration::from_millis(10));
                    gate.try_read().is_ok()
                })
            })
        })
        .collect();
    while started.load(SeqCst) < tasks.len() {
        std::thread::yield_now();
    }
    meanwhile();
    drop(closed);
    assert!(tasks.into_iter().all(bevy::tasks::block_on), "a frame waited for the game's tasks");
}

fn frames_lit(stage: &mut Stage, frames: usize) -> usize {
    (0..frames).filter(|_| (stage.run_frame(FRAME), is_lit(&stage.picture(), (0.0, 0.5))).1).count()
}

#[test]
fn no_frame_waits_for_the_games_tasks_and_the_strike_is_still_seen() {
    let mut stage = Stage::cold_pipelined(|app| _ = app.add_plugins(LightningPlugin::default()));
    // All apps share the pool that this fills, so it runs alone.
    stage.logs.listen();
    stage.warm_up();
    let strike =
        |blend| (test_lightning(), straight_style(|look| look.blend = blend), Strike::default());
    with_a_full_pool(|| {
        stage.spawn(strike(Blend::Additive));
        assert!(frames_lit(&mut stage, 35) > 3);
    });

    // Any other look needs new shaders, which have to wait for a thread. A flash of one frame is seen even so.
    let brief = Strike::default().with_grow(0.0).with_restrikes(0).with_fade(0.001);
    let flat = straight_style(|look| look.flat = true);
    for (style, is_reduced) in [
        (strike(Blend::Alpha).1, false),
        (strike(Blend::Max).1, false),
        (flat, false),
        (strike(Blend::Additive).1, true),
    ] {
        with_a_full_pool(|| {
            stage.insert_resource(ReducedFlashing(is_reduced));
            stage.spawn((test_lightning(), style, brief));
            assert_eq!(frames_lit(&mut stage, 10), 0);
        });
        let is_seen =
            |_| (std::thread::sleep(Duration::from_millis(10)), frames_lit(&mut stage, 1)).1 > 0;
        assert!((0..3000).any(is_seen));
        frames_lit(&mut stage, 5);
    }
    stage.insert_resource(ReducedFlashing(false));

    // So do new camera settings.
    record_events::<Struck>(&mut stage);
    with_a_full_pool(|| {
        let camera = stage.camera;
        stage.entity(camera).insert(Msaa::Off);
        stage.spawn(strike(Blend::Alpha));
        assert_eq!(frames_lit(&mut stage, 60), 0);
    });
    assert_eq!(timed_events::<Struck>(&stage).len(), 1);
    stage.warm_up();
    assert!(frames_lit(&mut stage, 10) > 0);
}

/// Bevy 0.20 inserts a component for each sprite that changes, and panics if it has been despawned by then.
#[test]
fn a_hit_or_a_strikes_end_can_despawn_a_sprite_that_changes_in_every_frame() {
    fn animate(mut sprites: Query<&mut Sprite>) {
        sprites.iter_mut().for_each(|mut sprite| sprite.flip_x ^= true);
    }
    Stage::run(
        |app| _ = app.add_plugins(LightningPlugin::default()).add_systems(Update, animate),
        |stage| {
            let sprite = || Sprite::from_color(Color::WHITE, Vec2::splat(9.0));
            for index in 0..4 {
                stage.spawn((ChainTarget, sprite(), at(Vec2::X * 30.0 * index as f32)));
            }
            stage.spawn((test_lightning(), Strike::default(), sprite()));
            let chain = stage.spawn((ChainLightning::new(Vec2::Y * 50.0), sprite()));
            stage.entity(chain).observe(|hop: On<ChainHop>, mut commands: Commands| {
                commands.entity(hop.target).despawn();
            });
            (0..24).for_each(|_| stage.run_frame(4 * FRAME));
            assert_eq!(count::<Sprite>(stage), 0);
        },
    );
}
