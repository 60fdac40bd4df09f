//! Leaves the keyboard to the game until the panel is clicked. Otherwise Tab would focus the panel.

use bevy::prelude::*;
use bevy_egui::egui::{Context, Event, FocusDirection, Id, Key, LayerId, Rect};

use crate::sections::toolbar::FIRE_KEY;

/// Whether key presses may reach the panel's widgets.
#[derive(Resource, Clone, Copy, Default)]
pub struct KeyboardFocus {
    /// The panel was clicked, and has been under the pointer or had keyboard focus ever since.
    accepts_keys: bool,
}

impl KeyboardFocus {
    /// Runs `show`, which draws the panel over `area` in `layer`, and hides key events from it
    /// unless it accepts keys. Returns whether the panel has keyboard focus.
    pub fn show_panel(
        &mut self,
        context: &Context,
        area: Rect,
        layer: LayerId,
        show: impl FnOnce(),
    ) -> bool {
        let focused = || -> Option<Id> {
            context
                .memory(|memory| memory.focused())
                .filter(|id| is_widget_in_layer(context, *id, layer))
        };
        let (pressed, pointer, tabbed) = context.input(|input| {
            (input.pointer.any_pressed(), input.pointer.interact_pos(), input.key_pressed(Key::Tab))
        });
        let is_over = pointer.is_some_and(|pointer| area.contains(pointer));
        self.accepts_keys |= pressed && is_over;

        if self.accepts_keys {
            show();
            let has_keyboard = context.any_popup_open() || focused().is_some();
            self.accepts_keys = has_keyboard || is_over;
            return has_keyboard;
        }
        // The game's own egui windows share the context, so they get the keys back.
        let events = context.input_mut(|input| {
            let all = input.events.clone();
            input.events.retain(|event| match event {
                // These move no focus.
                Event::Key { key, modifiers, .. } => {
                    *key == FIRE_KEY || is_over && modifiers.command && *key != Key::Tab
                }
                other => !matches!(other, Event::Text(_)),
            });
            all
        });
        show();
        context.input_mut(|input| input.events = events);
        if let Some(id) = focused() {
            context.memory_mut(|memory| {
                memory.surrender_focus(id);
                if tabbed {
                    memory.move_focus(FocusDirection::Next);
                }
            });
        }
        false
    }
}

pub fn is_widget_in_layer(context: &Context, widget: Id, layer: LayerId) -> bool {
    context.read_response(widget).is_some_and(|widget| widget.layer_id == layer)
}
