//! Keeps the panel's clicks and keys from the game, and leaves the game's own egui windows alone.

use bevy::{
    input::{
        InputSystems,
        keyboard::{Key, KeyboardInput, keyboard_input_system},
        mouse::{
            AccumulatedMouseMotion, AccumulatedMouseScroll, MouseButtonInput, MouseMotion,
            MouseWheel, accumulate_mouse_motion_system, accumulate_mouse_scroll_system,
            mouse_button_input_system,
        },
    },
    prelude::*,
    window::PrimaryWindow,
};
use bevy_egui::EguiPreUpdateSet;

use crate::LightningPanel;

pub fn set_up(app: &mut App) {
    app.init_resource::<Claim>().add_systems(
        PreUpdate,
        (
            // Inside Bevy's own set, so that whatever is ordered after input finds these gone.
            (toggle, withhold_buttons)
                .chain()
                .in_set(InputSystems)
                .after(keyboard_input_system)
                .after(mouse_button_input_system)
                .after(accumulate_mouse_motion_system)
                .after(accumulate_mouse_scroll_system),
            withhold_messages.after(InputSystems).after(EguiPreUpdateSet::ProcessInput),
        ),
    );
}

/// What the panel wants, as of its latest frame.
#[derive(Resource, Default)]
pub struct Claim {
    /// What it covers, in the window's logical pixels.
    pub area: Option<Rect>,
    /// One of its menus is open, or one of its widgets is being dragged.
    pub whole_pointer: bool,
    pub keyboard: bool,
    has_pointer: bool,
}

fn toggle(mut keys: ResMut<ButtonInput<KeyCode>>, mut panel: ResMut<LightningPanel>) {
    if panel.toggle_key.is_some_and(|key| keys.clear_just_pressed(key)) {
        panel.open = !panel.open;
    }
}

fn withhold_buttons(
    mut claim: ResMut<Claim>,
    windows: Query<&Window, With<PrimaryWindow>>,
    mut buttons: ResMut<ButtonInput<MouseButton>>,
    mut codes: ResMut<ButtonInput<KeyCode>>,
    mut keys: ResMut<ButtonInput<Key>>,
    mut scroll: ResMut<AccumulatedMouseScroll>,
    mut motion: ResMut<AccumulatedMouseMotion>,
) {
    // The cursor's present place counts, as it may have arrived and clicked within one frame.
    let cursor: Option<Vec2> = windows.single().ok().and_then(Window::cursor_position);
    claim.has_pointer = claim.whole_pointer
        || claim.area.zip(cursor).is_some_and(|(area, cursor)| area.contains(cursor));
    if claim.has_pointer {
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
fn forget_presses<T: Clone + Eq + core::hash::Hash + Send + Sync>(input: &mut ButtonInput<T>) {
    let pressed: Vec<T> = input.get_just_pressed().cloned().collect();
    pressed.into_iter().for_each(|button| input.reset(button));
}

fn withhold_messages(
    claim: Res<Claim>,
    mut clicks: ResMut<Messages<MouseButtonInput>>,
    mut wheel: ResMut<Messages<MouseWheel>>,
    mut motion: ResMut<Messages<MouseMotion>>,
    mut keys: ResMut<Messages<KeyboardInput>>,
) {
    if claim.has_pointer {
        clicks.clear();
        wheel.clear();
        motion.clear();
    }
    if claim.keyboard {
        keys.clear();
    }
}
