//! Mirrors each of the bolts' lights with a `bevy_light_2d` point light.

use bevy::{camera::visibility::SetViewVisibility, prelude::*};
use bevy_light_2d::prelude::{Light2d, PointLight2d};

use crate::{
    geometry::settings::LightningSettings,
    query::{hit_tests::LightningQuery, light_sources::may_have_lights},
    schedule::sets::FrameSet,
};

/// Makes the light brightest near the bolt, with a long, soft edge.
const FALLOFF: f32 = 4.0;

/// Adds the system that maintains the point lights. Only an app with a renderer needs it.
pub fn add_point_lights(app: &mut App) {
    app.register_type::<BoltPointLight>().add_systems(
        PostUpdate,
        sync_point_lights
            .run_if(may_have_lights.or_eager(any_with_component::<BoltPointLight>))
            .in_set(FrameSet::Publish),
    );
}

/// Marks a point light that this module spawned. It is reflected, so that a light that was saved in
/// a scene is reused or despawned after loading.
#[derive(Component, Default, Reflect)]
#[reflect(Component, Default)]
#[type_path = "bevy_lightning::show::light_2d"]
#[type_name = "Bulb"]
struct BoltPointLight;

fn sync_point_lights(
    cameras: Query<(&Camera, &GlobalTransform), (With<Light2d>, Without<BoltPointLight>)>,
    lightnings: LightningQuery,
    settings: Res<LightningSettings>,
    mut point_lights: Query<
        (Entity, &mut PointLight2d, &mut Transform, &mut GlobalTransform, &mut ViewVisibility),
        With<BoltPointLight>,
    >,
    mut commands: Commands,
) {
    let active = cameras.iter().filter(|(camera, _)| camera.is_active);
    let views: Vec<Rect> =
        active.filter_map(|(camera, transform)| view_bounds(camera, transform)).collect();

    let mut point_lights = point_lights.iter_mut();
    for light in lightnings.lights_in(&views, settings.max_lights) {
        let point = PointLight2d {
            color: light.color.into(),
            intensity: light.intensity,
            radius: light.radius,
            falloff: FALLOFF,
            cast_shadows: light.shadows,
        };
        // Transform propagation has already run in this frame, so `GlobalTransform` is set too.
        // Visibility may have been checked already too, and all of these lights are in view.
        let transform = Transform::from_translation(light.position.extend(0.0));
        match point_lights.next() {
            Some((_, mut point_light, mut local, mut global, mut visibility)) => {
                (*point_light, *local, *global) = (point, transform, transform.into());
                visibility.set_visible();
            }
            None => {
                _ = commands.spawn((
                    BoltPointLight,
                    point,
                    transform,
                    GlobalTransform::from(transform),
                    InheritedVisibility::VISIBLE,
                    ViewVisibility::VISIBLE,
                ))
            }
        }
    }
    point_lights.for_each(|(entity, ..)| commands.entity(entity).try_despawn());
}

/// The world-space bounding box of what a camera sees.
fn view_bounds(camera: &Camera, transform: &GlobalTransform) -> Option<Rect> {
    [Vec2::ONE, Vec2::NEG_ONE, Vec2::new(1.0, -1.0), Vec2::new(-1.0, 1.0)]
        .into_iter()
        .filter_map(|corner| camera.ndc_to_world(transform, corner.extend(0.5)))
        .map(|corner| Rect::from_corners(corner.xy(), corner.xy()))
        .reduce(|a, b| a.union(b))
}
