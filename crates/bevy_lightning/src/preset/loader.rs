//! Loads preset files, with a limit on how many bytes are read.

use std::{error::Error, io::Read};

use bevy::{
    asset::{AssetLoader, AsyncReadExt, LoadContext, io::Reader},
    prelude::*,
};

use crate::style::component::LightningStyle;

/// One byte past the limit is enough to refuse a file of any size.
pub const MAX_BYTES_TO_READ: u32 = LightningStyle::MAX_FILE_BYTES as u32 + 1;

/// Reads a preset with no asset server.
pub fn read_preset(file: impl Read) -> Result<LightningStyle, Box<dyn Error>> {
    let mut bytes: Vec<u8> = Vec::new();
    file.take(MAX_BYTES_TO_READ.into()).read_to_end(&mut bytes)?;
    Ok(LightningStyle::from_ron(bytes)?)
}

#[derive(TypePath)]
pub struct PresetLoader;

impl AssetLoader for PresetLoader {
    type Asset = LightningStyle;
    type Settings = ();
    type Error = BevyError;

    // The asset server adds the file's path to an error.
    async fn load(
        &self,
        reader: &mut dyn Reader,
        _: &(),
        _: &mut LoadContext<'_>,
    ) -> Result<LightningStyle> {
        let mut bytes: Vec<u8> = Vec::new();
        reader.take(MAX_BYTES_TO_READ.into()).read_to_end(&mut bytes).await?;
        LightningStyle::from_ron(bytes).map_err(|error| error.to_string().into())
    }

    fn extensions(&self) -> &[&str] {
        &["lightning.ron"]
    }
}

/// Registers the preset asset and its loader, unless that is done or the app has no asset server.
pub fn register_loader(app: &mut App) {
    let world = app.world();
    if world.contains_resource::<AssetServer>()
        && !world.contains_resource::<Assets<LightningStyle>>()
    {
        app.init_asset::<LightningStyle>()
            .register_asset_reflect::<LightningStyle>()
            .register_asset_loader(PresetLoader);
    }
}
