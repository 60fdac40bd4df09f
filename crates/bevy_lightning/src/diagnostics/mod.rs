//! Rendering statistics, and the reasons why a lightning is not visible.

pub mod hidden_reason;
pub mod measurements;

use bevy::prelude::*;

use self::{
    hidden_reason::warn_of_no_camera,
    measurements::{publish_measurements, register_diagnostics},
};
use crate::{geometry::render_status::RenderStatus, schedule::sets::FrameSet};

pub fn plugin(app: &mut App) {
    register_diagnostics(app);
    let systems = (publish_measurements, warn_of_no_camera.run_if(resource_exists::<RenderStatus>));
    app.add_systems(PostUpdate, systems.in_set(FrameSet::Publish));
}
