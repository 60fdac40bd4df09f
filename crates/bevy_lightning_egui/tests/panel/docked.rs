//! The docked panel, with bevy_egui and a renderer.

use bevy::{
    input::{
        ButtonState,
        keyboard::{Key, KeyboardInput},
        mouse::MouseButtonInput,
    },
    window::{PrimaryWindow, WindowEvent},
};
use bevy_egui::{EguiPlugin, input::HoveredNonWindowEguiContext};
use offscreen::Stage;

use crate::*;

/// The stage is 400 wide, so the panel leaves a strip of 64 on the left.
pub const IN_GAME: Vec2 = Vec2::new(20.0, 150.0);
pub const PAUSE_BUTTON: Vec2 = Vec2::new(100.0, 286.0);
pub const FILE_NAME: Vec2 = Vec2::new(200.0, 75.0);

/// How many presses the game has seen, as states or as messages.
#[derive(Resource, Default)]
struct SeenPresses(usize);

fn count_presses(
    (buttons, keys): (Res<ButtonInput<MouseButton>>, Res<ButtonInput<KeyCode>>),
    (mut clicks, mut key_events): (MessageReader<MouseButtonInput>, MessageReader<KeyboardInput>),
    mut seen: ResMut<SeenPresses>,
) {
    seen.0 += buttons.get_just_pressed().len() + keys.get_just_pressed().len();
    seen.0 += clicks.read().filter(|click| click.state.is_pressed()).count()
        + key_events.read().filter(|key| key.state.is_pressed()).count();
}

pub fn game(add_plugins: fn(&mut App)) -> (Stage, Entity) {
    let mut stage = Stage::cold(default(), |app| {
        app.add_plugins(LightningPlugin::default())
            .init_resource::<SeenPresses>()
            .add_systems(Update, count_presses);
        add_plugins(app);
    });
    let window =
        stage.spawn((Window { resolution: (400, 300).into(), ..default() }, PrimaryWindow));
    stage.spawn(Lightning::default());
    stage.warm_up();
    (stage, window)
}

fn is_drawn(stage: &mut Stage) -> bool {
    stage.warm_up();
    let picture = stage.shoot();
    picture.at((-140.0, 0.0)).luminance() == 0.0 && picture.at((-133.0, 0.0)).luminance() > 0.0
}

fn press(stage: &mut Stage, window: Entity, key_code: KeyCode) -> usize {
    for state in [ButtonState::Pressed, ButtonState::Released] {
        stage.world_mut().write_message(KeyboardInput {
            key_code,
            logical_key: Key::Character("x".into()),
            state,
            text: None,
            repeat: false,
            window,
        });
        stage.shoot();
    }
    std::mem::take(&mut stage.world_mut().resource_mut::<SeenPresses>().0)
}

/// Moves the pointer and presses within one frame, and lets go at `release`.
fn drag(stage: &mut Stage, window: Entity, press: Vec2, release: Vec2) -> usize {
    for (position, state) in [(press, ButtonState::Pressed), (release, ButtonState::Released)] {
        let (camera, world) = (stage.camera, stage.world_mut());
        world.get_mut::<Window>(window).unwrap().set_cursor_position(Some(position));
        world.insert_resource(HoveredNonWindowEguiContext(camera));
        world.get_mut::<bevy_egui::input::EguiContextPointerPosition>(camera).unwrap().position =
            egui::pos2(position.x, position.y);
        let click = MouseButtonInput { button: MouseButton::Left, state, window };
        world.write_message(click);
        world.write_message(WindowEvent::MouseButtonInput(click));
        stage.shoot();
    }
    stage.shoot();
    std::mem::take(&mut stage.world_mut().resource_mut::<SeenPresses>().0)
}

#[test]
fn one_line_adds_it_with_or_without_the_games_own_egui() {
    let orders: [fn(&mut App); 3] = [
        |app| _ = app.add_plugins(LightningPanelPlugin::default()),
        |app| _ = app.add_plugins((EguiPlugin::default(), LightningPanelPlugin::default())),
        |app| _ = app.add_plugins((LightningPanelPlugin::default(), EguiPlugin::default())),
    ];
    for add_plugins in orders {
        let (mut stage, window) = game(add_plugins);
        assert!(is_drawn(&mut stage));
        press(&mut stage, window, KeyCode::F1);
        assert!(!is_drawn(&mut stage));
    }
}

#[test]
fn it_comes_back_when_the_camera_is_respawned() {
    let (mut stage, _) = game(|app| _ = app.add_plugins(LightningPanelPlugin::default()));
    let camera = stage.camera;
    stage.entity(camera).despawn();
    stage.shoot();
    stage.spawn((Camera2d, Camera { clear_color: Color::BLACK.into(), ..default() }));
    stage.world_mut().resource_mut::<LightningPanel>().open = false;
    assert!(!is_drawn(&mut stage));
    stage.world_mut().resource_mut::<LightningPanel>().open = true;
    assert!(is_drawn(&mut stage));
}

#[test]
fn its_clicks_drags_and_keys_do_not_reach_the_game() {
    let (mut stage, window) = game(|app| _ = app.add_plugins(LightningPanelPlugin::default()));
    let (pause_button, file_name) = (PAUSE_BUTTON, FILE_NAME);
    assert_eq!(
        [drag(&mut stage, window, IN_GAME, IN_GAME), press(&mut stage, window, KeyCode::KeyX)],
        [2, 2]
    );

    assert_eq!(drag(&mut stage, window, pause_button, pause_button), 0);
    assert!(stage.world().resource::<Time<Virtual>>().is_paused());
    assert_eq!(drag(&mut stage, window, pause_button, IN_GAME), 0);
    assert_eq!(
        [drag(&mut stage, window, file_name, file_name), press(&mut stage, window, KeyCode::KeyX)],
        [0, 0]
    );

    press(&mut stage, window, KeyCode::F1);
    assert_eq!(
        [drag(&mut stage, window, file_name, file_name), press(&mut stage, window, KeyCode::KeyX)],
        [2, 2]
    );
}
