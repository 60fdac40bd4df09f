//! What the tests share: a headless app, queries, event recording and test styles.

mod level;
#[path = "../../../../../examples/ball_lightning/orb.rs"]
pub mod orb;
mod recording;

pub use std::time::Duration;

use bevy::{
    diagnostic::{DiagnosticPath, DiagnosticsStore},
    ecs::system::RunSystemOnce,
    world_serialization::DynamicWorldBuilder,
};
pub use bevy::{ecs::entity_disabling::Disabled, prelude::*};
pub use bevy_lightning::{prelude::*, *};
pub use offscreen::{Logs, Picture, Stage};
use proptest::test_runner::{Config, RngSeed};

pub use self::{level::*, recording::*};

pub const FRAME: Duration = Duration::from_nanos(16_666_667);
pub const LEFT: Vec2 = Vec2::new(-150.0, 0.5);
pub const RIGHT: Vec2 = Vec2::new(150.0, 0.5);

/// A `proptest` configuration that runs the same cases every time.
pub fn seeded_config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(20), failure_persistence: None, ..Config::default() }
}

/// A game server: `MinimalPlugins`, and no renderer.
#[derive(Deref, DerefMut)]
pub struct Server {
    #[deref]
    app: App,
    pub logs: Logs,
}

impl Server {
    pub fn new() -> Self {
        Self::with(|app| _ = app.add_plugins((MinimalPlugins, LightningPlugin::default())))
    }

    pub fn with(set_up: impl FnOnce(&mut App)) -> Self {
        Self::with_logs(Logs::silent(), set_up)
    }

    pub fn with_logs(logs: Logs, set_up: impl FnOnce(&mut App)) -> Self {
        let mut server = Self { logs, app: App::new() };
        set_up(&mut server.app);
        server.finish();
        server.cleanup();
        offscreen::run_on_one_thread(&mut server);
        server.run_frame(Duration::ZERO);
        server
    }

    pub fn spawn(&mut self, bundle: impl Bundle) -> Entity {
        self.world_mut().spawn(bundle).id()
    }

    pub fn entity(&mut self, entity: Entity) -> EntityWorldMut<'_> {
        self.world_mut().entity_mut(entity)
    }

    pub fn run_frame(&mut self, delta: Duration) {
        offscreen::run_frame(self, delta);
    }

    pub fn run(&mut self, frames: u32) {
        (0..frames).for_each(|_| self.run_frame(FRAME));
    }
}

/// Runs `read` in a system that has a `LightningQuery`.
pub fn with_query<T: 'static>(
    app: &mut App,
    read: impl Fn(&LightningQuery) -> T + Send + Sync + 'static,
) -> T {
    app.world_mut().run_system_once(move |query: LightningQuery| read(&query)).unwrap()
}

pub fn bolts(app: &mut App, entity: Entity) -> Vec<DrawnBolt> {
    with_query(app, move |query| query.bolts(entity))
}

#[track_caller]
pub fn assert_same_bolts(app: &mut App, first: Entity, second: Entity) {
    let [first, second] = [first, second].map(|entity| bolts(app, entity));
    assert!(!first.is_empty(), "there are no bolts to compare");
    assert_eq!(first, second);
}

/// The trunk of the newest bolt.
pub fn trunk(app: &mut App, entity: Entity) -> Vec<Vec2> {
    bolts(app, entity).pop().expect("a bolt").paths.remove(0).points
}

/// The start and end of the newest bolt's trunk.
pub fn ends(app: &mut App, entity: Entity) -> (Vec2, Vec2) {
    let trunk = trunk(app, entity);
    (trunk[0], trunk[trunk.len() - 1])
}

/// The start and end of the trunk of each of an entity's bolts, rounded.
pub fn spans(server: &mut Server, entity: Entity) -> Vec<(Vec2, Vec2)> {
    let trunks = bolts(server, entity).into_iter().map(|mut bolt| bolt.paths.remove(0).points);
    trunks.map(|trunk| (trunk[0].round(), trunk[trunk.len() - 1].round())).collect()
}

/// Plays for `seconds` at a frame rate.
pub fn play(server: &mut Server, seconds: u32, fps: u32) {
    (0..seconds * fps).for_each(|_| server.run_frame(Duration::from_secs(1) / fps));
}

pub fn count<C: Component>(app: &mut App) -> usize {
    app.world_mut().query::<&C>().iter(app.world()).count()
}

