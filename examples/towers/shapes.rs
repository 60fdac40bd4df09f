//! Makes the flat, coloured meshes that all the art is built from.

use bevy::{
    asset::RenderAssetUsages, ecs::system::SystemParam, mesh::PrimitiveTopology, prelude::*,
};

/// A mesh with its colour and place. Clones share the mesh and the material.
pub type Part = (Mesh2d, MeshMaterial2d<ColorMaterial>, Transform);

#[derive(SystemParam)]
pub struct Shapes<'w> {
    meshes: ResMut<'w, Assets<Mesh>>,
    materials: ResMut<'w, Assets<ColorMaterial>>,
}

impl Shapes<'_> {
    pub fn part(&mut self, shape: impl Into<Mesh>, color: Color, position: Vec3) -> Part {
        let (mesh, material) = (self.meshes.add(shape), self.materials.add(color));
        (Mesh2d(mesh), MeshMaterial2d(material), Transform::from_translation(position))
    }

    /// A band between two lines of points, whose colour blends from one line to the other.
    pub fn band(
        &mut self,
        edges: impl Iterator<Item = [Vec2; 2]>,
        colors: [Color; 2],
        z: f32,
    ) -> Part {
        let positions: Vec<Vec3> = edges.flatten().map(|point| point.extend(0.0)).collect();
        let colors =
            colors.map(|color| color.to_linear().to_f32_array()).repeat(positions.len() / 2);
        let mesh = Mesh::new(PrimitiveTopology::TriangleStrip, RenderAssetUsages::default())
            .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
            .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, colors);
        let material = self.materials.add(ColorMaterial::default());
        (Mesh2d(self.meshes.add(mesh)), MeshMaterial2d(material), Transform::from_xyz(0.0, 0.0, z))
    }

    /// An ellipse that fades out towards its edge.
    pub fn glow(&mut self, radii: Vec2, color: Color, position: Vec3) -> Part {
        let spokes = (0..=32).map(|step| {
            [Vec2::ZERO, Vec2::from_angle(step as f32 * std::f32::consts::TAU / 32.0) * radii]
        });
        let (mesh, material, _) = self.band(spokes, [color, color.with_alpha(0.0)], 0.0);
        (mesh, material, Transform::from_translation(position))
    }
}
