use bevy::{prelude::*, render::MainWorld};

use crate::show::geometry::frame::Frame;

pub fn extract_frame(mut main_world: ResMut<MainWorld>, mut frame: ResMut<Frame>) {
    let mut latest: Mut<Frame> = main_world.resource_mut();
    if core::mem::take(&mut latest.is_built) {
        core::mem::swap(&mut *frame, &mut latest);
    }
}
