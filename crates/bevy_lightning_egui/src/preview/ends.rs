//! Where in the game a preview plays.

use bevy::{camera::visibility::RenderLayers, prelude::*};
use bevy_lightning::{effect::Play, prelude::*};

use crate::sections::rules::units;

/// It is in front of most games' sprites, and within the default camera's range.
const Z: f32 = 500.0;

/// Marks the entity that the panel casts its previews from, such as the player's character.
///
/// Without one, a preview plays in the middle of the view.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// use bevy_lightning_egui::{PreviewSource, PreviewTarget};
///
/// fn preview_on(commands: &mut Commands, wizard: Entity, training_dummy: Entity) {
///     commands.entity(wizard).insert(PreviewSource);
///     commands.entity(training_dummy).insert(PreviewTarget);
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, Default)]
pub struct PreviewSource;

/// Marks the entity that the panel aims its previews at. A preview deals no damage. See [`PreviewSource`].
#[derive(Component, Clone, Copy, Debug, Default)]
pub struct PreviewTarget;

/// The part of the window that the panel covers while it is at an edge, in logical pixels.
#[derive(Resource)]
pub struct DockedArea(pub Option<Rect>);

pub struct Ends {
    pub from: Endpoint,
    pub to: Endpoint,
    pub transform: Transform,
    pub layers: RenderLayers,
}

/// Returns the ends of the game's own `lightning`, or else those that suit `effect`.
pub fn find(world: &mut World, effect: &LightningEffect, lightning: Option<Entity>) -> Ends {
    if let Some((entity, own)) =
        lightning.and_then(|entity| Some((entity, world.get::<Lightning>(entity)?)))
    {
        let transform = world
            .get::<GlobalTransform>(entity)
            .map(GlobalTransform::compute_transform)
            .unwrap_or_default();
        return Ends {
            from: own.from,
            to: own.to,
            transform,
            layers: world.get(entity).cloned().unwrap_or_default(),
        };
    }
    let (center, layers) = view(world).unwrap_or_default();
    let [source, target] =
        [effect.preview_source, effect.preview_target].map(|point| center + point * units(world));
    let from = marked::<PreviewSource>(world);
    // An aura needs a body, and a chain starts best at a real target.
    let needs_body =
        effect.layers.iter().any(|layer| matches!(layer.play, Play::Aura(_) | Play::Chain(_)));
    let to = marked::<PreviewTarget>(world)
        .or_else(|| nearest_target(world, target, from).filter(|_| needs_body));
    Ends {
        from: from.map_or(source.into(), Endpoint::from),
        to: to.map_or(target.into(), Endpoint::from),
        transform: Transform::from_xyz(0.0, 0.0, Z),
        layers,
    }
}

fn marked<C: Component>(world: &mut World) -> Option<Entity> {
    world.query_filtered::<Entity, (With<C>, With<Transform>)>().iter(world).next()
}

fn nearest_target(world: &mut World, point: Vec2, caster: Option<Entity>) -> Option<Entity> {
    let range = 500.0 * units(world);
    let mut targets = world.query_filtered::<(Entity, &GlobalTransform), With<ChainTarget>>();
    let all = targets
        .iter(world)
        .map(|(entity, transform)| (transform.translation().xy().distance(point), entity));
    all.filter(|(distance, entity)| *distance < range && Some(*entity) != caster)
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, entity)| entity)
}

/// The middle of what the first camera shows beside the panel, and that camera's layers.
fn view(world: &mut World) -> Option<(Vec2, RenderLayers)> {
    let covered = world.get_resource::<DockedArea>().and_then(|area| area.0);
    let mut cameras = world
        .query_filtered::<(&Camera, &GlobalTransform, Option<&RenderLayers>), With<Camera2d>>();
    let (camera, transform, layers) = cameras
        .iter(world)
        .filter(|(camera, ..)| camera.is_active)
        .min_by_key(|(camera, ..)| camera.order)?;
    let center = camera.logical_viewport_rect().and_then(|mut area| {
        // A camera that draws to a small image is not covered.
        if let Some(panel) =
            covered.filter(|panel| panel.min.x > area.center().x && panel.min.x < area.max.x)
        {
            area.max.x = panel.min.x;
        }
        camera.viewport_to_world_2d(transform, area.center()).ok()
    });
    Some((center.unwrap_or(transform.translation().xy()), layers.cloned().unwrap_or_default()))
}
