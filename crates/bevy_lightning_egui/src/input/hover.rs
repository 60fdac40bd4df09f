//! Keeps `bevy_ui` nodes under the panel from being hovered.

// Bevy 0.20 deprecates `Interaction`, but games still use it.
#![allow(deprecated)]

use bevy::{
    ecs::{change_detection::Tick, entity::EntityHashMap},
    prelude::*,
};
use bevy_ui::{Interaction, RelativeCursorPosition, UiSystems, ui_focus_system};

use super::{
    capture::InputCapture,
    filter::{Windows, cursor},
};

pub fn plugin(app: &mut App) {
    app.add_systems(PreUpdate, clear_hovers.in_set(UiSystems::Focus).after(ui_focus_system));
}

/// Clears hovers under the panel after `bevy_ui` has set them. It looks only at the window's
/// cursor, so they cannot be prevented.
fn clear_hovers(
    capture: Res<InputCapture>,
    windows: Windows,
    mut interactions: Query<(Entity, &mut Interaction)>,
    mut cursors: Query<&mut RelativeCursorPosition>,
    mut covered_since: Local<EntityHashMap<Tick>>,
) {
    if !capture.captures_pointer(cursor(&windows)) {
        covered_since.clear();
        return;
    }
    for (entity, mut interaction) in &mut interactions {
        if *interaction == Interaction::Hovered {
            *interaction = Interaction::None;
            // `bevy_ui` sets it again in each frame, which must not trigger change detection.
            let since = *covered_since.entry(entity).or_insert(interaction.last_changed());
            interaction.set_last_changed(since);
        }
    }
    for mut cursor in cursors.iter_mut().filter(|cursor| cursor.cursor_over) {
        cursor.cursor_over = false;
    }
}
