//! What a Bevy developer would otherwise use. They get our jittered points for free, and draw no halo.

use std::hint::black_box;

use bevy::prelude::*;
use bevy_lightning::DrawnBolt;
use bevy_prototype_lyon::prelude::{
    tess::{
        BuffersBuilder, StrokeTessellator, StrokeVertex, VertexBuffers, math::point, path::Path,
    },
    *,
};

use crate::rig::{Rig, milliseconds};

const LINE_WIDTH: f32 = 3.0;

fn to_path(bolt: &DrawnBolt) -> Path {
    let mut builder = Path::builder();
    builder.reserve(bolt.paths.iter().map(|path| path.points.len()).sum(), 0);
    for path in &bolt.paths {
        builder.begin(point(path.points[0].x, path.points[0].y));
        path.points[1..].iter().for_each(|next| _ = builder.line_to(point(next.x, next.y)));
        builder.end(false);
    }
    builder.build()
}

/// `lyon_tessellation` with its default joins and caps, and reused buffers.
#[derive(Default)]
pub struct Tessellator {
    tessellator: StrokeTessellator,
    buffers: VertexBuffers<[f32; 2], u32>,
}

impl Tessellator {
    /// Times the stroking alone, and not the building of the paths.
    pub fn stroke(&mut self, bolts: &[DrawnBolt]) -> f64 {
        let paths: Vec<Path> = bolts.iter().map(to_path).collect();
        let options = StrokeOptions::default().with_line_width(LINE_WIDTH);
        self.buffers.clear();
        milliseconds(|| {
            let mut output = BuffersBuilder::new(&mut self.buffers, |vertex: StrokeVertex| {
                vertex.position().to_array()
            });
            for path in &paths {
                self.tessellator
                    .tessellate_path(path, &options, &mut output)
                    .expect("the points are finite");
            }
        })
    }
}

/// A plain copy of some bytes, as the floor for writing that much geometry.
pub struct MemoryCopy {
    source: Vec<u8>,
    target: Vec<u8>,
}

impl MemoryCopy {
    pub fn new(bytes: usize) -> Self {
        Self { source: vec![1; bytes], target: vec![2; bytes] }
    }

    pub fn bytes(&self) -> usize {
        self.source.len()
    }

    pub fn copy(&mut self) -> f64 {
        milliseconds(|| black_box(&mut self.target).copy_from_slice(black_box(&self.source)))
    }
}

#[derive(Resource, Default)]
struct Bolts(Vec<DrawnBolt>);

fn frame_with(rig: &mut Rig, bolts: Vec<DrawnBolt>) -> f64 {
    rig.insert_resource(Bolts(bolts));
    rig.frame()
}

/// One `bevy_prototype_lyon` shape for each bolt, on entities that are reused.
pub struct LyonShapes(Rig);

impl LyonShapes {
    pub fn new() -> Self {
        Self(Rig::new(|app| {
            _ = app.add_plugins(ShapePlugin).init_resource::<Bolts>().add_systems(Update, reshape)
        }))
    }

    pub fn frame(&mut self, bolts: Vec<DrawnBolt>) -> f64 {
        frame_with(&mut self.0, bolts)
    }
}

fn reshape(bolts: Res<Bolts>, mut shapes: Query<&mut Shape>, mut commands: Commands) {
    let mut shapes = shapes.iter_mut();
    for bolt in &bolts.0 {
        let mut shape = Shape::default();
        (shape.path, shape.stroke) = (
            to_path(bolt),
            Some(Stroke::new(Color::WHITE.with_alpha(bolt.brightness), LINE_WIDTH)),
        );
        match shapes.next() {
            Some(mut existing) => *existing = shape,
            None => _ = commands.spawn(shape),
        }
    }
}

/// One gizmo line strip for each branch.
pub struct Gizmo(Rig);

impl Gizmo {
    pub fn new() -> Self {
        Self(Rig::new(|app| _ = app.init_resource::<Bolts>().add_systems(Update, draw_lines)))
    }

    pub fn frame(&mut self, bolts: Vec<DrawnBolt>) -> f64 {
        frame_with(&mut self.0, bolts)
    }
}

fn draw_lines(bolts: Res<Bolts>, mut gizmos: Gizmos) {
    for bolt in &bolts.0 {
        for path in &bolt.paths {
            gizmos.linestrip_2d(
                path.points.iter().copied(),
                LinearRgba::WHITE.with_alpha(bolt.brightness),
            );
        }
    }
}
