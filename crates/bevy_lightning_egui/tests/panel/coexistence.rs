//! The panel among a game's own keys, cameras and `bevy_ui`.

// Bevy 0.20 deprecates `Interaction`, but games still use it.
#![allow(deprecated)]

use bevy::{
    camera::RenderTarget,
    input::{
        ButtonState::{self, Pressed, Released},
        keyboard::{Key, KeyboardInput},
        mouse::MouseButtonInput,
    },
    window::WindowEvent,
};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};
use offscreen::Stage;

use crate::{
    docked::{FILE_NAME, IN_GAME, PAUSE_BUTTON, game},
    *,
};

/// A game whose input comes through a window, as winit would send it.
#[derive(Deref, DerefMut)]
struct Player {
    #[deref]
    stage: Stage,
    window: Entity,
}

/// The presses and releases that a `MessageReader` has seen.
#[derive(Resource, Default)]
struct ButtonEvents(Vec<ButtonState>);

fn record_button_events(
    mut clicks: MessageReader<MouseButtonInput>,
    mut keys: MessageReader<KeyboardInput>,
    mut button_events: ResMut<ButtonEvents>,
) {
    button_events
        .0
        .extend(clicks.read().map(|click| click.state).chain(keys.read().map(|key| key.state)));
}

fn add_panel(app: &mut App) {
    app.add_plugins(LightningPanelPlugin::default())
        .init_resource::<ButtonEvents>()
        .add_systems(Update, record_button_events);
}

impl Player {
    /// The first camera draws to an image, and a later one to the window.
    fn new(add_plugins: fn(&mut App)) -> Self {
        let (stage, window) = game(add_plugins);
        let mut player = Self { stage, window };
        // The window has no winit window behind it, which an input method would need.
        player.world_mut().resource_mut::<bevy_egui::EguiGlobalSettings>().enable_ime = false;
        player.add_camera(1);
        player
    }

    fn add_camera(&mut self, order: isize) -> Entity {
        let camera = self.spawn((Camera2d, Camera { order, ..default() }));
        self.entity(camera).insert(RenderTarget::default());
        self.settle();
        camera
    }

    fn settle(&mut self) {
        (0..3).for_each(|_| self.run_frame(Duration::from_millis(10)));
    }

    fn point_at(&mut self, position: Vec2) {
        let window = self.window;
        self.entity(window).get_mut::<Window>().unwrap().set_cursor_position(Some(position));
        let moved = CursorMoved { window, position, delta: None };
        self.world_mut().write_message(WindowEvent::CursorMoved(moved));
        self.settle();
    }

    fn button(&mut self, state: ButtonState) {
        let click = MouseButtonInput { button: MouseButton::Left, state, window: self.window };
        self.world_mut().write_message(click);
        self.world_mut().write_message(WindowEvent::MouseButtonInput(click));
        self.settle();
    }

    fn click(&mut self, position: Vec2) {
        self.point_at(position);
        [Pressed, Released].into_iter().for_each(|state| self.button(state));
    }

    fn key(&mut self, key_code: KeyCode, logical_key: Key, state: ButtonState) {
        let key = KeyboardInput {
            key_code,
            logical_key,
            state,
            text: None,
            repeat: false,
            window: self.window,
        };
        self.world_mut().write_message(key);
        self.settle();
    }

    fn tab_and_space(&mut self) {
        for (code, key) in [(KeyCode::Tab, Key::Tab), (KeyCode::Space, Key::Space)] {
            [Pressed, Released].into_iter().for_each(|state| self.key(code, key.clone(), state));
        }
    }

    fn is_paused(&self) -> bool {
        self.world().resource::<Time<Virtual>>().is_paused()
    }

    fn has_preview(&mut self) -> bool {
        let world = self.world_mut();
        world.query::<&LightningPlayer>().iter(world).next().is_some()
    }

    fn drag(&mut self, from: Vec2, to: Vec2) {
        self.point_at(from);
        self.button(Pressed);
        self.point_at(to);
        self.button(Released);
    }

    fn button_events(&mut self) -> Vec<ButtonState> {
        std::mem::take(&mut self.world_mut().resource_mut::<ButtonEvents>().0)
    }
}

#[test]
fn it_is_on_the_windows_top_camera_and_takes_clicks() {
    let mut player = Player::new(add_panel);
    player.click(PAUSE_BUTTON);
    assert!(player.is_paused());
    assert_eq!(player.shoot().at((150.0, -140.0)), LinearRgba::BLACK, "it has left the image");

    let top = player.add_camera(2);
    assert!(player.entity(top).contains::<bevy_egui::EguiContext>());
    player.click(PAUSE_BUTTON);
    assert!(!player.is_paused());
    player.entity(top).despawn();
    player.settle();
    player.click(PAUSE_BUTTON);
    assert!(player.is_paused());
}

#[test]
fn keys_go_to_it_only_once_it_has_been_clicked() {
    let mut player = Player::new(add_panel);
    for position in [IN_GAME, PAUSE_BUTTON] {
        player.point_at(position);
        player.tab_and_space();
        assert_eq!((player.has_preview(), player.button_events().len()), (false, 4));
    }
    player.click(PAUSE_BUTTON);
    player.tab_and_space();
    assert!(player.has_preview(), "the keys have pressed Fire");
    assert!(player.is_paused());
    player.click(PAUSE_BUTTON);

    player.click(IN_GAME);
    player.button_events();
    player.tab_and_space();
    assert_eq!((player.is_paused(), player.button_events().len()), (false, 4));
}

