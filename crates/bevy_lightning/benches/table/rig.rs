//! A real Bevy app whose frames are timed up to the point where drawing would begin.

use std::time::{Duration, Instant};

use bevy::{
    core_pipeline::{Core2d, Core2dSystems},
    diagnostic::{DiagnosticPath, DiagnosticsStore},
    ecs::schedule::SingleThreadedExecutor,
    log::LogPlugin,
    prelude::*,
    render::{Render, RenderApp, RenderSystems},
};
use offscreen::Offscreen;

pub const VIEW: Vec2 = Vec2::new(1920.0, 1080.0);
/// A software device clears and copies the target on the CPU, so it is kept tiny. With the level of
/// detail off, its size changes nothing that is timed.
pub const UNITS_PER_PIXEL: f32 = 30.0;
pub const FRAME: Duration = Duration::from_nanos(16_666_667);

#[derive(Resource)]
struct Stopwatch {
    prepared: Instant,
    rasterise: bool,
}

#[derive(Deref, DerefMut)]
pub struct Rig(Offscreen);

impl Rig {
    pub fn new(set_up: impl FnOnce(&mut App)) -> Self {
        Self::with_view(VIEW, UNITS_PER_PIXEL, set_up)
    }

    /// The camera sees at least `view` around the origin. With a view of nothing, it looks far
    /// away. Its target is `downscale` times smaller than [`VIEW`].
    pub fn with_view(view: Vec2, downscale: f32, set_up: impl FnOnce(&mut App)) -> Self {
        let mut app = App::new();
        let assets = AssetPlugin { watch_for_changes_override: Some(false), ..default() };
        app.add_plugins(offscreen::plugins(default()).set(assets).disable::<LogPlugin>());
        set_up(&mut app);
        app.sub_app_mut(RenderApp)
            .insert_resource(Stopwatch { prepared: Instant::now(), rasterise: false })
            .add_systems(
                Render,
                stop_stopwatch.after(RenderSystems::Prepare).before(RenderSystems::Render),
            )
            // A software device would spend seconds on each frame, and empty the caches while it did.
            .configure_sets(
                Core2d,
                Core2dSystems::MainPass.run_if(|watch: Res<Stopwatch>| watch.rasterise),
            );
        use_single_threaded_executors(&mut app);
        let mut screen = Offscreen::new(app, (VIEW / downscale).as_uvec2());
        let zoom = downscale * (view / VIEW).max_element().max(1.0);
        let position = if view == Vec2::ZERO { Vec3::Y * 1e5 } else { Vec3::ZERO };
        screen.world_mut().spawn((
            Camera2d,
            Msaa::Off,
            Transform::from_translation(position).with_scale(Vec3::new(zoom, zoom, 1.0)),
        ));
        screen.warm_up();
        Self(screen)
    }

    /// Runs a frame, and gives the milliseconds of its update, extract, prepare and upload.
    pub fn frame(&mut self) -> f64 {
        let started = Instant::now();
        self.run_frame(FRAME);
        (self.sub_app(RenderApp).world().resource::<Stopwatch>().prepared - started).as_secs_f64()
            * 1000.0
    }

    pub fn set_rasterising(&mut self, on: bool) {
        self.sub_app_mut(RenderApp).world_mut().resource_mut::<Stopwatch>().rasterise = on;
    }
}

fn stop_stopwatch(mut stopwatch: ResMut<Stopwatch>) {
    stopwatch.prepared = Instant::now();
}

/// Bevy's parallel executor hands each system to another thread and waits. On two cores that waiting
/// is most of an empty frame, and it is no one's CPU time. Work within a system is still parallel.
fn use_single_threaded_executors(app: &mut App) {
    if std::env::args().any(|argument| argument == "--parallel-executor") {
        return;
    }
    for sub_app in app.sub_apps_mut().iter_mut() {
        for (_, schedule) in sub_app.world_mut().resource_mut::<Schedules>().iter_mut() {
            schedule.set_executor(SingleThreadedExecutor::new());
        }
    }
}

pub fn diagnostic(app: &App, path: DiagnosticPath) -> f64 {
    let store: &DiagnosticsStore = app.world().resource();
    store.get_measurement(&path).expect("the plugin publishes it").value
}

pub fn milliseconds(work: impl FnOnce()) -> f64 {
    let started = Instant::now();
    work();
    started.elapsed().as_secs_f64() * 1000.0
}
