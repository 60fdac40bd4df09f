//! Reads an effect file, with the presets and images from its own assets folder.

use std::{
    fs::File,
    io::Read,
    path::{self, Path, PathBuf},
    thread,
    time::Duration,
};

use bevy::{asset::LoadState, prelude::*};
use bevy_lightning::{internal::read_preset, prelude::*};
use offscreen::Offscreen;

use crate::BakeResult;

/// Returns the effect with its presets filled in, and its assets folder.
pub fn read(file: &Path) -> BakeResult<(LightningEffect, PathBuf)> {
    let mut bytes: Vec<u8> = Vec::new();
    File::open(file)?.take(LightningEffect::MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    let mut effect = LightningEffect::from_ron(bytes)?;
    let assets = assets_folder(&path::absolute(file)?, &effect);
    for layer in &mut effect.layers {
        let unreadable = |path: &Path, error: &dyn ToString| {
            format!("layer {:?}: cannot read {}: {}", layer.name, path.display(), error.to_string())
        };
        let open = |path: &Path| File::open(path).map_err(|error| unreadable(path, &error));
        layer.image.iter().try_for_each(|image| open(&assets.join(image)).map(drop))?;
        if let Some(path) = layer.preset.take().map(|preset| assets.join(preset)) {
            layer.style = read_preset(open(&path)?).map_err(|error| unreadable(&path, &error))?;
        }
    }
    Ok((effect, assets))
}

/// The nearest folder above `file` that is named `assets`, or that has a file that the effect names.
fn assets_folder(file: &Path, effect: &LightningEffect) -> PathBuf {
    let named = effect.layers.iter().flat_map(|layer| layer.preset.iter().chain(&layer.image));
    let folders = || file.ancestors().skip(1);
    let has_them = |folder: &&Path| named.clone().any(|path| folder.join(path).is_file());
    let is_assets = |folder: &&Path| folder.ends_with("assets");
    let found = folders()
        .find(is_assets)
        .filter(has_them)
        .or_else(|| folders().find(|it| is_assets(it) || has_them(it)));
    found.or(file.parent()).unwrap_or(file).to_owned()
}

/// Loads the images of an effect, so that they are there in its first frame.
pub fn load_images(screen: &mut Offscreen, effect: &mut LightningEffect) -> BakeResult {
    let server = screen.world().resource::<AssetServer>().clone();
    for layer in &mut effect.layers {
        let Some(path) = layer.image.take() else { continue };
        layer.texture.image = server.load(path);
        while server.load_state(&layer.texture.image).is_loading() {
            screen.run_frame(Duration::ZERO);
            thread::sleep(Duration::from_millis(1));
        }
        if let LoadState::Failed(error) = server.load_state(&layer.texture.image) {
            return Err(format!("layer {:?}: {error}", layer.name).into());
        }
    }
    Ok(())
}
