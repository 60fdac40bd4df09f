//! From this frame's lightnings to one list of joints: [`cull`], then [`build`].

mod build;
mod cull;
mod easel;
pub mod frame;
pub mod paint;
mod pixel_art;
mod pixel_line;
mod smooth;
mod spark_trail;
mod sparks;

use core::time::Duration;

use bevy::prelude::*;
use lightning_core::BoltShapes;

use crate::{LightningSystems, show::render::status::RenderStatus};

pub fn plugin(app: &mut App) {
    let build = || (cull::list_visible, build::build_strips).chain();
    app.register_type::<LightningSettings>()
        .init_resource::<LightningSettings>()
        .init_resource::<cull::DrawList>()
        .init_resource::<frame::Frame>()
        .init_resource::<Tally>()
        .add_systems(
            PostUpdate,
            (
                build().in_set(LightningSystems::Build),
                // A game that pauses the sets still moves its cameras, and hides and despawns.
                build().run_if(|frame: Res<frame::Frame>| !frame.is_built),
                super::unseen::warn_of_no_camera,
            )
                .chain()
                .in_set(Drawing)
                .run_if(resource_exists::<RenderStatus>),
        );
}

/// After this, the frame is built.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Drawing;

/// Settings for drawing all lightnings. They never change hit tests or events.
#[derive(Resource, Clone, Debug, PartialEq, Reflect)]
#[reflect(Resource, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[type_path = "bevy_lightning::geometry"]
pub struct LightningSettings {
    /// Whether to leave out wiggles that are smaller than a pixel, and forks that lie within their
    /// parent's core. Default true.
    pub level_of_detail: bool,
    /// About how many points may be in view, before the level of detail. Past it, the
    /// lightnings that are furthest back are left out, with one warning. The default of
    /// 12,000,000 has room for 10,000 lightnings in the default style.
    pub max_points: usize,
    /// The most threads that build strips. The result is the same with any number. By default there
    /// is no limit but the size of Bevy's compute task pool.
    pub max_threads: usize,
    /// The most lights that [`CastsLight`](crate::CastsLight) gives to `bevy_light_2d`. That has
    /// room for 82 on WebGL2, so the default of 48 leaves the game 34.
    pub max_lights: usize,
}

lightning_core::setters!(LightningSettings {
    with_level_of_detail => level_of_detail: bool,
    with_max_points => max_points: usize,
    with_max_threads => max_threads: usize,
    with_max_lights => max_lights: usize,
});

impl Default for LightningSettings {
    fn default() -> Self {
        Self {
            level_of_detail: true,
            max_points: 12_000_000,
            max_threads: usize::MAX,
            max_lights: 48,
        }
    }
}

/// The shapes of a lightning's living bolts, and where its living sparks started.
#[derive(Component, Default)]
pub struct ShapeCache {
    shapes: BoltShapes,
    frames_unseen: u16,
    /// Boxed, as few styles have sparks.
    spark_trail: Option<Box<spark_trail::SparkTrail>>,
}

/// What the latest frame drew, and how long that took to build.
#[derive(Resource, Clone, Copy, Default)]
pub struct Tally {
    pub bolts: usize,
    pub points: usize,
    pub bytes: usize,
    pub time: Duration,
}
