use bevy::{camera::RenderTarget, prelude::*, window::WindowRef};
use bevy_egui::{
    EguiGlobalSettings, EguiPlugin, EguiPostUpdateSet, EguiPrimaryContextPass, PrimaryEguiContext,
};
use bevy_lightning::LightningSystems;

use crate::{LightningPanel, editor::Editor, files::PresetFolder, input, panel, sections};

/// Adds the tuning panel to a game that has `LightningPlugin`.
///
/// It uses the game's `EguiPlugin` and primary context if there are any, wherever they are added,
/// and otherwise adds its own.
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
            let folder: PresetFolder = PresetFolder::of(assets);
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
        app.configure_sets(
            PostUpdate,
            EguiPostUpdateSet::EndPass.before(LightningSystems::Advance),
        )
        .add_systems(EguiPrimaryContextPass, panel::show_docked)
        .add_systems(Last, move_to_a_living_camera);
    }
}

/// bevy_egui gives only the first camera a context, which is lost if that camera is despawned.
fn move_to_a_living_camera(
    contexts: Query<(), With<PrimaryEguiContext>>,
    cameras: Query<(Entity, &Camera, &RenderTarget)>,
    settings: Res<EguiGlobalSettings>,
    mut had_one: Local<bool>,
    mut commands: Commands,
) {
    *had_one |= !contexts.is_empty();
    if !(contexts.is_empty() && *had_one && settings.auto_create_primary_context) {
        return;
    }
    let in_window =
        |target: &RenderTarget| matches!(target, RenderTarget::Window(WindowRef::Primary));
    let active = cameras.iter().filter(|(_, camera, _)| camera.is_active);
    if let Some((topmost, ..)) =
        active.max_by_key(|(_, camera, target)| (in_window(target), camera.order))
    {
        commands.entity(topmost).try_insert(PrimaryEguiContext);
    }
}
