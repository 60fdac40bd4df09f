//! Keeps the selected document in sync with the page's URL, and the settings with its buttons. The page's side is
//! `web/page.js`.

use bevy::prelude::*;
use bevy_lightning_egui::{
    internal::{Document, open_document, selected_document},
    prelude::*,
};
use wasm_bindgen::prelude::*;

use crate::link;

#[wasm_bindgen(js_namespace = page)]
extern "C" {
    /// The fragment that the page was opened with or has been sent to, once.
    #[wasm_bindgen(js_name = takeFragment)]
    fn take_fragment() -> Option<String>;
    /// Gives the link to what is shown, or else the reason why it has none.
    #[wasm_bindgen(js_name = setLink)]
    fn set_link(fragment: &str, error: &str);
    #[wasm_bindgen(js_name = takePanelToggle)]
    fn take_panel_toggle() -> bool;
    fn say(message: &str);
    pub fn download(name: &str, bytes: &[u8]);
}

pub fn plugin(app: &mut App) {
    app.add_plugins(crate::page_settings::plugin)
        .add_systems(Update, (sync_with_url, toggle_panel));
}

fn sync_with_url(world: &mut World, mut linked: Local<Option<Document>>) {
    if let Some(fragment) = take_fragment().filter(|fragment| !fragment.is_empty()) {
        match link::read(&fragment) {
            Ok(document) => open_document(world, document),
            Err(why) => say(&format!("The link could not be read: {why}")),
        }
    }
    let Some((.., document)) =
        selected_document(world).filter(|(.., now)| linked.as_ref() != Some(*now))
    else {
        return;
    };
    match link::write(document) {
        Ok(fragment) => set_link(&fragment, ""),
        Err(why) => set_link("", &why),
    }
    *linked = Some(document.clone());
}

fn toggle_panel(mut panel: ResMut<LightningPanel>) {
    panel.open ^= take_panel_toggle();
}
