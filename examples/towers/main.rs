//! A small tower defence game with every kind of lightning weapon. Keys 1 to 3 choose what to build, and
//! a click builds it.

mod building;
mod enemies;
mod hud;
mod landscape;
mod scorch_marks;
mod shapes;
mod storm;
mod towers;

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use bevy_lightning_audio::prelude::*;
use bevy_lightning_egui::prelude::*;

fn main() {
    App::new()
        .add_plugins((
            DefaultPlugins,
            LightningPlugin::default(),
            LightningAudioPlugin::default(),
            LightningPanelPlugin::default(),
        ))
        .insert_resource(LightningPanel::default().with_open(false))
        .add_plugins((
            landscape::plugin,
            enemies::plugin,
            towers::plugin,
            building::plugin,
            storm::plugin,
            scorch_marks::plugin,
            hud::plugin,
        ))
        .run();
}
