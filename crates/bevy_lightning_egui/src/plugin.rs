use bevy::prelude::*;
use bevy_egui::{EguiPlugin, EguiPostUpdateSet, EguiPrimaryContextPass};
use bevy_lightning::LightningSystems;

use crate::{
    LightningPanel, editor::Editor, files::PresetFolder, host, input, panel, picking, sections,
};

/// Adds the tuning panel to a game that has `LightningPlugin`.
///
/// It uses the game's `EguiPlugin` and primary context if there are any, wherever they are added,
/// and otherwise adds its own. If that context is not on the window's topmost camera, the panel
/// takes another there.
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

    // Only now is it known whether the game adds egui itself.
    fn finish(&self, app: &mut App) {
        if let Some(assets) = app.get_added_plugins::<AssetPlugin>().first() {
            let folder = PresetFolder::of(assets);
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
        input::set_up(app);
        picking::set_up(app);
        #[cfg(feature = "bevy_ui")]
        crate::hover::set_up(app);
        app.configure_sets(
            PostUpdate,
            EguiPostUpdateSet::EndPass.before(LightningSystems::Advance),
        )
        .add_systems(
            EguiPrimaryContextPass,
            panel::show_docked.run_if(not(any_with_component::<host::OwnContext>)),
        )
        .add_systems(host::OwnPass, panel::show_docked)
        .add_systems(Last, host::follow_the_top_camera);
    }
}
