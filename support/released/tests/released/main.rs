//! What each release promised. A file is named after its release's commit or its file format, and holds what
//! that release added. It passes against that commit too, so no assertion in it may change.

#[macro_use]
mod api_78b136c;
#[cfg(not(bevy_0_20))]
mod examples_78b136c;
mod saved_78b136c;

mod api_f73d41a;
mod saved_f73d41a;

mod api_34aa277;
mod saved_34aa277;

mod saved_effect_format_1;

mod type_paths;

use std::{
    path::{Path, PathBuf},
    time::Duration,
};

use bevy::{ecs::system::RunSystemOnce, prelude::*, world_serialization::serde::WorldDeserializer};
use bevy_lightning::prelude::*;
use bevy_lightning_egui::prelude::*;
use bevy_lightning_led::prelude::*;
use serde::de::DeserializeSeed;

// bevy_prototype_lyon has no release for Bevy 0.20. `api_f73d41a` takes only lyon's `Path` from it.
#[cfg(bevy_0_20)]
extern crate self as bevy_prototype_lyon;
#[cfg(bevy_0_20)]
mod prelude {
    pub use lyon_tessellation as tess;
}

const FRAME: Duration = Duration::from_nanos(16_666_667);

/// The folder of the released files. The package for Bevy 0.20 has its manifest elsewhere.
fn files() -> PathBuf {
    let package = std::env::var("CARGO_MANIFEST_DIR").unwrap();
    let folders = Path::new(&package).ancestors();
    let mut candidates = folders.map(|folder| folder.join("support/released/tests/released/files"));
    candidates.find(|path| path.exists()).unwrap()
}

fn read(commit: &str, name: &str) -> String {
    std::fs::read_to_string(files().join(commit).join(name)).unwrap()
}

fn released_assets() -> AssetPlugin {
    AssetPlugin {
        file_path: files().to_str().unwrap().into(),
        watch_for_changes_override: Some(false),
        ..default()
    }
}

fn load_scene(app: &mut App, text: &str) {
    let registry = app.world().resource::<AppTypeRegistry>().clone();
    let mut assets = app.world().resource::<AssetServer>().clone();
    let scene = WorldDeserializer { type_registry: &registry.read(), load_from_path: &mut assets }
        .deserialize(&mut ron::Deserializer::from_str(text).unwrap())
        .unwrap();
    scene.write_to_world(app.world_mut(), &mut default()).unwrap();
}

/// A game with all three plugins and no renderer, whose assets are the released files.
fn game() -> App {
    let assets = released_assets();
    let mut app = App::new();
    app.add_plugins((MinimalPlugins, assets, LightningPlugin::default(), LedPlugin::default()))
        .add_plugins(LightningPanelPlugin::default())
        .insert_resource(LightningPanel::default().with_open(false));
    app.finish();
    offscreen::step(&mut app, Duration::ZERO);
    app
}

fn run(app: &mut App, frames: u32) {
    (0..frames).for_each(|_| offscreen::step(app, FRAME));
}

fn spawn(app: &mut App, bundle: impl Bundle) -> Entity {
    app.world_mut().spawn(bundle).id()
}

fn ask<T: 'static>(app: &mut App, ask: impl Fn(LightningQuery) -> T + Send + Sync + 'static) -> T {
    app.world_mut().run_system_once(move |query: LightningQuery| ask(query)).unwrap()
}

/// Every point of an entity's bolts.
fn points(app: &mut App, entity: Entity) -> Vec<Vec2> {
    let bolts = ask(app, move |query| query.bolts(entity));
    bolts.into_iter().flat_map(|bolt| bolt.paths).flat_map(|path| path.points).collect()
}
