use bevy::prelude::*;
use bevy_egui::{EguiPlugin, EguiPostUpdateSet, EguiPrimaryContextPass};
use bevy_lightning::LightningSystems;

use crate::{
    context, dock, editor::Editor, files::PresetFolder, input, panel::LightningPanel, sections,
};

/// Adds the tuning panel to a game that has `LightningPlugin`.
///
/// It uses the game's `EguiPlugin` and primary context if there are any, wherever they are added,
/// and otherwise adds its own. If that context is not on the window's topmost camera, the panel
/// adds a context of its own there.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LightningPanelPlugin;

impl Plugin for LightningPanelPlugin {
    fn build(&self, app: &mut App) {
        app.init_resource::<LightningPanel>()
            .init_resource::<Editor>()
            .init_resource::<PresetFolder>()
            .add_plugins(sections::playback::plugin);
        #[cfg(feature = "led")]
        app.add_plugins(sections::leds::plugin);
    }

    // In `finish`, because only then is it known whether the game adds egui itself.
    fn finish(&self, app: &mut App) {
        if let Some(assets) = app.get_added_plugins::<AssetPlugin>().first() {
            let folder = PresetFolder::new(assets);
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
