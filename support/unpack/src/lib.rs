//! Unpacks a web page's program. LZMA makes it a third smaller than gzip does, but browsers cannot read it.

#![cfg(target_arch = "wasm32")]

use std::io::Read;

use lzma_rust2::LzmaReader;
use wasm_bindgen::prelude::*;

/// Twice the dictionary that `scripts/web` packs with.
const MAX_MEMORY_KIB: u32 = 64 * 1024;

/// Returns the contents of a `.lzma` file.
#[wasm_bindgen]
pub fn unpack(packed: &[u8]) -> Result<Vec<u8>, JsError> {
    let mut contents = Vec::new();
    LzmaReader::new_mem_limit(packed, MAX_MEMORY_KIB, None)?.read_to_end(&mut contents)?;
    Ok(contents)
}
