//! A page has no disk, so saving is a download, and loading asks the user for a file.

use std::{
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

use bevy_lightning::{LightningStyle, internal::MAX_BYTES_TO_READ};
use js_sys::{Uint8Array, encode_uri_component};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{File, HtmlAnchorElement, HtmlInputElement};

use super::result::{LoadResult, error_message};

/// A file that is being chosen and read. If the user cancels, there is never a result.
pub struct PendingLoad(Arc<Mutex<Option<LoadResult>>>);

impl PendingLoad {
    pub fn start(_path: Result<PathBuf, String>) -> Self {
        let slot: Arc<Mutex<Option<LoadResult>>> = Arc::default();
        let shared = slot.clone();
        let deliver = move |loaded: LoadResult| {
            *shared.lock().unwrap_or_else(PoisonError::into_inner) = Some(loaded)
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
            Err(why) => deliver(Err(error_message("load", Path::new("a file"), why))),
        }
        Self(slot)
    }

    pub fn take(&mut self) -> Option<LoadResult> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

async fn read(file: File) -> LoadResult {
    let path = PathBuf::from(file.name());
    let read_error = |error: JsValue| error_message("load", &path, describe(error));
    let head = file.slice_with_i32_and_i32(0, MAX_BYTES_TO_READ as i32).map_err(read_error)?;
    let bytes: JsValue = JsFuture::from(head.array_buffer()).await.map_err(read_error)?;
    let style = LightningStyle::from_ron(Uint8Array::new(&bytes).to_vec());
    Ok((path.clone(), style.map_err(|error| error_message("load", &path, error))?))
}

pub fn save(path: &Path, style: &LightningStyle) -> Result<(), String> {
    let name = Path::new(path.file_name().unwrap_or_default());
    let text = style.to_ron().map_err(|error| error_message("save", name, error))?;
    let link: HtmlAnchorElement = element("a").map_err(|why| error_message("save", name, why))?;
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
