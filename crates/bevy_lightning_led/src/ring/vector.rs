//! Turns filled and stroked polygons into a mesh.

use bevy::{
    asset::RenderAssetUsages,
    mesh::{Indices, PrimitiveTopology},
    prelude::*,
};
use lyon_tessellation::{
    BuffersBuilder, FillOptions, FillTessellator, FillVertex, StrokeOptions, StrokeTessellator,
    StrokeVertex, VertexBuffers,
    math::{Point, point},
    path::{Path, Polygon},
};

/// Closed polygons that share a fill and a stroke. A polygon within another one is a hole in the fill.
pub struct VectorShape {
    path: Path,
    /// Each vertex has a position and a colour.
    triangles: VertexBuffers<(Point, LinearRgba), u32>,
}

impl VectorShape {
    pub fn new(polygons: impl IntoIterator<Item = Vec<Vec2>>) -> Self {
        let mut path = Path::builder();
        for corners in polygons {
            let points: Vec<Point> = corners.iter().map(|at| point(at.x, at.y)).collect();
            path.add_polygon(Polygon { points: &points, closed: true });
        }
        Self { path: path.build(), triangles: VertexBuffers::new() }
    }

    pub fn fill(mut self, color: Color) -> Self {
        let vertex = |vertex: FillVertex| (vertex.position(), color.into());
        let output = &mut BuffersBuilder::new(&mut self.triangles, vertex);
        if let Err(error) =
            FillTessellator::new().tessellate_path(&self.path, &FillOptions::DEFAULT, output)
        {
            error!("a part of a `NeoPixelRing` cannot be filled: {error}");
        }
        self
    }

    pub fn stroke(mut self, color: Color, width: f32) -> Self {
        let vertex = |vertex: StrokeVertex| (vertex.position(), color.into());
        let output = &mut BuffersBuilder::new(&mut self.triangles, vertex);
        let options = StrokeOptions::DEFAULT.with_line_width(width);
        if let Err(error) = StrokeTessellator::new().tessellate_path(&self.path, &options, output) {
            error!("a part of a `NeoPixelRing` cannot be outlined: {error}");
        }
        self
    }

    pub fn into_mesh(self) -> Mesh {
        let VertexBuffers { vertices, indices } = self.triangles;
        let (positions, colors): (Vec<[f32; 3]>, Vec<[f32; 4]>) =
            vertices.iter().map(|(at, color)| ([at.x, at.y, 0.0], color.to_f32_array())).unzip();
        Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
            .with_inserted_indices(Indices::U32(indices))
            .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
            .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, colors)
    }
}
