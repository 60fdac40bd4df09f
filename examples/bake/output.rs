//! The files that a bake writes.

use std::{
    fmt::Display,
    fs,
    path::{Path, PathBuf},
};

use bevy_lightning::{DrawnBolt, limits::MAX_LEGS};
use image::RgbaImage;
use indicatif::{ProgressBar, ProgressStyle};
use offscreen::GifWriter;

use crate::{
    BakeResult,
    arguments::Arguments,
    geometry::GeometryWriter,
    sheet::{self, Layout, Sheet, frame_name},
};

const SHEET_LAYOUT: &str = "sheet.json";
const GIF: &str = "animation.gif";
const GEOMETRY: &str = "geometry.json";

pub struct Output {
    folder: PathBuf,
    fps: f64,
    frames: u32,
    progress: ProgressBar,
    sheet: Option<Sheet>,
    gif: Option<GifWriter>,
    geometry: Option<GeometryWriter>,
}

impl Output {
    /// Fails before any rendering if the request cannot be met.
    pub fn create(arguments: &Arguments, layout: Layout) -> BakeResult<Self> {
        let sheet = arguments
            .sheet
            .then(|| Sheet::new(layout))
            .transpose()
            .map_err(|error| format!("--sheet: {error}; reduce --frames, --fps or --size"))?;
        if arguments.via.len() >= MAX_LEGS {
            return Err(format!("--via may be given up to {} times", MAX_LEGS - 1).into());
        }
        let folder = &arguments.out;
        fs::create_dir_all(folder).map_err(write_error(folder))?;
        let (gif, geometry) = (folder.join(GIF), folder.join(GEOMETRY));
        Ok(Self {
            folder: folder.to_owned(),
            fps: arguments.fps,
            frames: layout.frames,
            progress: ProgressBar::new(layout.frames.into()).with_style(
                ProgressStyle::with_template("{wide_bar} {pos}/{len} frames, {eta} left")?,
            ),
            sheet,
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
        let path = self.folder.join(frame_name(index));
        picture.save(&path).map_err(write_error(&path))?;
        if let Some(sheet) = &mut self.sheet {
            sheet.add(index, &picture);
        }
        if let Some(gif) = &mut self.gif {
            gif.push(picture).map_err(write_error(&self.folder.join(GIF)))?;
        }
        self.progress.inc(1);
        Ok(())
    }

    pub fn add_geometry(&mut self, time: f64, bolts: &[DrawnBolt]) -> BakeResult {
        if let Some(geometry) = &mut self.geometry {
            geometry.push(time, bolts).map_err(write_error(&self.folder.join(GEOMETRY)))?;
        }
        Ok(())
    }

    pub fn finish(self) -> BakeResult {
        self.progress.finish_and_clear();
        if let Some(sheet) = self.sheet {
            let [image, layout] = [sheet::IMAGE, SHEET_LAYOUT].map(|name| self.folder.join(name));
            sheet.image.save(&image).map_err(write_error(&image))?;
            fs::write(&layout, format!("{:#}\n", sheet.to_json(self.fps)))
                .map_err(write_error(&layout))?;
        }
        if let Some(geometry) = self.geometry {
            geometry.finish().map_err(write_error(&self.folder.join(GEOMETRY)))?;
        }
        println!("Wrote {} frame(s) to {}", self.frames, self.folder.display());
        Ok(())
    }
}

pub fn write_error<E: Display>(path: &Path) -> impl FnOnce(E) -> String {
    move |error| format!("could not write {}: {error}", path.display())
}
