//! The plugin, and the order of a frame.

use bevy::{
    camera::{CameraUpdateSystems, visibility::VisibilitySystems},
    prelude::*,
    transform::systems::{mark_dirty_trees, propagate_parent_transforms, sync_simple_transforms},
};

use crate::{decide, preset, show, style, warnings::Warnings};

/// Animates and draws every [`Lightning`](crate::Lightning).
///
/// With `MinimalPlugins`, or with no GPU backend, it draws nothing, and events and
/// [`LightningQuery`](crate::LightningQuery) work as usual.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LightningPlugin;

/// The plugin's steps, which run in this order in `PostUpdate`, after transforms are propagated.
///
/// While a run condition skips them, lightning stands still. It is still drawn, so cameras can move
/// and lightnings can be hidden or despawned.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LightningSystems {
    /// Clocks advance, and obstacles are gathered.
    Advance,
    /// Storms and chains spawn their strikes.
    Spawn,
    /// Presets and styles are applied.
    Style,
    /// Lightnings find their endpoints and routes, and events are triggered. After this set,
    /// [`LightningQuery`](crate::LightningQuery) describes the frame that is about to be drawn.
    Follow,
    /// The strips of visible lightnings are built.
    Build,
}

impl Plugin for LightningPlugin {
    fn build(&self, app: &mut App) {
        use LightningSystems::*;
        app.init_resource::<Warnings>()
            .configure_sets(
                PostUpdate,
                (
                    (Advance, Spawn, Style, Follow, Build)
                        .chain()
                        .after(TransformSystems::Propagate),
                    Build
                        .after(CameraUpdateSystems)
                        .after(VisibilitySystems::UpdateFrusta)
                        .after(VisibilitySystems::VisibilityPropagate),
                ),
            )
            .add_plugins((style::plugin, preset::plugin, decide::plugin, show::plugin));
        if !app.is_plugin_added::<TransformPlugin>() {
            propagate_transforms(app);
        }
    }

    // What needs other plugins waits until here, so the order in which a game adds them is free.
    fn finish(&self, app: &mut App) {
        preset::register_loader(app);
        decide::pooling::watch_other_disabling_components(app.world_mut());
        show::render::set_up(app);
    }
}

/// `MinimalPlugins` leaves every `GlobalTransform` at the origin. Adding `TransformPlugin` itself
/// would panic in a game that adds it later.
fn propagate_transforms(app: &mut App) {
    app.init_resource::<StaticTransformOptimizations>().add_systems(
        PostUpdate,
        (mark_dirty_trees, propagate_parent_transforms, sync_simple_transforms)
            .chain()
            .in_set(TransformSystems::Propagate),
    );
}
