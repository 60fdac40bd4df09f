//! Loads effect files, together with the presets and images that they name.

use std::{
    path::Path,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
};

use bevy::{
    asset::{
        AssetLoader, AsyncReadExt, LoadContext, LoadDirectError,
        io::{Reader, embedded::EmbeddedAssetRegistry},
    },
    prelude::*,
};

use super::{builtin::FILES, effect::LightningEffect, error::EffectError};
use crate::style::component::LightningStyle;

#[derive(Resource, Clone, Default, TypePath)]
struct EffectLoader {
    /// A server may have no images, and asking for one would then panic. This is known once all plugins are added.
    has_images: Arc<AtomicBool>,
}

impl AssetLoader for EffectLoader {
    type Asset = LightningEffect;
    type Settings = ();
    type Error = BevyError;

    // The asset server adds the file's path to an error.
    async fn load(
        &self,
        reader: &mut dyn Reader,
        _: &(),
        context: &mut LoadContext<'_>,
    ) -> Result<LightningEffect> {
        let mut bytes: Vec<u8> = Vec::new();
        // One byte past the limit is enough to refuse a file of any size.
        reader.take(LightningEffect::MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).await?;
        let effect = LightningEffect::from_ron(bytes).map_err(|error| error.to_string())?;
        Ok(self.load_dependencies(effect, context).await.map_err(|error| error.to_string())?)
    }

    fn extensions(&self) -> &[&str] {
        &["effect.ron"]
    }
}

impl EffectLoader {
    async fn load_dependencies(
        &self,
        mut effect: LightningEffect,
        context: &mut LoadContext<'_>,
    ) -> Result<LightningEffect, EffectError> {
        for layer in &mut effect.layers {
            if let Some(path) = &layer.preset {
                // Reading it now gives an error that names the layer.
                let preset =
                    context.load_builder().load_value::<LightningStyle>(path.clone()).await;
                let preset = preset.map_err(|error| {
                    let cause = match error {
                        LoadDirectError::LoadError { error, .. } => error.to_string(),
                        other => other.to_string(),
                    };
                    EffectError::in_layer(
                        &layer.name,
                        format_args!("its preset {path:?} cannot be loaded: {cause}"),
                    )
                })?;
                layer.style = preset.take();
                effect.dependencies.push(context.load::<LightningStyle>(path.clone()).untyped());
            }
            if let Some(path) = layer.image.clone().filter(|_| self.has_images.load(Relaxed)) {
                effect.dependencies.push(context.load::<Image>(path).untyped());
            }
        }
        Ok(effect)
    }
}

/// Registers the asset, its loader and the built-in files, if the app has an asset server. Call it again once all
/// plugins have been added.
pub fn register_loader(app: &mut App) {
    let world = app.world();
    if world.contains_resource::<AssetServer>() && !world.contains_resource::<EffectLoader>() {
        if let Some(embedded) = world.get_resource::<EmbeddedAssetRegistry>() {
            for (name, text) in FILES {
                let path = format!("bevy_lightning/effects/{name}.effect.ron");
                embedded.insert_asset(default(), Path::new(&path), text.as_bytes());
            }
        }
        let loader = EffectLoader::default();
        app.init_asset::<LightningEffect>()
            .register_asset_reflect::<LightningEffect>()
            .register_asset_loader(loader.clone())
            .insert_resource(loader);
    }
    if let Some(loader) = app.world().get_resource::<EffectLoader>() {
        loader.has_images.store(app.world().contains_resource::<Assets<Image>>(), Relaxed);
    }
}
