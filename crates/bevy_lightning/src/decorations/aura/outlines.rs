//! Makes and caches the outline of each sprite frame and mesh.

use bevy::{platform::collections::HashMap, prelude::*};

use super::contour::Outline;
use crate::{decorations::sprite_frame::SpriteFrame, util::warnings::Warnings};

/// A shape is sampled on a grid of at most this many cells each way.
const MAX_CELLS: f32 = 64.0;
/// Past this many outlines the cache starts again, because a `Sprite::rect` may change in every frame.
const MAX_CACHED: usize = 4096;
/// The most triangles of a mesh that are read.
const MAX_TRIANGLES: usize = 16_384;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Source {
    Image(AssetId<Image>, IRect),
    Mesh(AssetId<Mesh>),
}

/// A shape with nothing solid in it has `None`.
#[derive(Resource, Default)]
pub struct OutlineCache(HashMap<Source, Option<Outline>>);

impl OutlineCache {
    /// The outline of a sprite's frame, from (0, 0) at its top left to (1, 1).
    pub fn of_sprite(
        &mut self,
        image: AssetId<Image>,
        frame: &SpriteFrame,
        warnings: &Warnings,
    ) -> Option<&Outline> {
        self.get(Source::Image(image, frame.rect.as_irect()), || trace_image(frame, warnings))
    }

    /// The outline of a mesh, in its own space.
    pub fn of_mesh(
        &mut self,
        id: AssetId<Mesh>,
        mesh: &Mesh,
        warnings: &Warnings,
    ) -> Option<&Outline> {
        self.get(Source::Mesh(id), || trace_mesh(mesh, warnings))
    }

    fn get(&mut self, source: Source, trace: impl FnOnce() -> Option<Outline>) -> Option<&Outline> {
        if self.0.len() > MAX_CACHED {
            self.0.clear();
        }
        self.0.entry(source).or_insert_with(trace).as_ref()
    }
}

fn trace_image(
    SpriteFrame { image, rect, .. }: &SpriteFrame,
    warnings: &Warnings,
) -> Option<Outline> {
    let size = rect.size().abs().max(Vec2::ONE).min(Vec2::splat(MAX_CELLS)).floor();
    let last = image.size().saturating_sub(UVec2::ONE);
    Outline::trace(size.as_ivec2(), |cell| {
        let pixel = (rect.min + rect.size() * (cell.as_vec2() + 0.5) / size).as_uvec2().min(last);
        let color = image.get_color_at(pixel.x, pixel.y).inspect_err(|error| {
            let message = format_args!(
                "a `LightningAura` follows its sprite's rectangle, because the image cannot be read: \
                 {error}; use an uncompressed image that has `RenderAssetUsages::MAIN_WORLD`"
            );
            warnings.once("LightningAura", message);
        });
        color.ok().is_none_or(|color| color.alpha() >= 0.5)
    })
}

fn trace_mesh(mesh: &Mesh, warnings: &Warnings) -> Option<Outline> {
    let triangles = read_triangles(mesh).or_else(|| {
        let message = "a `LightningAura` is not drawn: its mesh cannot be read; use a triangle list \
                       that has `RenderAssetUsages::MAIN_WORLD`";
        warnings.once("LightningAura::mesh", message);
        None
    })?;
    let bounds_of = |points: &[Vec2]| {
        points.iter().fold(Rect::EMPTY, |bounds, point| bounds.union_point(*point))
    };
    let bounds = bounds_of(triangles.as_flattened());
    let (side, to_cells) =
        (MAX_CELLS as usize, |point: Vec2| (point - bounds.min) / bounds.size() * MAX_CELLS);
    let mut mask = vec![false; side * side];
    for corners in triangles.iter().map(|triangle| triangle.map(to_cells)) {
        let area = bounds_of(&corners);
        for y in area.min.y as usize..(area.max.y.ceil() as usize).min(side) {
            for x in area.min.x as usize..(area.max.x.ceil() as usize).min(side) {
                let center = vec2(x as f32, y as f32) + 0.5;
                let sides =
                    Vec3::from([0, 1, 2].map(|i| {
                        (corners[(i + 1) % 3] - corners[i]).perp_dot(center - corners[i])
                    }));
                mask[y * side + x] |= sides != Vec3::ZERO
                    && (sides.min_element() >= 0.0 || sides.max_element() <= 0.0);
            }
        }
    }
    let outline = Outline::trace(IVec2::splat(side as i32), |cell| {
        mask[cell.y as usize * side + cell.x as usize]
    })?;
    Some(outline.map(|point| bounds.min + point * bounds.size()))
}

/// `Mesh::triangles` would panic on a mesh that has left the main world.
fn read_triangles(mesh: &Mesh) -> Option<Vec<[Vec2; 3]>> {
    let positions = mesh.try_attribute(Mesh::ATTRIBUTE_POSITION).ok()?.as_float3()?;
    let indices: Vec<usize> = match mesh.try_indices_option().ok()? {
        Some(indices) => indices.iter().take(3 * MAX_TRIANGLES).collect(),
        None => (0..positions.len().min(3 * MAX_TRIANGLES)).collect(),
    };
    let points: Vec<Vec2> = indices
        .into_iter()
        .map(|index| Some(Vec3::from(*positions.get(index)?).xy()))
        .collect::<Option<_>>()?;
    let is_list = mesh.primitive_topology() == bevy::mesh::PrimitiveTopology::TriangleList;
    is_list.then(|| points.as_chunks().0.to_vec())
}

pub fn forget_changed_assets(
    mut images: MessageReader<AssetEvent<Image>>,
    mut meshes: MessageReader<AssetEvent<Mesh>>,
    mut cache: ResMut<OutlineCache>,
) {
    for event in images.read() {
        if let AssetEvent::Modified { id } | AssetEvent::Removed { id } = *event {
            cache.0.retain(|source, _| !matches!(source, Source::Image(image, _) if *image == id));
        }
    }
    for event in meshes.read() {
        if let AssetEvent::Modified { id } | AssetEvent::Removed { id } = *event {
            cache.0.remove(&Source::Mesh(id));
        }
    }
}