pub fn diagnostic(app: &App, path: DiagnosticPath) -> f64 {
    app.world().resource::<DiagnosticsStore>().get_measurement(&path).unwrap().value
}

pub fn at(point: Vec2) -> Transform {
    Transform::from_translation(point.extend(0.0))
}

/// A seeded lightning from [`LEFT`] to [`RIGHT`].
pub fn test_lightning() -> Lightning {
    Lightning::between(LEFT, RIGHT).with_seed(1)
}

/// The default style, after `change`.
pub fn style_with(change: impl FnOnce(&mut LightningStyle)) -> LightningStyle {
    let mut style = LightningStyle::default();
    change(&mut style);
    style
}

/// A style with no displacement and no forks.
pub fn straight_style(change: impl FnOnce(&mut Look)) -> LightningStyle {
    style_with(|style| {
        style.shape.offset = Offset::Relative(0.0);
        style.branches.chance = 0.0;
        change(&mut style.look);
    })
}

/// Runs `test` with the plugin on each of [`Stage::run`]'s two renderer set-ups.
pub fn render_test(test: impl Fn(&mut Stage)) {
    Stage::run(|app| _ = app.add_plugins(LightningPlugin::default()), test);
}

/// Whether a bolt's white core is at `point`. The default halo has too little green to count.
pub fn is_lit(picture: &Picture, point: impl Into<Vec2>) -> bool {
    picture.at(point).green > 0.6
}

/// The obstacle that blocks `entity`, if any.
pub fn blocker(app: &mut App, entity: Entity) -> Option<Entity> {
    with_query(app, move |query| query.blocked_by(entity))
}

pub fn spawn_mesh(stage: &mut Stage, size: Vec2, color: Color, position: Vec3) -> Entity {
    let mesh = stage.world_mut().resource_mut::<Assets<Mesh>>().add(Rectangle::from_size(size));
    let material = stage.world_mut().resource_mut::<Assets<ColorMaterial>>().add(color);
    stage.spawn((Mesh2d(mesh), MeshMaterial2d(material), Transform::from_translation(position)))
}

/// A copy of entities, made by saving them to a scene and loading that.
pub fn copy_via_scene(app: &mut App, entities: &[Entity]) -> Vec<Entity> {
    let registry = app.world().resource::<AppTypeRegistry>().clone();
    let scene = DynamicWorldBuilder::from_world(app.world(), &registry.read())
        .extract_entities(entities.iter().copied())
        .build();
    let mut map = default();
    scene.write_to_world(app.world_mut(), &mut map).unwrap();
    entities.iter().map(|entity| map[entity]).collect()
}

#[derive(Resource, Default)]
pub struct SetsPaused(pub bool);

/// Adds the plugin, with all its sets behind [`SetsPaused`].
pub fn add_pausable_plugin(app: &mut App) {
    app.add_plugins(LightningPlugin::default()).init_resource::<SetsPaused>();
    use LightningSystems::*;
    for set in [Advance, Spawn, Style, Follow, Build] {
        app.configure_sets(PostUpdate, set.run_if(|paused: Res<SetsPaused>| !paused.0));
    }
}

pub trait InsertIf {
    fn insert_if(&mut self, bundle: impl Bundle, condition: impl FnOnce() -> bool) -> &mut Self;
}

impl InsertIf for EntityWorldMut<'_> {
    fn insert_if(&mut self, bundle: impl Bundle, condition: impl FnOnce() -> bool) -> &mut Self {
        if condition() { self.insert(bundle) } else { self }
    }
}

/// Points all along an entity's bolts, at most a unit apart.
pub fn dense_points(app: &mut App, entity: Entity) -> Vec<Vec2> {
    let along = |pair: &[Vec2]| {
        let (start, end, parts) = (pair[0], pair[1], pair[0].distance(pair[1]) as u32 + 1);
        (0..=parts).map(move |index| start.lerp(end, index as f32 / parts as f32))
    };
    let paths = bolts(app, entity).into_iter().flat_map(|bolt| bolt.paths);
    paths.flat_map(|path| path.points.windows(2).flat_map(along).collect::<Vec<_>>()).collect()
}

pub trait Every: Iterator + Sized {
    /// Like `all`, but it fails the test if there are no items. `all` is true of an empty list.
    #[track_caller]
    fn every(self, holds: impl FnMut(Self::Item) -> bool) -> bool {
        let mut items = self.peekable();
        assert!(items.peek().is_some(), "there is nothing to check");
        items.all(holds)
    }
}

impl<I: Iterator> Every for I {}
