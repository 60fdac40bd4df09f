//! `sheet.png`, and `sheet.json` in the "array" layout of Aseprite and TexturePacker, which most engines import.

use bevy::prelude::*;
use image::{RgbaImage, imageops};
use serde_json::{Value, json};

/// The largest texture that common GPUs load.
const MAX_SIDE: u32 = 16_384;
pub const IMAGE: &str = "sheet.png";

#[derive(Clone, Copy)]
pub struct Layout {
    /// The size of one frame.
    pub size: UVec2,
    pub frames: u32,
    /// The source and the target, in world units.
    pub ends: [Vec2; 2],
}

pub fn frame_name(index: u32) -> String {
    format!("frame_{index:04}.png")
}

pub struct Sheet {
    pub image: RgbaImage,
    layout: Layout,
    columns: u32,
}

impl Sheet {
    pub fn new(layout: Layout) -> Result<Self, String> {
        let Layout { size, frames, .. } = layout;
        // A long effect may not fit in a square of frames.
        let square = f64::from(frames).sqrt().ceil() as u32;
        let columns = square.max(frames.div_ceil(MAX_SIDE / size.y)).min(MAX_SIDE / size.x);
        let UVec2 { x, y } = UVec2::new(columns, frames.div_ceil(columns)) * size;
        if y > MAX_SIDE {
            return Err(format!(
                "the sheet would be {x}x{y}, but each side is limited to {MAX_SIDE}"
            ));
        }
        Ok(Self { image: RgbaImage::new(x, y), layout, columns })
    }

    fn corner(&self, index: u32) -> UVec2 {
        UVec2::new(index % self.columns, index / self.columns) * self.layout.size
    }

    pub fn add(&mut self, index: u32, picture: &RgbaImage) {
        let corner = self.corner(index);
        imageops::replace(&mut self.image, picture, corner.x.into(), corner.y.into());
    }

    pub fn to_json(&self, fps: f64) -> Value {
        let Layout { size: UVec2 { x: w, y: h }, frames, ends } = self.layout;
        let whole = json!({ "x": 0, "y": 0, "w": w, "h": h });
        // Importers read whole milliseconds. Rounding the times keeps their sum right.
        let start = |index: u32| (f64::from(index) * 1000.0 / fps).round() as u64;
        let frame = |index: u32| {
            let UVec2 { x, y } = self.corner(index);
            json!({
                "filename": frame_name(index),
                "frame": { "x": x, "y": y, "w": w, "h": h },
                "rotated": false,
                "trimmed": false,
                "spriteSourceSize": whole,
                "sourceSize": { "w": w, "h": h },
                "duration": (start(index + 1) - start(index)).max(1),
            })
        };
        let [from, to] = ends.map(|end| vec2(w as f32 / 2.0 + end.x, h as f32 / 2.0 - end.y));
        let slice = |name: &str, end: Vec2| {
            let pivot = json!({ "x": end.x.round() as i64, "y": end.y.round() as i64 });
            json!({ "name": name, "color": "#0000ffff", "keys": [{ "frame": 0, "bounds": whole, "pivot": pivot }] })
        };
        json!({
            "frames": (0..frames).map(frame).collect::<Value>(),
            "meta": {
                "app": "bevy_lightning",
                "version": env!("CARGO_PKG_VERSION"),
                "image": IMAGE,
                "format": "RGBA8888",
                "size": { "w": self.image.width(), "h": self.image.height() },
                "scale": "1",
                "frameTags": [{ "name": "play", "from": 0, "to": frames - 1, "direction": "forward" }],
                "slices": [slice("from", from), slice("to", to)],
                "from": { "x": from.x, "y": from.y },
                "to": { "x": to.x, "y": to.y },
            },
        })
    }
}
