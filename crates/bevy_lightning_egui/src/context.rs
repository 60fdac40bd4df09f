//! Gives the panel an egui context on the camera that draws last in the window.

use bevy::{
    camera::{NormalizedRenderTarget, RenderTarget},
    ecs::{entity_disabling::Disabled, schedule::ScheduleLabel},
    prelude::*,
    window::PrimaryWindow,
};
use bevy_egui::{
    EguiContext, EguiGlobalSettings, EguiPrimaryContextPass, EguiRenderOutput, EguiSchedule,
    PrimaryEguiContext, egui::Context,
};

/// The egui pass of a [`PanelContext`].
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct PanelContextPass;

/// Marks an egui context that is added for the panel, when the primary one is on another camera.
#[derive(Component)]
pub struct PanelContext;

/// The camera that shows the panel, and its context.
pub fn panel_context(world: &mut World) -> Option<(Entity, Context)> {
    let mut contexts = world.query_filtered::<(Entity, &mut EguiContext, Has<PanelContext>), Or<(
        With<PanelContext>,
        With<PrimaryEguiContext>,
    )>>();
    let (camera, mut context, _) = contexts.iter_mut(world).max_by_key(|(.., is_own)| *is_own)?;
    Some((camera, context.get_mut().clone()))
}

/// Keeps a context on the window's top camera. bevy_egui gives only the first camera one, and that
/// camera may draw to an image, lie beneath the camera of the game's UI, or be despawned.
pub fn attach_to_top_camera(
    cameras: Query<(Entity, &Camera, &RenderTarget, Has<EguiContext>)>,
    primary: Query<Entity, (With<PrimaryEguiContext>, Allow<Disabled>)>,
    own: Query<Entity, (With<PanelContext>, Allow<Disabled>)>,
    window: Query<Entity, With<PrimaryWindow>>,
    settings: Res<EguiGlobalSettings>,
    mut had_primary: Local<bool>,
    mut commands: Commands,
) {
    let (primary, own, window) = (primary.iter().next(), own.iter().next(), window.single().ok());
    *had_primary |= primary.is_some();
    let make_primary = |commands: &mut Commands, camera: Entity| {
        let primary = (PrimaryEguiContext, EguiSchedule::new(EguiPrimaryContextPass));
        commands.entity(camera).try_remove::<PanelContext>().try_insert(primary);
    };
    if let Some(shared) = own.filter(|_| own == primary) {
        // The game has since chosen this camera for its own egui.
        return make_primary(&mut commands, shared);
    }
    let top = cameras
        .iter()
        .filter(|&(entity, camera, _, has_context)| {
            camera.is_active && (!has_context || [primary, own].contains(&Some(entity)))
        })
        .map(|(entity, camera, target, _)| {
            let in_window = matches!(
                target.normalize(window),
                Some(NormalizedRenderTarget::Window(drawn_to)) if Some(drawn_to.entity()) == window
            );
            (in_window, camera.viewport.is_none(), camera.order, entity)
        })
        .max();
    let Some((in_window, .., top)) = top else { return };

    if primary.is_none() && settings.auto_create_primary_context {
        // Wait until bevy_egui has made a primary context, or it would mistake ours for the game's.
        if *had_primary {
            make_primary(&mut commands, top);
        }
        return;
    }
    let wanted = (in_window && Some(top) != primary).then_some(top);
    if own != wanted {
        if let Some(own) = own {
            commands
                .entity(own)
                .try_remove::<(PanelContext, EguiSchedule, EguiContext)>()
                .try_insert(EguiRenderOutput::default());
        }
        if let Some(wanted) = wanted {
            commands.entity(wanted).try_insert((PanelContext, EguiSchedule::new(PanelContextPass)));
        }
    }
}
