//! Keeps the bolt's style in sync with the page's URL. The page's side is `web/page.js`.

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use bevy_lightning_egui::prelude::*;
use wasm_bindgen::prelude::*;

use crate::{link, scene::MainBolt};

/// Browsers limit how often an address may change.
const SECONDS_BETWEEN_LINKS: f32 = 0.5;

#[wasm_bindgen(js_namespace = page)]
extern "C" {
    /// The fragment that the page was opened with or has been sent to, once.
    #[wasm_bindgen(js_name = takeFragment)]
    fn take_fragment() -> Option<String>;
    #[wasm_bindgen(js_name = setFragment)]
    fn set_fragment(fragment: &str);
    #[wasm_bindgen(js_name = takePanelToggle)]
    fn take_panel_toggle() -> bool;
    #[wasm_bindgen(js_name = prefersReducedMotion)]
    fn prefers_reduced_motion() -> bool;
    fn say(message: &str);
}

pub fn plugin(app: &mut App) {
    app.insert_resource(ReducedFlashing(prefers_reduced_motion()))
        .add_systems(Update, (sync_with_url, toggle_panel));
}

fn sync_with_url(
    mut style: Single<&mut LightningStyle, With<MainBolt>>,
    mut reduced: ResMut<ReducedFlashing>,
    time: Res<Time<Real>>,
    (mut linked, mut linked_at): (Local<LightningStyle>, Local<f32>),
) {
    if let Some(fragment) = take_fragment() {
        say("");
        *linked = link::read(&fragment).unwrap_or_else(|why| {
            say(&format!("Showing the default style, because the link could not be read: {why}"));
            default()
        });
        **style = linked.clone();
        // Anyone can write a link, and its style may strobe.
        if *linked != LightningStyle::default() && !core::mem::replace(&mut reduced.0, true) {
            say("A linked style starts with reduced flashing. The panel can switch that off.");
        }
    } else if **style != *linked && time.elapsed_secs() > *linked_at + SECONDS_BETWEEN_LINKS {
        (*linked, *linked_at) = (style.clone(), time.elapsed_secs());
        match link::write(&style) {
            Ok(fragment) => {
                set_fragment(&fragment);
                say("");
            }
            Err(why) => say(&format!("Could not make a link for this style: {why}")),
        }
    }
}

fn toggle_panel(mut panel: ResMut<LightningPanel>) {
    panel.open ^= take_panel_toggle();
}
