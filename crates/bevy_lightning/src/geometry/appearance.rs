//! Looks up each lightning's tint and image.

use bevy::{
    asset::RenderAssetUsages,
    ecs::{query::QueryData, system::SystemParam},
    prelude::*,
    render::{
        render_resource::{
            TextureDimension, TextureSampleType, TextureUsages, TextureViewDimension,
        },
        renderer::RenderDevice,
    },
};

use super::margins::{PaintedSpans, painted_span};
use crate::{
    state::{
        appearance::{Appearance, BoltTexture, CloudGlow, DrawnImage, SpriteSheet},
        lightning_state::LightningState,
    },
    style::{
        look::Blend,
        resolved::ResolvedStyle,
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
    device: Option<Res<'w, RenderDevice>>,
    spans: ResMut<'w, PaintedSpans>,
    warnings: Res<'w, Warnings>,
}

impl Appearances<'_> {
    /// Sets `appearance` to that of an entity, or to `None` if its style alone says how it looks.
    #[inline]
    pub fn update(
        &mut self,
        entity: Entity,
        inputs: &AppearanceInputsItem,
        lightning: (&LightningState, &ResolvedStyle),
        appearance: &mut Option<Box<Appearance>>,
    ) {
        if inputs.tint.is_none() && inputs.texture.is_none() && inputs.cloud.is_none() {
            *appearance = None;
            return;
        }
        let previous = match appearance.as_deref() {
            Some(Appearance { image: Some(DrawnImage::Bolt(texture)), .. }) => Some(texture),
            _ => None,
        };
        let texture =
            inputs.texture.and_then(|texture| self.resolve(entity, texture, lightning, previous));
        let new = Appearance {
            tint: LightningTint::factors(inputs.tint, entity, &self.warnings),
            image: inputs.cloud.copied().map(DrawnImage::Cloud).or(texture.map(DrawnImage::Bolt)),
        };
        **appearance.get_or_insert_with(|| Box::new(new)) = new;
    }

    fn resolve(
        &mut self,
        entity: Entity,
        texture: &LightningTexture,
        (state, style): (&LightningState, &ResolvedStyle),
        previous: Option<&BoltTexture>,
    ) -> Option<BoltTexture> {
        let id = texture.image.id();
        // The default handle is a white pixel to Bevy, and no image to a game.
        let image = self.images.as_ref()?.get(id).filter(|_| id != AssetId::default())?;
        if !can_be_sampled(image, self.device.as_deref()) {
            let message = format_args!(
                "the `LightningTexture` of {entity} is not drawn: its image must be a plain 2D colour image that can be filtered and is sent to the render world"
            );
            self.warnings.once("LightningTexture::image", message);
            return None;
        }
        let texture = self.warnings.clamped(entity, texture, LightningTexture::limit);
        let sheet = SpriteSheet {
            rect: self.rect_within(image, texture.rect, entity),
            grid: texture.grid,
            first_frame: texture.first_frame,
            frame_count: texture
                .frame_count
                .unwrap_or(texture.grid.element_product() - texture.first_frame),
            is_vertical: texture.vertical,
        };
        let shows_black = style.blend == Blend::Alpha;
        let [from, to] = *self.spans.get_or_insert_with(id, (sheet, shows_black), || {
            painted_span(image, sheet, shows_black)
        });
        let (frame, cell_size) =
            (sheet.along_and_across(sheet.cell_size()), sheet.cell_size() / image.size_f32());
        let [min, max] = [vec2(0.0, from), vec2(1.0, to)].map(|corner| {
            sheet.rect.min.as_vec2() / image.size_f32() + sheet.along_and_across(corner) * cell_size
        });

        let (mut scrolled, mut played) = previous
            .filter(|previous| previous.image == id)
            .map_or(default(), |previous| (previous.scrolled, previous.played));
        if let Some(bolt) = state.bolts(style).next() {
            scrolled.set_speed(texture.scroll, bolt.clock);
            played.set_speed(texture.frames_per_second, bolt.clock);
        }
        let width = texture.width.unwrap_or(frame.y);
        Some(BoltTexture {
            image: id,
            width: width * (to - from),
            tile_length: (texture.mode == TextureMode::Tile).then(|| width * frame.x / frame.y),
            sheet,
            first_cell: Rect { min, max },
            cell_size,
            scrolled,
            played,
            halo: texture.halo,
        })
    }

    /// Returns `rect` in whole pixels, or all of the image if it is `None` or does not lie within that.
    fn rect_within(&self, image: &Image, rect: Option<Rect>, entity: Entity) -> URect {
        let whole = URect { min: UVec2::ZERO, max: image.size() };
        let Some(rect) = rect else { return whole };
        let (min, max) = (rect.min.round(), rect.max.round());
        if min.cmpge(Vec2::ZERO).all() && min.cmplt(max).all() && max.cmple(image.size_f32()).all()
        {
            return Rect { min, max }.as_urect();
        }
        let message = format_args!(
            "`LightningTexture::rect` must lie within its image of {} pixels and not be empty, but is \
             from {min} to {max}; the whole image is used for {entity}",
            whole.max
        );
        self.warnings.once("LightningTexture::rect", message);
        whole
    }
}

/// Whether the renderer can bind an image. Binding any other would be a validation error.
pub fn can_be_sampled(image: &Image, device: Option<&RenderDevice>) -> bool {
    let descriptor = &image.texture_descriptor;
    let view = image.texture_view_descriptor.as_ref().and_then(|view| view.dimension);
    descriptor.dimension == TextureDimension::D2
        && (descriptor.size.depth_or_array_layers, descriptor.sample_count) == (1, 1)
        && image.size().min_element() > 0
        && image.asset_usage.contains(RenderAssetUsages::RENDER_WORLD)
        && view.is_none_or(|view| view == TextureViewDimension::D2)
        && descriptor.usage.contains(TextureUsages::TEXTURE_BINDING)
        && descriptor.format.sample_type(None, device.map(RenderDevice::features))
            == Some(TextureSampleType::Float { filterable: true })
}
