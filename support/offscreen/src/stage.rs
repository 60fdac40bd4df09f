use bevy::{
    app::PluginGroupBuilder,
    log::LogPlugin,
    prelude::*,
    render::settings::{WgpuLimits, WgpuSettings, WgpuSettingsPriority},
};

use crate::{
    Logs, Offscreen, Picture,
    flashes::{FRAMES_PER_SECOND, Flashes},
};

/// The fixture of a rendering test: a black 400×300 view, and a log that must stay silent.
///
/// With no GPU or software device, making one panics, so such a test fails and is never skipped.
#[derive(Deref, DerefMut)]
pub struct Stage {
    #[deref]
    screen: Offscreen,
    /// A plain `Camera2d`.
    pub camera: Entity,
    /// What has been logged.
    pub logs: Logs,
}

impl Stage {
    /// Runs `test` twice. The first app has WebGL2's limits and no MSAA, and runs one system at a time. The
    /// second has a game's defaults, with [pipelined rendering](crate::pipelined_plugins).
    pub fn run(set_up: impl Fn(&mut App), test: impl Fn(&mut Stage)) {
        let webgl2 = WgpuSettings {
            priority: WgpuSettingsPriority::WebGL2,
            limits: WgpuLimits::downlevel_webgl2_defaults(),
            ..default()
        };
        let run = |name: &str, mut stage: Self, msaa: Msaa| {
            println!("{name}");
            let camera = stage.camera;
            stage.entity(camera).insert(msaa);
            stage.warm_up();
            test(&mut stage);
        };
        run("within WebGL2's limits", Self::cold(webgl2, &set_up), Msaa::Off);
        run("as in a game", Self::cold_pipelined(&set_up), default());
    }

    /// A stage that has not run its first frame, so its shaders are not compiled yet. It
    /// [runs on one thread](crate::run_on_one_thread).
    pub fn cold(settings: WgpuSettings, set_up: impl FnOnce(&mut App)) -> Self {
        let mut stage = Self::with(crate::plugins(settings), set_up);
        crate::run_on_one_thread(&mut stage);
        stage
    }

    /// The same, with parallel systems and [pipelined rendering](crate::pipelined_plugins).
    pub fn cold_pipelined(set_up: impl FnOnce(&mut App)) -> Self {
        Self::with(crate::pipelined_plugins(), set_up)
    }

    fn with(plugins: PluginGroupBuilder, set_up: impl FnOnce(&mut App)) -> Self {
        let logs = Logs::silent();
        let mut app = App::new();
        let assets = AssetPlugin { watch_for_changes_override: Some(false), ..default() };
        app.add_plugins(plugins.set(assets).disable::<LogPlugin>())
            .insert_resource(ClearColor(Color::BLACK));
        set_up(&mut app);
        let mut screen = Offscreen::new(app, UVec2::new(400, 300));
        let camera = screen.world_mut().spawn(Camera2d).id();
        Self { screen, camera, logs }
    }

    /// Spawns an entity.
    pub fn spawn(&mut self, bundle: impl Bundle) -> Entity {
        self.world_mut().spawn(bundle).id()
    }

    /// An entity, to change.
    pub fn entity(&mut self, entity: Entity) -> EntityWorldMut<'_> {
        self.world_mut().entity_mut(entity)
    }

    /// Runs one frame in which no time passes, and returns its picture. If that frame needs new shaders, it runs
    /// more until they are compiled.
    pub fn shoot(&mut self) -> Picture {
        self.run_frame(std::time::Duration::ZERO);
        if !self.is_compiled() {
            self.warm_up();
        }
        self.picture()
    }

    /// Counts the flashes of the next `seconds`, at 60 frames a second. `before_frame` is given
    /// each frame's number.
    pub fn count_flashes(
        &mut self,
        seconds: usize,
        mut before_frame: impl FnMut(&mut Self, usize),
    ) -> Flashes {
        let mut flashes = Flashes::default();
        for frame in 0..FRAMES_PER_SECOND * seconds {
            before_frame(self, frame);
            self.run_frame(std::time::Duration::from_secs(1) / FRAMES_PER_SECOND as u32);
            flashes.add(&self.picture());
        }
        flashes
    }

    /// The most flashes that any pixel has in any second of the next `seconds`.
    pub fn worst_flash_rate(&mut self, seconds: usize) -> usize {
        self.count_flashes(seconds, |_, _| {}).worst_rate()
    }
}
