//! The settings that apply to all drawing.

use bevy::prelude::*;

/// A resource with the quality settings and limits for drawing all lightning. Most games can keep the
/// defaults.
///
/// These settings affect only what is drawn. They never change hit tests or events.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// use bevy_lightning::LightningSettings;
///
/// fn use_low_quality(mut settings: ResMut<LightningSettings>) {
///     settings.max_lights = 16;
///     settings.max_threads = 2;
/// }
/// ```
#[derive(Resource, Clone, Debug, PartialEq, Reflect)]
#[reflect(Resource, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[type_path = "bevy_lightning::geometry"]
pub struct LightningSettings {
    /// Whether to save time by leaving out details that are too small to see: bends that are smaller than a
    /// pixel, and forks that lie within their parent's core. Default true.
    pub level_of_detail: bool,
    /// The approximate limit on the number of points in all bolts in view, counted before `level_of_detail`
    /// removes any. The default of 12,000,000 is enough for 10,000 lightnings in the default style.
    ///
    /// If there are more points, the lightnings that are furthest back are not drawn, and one warning is
    /// logged.
    pub max_points: usize,
    /// The maximum number of threads that build the bolts' geometry. The picture is the same with any number.
    /// By default, the only limit is the size of Bevy's compute task pool.
    pub max_threads: usize,
    /// The maximum number of `bevy_light_2d` lights that all entities with [`CastsLight`](crate::CastsLight)
    /// create together. Default 48.
    ///
    /// That crate supports 82 lights on WebGL2, so the default leaves 34 for the rest of your game.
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
