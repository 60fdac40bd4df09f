//! Looks up each lightning's tint and image.

use bevy::{
    asset::RenderAssetUsages,
    ecs::{query::QueryData, system::SystemParam},
    prelude::*,
    render::render_resource::{
        TextureDimension, TextureSampleType, TextureUsages, TextureViewDimension,
    },
};

use crate::{
    state::appearance::{Appearance, BoltTexture, CloudGlow, DrawnImage},
    style::{
        texture::{LightningTexture, TextureMode},
        tint::LightningTint,
    },
    util::warnings::Warnings,
};

#[derive(QueryData)]
pub struct AppearanceInputs {
    tint: Option<&'static LightningTint>,
    texture: Option<&'static LightningTexture>,
    cloud: Option<&'static CloudGlow>,
}

#[derive(SystemParam)]
pub struct Appearances<'w> {
    images: Option<Res<'w, Assets<Image>>>,
    warnings: Res<'w, Warnings>,
}

impl Appearances<'_> {
    /// Sets `appearance` to that of an entity, or to `None` if its style alone says how it looks.
    #[inline]
    pub fn update(
        &self,
        entity: Entity,
        inputs: &AppearanceInputsItem,
        appearance: &mut Option<Box<Appearance>>,
    ) {
        if inputs.tint.is_none() && inputs.texture.is_none() && inputs.cloud.is_none() {
            *appearance = None;
            return;
        }
        let texture = inputs.texture.and_then(|texture| self.resolve(entity, texture));
        let new = Appearance {
            tint: LightningTint::factors(inputs.tint, entity, &self.warnings),
            image: inputs.cloud.copied().map(DrawnImage::Cloud).or(texture.map(DrawnImage::Bolt)),
        };
        **appearance.get_or_insert_with(|| Box::new(new)) = new;
    }

    fn resolve(&self, entity: Entity, texture: &LightningTexture) -> Option<BoltTexture> {
        // The default handle is a white pixel to Bevy, and no image to a game.
        let image = self
            .images
            .as_ref()?
            .get(&texture.image)
            .filter(|_| texture.image.id() != AssetId::default())?;
        if !can_be_sampled(image) {
            let message = format_args!(
                "the `LightningTexture` of {entity} is not drawn: its image must be a plain 2D colour image that can be filtered and is sent to the render world"
            );
            self.warnings.once("LightningTexture::image", message);
            return None;
        }
        let LightningTexture { width, mode, scroll, grid, frames_per_second, halo, .. } =
            self.warnings.clamped(entity, texture, LightningTexture::limit);
        let frame = image.size_f32() / grid.as_vec2();
        let width = width.unwrap_or(frame.y);
        let tile_length = (mode == TextureMode::Tile).then(|| width * frame.x / frame.y);
        Some(BoltTexture {
            image: texture.image.id(),
            width,
            tile_length,
            scroll,
            grid,
            frames_per_second,
            halo,
        })
    }
}

/// Whether the renderer can bind an image. Binding any other would be a validation error.
pub fn can_be_sampled(image: &Image) -> bool {
    let descriptor = &image.texture_descriptor;
    let view = image.texture_view_descriptor.as_ref().and_then(|view| view.dimension);
    descriptor.dimension == TextureDimension::D2
        && (descriptor.size.depth_or_array_layers, descriptor.sample_count) == (1, 1)
        && image.size().min_element() > 0
        && image.asset_usage.contains(RenderAssetUsages::RENDER_WORLD)
        && view.is_none_or(|view| view == TextureViewDimension::D2)
        && descriptor.usage.contains(TextureUsages::TEXTURE_BINDING)
        && descriptor.format.sample_type(None, None)
            == Some(TextureSampleType::Float { filterable: true })
}
