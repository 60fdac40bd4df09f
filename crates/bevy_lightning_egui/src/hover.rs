//! Keeps `bevy_ui` nodes under the panel from being hovered.

use bevy::{
    ecs::{change_detection::Tick, entity::EntityHashMap},
    prelude::*,
};
use bevy_ui::{Interaction, RelativeCursorPosition, UiSystems, ui_focus_system};

use crate::{
    claim::Claim,
    input::{Windows, cursor},
};

pub fn set_up(app: &mut App) {
    app.add_systems(PreUpdate, undo_hovers.in_set(UiSystems::Focus).after(ui_focus_system));
}

/// `bevy_ui` goes by the window's cursor alone, so it cannot be told of the panel beforehand.
fn undo_hovers(
    claim: Res<Claim>,
    windows: Windows,
    mut interactions: Query<(Entity, &mut Interaction)>,
    mut cursors: Query<&mut RelativeCursorPosition>,
    mut covered_since: Local<EntityHashMap<Tick>>,
) {
    if !claim.covers(cursor(&windows)) {
        covered_since.clear();
        return;
    }
    for (entity, mut interaction) in &mut interactions {
        if *interaction == Interaction::Hovered {
            *interaction = Interaction::None;
            // It is hovered anew in each frame, which the game must not see as a change.
            let since = *covered_since.entry(entity).or_insert(interaction.last_changed());
            interaction.set_last_changed(since);
        }
    }
    for mut cursor in cursors.iter_mut().filter(|cursor| cursor.cursor_over) {
        cursor.cursor_over = false;
    }
}
