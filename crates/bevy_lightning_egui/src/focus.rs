//! Keeps the keyboard with the game until the panel is clicked. Tab alone would otherwise take it.

use bevy::prelude::*;
use bevy_egui::egui::{Context, Event, FocusDirection, Id, Key, LayerId, Rect};

#[derive(Resource, Clone, Copy, Default)]
pub struct Focus {
    /// The panel was clicked last, and has been under the pointer or had the keyboard ever since.
    is_invited: bool,
}

impl Focus {
    /// Runs `show`, which draws the panel over `area` in `layer`. The result is whether the panel
    /// has the keyboard.
    pub fn guard(
        &mut self,
        context: &Context,
        area: Rect,
        layer: LayerId,
        show: impl FnOnce(),
    ) -> bool {
        let focused = || -> Option<Id> {
            context.memory(|memory| memory.focused()).filter(|id| is_in(context, *id, layer))
        };
        let (pressed, pointer, tabbed) = context.input(|input| {
            (input.pointer.any_pressed(), input.pointer.interact_pos(), input.key_pressed(Key::Tab))
        });
        let is_over = pointer.is_some_and(|pointer| area.contains(pointer));
        self.is_invited |= pressed && is_over;

        if self.is_invited {
            show();
            let has_keyboard = context.any_popup_open() || focused().is_some();
            self.is_invited = has_keyboard || is_over;
            return has_keyboard;
        }
        // The game's own egui windows share the context, so they get the keys back.
        let events = context.input_mut(|input| {
            let all = input.events.clone();
            input.events.retain(|event| !matches!(event, Event::Key { .. } | Event::Text(_)));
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

pub fn is_in(context: &Context, widget: Id, layer: LayerId) -> bool {
    context.read_response(widget).is_some_and(|widget| widget.layer_id == layer)
}
