use bevy::{log::LogPlugin, render::settings::WgpuSettings};

use crate::support::*;

fn brightness_percents(server: &mut Server, entity: Entity) -> Vec<u32> {
    bolts(server, entity).iter().map(|bolt| (bolt.brightness * 100.0).round() as u32).collect()
}

#[test]
fn the_timing_table_holds_from_the_frame_of_the_spawn() {
    let mut server = Server::new();
    server.run(7);
    let lightning = server.spawn(test_lightning());
    server.run(1);
    assert_eq!(brightness_percents(&mut server, lightning), [100]);
    for _ in 0..4 {
        server.run(10);
        assert_eq!(brightness_percents(&mut server, lightning), [50, 100]);
    }
}

#[test]
fn a_lightning_that_is_switched_off_fades_out_and_comes_back() {
    let mut server = Server::new();
    let lightning = server.spawn(test_lightning());
    server.run(11);
    server.world_mut().get_mut::<Lightning>(lightning).unwrap().enabled = false;
    server.run(15);
    assert_eq!(brightness_percents(&mut server, lightning), [25]);
    server.run(30);
    assert!(brightness_percents(&mut server, lightning).is_empty());
    server.world_mut().get_mut::<Lightning>(lightning).unwrap().enabled = true;
    server.run(1);
    assert_eq!(brightness_percents(&mut server, lightning), [100]);

    server.world_mut().entity_mut(lightning).remove::<Lightning>();
    server.run(1);
    assert!(brightness_percents(&mut server, lightning).is_empty());
}

#[test]
fn an_offset_turns_with_its_entity_and_never_lags() {
    let mut server = Server::new();
    let (ship, enemy) = (server.spawn(at(LEFT)), server.spawn(at(RIGHT)));
    let lightning = server.spawn(Lightning::between(Endpoint::on(ship, Vec2::X * 10.0), enemy));
    for frame in 0..5 {
        let position = Vec2::new(frame as f32 * 30.0, 70.0);
        server.world_mut().entity_mut(enemy).insert(at(position));
        server
            .world_mut()
            .entity_mut(ship)
            .insert(at(LEFT).with_rotation(Quat::from_rotation_z(frame as f32)));
        server.run(1);
        let (start, end) = ends(&mut server, lightning);
        assert!(start.distance(LEFT + Vec2::from_angle(frame as f32) * 10.0) < 1e-4);
        assert_eq!(end, position);
    }
}

#[test]
fn a_despawned_target_leaves_its_last_position() {
    let mut server = Server::new();
    let late = server.spawn(at(Vec2::Y * 99.0));
    let following = server.spawn(Lightning::between(LEFT, late));
    server.run(2);
    let early = server.spawn(at(RIGHT));
    let spawned_just_before = server.spawn(Lightning::between(LEFT, early));
    server.world_mut().despawn(early);
    server.world_mut().despawn(late);
    let spawned_after = server.spawn(Lightning::between(LEFT, early));
    server.run(30);
    assert_eq!(ends(&mut server, following).1, Vec2::Y * 99.0);
    assert_eq!(ends(&mut server, spawned_just_before).1, RIGHT);
    assert_eq!(bolts(&mut server, spawned_after), []);
}

#[test]
fn a_parent_turns_scales_and_mirrors_the_whole_bolt() {
    let mut server = Server::new();
    let style = style_with(|style| style.shape.offset = Offset::Relative(0.2));
    let plain = server.spawn((test_lightning(), style.clone()));
    let transform = Transform::from_xyz(40.0, -9.0, 0.0)
        .with_rotation(Quat::from_rotation_z(0.7))
        .with_scale(Vec3::new(-2.0, 2.0, 1.0));
    let parent = server.spawn((transform, Visibility::default()));
    let child = server.spawn((test_lightning(), style, ChildOf(parent)));
    server.run(3);
    for (plain, moved) in trunk(&mut server, plain).into_iter().zip(trunk(&mut server, child)) {
        assert!(transform.transform_point(plain.extend(0.0)).xy().distance(moved) < 0.01);
    }
}

#[test]
fn virtual_time_freezes_and_slows_it() {
    let mut server = Server::new();
    let lightning = server.spawn(test_lightning());
    server.run(1);
    let before = bolts(&mut server, lightning);
    server.world_mut().resource_mut::<Time<Virtual>>().pause();
    server.run(5);
    assert_eq!(bolts(&mut server, lightning), before);

    server.world_mut().resource_mut::<Time<Virtual>>().unpause();
    server.world_mut().resource_mut::<Time<Virtual>>().set_relative_speed(0.5);
    server.world_mut().get_mut::<LightningClock>(lightning).unwrap().speed = 0.5;
    server.run(20);
    assert_eq!(brightness_percents(&mut server, lightning), [75]);
}

#[test]
fn it_is_still_animated_after_years() {
    let mut server = Server::new();
    let lightning =
        server.spawn((test_lightning(), LightningClock::at(Duration::from_secs(86_400 * 3650))));
    let frames: Vec<_> =
        (0..20).map(|_| (server.run(1), trunk(&mut server, lightning)).1).collect();
    assert!(frames.windows(2).every(|pair| pair[0] != pair[1]));
}

#[test]
fn default_plugins_with_no_gpu_backend_work_too() {
    let mut server = Server::with_logs(Logs::capture(), |app| {
        let assets = AssetPlugin { watch_for_changes_override: Some(false), ..default() };
        let plugins = offscreen::plugins(WgpuSettings { backends: None, ..default() })
            .set(assets)
            .disable::<LogPlugin>();
        app.add_plugins((LightningPlugin::default(), plugins));
    });
    server.logs.take().iter().for_each(|line| assert!(!line.contains("lightning"), "{line}"));
    record_events::<Struck>(&mut server);
    let target = server.spawn(at(RIGHT));
    let lightning = server.spawn(Lightning::between(LEFT, target));
    server.spawn((test_lightning(), Strike::default()));
    server.run(40);
    assert!(with_query(&mut server, move |query| query.touches(lightning, RIGHT, 0.1)));
    assert_eq!((timed_events::<Struck>(&server).len(), count::<Strike>(&mut server)), (1, 0));
}
