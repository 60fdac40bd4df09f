//! The editor with a stage: a caster, targets and a wall that can be dragged. It exports sprite sheets and GIFs.
//!
//! `scripts/web` makes this a web page.

mod capture;
mod export;
#[cfg(any(target_arch = "wasm32", test))]
mod link;
#[cfg(target_arch = "wasm32")]
mod page;
#[cfg(target_arch = "wasm32")]
mod page_settings;
#[path = "../bake/sheet.rs"]
mod sheet;
mod stage;
mod stage_bar;
mod view;

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use bevy_lightning_audio::prelude::*;
use bevy_lightning_egui::{internal::open_document, prelude::*};
use bevy_lightning_led::prelude::*;

fn main() {
    let window = Window {
        title: "bevy_lightning: playground".into(),
        // These two are for a browser.
        canvas: Some("canvas".into()),
        fit_canvas_to_parent: true,
        ..default()
    };
    let mut app = App::new();
    app.add_plugins((
        DefaultPlugins.set(WindowPlugin { primary_window: Some(window), ..default() }),
        LightningPlugin::default(),
        LightningAudioPlugin::default(),
        LedPlugin::default(),
        LightningPanelPlugin::default(),
    ))
    .insert_resource(LightningPanel::default().with_width(380.0))
    .add_plugins((stage::plugin, stage_bar::plugin, view::plugin, capture::plugin))
    .add_systems(Startup, |world: &mut World| open_document(world, LightningEffect::smite().into()))
    .add_systems(Update, toggle_mute);
    #[cfg(target_arch = "wasm32")]
    app.add_plugins(page::plugin);
    app.run();
}

fn toggle_mute(keys: Res<ButtonInput<KeyCode>>, mut audio: ResMut<LightningAudioSettings>) {
    audio.muted ^= keys.just_pressed(KeyCode::KeyM);
}
