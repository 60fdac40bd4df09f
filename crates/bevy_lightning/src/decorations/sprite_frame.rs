//! Works out which part of its image a sprite shows, and where.

use bevy::{ecs::system::SystemParam, math::Affine2, prelude::*, sprite::Anchor};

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
        let size = sprite.custom_size.unwrap_or(rect.size());
        let signs =
            vec2(if sprite.flip_x { -1.0 } else { 1.0 }, if sprite.flip_y { 1.0 } else { -1.0 });
        let translation = (-0.5 * signs - anchor.as_vec()) * size;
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
