use bevy::{prelude::*, render::MainWorld};

use crate::geometry::frame::Frame;

pub fn extract_frame(mut main_world: ResMut<MainWorld>, mut frame: ResMut<Frame>) {
    core::mem::swap(&mut *frame, &mut main_world.resource_mut::<Frame>());
}
