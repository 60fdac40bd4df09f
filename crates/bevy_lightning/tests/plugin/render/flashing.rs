//! With `ReducedFlashing`, busy scenes stay within the limit on flashes, and lightning is still seen.

use bevy::{camera::CompositingSpace, post_process::bloom::Bloom};
use offscreen::Flashes;

use crate::support::*;

/// A name, a function that spawns an entity, and one that changes it before each frame.
#[derive(Clone, Copy)]
struct Scene(&'static str, fn(&mut Stage) -> Entity, fn(&mut EntityWorldMut, usize));

fn storm(rate: f32, width: f32) -> Storm {
    let row = |y: f32| Rect::new(-width / 2.0, y, width / 2.0, y);
    Storm::between(row(128.0), row(-128.0)).with_rate(rate).with_seed(1)
}

fn switch_targets(entity: &mut EntityWorldMut, frame: usize) {
    let y = if frame % 8 < 4 { 100.0 } else { -100.0 };
    entity.get_mut::<Lightning>().unwrap().to = vec2(150.0, y).into();
}

fn fire_six_times_a_second(entity: &mut EntityWorldMut, frame: usize) {
    if frame.is_multiple_of(10) {
        entity.trigger(FireLightning);
    }
}

fn blink(entity: &mut EntityWorldMut, frame: usize) {
    entity.insert(if frame % 6 < 3 { Visibility::Hidden } else { Visibility::Visible });
}

const AUTO_AIM: Scene = Scene("auto-aim", |stage| stage.spawn(test_lightning()), switch_targets);
const STORM: Scene = Scene("storm", |stage| stage.spawn(storm(40.0, 342.0)), |_, _| {});
const THUNDERBOLTS: Scene = Scene(
    "thunderbolts",
    |stage| stage.spawn((storm(12.0, 80.0), LightningStyle::thunderbolt())),
    |_, _| {},
);
const TURRET: Scene = Scene(
    "turret",
    |stage| stage.spawn((test_lightning(), Strike::default(), Reusable::Waits)),
    fire_six_times_a_second,
);
const RED_SPARKS: Scene = Scene(
    "red sparks",
    |stage| {
        let style = r##"(look:(blend:Alpha),sparks:(rate:12.0,lifetime:0.08,width:3000.0,color:"#ff0000"))"##;
        stage.spawn((test_lightning(), LightningStyle::from_ron(style).unwrap()))
    },
    |_, _| {},
);
/// Red and green of the same luminance, which only the test for red can tell apart.
const RECOLOURED: Scene = Scene(
    "recoloured",
    |stage| stage.spawn(test_lightning()),
    |entity, frame| {
        let colors = [LinearRgba::RED, LinearRgba::GREEN * 0.3];
        let color = colors[frame / 3 % 2].with_alpha(1.0);
        entity.insert(style_with(|style| style.look.glow_width = 300.0).with_color(color));
    },
);
const SHAKEN: Scene = Scene(
    "shaken",
    |stage| stage.spawn((Discharge::default().with_seed(1), LightningStyle::hellfire())),
    |entity, frame| _ = entity.insert(at(Vec2::from_angle(frame as f32 * 0.9) * 25.0)),
);

fn with_reduced_flashing(app: &mut App) {
    app.add_plugins(LightningPlugin::default()).insert_resource(ReducedFlashing(true));
}

fn plain_stage() -> Stage {
    let mut stage = Stage::cold(default(), with_reduced_flashing);
    let camera = stage.camera;
    stage.entity(camera).insert(Msaa::Off);
    stage
}

fn play(stage: &mut Stage, Scene(name, spawn, change): Scene, zoom: f32) -> Flashes {
    let camera = stage.camera;
    stage.entity(camera).insert(Transform::from_scale(Vec3::splat(1.0 / zoom)));
    let entity = spawn(stage);
    stage.warm_up();
    let flashes = stage.count_flashes(2, |stage, frame| change(&mut stage.entity(entity), frame));
    stage.entity(entity).despawn();
    (0..9).for_each(|_| stage.run_frame(15 * FRAME));
    println!("{name} at {zoom}×: {:.2}% flashes", 100.0 * flashes.flashing_fraction());
    println!("its median peak is {:.2}", median_peak(&flashes));
    flashes
}

/// The median of each frame's brightest pixel.
fn median_peak(flashes: &Flashes) -> f32 {
    let mut peaks = flashes.peaks.clone();
    peaks.sort_by(f32::total_cmp);
    peaks[peaks.len() / 2]
}

#[test]
fn no_pixel_of_a_busy_scene_flashes_more_than_three_times_a_second() {
    let stage = &mut plain_stage();
    let mut too_fast = Vec::new();
    for scene in [AUTO_AIM, STORM, THUNDERBOLTS, TURRET, RED_SPARKS, RECOLOURED, SHAKEN] {
        for zoom in [1.0, 3.0] {
            let flashes = play(stage, scene, zoom);
            too_fast.extend((flashes.worst_rate() > 3).then_some((scene.0, zoom)));
            assert!(median_peak(&flashes) > 0.3, "{} is hard to see", scene.0);
        }
    }
    assert_eq!(too_fast, []);
    assert_eq!(stage.picture().total_luminance(), 0.0, "nothing is left behind");
}

#[test]
fn the_measure_can_fail_by_either_test() {
    let stage = &mut plain_stage();
    stage.insert_resource(ReducedFlashing(false));
    for scene in [AUTO_AIM, RECOLOURED] {
        assert!(play(stage, scene, 1.0).flashing_fraction() > 0.1, "{}", scene.0);
    }
}

#[test]
fn it_holds_on_every_device_and_for_every_blend_on_a_grey_background() {
    const EVERY_BLEND: Scene = Scene(
        "every blend",
        |stage| {
            let group = stage.spawn((Transform::default(), Visibility::default()));
            let max = style_with(|style| style.look.blend = Blend::Max);
            let styles = [default(), max, LightningStyle::ink(), LightningStyle::pixel()];
            for (style, y) in styles.into_iter().zip([-105.0, -35.0, 35.0, 105.0]) {
                stage.spawn((test_lightning(), style, at(Vec2::Y * y), ChildOf(group)));
            }
            group
        },
        blink,
    );
    Stage::run(with_reduced_flashing, |stage| {
        stage.insert_resource(ClearColor(Color::linear_rgb(0.3, 0.3, 0.3)));
        let flashes = play(stage, EVERY_BLEND, 1.0);
        assert!(flashes.flashing_fraction() < 0.001 && median_peak(&flashes) > 0.8);
    });
}

#[test]
fn it_holds_with_bloom_and_in_other_compositing_spaces() {
    let cameras: [fn(&mut EntityWorldMut); 3] = [
        // The default is about half of a game's window. In this small view it would be an enlargement.
        |camera| _ = camera.insert(Bloom { max_mip_dimension: 128, ..Bloom::NATURAL }),
        |camera| _ = camera.insert(CompositingSpace::Srgb),
        |camera| {
            _ = camera.insert((
                CompositingSpace::Oklab,
                bevy::camera::Hdr,
                bevy::core_pipeline::tonemapping::Tonemapping::None,
            ))
        },
    ];
    for set_up in cameras {
        let stage = &mut plain_stage();
        let camera = stage.camera;
        set_up(&mut stage.entity(camera));
        for scene in [AUTO_AIM, STORM] {
            let flashes = play(stage, scene, 3.0);
            assert!(
                flashes.flashing_fraction() < 0.02 && median_peak(&flashes) > 0.3,
                "{}",
                scene.0
            );
        }
    }
}

#[test]
fn a_lone_strike_is_seen_at_once_and_leaves_no_trace() {
    let stage = &mut plain_stage();
    stage.warm_up();
    stage.spawn((test_lightning(), Strike::default().with_grow(0.0)));
    let flashes = stage.count_flashes(1, |_, _| {});
    assert!(
        flashes.peaks[0] > 0.95 && flashes.total_luminance[40] == 0.0,
        "{:?}",
        flashes.total_luminance
    );
}

#[test]
fn each_lightning_keeps_its_z_order_among_sprites_and_meshes() {
    Stage::run(with_reduced_flashing, |stage| {
        let occluder = Sprite::from_color(Color::BLACK, vec2(60.0, 300.0));
        stage.spawn((occluder, Transform::from_xyz(-70.0, 0.0, 1.0)));
        spawn_mesh(stage, vec2(60.0, 300.0), Color::BLACK, vec3(70.0, 0.0, 1.0));
        for (y, z) in [(-90.0, 0.0), (90.0, 2.0)] {
            stage.spawn((test_lightning(), straight_style(|_| {}), Transform::from_xyz(0.0, y, z)));
        }
        stage.warm_up();
        let picture = stage.shoot();
        let lit = |y: f32| [-70.0, 0.0, 70.0].map(|x| is_lit(&picture, (x, y + 0.5)));
        assert_eq!([lit(-90.0), lit(90.0)], [[false, true, false], [true; 3]]);
    });
}

#[cfg(feature = "bevy_light_2d")]
#[test]
fn the_lights_that_bolts_cast_do_not_flash() {
    use bevy_light_2d::prelude::*;

    const TWENTY: Scene = Scene(
        "twenty still lightnings",
        |stage| {
            let group = stage.spawn((Transform::default(), Visibility::default()));
            for seed in 0..20 {
                let position = Vec2::from_angle(seed as f32 * 2.4) * 7.0 * seed as f32;
                let turned = at(position).with_rotation(Quat::from_rotation_z(seed as f32));
                stage.spawn((
                    test_lightning().with_seed(seed),
                    turned,
                    CastsLight::default(),
                    ChildOf(group),
                ));
            }
            group
        },
        |_, _| {},
    );
    let lit_scenes = [
        TWENTY,
        Scene(
            "lit auto-aim",
            |stage| stage.spawn((test_lightning(), CastsLight::default())),
            switch_targets,
        ),
        Scene(
            "lit blinking",
            |stage| stage.spawn((test_lightning(), CastsLight::default())),
            blink,
        ),
        Scene(
            "lit storm",
            |stage| stage.spawn((storm(40.0, 342.0), CastsLight::default())),
            STORM.2,
        ),
    ];
    let stage = &mut Stage::cold(default(), |app| {
        with_reduced_flashing(app.add_plugins(Light2dPlugin));
    });
    let (camera, ambient_light) = (stage.camera, AmbientLight2d { brightness: 0.03, ..default() });
    stage.entity(camera).insert((Light2d { ambient_light, ..default() }, Msaa::Off));
    let floor = Sprite::from_color(Color::linear_rgb(0.2, 0.2, 0.2), Vec2::splat(400.0));
    stage.spawn((floor, Transform::from_xyz(0.0, 0.0, -1.0)));
    // Light is smooth and slow to shade, so the same area is drawn at half the resolution.
    stage.resize(uvec2(200, 150));
    let fractions = lit_scenes.map(|scene| {
        let flashes = play(stage, scene, 0.5);
        assert!(median_peak(&flashes) > 0.9 || scene.0 == "lit blinking", "{} is dull", scene.0);
        4.0 * flashes.flashing_fraction()
    });
    assert!(
        fractions[0] == 0.0 && fractions.iter().every(|fraction| *fraction < 0.02),
        "{fractions:?}"
    );
}

#[test]
fn reduced_flashing_keeps_to_real_time_at_any_game_or_clock_speed() {
    let mut stage = Stage::cold_pipelined(|app| _ = app.add_plugins(LightningPlugin::default()));
    let camera = stage.camera;
    stage.entity(camera).insert(Msaa::Off);
    stage.insert_resource(ReducedFlashing(true));
    let lightning = stage.spawn(test_lightning());
    stage.warm_up();
    for (game, clock) in [(4.0, 1.0), (1.0, 9.0), (5.0, 3.0)] {
        stage.world_mut().resource_mut::<Time<Virtual>>().set_relative_speed(game);
        stage.entity(lightning).get_mut::<LightningClock>().unwrap().speed = clock;
        let rate = stage.worst_flash_rate(2);
        assert!((1..=3).contains(&rate), "{rate} at {game} and {clock}");
    }
}
