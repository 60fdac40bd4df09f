//! A page has no disk, so saving is a download, and loading asks the user for a file.

use std::{
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

use js_sys::{Uint8Array, encode_uri_component};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{File, HtmlAnchorElement, HtmlInputElement};

use super::LoadResult;
use crate::document::MAX_BYTES_TO_READ;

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
                        spawn_local(async move { deliver(read_chosen(file).await) });
                    }
                });
                input.set_onchange(Some(on_change.unchecked_ref()));
                input.click();
            }
            Err(why) => deliver(Err(why)),
        }
        Self(slot)
    }

    pub fn take(&mut self) -> Option<LoadResult> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

async fn read_chosen(file: File) -> LoadResult {
    let head = file.slice_with_i32_and_i32(0, MAX_BYTES_TO_READ as i32).map_err(describe)?;
    let bytes: JsValue = JsFuture::from(head.array_buffer()).await.map_err(describe)?;
    Ok((file.name().into(), Uint8Array::new(&bytes).to_vec()))
}

pub fn list(_folder: &Path) -> Vec<PathBuf> {
    Vec::new()
}

pub fn read(_path: &Path) -> Result<Vec<u8>, String> {
    Err("a page cannot read files by their names".into())
}

pub fn write(path: &Path, text: &str) -> Result<(), String> {
    let name = path.file_name().unwrap_or_default();
    let link: HtmlAnchorElement = element("a")?;
    link.set_href(&format!("data:application/octet-stream,{}", encode_uri_component(text)));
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
