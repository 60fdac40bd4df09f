//! Keeps one of `bevy_light_2d`'s point lights for each of the bolts' lights.

use bevy::prelude::*;
use bevy_light_2d::prelude::{Light2d, PointLight2d};

use crate::{LightningQuery, LightningSettings};

/// The light is brightest near the bolt, with a long, soft edge.
const FALLOFF: f32 = 4.0;

/// Reflected, so that one that was saved in a scene is used again or despawned.
#[derive(Component, Default, Reflect)]
#[reflect(Component, Default)]
pub struct Bulb;

pub fn place_bulbs(
    cameras: Query<(&Camera, &GlobalTransform), (With<Light2d>, Without<Bulb>)>,
    lightnings: LightningQuery,
    settings: Res<LightningSettings>,
    mut bulbs: Query<(Entity, &mut PointLight2d, &mut Transform, &mut GlobalTransform), With<Bulb>>,
    mut commands: Commands,
) {
    let active = cameras.iter().filter(|(camera, _)| camera.is_active);
    let views: Vec<Rect> =
        active.filter_map(|(camera, transform)| view_of(camera, transform)).collect();

    let mut bulbs = bulbs.iter_mut();
    for light in lightnings.lights_in(&views, settings.max_lights) {
        let point = PointLight2d {
            color: light.color.into(),
            intensity: light.intensity,
            radius: light.radius,
            falloff: FALLOFF,
            cast_shadows: light.shadows,
        };
        // Propagation has already run in this frame.
        let place = Transform::from_translation(light.position.extend(0.0));
        match bulbs.next() {
            Some((_, mut bulb, mut local, mut global)) => {
                (*bulb, *local, *global) = (point, place, place.into())
            }
            None => {
                _ = commands.spawn((
                    Bulb,
                    point,
                    place,
                    GlobalTransform::from(place),
                    InheritedVisibility::VISIBLE,
                ))
            }
        }
    }
    bulbs.for_each(|(entity, ..)| commands.entity(entity).try_despawn());
}

/// The box round what a camera sees, in the world.
fn view_of(camera: &Camera, transform: &GlobalTransform) -> Option<Rect> {
    [Vec2::ONE, Vec2::NEG_ONE, Vec2::new(1.0, -1.0), Vec2::new(-1.0, 1.0)]
        .into_iter()
        .filter_map(|corner| camera.ndc_to_world(transform, corner.extend(0.5)))
        .map(|corner| Rect::from_corners(corner.xy(), corner.xy()))
        .reduce(|a, b| a.union(b))
}
