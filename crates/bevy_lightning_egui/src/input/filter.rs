//! Hides the panel's clicks and keys from the game, and leaves the game's own egui windows alone.

use core::hash::Hash;

use bevy::{
    ecs::message::MessageCursor,
    input::{
        InputSystems,
        keyboard::{Key, KeyboardInput, keyboard_input_system},
        mouse::{
            AccumulatedMouseMotion, AccumulatedMouseScroll, MouseButtonInput, MouseMotion,
            MouseWheel, accumulate_mouse_motion_system, accumulate_mouse_scroll_system,
            mouse_button_input_system,
        },
        touch::{TouchPhase, touch_screen_input_system},
    },
    platform::collections::HashSet,
    prelude::*,
    window::PrimaryWindow,
};
use bevy_egui::EguiPreUpdateSet;

use super::{capture::InputCapture, focus::KeyboardFocus};
use crate::panel::LightningPanel;

pub fn plugin(app: &mut App) {
    app.init_resource::<InputCapture>().init_resource::<KeyboardFocus>().add_systems(
        PreUpdate,
        (
            // In `InputSystems`, so that systems ordered after it never see captured input.
            (toggle_panel, filter_input_state)
                .chain()
                .in_set(InputSystems)
                .after(keyboard_input_system)
                .after(mouse_button_input_system)
                .after(touch_screen_input_system)
                .after(accumulate_mouse_motion_system)
                .after(accumulate_mouse_scroll_system),
            (
                filter_motion_messages,
                filter_messages::<MouseButtonInput>,
                filter_messages::<KeyboardInput>,
                filter_messages::<TouchInput>,
            )
                .after(InputSystems)
                .after(EguiPreUpdateSet::ProcessInput),
        ),
    );
}

pub type Windows<'w, 's> = Query<'w, 's, &'static Window, With<PrimaryWindow>>;

/// The cursor's current position. Last frame's would miss a cursor that moves onto the panel and
/// clicks within one frame.
pub fn cursor(windows: &Windows) -> Option<Vec2> {
    windows.single().ok().and_then(Window::cursor_position)
}

fn toggle_panel(mut keys: ResMut<ButtonInput<KeyCode>>, mut panel: ResMut<LightningPanel>) {
    if panel.toggle_key.is_some_and(|key| keys.clear_just_pressed(key)) {
        panel.open = !panel.open;
    }
}

/// Removes captured input from `ButtonInput`, `Touches` and the accumulated motion and scroll.
fn filter_input_state(
    capture: Res<InputCapture>,
    windows: Windows,
    mut touches: ResMut<Touches>,
    mut buttons: ResMut<ButtonInput<MouseButton>>,
    mut codes: ResMut<ButtonInput<KeyCode>>,
    mut keys: ResMut<ButtonInput<Key>>,
    mut scroll: ResMut<AccumulatedMouseScroll>,
    mut motion: ResMut<AccumulatedMouseMotion>,
) {
    let changed = touches.iter_just_pressed().chain(touches.iter_just_released());
    let on_panel = changed
        .filter(|touch| capture.area.is_some_and(|area| area.contains(touch.start_position())));
    for id in on_panel.map(|touch| touch.id()).collect::<Vec<u64>>() {
        touches.release(id);
        touches.clear_just_pressed(id);
        touches.clear_just_released(id);
    }
    if capture.captures_pointer(cursor(&windows)) {
        reset_just_pressed(&mut buttons);
        scroll.delta = Vec2::ZERO;
        motion.delta = Vec2::ZERO;
    }
    if capture.keyboard {
        reset_just_pressed(&mut codes);
        reset_just_pressed(&mut keys);
    }
}

/// Undoes only this frame's presses, so the game still sees the release of an earlier one.
fn reset_just_pressed<T: Clone + Eq + Hash + Send + Sync>(input: &mut ButtonInput<T>) {
    let pressed: Vec<T> = input.get_just_pressed().cloned().collect();
    pressed.into_iter().for_each(|button| input.reset(button));
}

fn filter_motion_messages(
    capture: Res<InputCapture>,
    windows: Windows,
    mut wheel: ResMut<Messages<MouseWheel>>,
    mut motion: ResMut<Messages<MouseMotion>>,
) {
    if capture.captures_pointer(cursor(&windows)) {
        wheel.clear();
        motion.clear();
    }
}

enum ButtonPhase {
    Press,
    Hold,
    Release,
}

/// A message about a button, key or finger.
trait ButtonMessage: Message + Clone {
    type Id: Eq + Hash + Send + Sync;
    /// Whether it is harmless for Bevy to read the message a second time.
    const IS_SAFE_TO_RESEND: bool = true;

    fn phase(&self) -> (Self::Id, ButtonPhase);
    fn is_captured(&self, capture: &InputCapture, cursor: Option<Vec2>) -> bool;
}

impl ButtonMessage for MouseButtonInput {
    type Id = MouseButton;

    fn phase(&self) -> (MouseButton, ButtonPhase) {
        (
            self.button,
            if self.state.is_pressed() { ButtonPhase::Press } else { ButtonPhase::Release },
        )
    }

    fn is_captured(&self, capture: &InputCapture, cursor: Option<Vec2>) -> bool {
        capture.captures_pointer(cursor)
    }
}

impl ButtonMessage for KeyboardInput {
    type Id = KeyCode;

    fn phase(&self) -> (KeyCode, ButtonPhase) {
        let down = if self.repeat { ButtonPhase::Hold } else { ButtonPhase::Press };
        (self.key_code, if self.state.is_pressed() { down } else { ButtonPhase::Release })
    }

    fn is_captured(&self, capture: &InputCapture, _: Option<Vec2>) -> bool {
        capture.keyboard
    }
}

impl ButtonMessage for TouchInput {
    type Id = u64;
    const IS_SAFE_TO_RESEND: bool = false;

    fn phase(&self) -> (u64, ButtonPhase) {
        let phase = match self.phase {
            TouchPhase::Started => ButtonPhase::Press,
            TouchPhase::Moved => ButtonPhase::Hold,
            TouchPhase::Ended | TouchPhase::Canceled => ButtonPhase::Release,
        };
        (self.id, phase)
    }

    fn is_captured(&self, capture: &InputCapture, _: Option<Vec2>) -> bool {
        capture.captures_pointer(Some(self.position))
    }
}

/// Drops the messages that the panel captures, except the release of a press that the game saw.
fn filter_messages<M: ButtonMessage>(
    capture: Res<InputCapture>,
    windows: Windows,
    mut messages: ResMut<Messages<M>>,
    mut unread: Local<MessageCursor<M>>,
    mut held_in_game: Local<HashSet<M::Id>>,
) {
    let arrived = unread.len(&messages);
    let is_for_game = |message: &&M| -> bool {
        let is_uncaptured = !message.is_captured(&capture, cursor(&windows));
        match message.phase() {
            (id, ButtonPhase::Press) if is_uncaptured => {
                held_in_game.insert(id);
                true
            }
            (id, ButtonPhase::Release) => held_in_game.remove(&id) || is_uncaptured,
            _ => is_uncaptured,
        }
    };
    let kept: Vec<M> = unread.read(&messages).filter(is_for_game).cloned().collect();
    // Bevy cannot remove a single message, so all are cleared and the kept ones resent.
    if kept.len() < arrived && (M::IS_SAFE_TO_RESEND || kept.is_empty()) {
        messages.clear();
        messages.write_batch(kept);
        unread.clear(&messages);
    }
}