#[test]
fn tab_still_reaches_the_games_own_egui() {
    #[derive(Resource)]
    struct Clicked;
    fn menu(mut contexts: EguiContexts, mut commands: Commands) {
        egui::Area::new("menu".into()).show(contexts.ctx_mut().unwrap(), |ui| {
            if ui.button("Go").clicked() {
                commands.insert_resource(Clicked);
            }
        });
    }
    let (stage, window) = game(|app| add_panel(app.add_systems(EguiPrimaryContextPass, menu)));
    let mut player = Player { stage, window };
    let camera = player.camera;
    player.insert_resource(bevy_egui::input::FocusedNonWindowEguiContext(camera));
    player.tab_and_space();
    assert!(player.world().contains_resource::<Clicked>() && !player.is_paused());
}

#[test]
fn the_game_sees_the_release_of_what_it_saw_pressed_and_no_other() {
    let mut player = Player::new(add_panel);
    player.point_at(IN_GAME);
    player.button(Pressed);
    player.key(KeyCode::ArrowUp, Key::ArrowUp, Pressed);
    player.point_at(FILE_NAME);
    player.button(Released);
    player.click(FILE_NAME);
    player.key(KeyCode::ArrowUp, Key::ArrowUp, Released);
    [Pressed, Released].into_iter().for_each(|state| player.key(KeyCode::End, Key::End, state));
    assert_eq!(player.button_events(), [Pressed, Pressed, Released, Released]);
}

fn button_under_the_panel() -> impl Bundle {
    let node = bevy::ui::Node { width: percent(100), height: percent(100), ..default() };
    (
        Interaction::None,
        bevy::ui::FocusPolicy::Block,
        node,
        BackgroundColor(Color::linear_rgb(1.0, 0.0, 0.0)),
    )
}

#[test]
fn it_is_drawn_above_bevy_ui() {
    let (mut stage, _) = game(add_panel);
    let camera = stage.camera;
    stage.spawn((button_under_the_panel(), UiTargetCamera(camera)));
    stage.warm_up();
    let picture = stage.shoot();
    assert!(picture.at((-180.0, 147.0)).red > 0.99 && picture.at((190.0, 147.0)).red < 0.1);
}

#[test]
fn picking_stops_at_it() {
    #[derive(Resource, Default)]
    struct Picked(Vec<Entity>);
    let mut player = Player::new(add_panel);
    let button = player.spawn(button_under_the_panel());
    player.init_resource::<Picked>().add_observer(
        |mut press: On<offscreen::compat::PointerPress>, mut picked: ResMut<Picked>| {
            picked.0.push(press.entity);
            press.propagate(false);
        },
    );
    player.click(PAUSE_BUTTON);
    assert!(player.is_paused() && player.world().resource::<Picked>().0.is_empty());
    player.click(Vec2::new(20.0, 17.0));
    assert_eq!(player.world().resource::<Picked>().0, [button]);
}

#[test]
fn a_node_under_it_is_not_hovered() {
    let mut player = Player::new(add_panel);
    let button = player.spawn(button_under_the_panel());
    let interaction = |player: &mut Player| {
        let button = player.entity(button);
        let interaction = button.get_ref::<Interaction>().unwrap();
        (*interaction, interaction.last_changed())
    };
    player.point_at(Vec2::new(20.0, 17.0));
    assert_eq!(interaction(&mut player).0, Interaction::Hovered);
    player.point_at(PAUSE_BUTTON);
    let covered = interaction(&mut player);
    player.settle();
    assert_eq!(interaction(&mut player), (Interaction::None, covered.1), "it stays unchanged");
    player.point_at(Vec2::new(20.0, 17.0));
    assert_eq!(interaction(&mut player).0, Interaction::Hovered);
}

#[test]
fn it_says_why_the_selected_lightning_is_not_seen() {
    let mut panel = Panel::new();
    panel.settle();
    assert!(panel.shows_text("No camera"));
    let rock = panel.world().spawn(LightningObstacle::Circle(5.0)).id();
    panel.settle();
    assert!(
        panel.shows_text(&format!("inside the obstacle {rock}")) && !panel.shows_text("No camera")
    );
}

#[test]
fn any_camera_can_be_disabled_and_enabled_again() {
    let mut player = Player::new(add_panel);
    for camera in [player.add_camera(2), player.camera] {
        player.entity(camera).insert(bevy::ecs::entity_disabling::Disabled);
        player.settle();
        player.entity(camera).remove::<bevy::ecs::entity_disabling::Disabled>();
        player.settle();
        let was_paused = player.is_paused();
        player.click(PAUSE_BUTTON);
        assert_ne!(player.is_paused(), was_paused);
    }
}

#[test]
fn the_game_can_take_the_panels_camera_for_its_own_egui() {
    let mut player = Player::new(add_panel);
    let (first, top) = (player.camera, player.add_camera(2));
    player.entity(first).despawn();
    player.entity(top).insert(bevy_egui::PrimaryEguiContext);
    player.settle();
    player.click(PAUSE_BUTTON);
    assert!(player.is_paused() && player.entity(top).contains::<bevy_egui::PrimaryEguiContext>());
}

#[test]
fn it_is_resized_and_moved_out_of_the_way() {
    let mut player = Player::new(add_panel);
    player.drag(Vec2::new(66.0, 150.0), Vec2::new(202.0, 150.0));
    assert_eq!(player.world().resource::<LightningPanel>().width, 200.0);
    player.drag(Vec2::new(250.0, 10.0), Vec2::new(50.0, 10.0));
    assert_eq!(player.button_events(), []);
    player.click(Vec2::new(300.0, 150.0));
    assert_eq!(player.button_events(), [Pressed, Released], "the game has the right half back");
    player.click(PAUSE_BUTTON - Vec2::X * 64.0);
    assert!(player.is_paused());
}
