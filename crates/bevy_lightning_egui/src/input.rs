//! Keeps the panel's clicks and keys from the game, and leaves the game's own egui windows alone.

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

use crate::{LightningPanel, claim::Claim, focus::Focus};

pub fn set_up(app: &mut App) {
    app.init_resource::<Claim>().init_resource::<Focus>().add_systems(
        PreUpdate,
        (
            // Inside Bevy's own set, so that whatever is ordered after input finds these gone.
            (toggle, withhold_buttons)
                .chain()
                .in_set(InputSystems)
                .after(keyboard_input_system)
                .after(mouse_button_input_system)
                .after(touch_screen_input_system)
                .after(accumulate_mouse_motion_system)
                .after(accumulate_mouse_scroll_system),
            (
                withhold_motion,
                withhold::<MouseButtonInput>,
                withhold::<KeyboardInput>,
                withhold::<TouchInput>,
            )
                .after(InputSystems)
                .after(EguiPreUpdateSet::ProcessInput),
        ),
    );
}

pub type Windows<'w, 's> = Query<'w, 's, &'static Window, With<PrimaryWindow>>;

/// The cursor's present place counts, as it may have arrived and clicked within one frame.
pub fn cursor(windows: &Windows) -> Option<Vec2> {
    windows.single().ok().and_then(Window::cursor_position)
}

fn toggle(mut keys: ResMut<ButtonInput<KeyCode>>, mut panel: ResMut<LightningPanel>) {
    if panel.toggle_key.is_some_and(|key| keys.clear_just_pressed(key)) {
        panel.open = !panel.open;
    }
}

fn withhold_buttons(
    claim: Res<Claim>,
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
        .filter(|touch| claim.area.is_some_and(|area| area.contains(touch.start_position())));
    for id in on_panel.map(|touch| touch.id()).collect::<Vec<u64>>() {
        touches.release(id);
        touches.clear_just_pressed(id);
        touches.clear_just_released(id);
    }
    if claim.covers(cursor(&windows)) {
        forget_presses(&mut buttons);
        scroll.delta = Vec2::ZERO;
        motion.delta = Vec2::ZERO;
    }
    if claim.keyboard {
        forget_presses(&mut codes);
        forget_presses(&mut keys);
    }
}

/// The game still sees the release of what it saw pressed.
fn forget_presses<T: Clone + Eq + Hash + Send + Sync>(input: &mut ButtonInput<T>) {
    let pressed: Vec<T> = input.get_just_pressed().cloned().collect();
    pressed.into_iter().for_each(|button| input.reset(button));
}

fn withhold_motion(
    claim: Res<Claim>,
    windows: Windows,
    mut wheel: ResMut<Messages<MouseWheel>>,
    mut motion: ResMut<Messages<MouseMotion>>,
) {
    if claim.covers(cursor(&windows)) {
        wheel.clear();
        motion.clear();
    }
}

enum Stroke {
    Press,
    Hold,
    Release,
}

/// A message about a button, key or finger.
trait Pressable: Message + Clone {
    type Id: Eq + Hash + Send + Sync;
    /// Whether Bevy may read it a second time with no harm.
    const CAN_BE_REPEATED: bool = true;

    fn stroke(&self) -> (Self::Id, Stroke);
    fn is_claimed(&self, claim: &Claim, cursor: Option<Vec2>) -> bool;
}

impl Pressable for MouseButtonInput {
    type Id = MouseButton;

    fn stroke(&self) -> (MouseButton, Stroke) {
        (self.button, if self.state.is_pressed() { Stroke::Press } else { Stroke::Release })
    }

    fn is_claimed(&self, claim: &Claim, cursor: Option<Vec2>) -> bool {
        claim.covers(cursor)
    }
}

impl Pressable for KeyboardInput {
    type Id = KeyCode;

    fn stroke(&self) -> (KeyCode, Stroke) {
        let down = if self.repeat { Stroke::Hold } else { Stroke::Press };
        (self.key_code, if self.state.is_pressed() { down } else { Stroke::Release })
    }

    fn is_claimed(&self, claim: &Claim, _: Option<Vec2>) -> bool {
        claim.keyboard
    }
}

impl Pressable for TouchInput {
    type Id = u64;
    const CAN_BE_REPEATED: bool = false;

    fn stroke(&self) -> (u64, Stroke) {
        let stroke = match self.phase {
            TouchPhase::Started => Stroke::Press,
            TouchPhase::Moved => Stroke::Hold,
            TouchPhase::Ended | TouchPhase::Canceled => Stroke::Release,
        };
        (self.id, stroke)
    }

    fn is_claimed(&self, claim: &Claim, _: Option<Vec2>) -> bool {
        claim.covers(Some(self.position))
    }
}

/// Drops the messages that the panel claims, but for the release of what the game saw pressed.
fn withhold<M: Pressable>(
    claim: Res<Claim>,
    windows: Windows,
    mut messages: ResMut<Messages<M>>,
    mut unread: Local<MessageCursor<M>>,
    mut held_in_game: Local<HashSet<M::Id>>,
) {
    let arrived = unread.len(&messages);
    let is_for_game = |message: &&M| -> bool {
        let is_free = !message.is_claimed(&claim, cursor(&windows));
        match message.stroke() {
            (id, Stroke::Press) if is_free => {
                held_in_game.insert(id);
                true
            }
            (id, Stroke::Release) => held_in_game.remove(&id) || is_free,
            _ => is_free,
        }
    };
    let kept: Vec<M> = unread.read(&messages).filter(is_for_game).cloned().collect();
    // Bevy cannot take one message out, so the others are written again.
    if kept.len() < arrived && (M::CAN_BE_REPEATED || kept.is_empty()) {
        messages.clear();
        messages.write_batch(kept);
        unread.clear(&messages);
    }
}
