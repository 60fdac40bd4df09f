//! Runs a Bevy app with no window, one frame of an exact length at a time, and reads its frames
//! back.

pub mod compat;
mod flashes;
mod gif;
mod invocations;
mod logs;
pub mod memory;
mod picture;
mod progress;
mod stage;
mod stored;

use std::{path::Path, sync::LazyLock, time::Duration};

use bevy::{
    app::PluginGroupBuilder,
    camera::RenderTarget,
    ecs::schedule::{ScheduleLabel, SingleThreadedExecutor},
    image::ToExtents,
    prelude::*,
    render::{
        RenderApp, RenderPlugin,
        pipelined_rendering::PipelinedRenderingPlugin,
        render_resource::*,
        renderer::{RenderDevice, RenderQueue},
        settings::WgpuSettings,
    },
    time::TimeUpdateStrategy,
    window::ExitCondition,
    winit::WinitPlugin,
};
use image::RgbaImage;

use crate::progress::RenderProgress;
pub use crate::{
    flashes::Flashes, gif::GifWriter, invocations::ShaderInvocations, logs::Logs, picture::Picture,
    stage::Stage, stored::Thumbnail,
};

/// The root of the repository. The packages for Bevy 0.20 have their manifests at another depth.
pub fn repository() -> &'static Path {
    // Checkouts share a target folder, so this may have been compiled in another one.
    static PACKAGE: LazyLock<String> = LazyLock::new(|| {
        std::env::var("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into())
    });
    let mut folders = Path::new(&*PACKAGE).ancestors();
    folders.find(|folder| folder.join("support").is_dir()).expect("this is in the repository")
}

/// `DefaultPlugins` with no window, and with each frame finished when `update` returns.
pub fn plugins(settings: WgpuSettings) -> PluginGroupBuilder {
    pipelined_plugins()
        .set(RenderPlugin {
            render_creation: settings.into(),
            synchronous_pipeline_compilation: true,
            ..default()
        })
        .disable::<PipelinedRenderingPlugin>()
}

/// `DefaultPlugins` with no window or sound. Shaders compile in the background, and each frame is rendered
/// on another thread while the next one runs.
pub fn pipelined_plugins() -> PluginGroupBuilder {
    DefaultPlugins
        .set(WindowPlugin {
            primary_window: None,
            exit_condition: ExitCondition::DontExit,
            ..default()
        })
        .disable::<WinitPlugin>()
        .disable::<bevy::audio::AudioPlugin>()
        .disable::<bevy::app::TerminalCtrlCHandlerPlugin>()
}

/// Makes every schedule of an app run one system at a time. Tests already keep all cores busy, and handing small
/// systems to other threads costs more than running them.
pub fn run_on_one_thread(app: &mut App) {
    for sub_app in app.sub_apps_mut().iter_mut() {
        for (_, schedule) in sub_app.world_mut().resource_mut::<Schedules>().iter_mut() {
            // Bevy applies the commands of this schedule later, and a new executor would not know that.
            let applies_commands = schedule.label() != ExtractSchedule.intern();
            schedule
                .set_executor(SingleThreadedExecutor::new())
                .set_apply_final_deferred(applies_commands);
        }
    }
}

/// Runs one frame that lasts exactly `delta`.
pub fn run_frame(app: &mut App, delta: Duration) {
    app.insert_resource(TimeUpdateStrategy::ManualDuration(delta));
    app.update();
}

/// The name under which `support/released` calls [`run_frame`].
pub use run_frame as step;

/// An app, and the image that its cameras draw to.
#[derive(Deref, DerefMut)]
pub struct Offscreen {
    #[deref]
    app: App,
    progress: RenderProgress,
    image: AssetId<Image>,
}

impl Offscreen {
    /// Finishes setting up an app that has [`plugins`] or [`pipelined_plugins`]. Every camera
    /// that would draw to a window draws to an image of `size` instead.
    pub fn new(mut app: App, size: UVec2) -> Self {
        let mut image =
            Image::new_target_texture(size.x, size.y, TextureFormat::Rgba8UnormSrgb, None);
        image.texture_descriptor.usage |= TextureUsages::COPY_SRC;
        let image = app.world_mut().resource_mut::<Assets<Image>>().add(image);
        let target: RenderTarget = image.clone().into();
        app.add_observer(
            move |added: compat::OnAdd<Camera>, mut targets: Query<&mut RenderTarget>| {
                if let Ok(mut current) = targets.get_mut(added.entity)
                    && matches!(*current, RenderTarget::Window(_))
                {
                    *current = target.clone();
                }
            },
        );
        let progress = RenderProgress::track(&mut app, image.id());
        app.finish();
        app.cleanup();
        Self { app, progress, image: image.id() }
    }

    /// Changes the size of the picture. Cameras take a frame to follow.
    pub fn resize(&mut self, size: UVec2) {
        let mut images = self.app.world_mut().resource_mut::<Assets<Image>>();
        images.get_mut(self.image).expect("the image exists").resize(size.to_extents());
    }

    /// Runs frames of no length until every shader that has been asked for is compiled.
    pub fn warm_up(&mut self) {
        for frame in 0..600 {
            self.run_frame(Duration::ZERO);
            if self.is_compiled() && frame >= 2 {
                return;
            }
            std::thread::sleep(Duration::from_millis(frame / 10));
        }
        panic!("the shaders did not compile");
    }

    /// Whether the latest frame had all the shaders that it asked for.
    pub fn is_compiled(&self) -> bool {
        self.progress.latest().compiled
    }

    /// Runs one frame that lasts exactly `delta`. Unless rendering has a thread of its own, it
    /// waits for the device to draw it.
    pub fn run_frame(&mut self, delta: Duration) {
        run_frame(&mut self.app, delta);
        if self.app.get_sub_app(RenderApp).is_some() {
            self.wait();
        }
    }

    /// The latest frame.
    pub fn picture(&self) -> Picture {
        let texture = self.progress.latest().texture.clone().expect("a frame has been run");
        let device: &RenderDevice = self.world().resource();
        let row_bytes = 4 * texture.width() as usize;
        let stride = RenderDevice::align_copy_bytes_per_row(row_bytes);
        let buffer = device.create_buffer(&BufferDescriptor {
            label: None,
            size: stride as u64 * u64::from(texture.height()),
            usage: BufferUsages::COPY_DST | BufferUsages::MAP_READ,
            mapped_at_creation: false,
        });
        let layout = TexelCopyBufferLayout { bytes_per_row: Some(stride as u32), ..default() };
        let mut encoder = device.create_command_encoder(&default());
        encoder.copy_texture_to_buffer(
            texture.as_image_copy(),
            TexelCopyBufferInfo { buffer: &buffer, layout },
            texture.size(),
        );
        self.world().resource::<RenderQueue>().submit([encoder.finish()]);
        buffer.slice(..).map_async(MapMode::Read, |mapped| mapped.expect("the frame can be read"));
        self.wait();

        let mut pixels = RgbaImage::new(texture.width(), texture.height());
        for (row, padded) in
            pixels.chunks_mut(row_bytes).zip(compat::read_mapped(&buffer).chunks(stride))
        {
            row.copy_from_slice(&padded[..row_bytes]);
        }
        Picture(pixels)
    }

    /// Waits until the device has finished all its work.
    pub fn wait(&self) {
        drop(self.progress.latest());
        let device: &RenderDevice = self.world().resource();
        device.poll(PollType::wait_indefinitely()).expect("the device finishes its work");
    }
}
