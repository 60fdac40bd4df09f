use bevy::prelude::*;

/// What the panel wants, as of its latest frame.
#[derive(Resource, Default)]
pub struct Claim {
    pub camera: Option<Entity>,
    /// What it covers, in the window's logical pixels.
    pub area: Option<Rect>,
    /// One of its menus is open, or one of its widgets is being dragged.
    pub whole_pointer: bool,
    pub keyboard: bool,
}

impl Claim {
    pub fn covers(&self, pointer: Option<Vec2>) -> bool {
        self.whole_pointer
            || self.area.zip(pointer).is_some_and(|(area, pointer)| area.contains(pointer))
    }
}
