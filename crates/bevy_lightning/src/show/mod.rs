//! The half that shows: from each lightning's state to pixels. Nothing here decides the game.

pub mod diagnostics;
pub mod flash;
pub mod geometry;
#[cfg(feature = "bevy_light_2d")]
mod light_2d;
pub mod render;
mod smoothing;
pub mod stand_in;
pub mod unseen;
mod view;

use bevy::{ecs::schedule::InternedScheduleLabel, prelude::*};

use crate::LightningSystems;

pub fn plugin(app: &mut App) {
    app.add_plugins((geometry::plugin, diagnostics::plugin));
}

/// Does nothing in an app with no renderer. `steps` is the game's own schedule, if it chose one.
pub fn set_up(app: &mut App, steps: Option<InternedScheduleLabel>) {
    if !render::set_up(app) {
        return;
    }
    if let Some(schedule) = steps {
        let note_step = smoothing::note_step.in_set(LightningSystems::Advance);
        app.init_resource::<smoothing::Steps>().add_systems(schedule, note_step);
    }
    #[cfg(feature = "bevy_light_2d")]
    app.register_type::<light_2d::Bulb>()
        .add_systems(PostUpdate, light_2d::place_bulbs.after(geometry::Drawing));
    let prepare = (
        render::status::notice_cameras,
        smoothing::smooth_steps.run_if(resource_exists::<smoothing::Steps>),
        flash::hold_flashes,
        flash::play_afterimages,
    );
    app.add_observer(flash::expect_flash).add_observer(flash::leave_afterimage).add_systems(
        PostUpdate,
        // Outside the sets, since what is drawn must stay true while a game skips those.
        prepare
            .chain_ignore_deferred()
            .after(LightningSystems::Follow)
            .before_ignore_deferred(LightningSystems::Build),
    );
}
