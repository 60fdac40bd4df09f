use bevy::{
    asset::{AssetLoader, AsyncReadExt, LoadContext, io::Reader},
    prelude::*,
};

use crate::LightningStyle;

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
        // One byte past the limit is enough to refuse a file of any size.
        reader.take(LightningStyle::MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).await?;
        LightningStyle::from_ron(bytes).map_err(|error| error.to_string().into())
    }

    fn extensions(&self) -> &[&str] {
        &["lightning.ron"]
    }
}
