use bevy::prelude::*;
use bevy_egui::{EguiPlugin, EguiPostUpdateSet, EguiPrimaryContextPass};
use bevy_lightning::LightningSystems;

use crate::{
    context, dock,
    editor::Editor,
    files::AssetsFolder,
    history::History,
    input,
    library::cards::Library,
    panel::LightningPanel,
    preview::{player, state::Preview},
    sections,
};

/// The plugin that adds an editor for effects and styles, which runs inside the game. The app also needs
/// `LightningPlugin`.
///
/// The panel starts open, and F1 toggles it. Use the [`LightningPanel`] resource to change that.
///
/// You do not need to set up `bevy_egui`. If the game has its own `EguiPlugin` and primary egui context, the
/// panel uses them, in whatever order the plugins are added. Otherwise it adds them itself. If the primary
/// context is not on the camera that draws last in the window, the panel adds a separate context to that
/// camera, so that it is drawn on top.
///
/// # Example
///
/// ```no_run
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// # use bevy_lightning_egui::prelude::*;
/// App::new()
///     .add_plugins((DefaultPlugins, LightningPlugin::default(), LightningPanelPlugin::default()))
///     .run();
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LightningPanelPlugin;

impl Plugin for LightningPanelPlugin {
    fn build(&self, app: &mut App) {
        app.init_resource::<LightningPanel>()
            .init_resource::<Editor>()
            .init_resource::<History>()
            .init_resource::<Library>()
            .init_resource::<Preview>()
            .init_resource::<AssetsFolder>()
            .init_resource::<dock::Placement>()
            .add_systems(Last, player::despawn_if_unwanted.run_if(player::has_player))
            .add_plugins(sections::playback::plugin);
        #[cfg(feature = "led")]
        app.add_plugins(sections::leds::plugin);
    }

    // In `finish`, because only then is it known whether the game adds egui itself.
    fn finish(&self, app: &mut App) {
        if let Some(assets) = app.get_added_plugins::<AssetPlugin>().first() {
            let folder = AssetsFolder::new(assets);
            app.insert_resource(folder);
        }
        if !app.is_plugin_added::<WindowPlugin>()
            || !app.world().contains_resource::<Assets<Shader>>()
        {
            return;
        }
        if !app.is_plugin_added::<EguiPlugin>() {
            app.add_plugins(EguiPlugin::default());
            // Bevy does not finish a plugin that is added this late.
            EguiPlugin::default().finish(app);
        }
        input::filter::plugin(app);
        input::picking::plugin(app);
        #[cfg(feature = "bevy_ui")]
        input::hover::plugin(app);
        app.configure_sets(
            PostUpdate,
            EguiPostUpdateSet::EndPass.before(LightningSystems::Advance),
        )
        .add_systems(
            EguiPrimaryContextPass,
            dock::show_docked.run_if(not(any_with_component::<context::PanelContext>)),
        )
        .add_systems(context::PanelContextPass, dock::show_docked)
        .add_systems(Last, context::attach_to_top_camera);
    }
}
