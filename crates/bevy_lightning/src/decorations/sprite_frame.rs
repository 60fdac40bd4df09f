//! Works out which part of its image a sprite shows, and where.

use bevy::{
    ecs::system::SystemParam,
    math::Affine2,
    prelude::*,
    sprite::{Anchor, SpriteScalingMode},
};

use crate::compat::{FLIPS_BEFORE_CROPPING, fitted_sprite_center};

/// What a sprite shows in this frame.
pub struct SpriteFrame<'a> {
    pub image: &'a Image,
    /// The part of the image, in pixels.
    pub rect: Rect,
    /// Maps a point of that part to the sprite's own space. The part's top left is (0, 0), and its
    /// bottom right is (1, 1).
    pub to_local: Affine2,
}

#[derive(SystemParam)]
pub struct SpriteFrames<'w> {
    images: Res<'w, Assets<Image>>,
    layouts: Option<Res<'w, Assets<TextureAtlasLayout>>>,
}

impl SpriteFrames<'_> {
    /// Returns `None` while the sprite's image or atlas is loading.
    pub fn get(&self, sprite: &Sprite, anchor: &Anchor) -> Option<SpriteFrame<'_>> {
        let image = self.images.get(&sprite.image)?;
        let cell = match &sprite.texture_atlas {
            Some(atlas) => atlas.texture_rect(self.layouts.as_ref()?)?.as_rect(),
            None => Rect { min: Vec2::ZERO, max: image.size_f32() },
        };
        let rect = sprite
            .rect
            .map_or(cell, |rect| Rect { min: cell.min + rect.min, max: cell.min + rect.max });
        let bounds = sprite.custom_size.unwrap_or(rect.size());
        let flips = BVec2::new(sprite.flip_x, sprite.flip_y);
        let (rect, size, shift) = match sprite.image_mode.scale() {
            Some(mode) => keep_proportions(rect, bounds, mode, flips),
            None => (rect, bounds, Vec2::ZERO),
        };
        let signs = Vec2::select(flips, vec2(-1.0, 1.0), vec2(1.0, -1.0));
        let translation = fitted_sprite_center(size, shift, anchor.as_vec()) - 0.5 * signs * size;
        Some(SpriteFrame {
            image,
            rect,
            to_local: Affine2::from_mat2_translation(
                Mat2::from_diagonal(signs * size),
                translation,
            ),
        })
    }
}

/// Returns the part of `rect` that a scaling mode shows within `bounds`, its size, and the offset of its centre.
fn keep_proportions(
    rect: Rect,
    bounds: Vec2,
    mode: SpriteScalingMode,
    flips: BVec2,
) -> (Rect, Vec2, Vec2) {
    use SpriteScalingMode::*;
    let alignment = match mode {
        FillStart | FitStart => 0.0,
        FillCenter | FitCenter => 0.5,
        FillEnd | FitEnd => 1.0,
    };
    let scales = bounds / rect.size();
    if matches!(mode, FitStart | FitCenter | FitEnd) {
        let size = rect.size() * scales.min_element();
        (rect, size, (bounds - size) * (alignment - 0.5) * vec2(1.0, -1.0))
    } else {
        let shown = bounds / scales.max_element();
        let mirrored = if FLIPS_BEFORE_CROPPING { 1.0 - alignment } else { alignment };
        let alignment = Vec2::select(flips, Vec2::splat(mirrored), Vec2::splat(alignment));
        let min = rect.min + (rect.size() - shown) * alignment;
        (Rect { min, max: min + shown }, bounds, Vec2::ZERO)
    }
}
