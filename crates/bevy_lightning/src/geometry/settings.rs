//! The settings that apply to all drawing.

use bevy::prelude::*;

/// Settings for drawing all lightnings. They never change hit tests or events.
#[derive(Resource, Clone, Debug, PartialEq, Reflect)]
#[reflect(Resource, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[type_path = "bevy_lightning::geometry"]
pub struct LightningSettings {
    /// Whether to skip bends that are smaller than a pixel, and forks that lie within their
    /// parent's core. Default true.
    pub level_of_detail: bool,
    /// The approximate limit on points in view, counted before the level of detail is applied. Past
    /// it, the lightnings that are furthest back are not drawn, with one warning. The default of
    /// 12,000,000 is enough for 10,000 lightnings in the default style.
    pub max_points: usize,
    /// The maximum number of threads that build strips. The result is the same with any number. By
    /// default the only limit is the size of Bevy's compute task pool.
    pub max_threads: usize,
    /// The maximum number of lights that [`CastsLight`](crate::CastsLight) gives to
    /// `bevy_light_2d`. That crate supports 82 on WebGL2, so the default of 48 leaves 34 for the
    /// game.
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
