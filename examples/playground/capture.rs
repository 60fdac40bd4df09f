//! Renders the selected document frame by frame, with a camera of its own.

use core::time::Duration;

use bevy::{
    camera::{RenderTarget, visibility::RenderLayers},
    prelude::*,
    render::{
        render_resource::TextureFormat,
        view::screenshot::{Screenshot, ScreenshotCaptured},
    },
};
use bevy_lightning::{
    effect::Play,
    internal::{HiddenReason, why_hidden},
    prelude::*,
};
use bevy_lightning_egui::{
    PreviewSource, PreviewTarget,
    internal::{effect_to_export, selected_document},
};
use image::RgbaImage;

use crate::export::{FRAMES_PER_SECOND, Recording};

/// It is larger than the stage, so that a bolt from the sky is not cut off.
const SIZE: UVec2 = UVec2::splat(1600);
const LAYER: usize = 1;
const MAX_SECONDS: f32 = 12.0;
/// A new camera asks for its shaders within this many frames.
const WARM_UP_FRAMES: u32 = 6;

#[derive(Event)]
pub struct Export;

#[derive(Resource, Default)]
pub enum ExportStatus {
    #[default]
    Idle,
    /// The fraction that is done.
    Busy(f32),
    /// Where the files are, or why there are none.
    Done(String),
}

#[derive(Resource)]
struct Capture {
    entities: [Entity; 2],
    image: Handle<Image>,
    frames: u32,
    frames_waited: u32,
    is_awaiting_picture: bool,
    recording: Recording,
}

pub fn plugin(app: &mut App) {
    app.init_resource::<ExportStatus>()
        .add_observer(|_: On<Export>, mut commands: Commands| commands.queue(start))
        .add_systems(Update, advance.run_if(resource_exists::<Capture>));
}

fn start(world: &mut World) {
    let Some(((mut effect, seconds), (_, name, _))) =
        effect_to_export(world).zip(selected_document(world))
    else {
        return world.insert_resource(ExportStatus::Done(
            "Mend the error that the panel shows first.".into(),
        ));
    };
    let name = name.to_owned();
    effect
        .layers
        .iter_mut()
        .for_each(|layer| layer.disabled |= matches!(layer.play, Play::Sound(_)));
    let Ok((caster, from)) =
        world.query_filtered::<(Entity, &Transform), With<PreviewSource>>().single(world)
    else {
        return;
    };
    let from = from.translation.xy();
    let Ok((target, to)) =
        world.query_filtered::<(Entity, &Transform), With<PreviewTarget>>().single(world)
    else {
        return;
    };
    // Enlarged pixel art is exported at its own size.
    let (to, zoom) = (to.translation.xy(), world.resource::<LightningUnits>().0);
    let size = (SIZE.as_vec2() / zoom).as_uvec2();

    let image = world.resource_mut::<Assets<Image>>().add(Image::new_target_texture(
        size.x,
        size.y,
        TextureFormat::Rgba8UnormSrgb,
        None,
    ));
    let camera = Camera { order: -1, clear_color: Color::NONE.into(), ..default() };
    let view = Transform::from_scale(vec3(zoom, zoom, 1.0));
    let camera = world
        .spawn((
            Camera2d,
            camera,
            RenderTarget::from(image.clone()),
            Msaa::Off,
            view,
            RenderLayers::layer(LAYER),
        ))
        .id();
    let seed = world
        .query::<&LightningPlayer>()
        .iter(world)
        .find_map(|preview| preview.seed)
        .unwrap_or_default();
    let player = LightningPlayer::new(
        world.resource_mut::<Assets<LightningEffect>>().add(effect),
        caster,
        target,
    )
    .with_seed(seed);
    let clock = LightningClock::default().with_speed(0.0);
    let player = world.spawn((player, clock, Reusable::default(), RenderLayers::layer(LAYER))).id();
    let background = world.resource::<ClearColor>().0.to_srgba();
    world.insert_resource(Capture {
        entities: [camera, player],
        image,
        frames: (seconds.min(MAX_SECONDS) * FRAMES_PER_SECOND as f32).ceil() as u32 + 1,
        frames_waited: 0,
        is_awaiting_picture: false,
        recording: Recording::new(&name, [from / zoom, to / zoom], background),
    });
}

fn advance(world: &mut World) {
    let player = world.resource::<Capture>().entities[1];
    let is_compiling = world
        .run_system_cached_with(why_hidden, player)
        .is_ok_and(|it| it == Some(HiddenReason::Compiling));
    let mut capture = world.resource_mut::<Capture>();
    capture.frames_waited += 1;
    let (index, frames, image) = (capture.recording.len(), capture.frames, capture.image.clone());
    if capture.is_awaiting_picture || capture.frames_waited < WARM_UP_FRAMES || is_compiling {
        return world.insert_resource(ExportStatus::Busy(index as f32 / frames as f32));
    }
    capture.is_awaiting_picture = true;
    if index == frames {
        let Some(capture) = world.remove_resource::<Capture>() else { return };
        capture.entities.into_iter().for_each(|entity| _ = world.despawn(entity));
        return world.insert_resource(ExportStatus::Done(
            capture.recording.save().unwrap_or_else(|why| format!("Could not export: {why}")),
        ));
    }
    let time = Duration::from_secs(1) * index / FRAMES_PER_SECOND;
    world.entity_mut(player).insert(LightningClock::at(time).with_speed(0.0));
    world.spawn(Screenshot::image(image)).observe(
        |shot: On<ScreenshotCaptured>, mut capture: ResMut<Capture>| {
            let picture = RgbaImage::from_raw(
                shot.image.width(),
                shot.image.height(),
                shot.image.data.clone().unwrap_or_default(),
            );
            capture.recording.push(&picture.unwrap_or_default());
            capture.is_awaiting_picture = false;
        },
    );
}
