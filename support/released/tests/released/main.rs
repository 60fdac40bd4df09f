//! What each release promised. Each module passes against its own release too, so it may be added
//! to, and never changed. The first release is commit 78b136c, and the second is f73d41a.

#[macro_use]
mod api;
#[cfg(not(bevy_0_20))]
mod examples;
mod saved;
mod second_api;
mod second_saved;

use std::time::Duration;

use bevy::{ecs::system::RunSystemOnce, prelude::*};
use bevy_lightning::prelude::*;
use bevy_lightning_egui::prelude::*;
use bevy_lightning_led::prelude::*;

// bevy_prototype_lyon has no release for Bevy 0.20. `second_api` takes only lyon's `Path` from it.
#[cfg(bevy_0_20)]
extern crate self as bevy_prototype_lyon;
#[cfg(bevy_0_20)]
mod prelude {
    pub use lyon_tessellation as tess;
}

const FRAME: Duration = Duration::from_nanos(16_666_667);

/// A game with all three plugins and no renderer, whose assets are the released files.
fn game() -> App {
    let assets = AssetPlugin {
        file_path: concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/files").into(),
        watch_for_changes_override: Some(false),
        ..default()
    };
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
