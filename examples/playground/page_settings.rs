//! Keeps reduced flashing and sound in step with the page's two buttons, which remember them across the site.

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use bevy_lightning_audio::prelude::*;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_namespace = page)]
extern "C" {
    /// Tells the page the program's value of a setting, and returns the one to use. That is the page's own at first, and
    /// after its button has been pressed.
    #[wasm_bindgen(js_name = syncSetting)]
    fn sync_setting(name: &str, value: bool) -> bool;
}

pub fn plugin(app: &mut App) {
    app.add_systems(First, sync);
}

fn sync(mut reduced: ResMut<ReducedFlashing>, mut audio: ResMut<LightningAudioSettings>) {
    let is_reduced = sync_setting("reduced", reduced.0);
    reduced.set_if_neq(ReducedFlashing(is_reduced));
    audio.muted = sync_setting("muted", audio.muted);
}
