//! `geometry.json`, written frame by frame so that a long bake needs no more memory than a short one.

use std::{
    fs::File,
    io::{self, BufWriter, Write},
    path::Path,
};

use bevy_lightning::DrawnBolt;
use serde::Serialize;

#[derive(Serialize)]
struct Frame {
    time: f64,
    bolts: Vec<Bolt>,
}

#[derive(Serialize)]
struct Bolt {
    brightness: f32,
    paths: Vec<BoltPath>,
}

#[derive(Serialize)]
struct BoltPath {
    depth: u32,
    points: Vec<[f32; 2]>,
}

pub struct GeometryWriter {
    file: BufWriter<File>,
    separator: &'static str,
}

impl GeometryWriter {
    pub fn create(path: &Path) -> io::Result<Self> {
        let mut file = BufWriter::new(File::create(path)?);
        write!(file, "{{\"frames\": [")?;
        Ok(Self { file, separator: "\n" })
    }

    pub fn push(&mut self, time: f64, bolts: &[DrawnBolt]) -> io::Result<()> {
        let paths = |bolt: &DrawnBolt| -> Vec<BoltPath> {
            let paths = bolt.paths.iter();
            paths
                .map(|path| BoltPath {
                    depth: path.depth,
                    points: path.points.iter().map(|point| point.to_array()).collect(),
                })
                .collect()
        };
        let bolts: Vec<Bolt> = bolts
            .iter()
            .map(|bolt| Bolt { brightness: bolt.brightness, paths: paths(bolt) })
            .collect();
        self.file.write_all(std::mem::replace(&mut self.separator, ",\n").as_bytes())?;
        Ok(serde_json::to_writer(&mut self.file, &Frame { time, bolts })?)
    }

    pub fn finish(mut self) -> io::Result<()> {
        writeln!(self.file, "\n]}}")?;
        self.file.flush()
    }
}
