//! Rendering statistics, and the reasons why a lightning is not visible.

pub mod hidden_reason;
pub mod measurements;

use bevy::prelude::*;

use self::{
    hidden_reason::warn_of_no_camera,
    measurements::{is_unsettled, publish_measurements, register_diagnostics},
};
use crate::{geometry::render_status::RenderStatus, schedule::sets::FrameSet};

pub fn plugin(app: &mut App) {
    register_diagnostics(app);
    app.add_systems(
        PostUpdate,
        (
            publish_measurements.run_if(is_unsettled).in_set(FrameSet::Publish),
            warn_of_no_camera.run_if(resource_exists::<RenderStatus>).in_set(FrameSet::Checks),
        ),
    );
}
