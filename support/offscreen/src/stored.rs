//! Compares a frame with a small picture that is kept in the repository.

use std::{env, fs, path::Path};

use image::{DynamicImage, RgbImage, imageops};

use crate::Picture;

/// With this variable set, a picture that does not match is replaced.
const UPDATE: &str = "UPDATE_PICTURES";
/// Drivers round colours differently, by up to this many levels out of 255.
const ROUNDING: u8 = 2;
/// The largest difference that passes, as a fraction of what was drawn.
const TOLERANCE: f32 = 0.008;

/// A frame at half its width and height. That averages out the edges, on which drivers disagree.
pub struct Thumbnail(RgbImage);

impl Thumbnail {
    /// Shrinks a frame.
    pub fn of(picture: &Picture) -> Self {
        let small = imageops::thumbnail(&picture.0, picture.width() / 2, picture.height() / 2);
        Self(DynamicImage::from(small).into_rgb8())
    }

    /// How much it differs from `stored` beyond rounding, as a fraction of how much `stored` differs
    /// from the background in its corner.
    pub fn difference(&self, stored: &Self) -> f32 {
        let excess = |(a, b): (&u8, &u8)| u32::from(a.abs_diff(*b).saturating_sub(ROUNDING));
        let background = stored.0.get_pixel(0, 0).0;
        let drawn: u32 = stored.0.iter().zip(background.iter().cycle()).map(excess).sum();
        self.0.iter().zip(stored.0.iter()).map(excess).sum::<u32>() as f32 / drawn as f32
    }

    /// Whether it is within the tolerance of `stored`. Nothing matches a blank picture.
    pub fn matches(&self, stored: &Self) -> bool {
        self.0.dimensions() == stored.0.dimensions() && self.difference(stored) <= TOLERANCE
    }

    /// Compares it with the PNG file at `path`. If they differ, it is saved in `out/pictures`, and
    /// the error says so.
    pub fn check(&self, path: &Path) -> Result<(), String> {
        let problem = match image::open(path).map(|stored| Self(stored.into_rgb8())) {
            Ok(stored) if self.matches(&stored) => return Ok(()),
            Ok(stored) => format!("differs by {:.1}%", 100.0 * self.difference(&stored)),
            Err(error) => format!("cannot be read: {error}"),
        };
        if env::var_os(UPDATE).is_some() {
            return self.save(path);
        }
        let name = path.file_name().unwrap_or_default();
        let drawn = crate::repository().join("out/pictures").join(name);
        self.save(&drawn)?;
        let (path, drawn) = (path.display(), drawn.display());
        Err(format!("{path} {problem}. If {drawn} is right, run the test with {UPDATE}=1"))
    }

    fn save(&self, path: &Path) -> Result<(), String> {
        fs::create_dir_all(path.parent().unwrap_or(path)).map_err(|error| error.to_string())?;
        self.0.save(path).map_err(|error| error.to_string())
    }
}
