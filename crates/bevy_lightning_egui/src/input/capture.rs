use bevy::prelude::*;

/// The input that the panel keeps from the game, as of the panel's latest frame.
#[derive(Resource, Default)]
pub struct InputCapture {
    /// The camera that draws the panel. `None` while it is closed.
    pub camera: Option<Entity>,
    /// The panel's rectangle, in the window's logical pixels.
    pub area: Option<Rect>,
    /// The pointer is captured outside `area` too, because a menu is open or a widget is being
    /// dragged.
    pub pointer_anywhere: bool,
    /// The panel has keyboard focus.
    pub keyboard: bool,
}

impl InputCapture {
    pub fn captures_pointer(&self, pointer: Option<Vec2>) -> bool {
        self.pointer_anywhere
            || self.area.zip(pointer).is_some_and(|(area, pointer)| area.contains(pointer))
    }
}
