//! Finds the panel an egui context on the camera that draws last in the window.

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

/// The pass of a context of our own, for when the primary one is on another camera.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct OwnPass;

#[derive(Component)]
pub struct OwnContext;

/// The camera that shows the panel, and its context.
pub fn context(world: &mut World) -> Option<(Entity, Context)> {
    let mut contexts = world.query_filtered::<(Entity, &mut EguiContext, Has<OwnContext>), Or<(
        With<OwnContext>,
        With<PrimaryEguiContext>,
    )>>();
    let (camera, mut context, _) = contexts.iter_mut(world).max_by_key(|(.., is_own)| *is_own)?;
    Some((camera, context.get_mut().clone()))
}

/// bevy_egui gives only the first camera a context. That one may draw to an image, lie beneath the
/// camera of the game's UI, or be despawned.
pub fn follow_the_top_camera(
    cameras: Query<(Entity, &Camera, &RenderTarget, Has<EguiContext>)>,
    primary: Query<Entity, (With<PrimaryEguiContext>, Allow<Disabled>)>,
    own: Query<Entity, (With<OwnContext>, Allow<Disabled>)>,
    window: Query<Entity, With<PrimaryWindow>>,
    settings: Res<EguiGlobalSettings>,
    mut had_primary: Local<bool>,
    mut commands: Commands,
) {
    let (primary, own, window) = (primary.iter().next(), own.iter().next(), window.single().ok());
    *had_primary |= primary.is_some();
    let hand_over = |commands: &mut Commands, camera: Entity| {
        let primary = (PrimaryEguiContext, EguiSchedule::new(EguiPrimaryContextPass));
        commands.entity(camera).try_remove::<OwnContext>().try_insert(primary);
    };
    if let Some(shared) = own.filter(|_| own == primary) {
        // The game has since chosen this camera for its own egui.
        return hand_over(&mut commands, shared);
    }
    let top = cameras
        .iter()
        .filter(|&(entity, camera, _, has_context)| {
            camera.is_active && (!has_context || [primary, own].contains(&Some(entity)))
        })
        .map(|(entity, camera, target, _)| {
            let in_window = matches!(
                target.normalize(window),
                Some(NormalizedRenderTarget::Window(shown)) if Some(shown.entity()) == window
            );
            (in_window, camera.viewport.is_none(), camera.order, entity)
        })
        .max();
    let Some((in_window, .., top)) = top else { return };

    if primary.is_none() && settings.auto_create_primary_context {
        // Until it has made its first, bevy_egui would take any context for the game's own.
        if *had_primary {
            hand_over(&mut commands, top);
        }
        return;
    }
    let wanted = (in_window && Some(top) != primary).then_some(top);
    if own != wanted {
        if let Some(own) = own {
            commands
                .entity(own)
                .try_remove::<(OwnContext, EguiSchedule, EguiContext)>()
                .try_insert(EguiRenderOutput::default());
        }
        if let Some(wanted) = wanted {
            commands.entity(wanted).try_insert((OwnContext, EguiSchedule::new(OwnPass)));
        }
    }
}
