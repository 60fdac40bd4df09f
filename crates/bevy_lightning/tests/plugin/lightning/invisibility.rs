//! When a lightning is not visible, a warning or the panel says why.

use bevy::{camera::visibility::RenderLayers, ecs::system::RunSystemOnce};
use bevy_lightning::internal::{HiddenReason, why_hidden};

use crate::support::*;

#[test]
fn a_game_with_no_2d_camera_gets_one_warning() {
    render_test(|stage| {
        stage.logs.listen();
        let camera = stage.camera;
        stage.entity(camera).despawn();
        stage.spawn((Camera3d::default(), Camera { is_active: false, ..default() }));
        stage.run_frame(FRAME);
        stage.logs.expect(&[]);
        stage.spawn(test_lightning());
        (0..5).for_each(|_| stage.run_frame(FRAME));
        stage.logs.expect(&["Camera2d"]);
    });
}

#[test]
fn an_endpoint_with_no_transform_or_a_strike_with_no_lightning_gets_one_warning() {
    let mistakes: [(fn(&mut World, Entity), &str); 4] = [
        (|world, bare| _ = world.spawn(Lightning::between(LEFT, bare)), "no `Transform`"),
        (|world, bare| _ = world.spawn(Lightning::through([bare; 3])), "no `Transform`"),
        (|world, bare| _ = world.spawn(ChainLightning::new(bare)), "no `Transform`"),
        (|world, _| _ = world.spawn(Strike::default()), "no `Lightning`"),
    ];
    for (mistake, cause) in mistakes {
        let mut server = Server::new();
        server.logs.listen();
        let bare = server.spawn(());
        (0..2).for_each(|_| mistake(server.world_mut(), bare));
        server.run(5);
        server.logs.expect(&[cause]);
    }
}

#[test]
fn each_reason_for_not_being_seen_is_told_apart() {
    let mut stage = Stage::cold(default(), |app| _ = app.add_plugins(LightningPlugin::default()));
    let rock = stage.spawn((LightningObstacle::Circle(9.0), at(Vec2::Y * 100.0)));
    let (in_rock, camera) = (Vec2::Y * 100.0, stage.camera);
    let cases = [
        (stage.spawn(test_lightning()), None),
        (stage.spawn(Storm::default()), None),
        (stage.spawn((test_lightning(), Disabled)), Some(HiddenReason::Disabled)),
        (stage.spawn((Storm::default(), Visibility::Hidden)), Some(HiddenReason::Hidden)),
        (stage.spawn(Lightning::between(in_rock, LEFT)), Some(HiddenReason::BlockedAtStart(rock))),
        (stage.spawn(Lightning::between(LEFT, in_rock)), Some(HiddenReason::Blocked(rock))),
        (stage.spawn(test_lightning().with_enabled(false)), Some(HiddenReason::SwitchedOff)),
        (stage.spawn(Lightning::between(LEFT, Entity::PLACEHOLDER)), Some(HiddenReason::Nowhere)),
        (
            stage.spawn((test_lightning(), RenderLayers::layer(4))),
            Some(HiddenReason::OnOtherLayers),
        ),
        (
            stage.spawn((test_lightning(), Transform::from_xyz(0.0, 0.0, 2e3))),
            Some(HiddenReason::OutOfDepth),
        ),
        (stage.spawn((test_lightning(), at(Vec2::Y * 270.0))), Some(HiddenReason::OutOfView)),
    ];
    stage.warm_up();
    let why = |stage: &mut Stage, entity| {
        stage.world_mut().run_system_once_with(why_hidden, entity).unwrap()
    };
    for (entity, reason) in cases {
        assert_eq!(why(&mut stage, entity), reason);
    }
    stage.entity(camera).get_mut::<Camera>().unwrap().is_active = false;
    assert_eq!(why(&mut stage, cases[0].0), Some(HiddenReason::NoCamera));
}

#[test]
fn a_preset_that_is_loading_is_a_reason_too() {
    let mut server = Server::with(|app| {
        let assets = AssetPlugin { watch_for_changes_override: Some(false), ..default() };
        app.add_plugins((MinimalPlugins, assets, LightningPlugin::default()));
    });
    let never = std::future::pending::<Result<LightningStyle, std::io::Error>>();
    let preset = LightningPreset(server.world().resource::<AssetServer>().add_async(never));
    let lightning = server.spawn((test_lightning(), preset));
    server.run(2);
    let why = server.world_mut().run_system_once_with(why_hidden, lightning).unwrap();
    assert_eq!(why, Some(HiddenReason::Loading));
}

#[test]
fn an_entity_has_no_reason_until_the_plugin_has_run() {
    let mut server = Server::new();
    let entity = server.spawn(test_lightning().with_enabled(false));
    let reason = |server: &mut Server| server.world_mut().run_system_once_with(why_hidden, entity);
    assert_eq!(reason(&mut server).unwrap(), None);
    server.run(1);
    assert_eq!(reason(&mut server).unwrap(), Some(HiddenReason::SwitchedOff));
}
