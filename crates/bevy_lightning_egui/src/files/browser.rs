//! A page has no disk, so saving is a download, and loading asks the user for a file.

use std::{
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

use bevy_lightning::{LightningStyle, internal::MOST_BYTES_TO_READ};
use js_sys::{Uint8Array, encode_uri_component};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{File, HtmlAnchorElement, HtmlInputElement};

use super::outcome::{Opened, failure};

/// A file that is being chosen and read. If the user cancels, it never arrives.
pub struct Opening(Arc<Mutex<Option<Opened>>>);

impl Opening {
    pub fn begin(_typed: Result<PathBuf, String>) -> Self {
        let slot: Arc<Mutex<Option<Opened>>> = Arc::default();
        let shared = slot.clone();
        let deliver = move |opened: Opened| {
            *shared.lock().unwrap_or_else(PoisonError::into_inner) = Some(opened)
        };
        match element::<HtmlInputElement>("input") {
            Ok(input) => {
                input.set_type("file");
                input.set_accept(".ron");
                let chooser = input.clone();
                let on_change: JsValue = Closure::once_into_js(move || {
                    if let Some(file) = chooser.files().and_then(|files| files.get(0)) {
                        spawn_local(async move { deliver(read(file).await) });
                    }
                });
                input.set_onchange(Some(on_change.unchecked_ref()));
                input.click();
            }
            Err(why) => deliver(Err(failure("load", Path::new("a file"), why))),
        }
        Self(slot)
    }

    pub fn take(&mut self) -> Option<Opened> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

async fn read(file: File) -> Opened {
    let path = PathBuf::from(file.name());
    let refused = |error: JsValue| failure("load", &path, describe(error));
    let start = file.slice_with_i32_and_i32(0, MOST_BYTES_TO_READ as i32).map_err(refused)?;
    let bytes: JsValue = JsFuture::from(start.array_buffer()).await.map_err(refused)?;
    let style = LightningStyle::from_ron(Uint8Array::new(&bytes).to_vec());
    Ok((path.clone(), style.map_err(|error| failure("load", &path, error))?))
}

pub fn save(path: &Path, style: &LightningStyle) -> Result<(), String> {
    let name = Path::new(path.file_name().unwrap_or_default());
    let text = style.to_ron().map_err(|error| failure("save", name, error))?;
    let link: HtmlAnchorElement = element("a").map_err(|why| failure("save", name, why))?;
    link.set_href(&format!("data:application/octet-stream,{}", encode_uri_component(&text)));
    link.set_download(&name.to_string_lossy());
    link.click();
    Ok(())
}

fn element<T: JsCast>(tag: &str) -> Result<T, String> {
    let document =
        web_sys::window().and_then(|window| window.document()).ok_or("there is no page")?;
    Ok(document.create_element(tag).map_err(describe)?.unchecked_into())
}

fn describe(error: JsValue) -> String {
    error
        .dyn_ref::<js_sys::Error>()
        .map_or_else(|| format!("{error:?}"), |error| error.message().into())
}
