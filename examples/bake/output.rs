//! The files that a bake writes.

use std::{
    fmt::Display,
    fs,
    path::{Path, PathBuf},
};

use bevy::prelude::*;
use bevy_lightning::{DrawnBolt, limits::MAX_LEGS};
use image::{RgbaImage, imageops};
use offscreen::GifWriter;

use crate::{BakeResult, arguments::Arguments, geometry::GeometryWriter};

/// The largest texture that common GPUs load.
const MAX_SHEET_SIDE: u32 = 16_384;
const SHEET: &str = "sheet.png";
const GIF: &str = "animation.gif";
const GEOMETRY: &str = "geometry.json";

pub struct Output {
    folder: PathBuf,
    sheet: Option<RgbaImage>,
    gif: Option<GifWriter>,
    geometry: Option<GeometryWriter>,
}

impl Output {
    /// Fails before any rendering if the request cannot be met.
    pub fn create(arguments: &Arguments) -> BakeResult<Self> {
        let columns = (f64::from(arguments.frames).sqrt().ceil() as u32)
            .min(MAX_SHEET_SIDE / arguments.size.x);
        let sheet = UVec2::new(columns, arguments.frames.div_ceil(columns)) * arguments.size;
        if arguments.sheet && sheet.max_element() > MAX_SHEET_SIDE {
            let UVec2 { x, y } = sheet;
            return Err(format!("--sheet would be {x}x{y}, but each side is limited to {MAX_SHEET_SIDE}; reduce --frames or --size").into());
        }
        if arguments.via.len() >= MAX_LEGS {
            return Err(format!("--via may be given up to {} times", MAX_LEGS - 1).into());
        }
        let folder = &arguments.out;
        fs::create_dir_all(folder).map_err(write_error(folder))?;
        let (gif, geometry) = (folder.join(GIF), folder.join(GEOMETRY));
        Ok(Self {
            folder: folder.to_owned(),
            sheet: arguments.sheet.then(|| RgbaImage::new(sheet.x, sheet.y)),
            gif: arguments
                .gif
                .then(|| GifWriter::create(&gif, arguments.fps))
                .transpose()
                .map_err(write_error(&gif))?,
            geometry: arguments
                .geometry
                .then(|| GeometryWriter::create(&geometry))
                .transpose()
                .map_err(write_error(&geometry))?,
        })
    }

    pub fn add_picture(&mut self, index: u32, picture: RgbaImage) -> BakeResult {
        let path = self.folder.join(format!("frame_{index:04}.png"));
        picture.save(&path).map_err(write_error(&path))?;
        if let Some(sheet) = &mut self.sheet {
            let columns = sheet.width() / picture.width();
            imageops::replace(
                sheet,
                &picture,
                (index % columns * picture.width()).into(),
                (index / columns * picture.height()).into(),
            );
        }
        if let Some(gif) = &mut self.gif {
            gif.push(picture).map_err(write_error(&self.folder.join(GIF)))?;
        }
        Ok(())
    }

    pub fn add_geometry(&mut self, time: f64, bolts: &[DrawnBolt]) -> BakeResult {
        if let Some(geometry) = &mut self.geometry {
            geometry.push(time, bolts).map_err(write_error(&self.folder.join(GEOMETRY)))?;
        }
        Ok(())
    }

    pub fn finish(self) -> BakeResult {
        if let Some(sheet) = self.sheet {
            sheet.save(self.folder.join(SHEET)).map_err(write_error(&self.folder.join(SHEET)))?;
        }
        if let Some(geometry) = self.geometry {
            geometry.finish().map_err(write_error(&self.folder.join(GEOMETRY)))?;
        }
        Ok(())
    }
}

pub fn write_error<E: Display>(path: &Path) -> impl FnOnce(E) -> String {
    move |error| format!("could not write {}: {error}", path.display())
}
