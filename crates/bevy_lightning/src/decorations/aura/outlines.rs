//! Makes and caches the outline of each sprite frame and mesh.

use bevy::{ecs::system::SystemParam, prelude::*};

use super::contour::Outline;
use crate::{
    decorations::sprite_frame::SpriteFrame,
    util::{
        asset_cache::AssetCache,
        pixels::{FAINTEST, PixelReader, Unreadable},
        warnings::Warnings,
    },
};

/// A shape is sampled on a grid of at most this many cells each way.
const MAX_CELLS: u32 = 64;
/// The most pixels of a cell that are read each way.
const MAX_SAMPLES: u32 = 16;
/// The most triangles of a mesh that are read.
const MAX_TRIANGLES: usize = 16_384;

// A shape with nothing solid in it has `None`.
pub type ImageOutlines = AssetCache<Image, IRect, Option<Outline>>;
pub type MeshOutlines = AssetCache<Mesh, (), Option<Outline>>;

#[derive(SystemParam)]
pub struct Outlines<'w> {
    images: ResMut<'w, ImageOutlines>,
    meshes: ResMut<'w, MeshOutlines>,
    warnings: Res<'w, Warnings>,
}

impl Outlines<'_> {
    /// The outline of a sprite's frame, from (0, 0) at its top left to (1, 1).
    pub fn of_sprite(&mut self, image: AssetId<Image>, frame: &SpriteFrame) -> Option<&Outline> {
        let trace = || trace_image(frame, &self.warnings);
        self.images.get_or_insert_with(image, frame.rect.as_irect(), trace).as_ref()
    }

    /// The outline of a mesh, in its own space.
    pub fn of_mesh(&mut self, id: AssetId<Mesh>, mesh: &Mesh) -> Option<&Outline> {
        self.meshes.get_or_insert_with(id, (), || trace_mesh(mesh, &self.warnings)).as_ref()
    }
}

fn trace_image(
    SpriteFrame { image, rect, .. }: &SpriteFrame,
    warnings: &Warnings,
) -> Option<Outline> {
    let pixels = rect.size().abs().as_uvec2().max(UVec2::ONE);
    let size = pixels.min(UVec2::splat(MAX_CELLS));
    let reader = PixelReader::new(image).inspect_err(|cause| {
        if let Unreadable::Other(error) = cause {
            let message = format_args!(
                "a `LightningAura` follows its sprite's rectangle, because the image cannot be read: \
                 {error}; use an uncompressed image that has `RenderAssetUsages::MAIN_WORLD`"
            );
            warnings.once("LightningAura", message);
        }
    });
    let Ok(reader) = reader else { return Outline::trace(size.as_ivec2(), |_| true) };

    // A cell takes the alpha of its most opaque pixel, so that a thin line stays unbroken.
    let samples = pixels.min(size * MAX_SAMPLES);
    let index = |cell: UVec2| (cell.y * size.x + cell.x) as usize;
    let mut alphas = vec![0; size.element_product() as usize];
    for sample in (0..samples.y).flat_map(|y| (0..samples.x).map(move |x| uvec2(x, y))) {
        let position = rect.min + rect.size() * (sample.as_vec2() + 0.5) / samples.as_vec2();
        let alpha = &mut alphas[index(sample * size / samples)];
        *alpha = reader.get(position.as_uvec2()).alpha.max(*alpha);
    }
    let threshold = body_alpha(&alphas)?.div_ceil(2);
    Outline::trace(size.as_ivec2(), |cell| alphas[index(cell.as_uvec2())] >= threshold)
}

/// The alpha that a quarter of the visible cells reach. Unlike the largest, it is not set by a ghost's
/// opaque eyes, and unlike the median, it is not set by a soft shadow.
fn body_alpha(alphas: &[u8]) -> Option<u8> {
    let mut visible: Vec<u8> = alphas.iter().copied().filter(|alpha| *alpha >= FAINTEST).collect();
    let rank = visible.len() * 3 / 4;
    (!visible.is_empty()).then(|| *visible.select_nth_unstable(rank).1)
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
    let side = MAX_CELLS as usize;
    let to_cells = |point: Vec2| (point - bounds.min) / bounds.size() * side as f32;
    let mut mask = vec![false; side * side];
    for corners in triangles.iter().map(|triangle| triangle.map(to_cells)) {
        let edges = [0, 1, 2].map(|i| (corners[i], corners[(i + 1) % 3] - corners[i]));
        let twice_area = edges[0].1.perp_dot(edges[1].1);
        if !twice_area.is_normal() {
            continue;
        }
        let area = bounds_of(&corners);
        for y in area.min.y as usize..(area.max.y.ceil() as usize).min(side) {
            for x in area.min.x as usize..(area.max.x.ceil() as usize).min(side) {
                let center = vec2(x as f32, y as f32) + 0.5;
                // Any cell that the triangle touches is solid, so that a thin shape stays unbroken.
                mask[y * side + x] |= edges.iter().all(|(start, edge)| {
                    edge.perp_dot(center - start) * twice_area.signum()
                        > -0.5 * edge.abs().element_sum()
                });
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
