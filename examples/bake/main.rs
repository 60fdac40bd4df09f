//! Renders an effect or a preset to frames, a sprite sheet, a GIF, geometry or sound, with no window.

mod arguments;
mod effect;
mod effect_file;
mod fit;
mod geometry;
mod output;
mod preset;
mod screen;
mod sheet;
mod sound;

use std::{error::Error, process::ExitCode};

use clap::Parser;

use crate::arguments::Arguments;

type BakeResult<T = ()> = Result<T, Box<dyn Error>>;

fn main() -> ExitCode {
    match bake(&Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn bake(arguments: &Arguments) -> BakeResult {
    let is_effect = arguments.preset.to_string_lossy().to_lowercase().ends_with(".effect.ron");
    if is_effect { effect::bake(arguments) } else { preset::bake(arguments) }
}

#[cfg(test)]
mod tests {
    use std::fs::File;

    use bevy::prelude::*;

    use super::*;

    #[test]
    fn a_loop_runs_on_into_its_first_frame() {
        for style in ["plasma", "thunderbolt", "pixel"] {
            let frames = |start: f64| -> Vec<offscreen::Picture> {
                let folder = tempfile::tempdir().unwrap();
                let flags = format!("--size 160x90 --frames 10 --fps 20 --loop --start {start}");
                let words = ["bake", style, "--out", folder.path().to_str().unwrap()];
                bake(&Arguments::parse_from(words.into_iter().chain(flags.split(' ')))).unwrap();
                let open = |index| image::open(folder.path().join(format!("frame_000{index}.png")));
                (0..10).map(|index| offscreen::Picture(open(index).unwrap().into_rgba8())).collect()
            };
            let (first, later) = (frames(0.0), frames(0.25));
            assert!(
                first[0].difference(&first[5]) > 0.1 * first[0].total_luminance(),
                "{style} moves"
            );
            for index in 0..10 {
                let difference = later[index].difference(&first[(index + 5) % 10]);
                assert!(
                    difference < 0.01 * later[index].total_luminance(),
                    "{style}, frame {index}"
                );
            }
        }
        let one_frame = Arguments::parse_from("bake pixel --out x --loop".split(' '));
        assert!(bake(&one_frame).unwrap_err().to_string().contains("--frames"));
    }

    #[test]
    fn the_sounds_depend_on_the_seed_the_style_and_the_distance() {
        let sounds = |flags: &str| {
            let folder = tempfile::tempdir().unwrap();
            let words =
                ["bake", "--wav", "--size", "64x32", "--out", folder.path().to_str().unwrap()];
            bake(&Arguments::parse_from(words.into_iter().chain(flags.split(' ')))).unwrap();
            ["thunder.wav", "zap.wav", "arc.wav"].map(|name| {
                let mut reader = hound::WavReader::open(folder.path().join(name)).unwrap();
                reader.samples().collect::<Result<Vec<i16>, _>>().unwrap()
            })
        };
        let first = sounds("classic");
        assert!(
            first.iter().all(|it| it.iter().any(|sample| *sample > 8000) && it[it.len() - 1] == 0)
        );
        for (flags, same) in [
            ("classic", [true; 3]),
            ("classic --seed 1", [false; 3]),
            ("thunderbolt", [false, true, true]),
            ("classic --distance 3000", [false, true, true]),
        ] {
            let other = sounds(flags);
            assert_eq!([0, 1, 2].map(|index| other[index] == first[index]), same, "{flags}");
        }
    }

    #[test]
    fn a_bake_writes_frames_that_match_its_geometry() {
        let folder = tempfile::tempdir().unwrap();
        let flags = "--size 200x100 --frames 3 --fps 6 --via 0,30 --obstacle 40,15,8 --background transparent --sheet --gif --geometry";
        let words = ["bake", "classic", "--out", folder.path().to_str().unwrap()]
            .into_iter()
            .chain(flags.split(' '));
        bake(&Arguments::parse_from(words)).unwrap();

        let open = |name: &str| image::open(folder.path().join(name)).unwrap().into_rgba8();
        assert_eq!(
            [open("sheet.png").dimensions(), open("animation.gif").dimensions()],
            [(400, 200), (200, 100)]
        );
        let json: serde_json::Value =
            serde_json::from_reader(File::open(folder.path().join("geometry.json")).unwrap())
                .unwrap();
        let bolts = json["frames"][2]["bolts"].as_array().unwrap();
        assert_eq!(
            bolts
                .iter()
                .map(|bolt| (bolt["brightness"].as_f64().unwrap() * 100.0).round())
                .collect::<Vec<_>>(),
            [50.0, 100.0]
        );

        let trunk: Vec<[f32; 2]> =
            serde_json::from_value(bolts[1]["paths"][0]["points"].clone()).unwrap();
        assert_eq!([trunk[0], trunk[32], trunk[64]], [[-75.0, 0.0], [0.0, 30.0], [75.0, 0.0]]);
        let frame = open("frame_0002.png");
        assert_eq!(frame.get_pixel(0, 99)[3], 0);
        for [x, y] in trunk {
            assert!(
                frame.get_pixel((x + 100.0) as u32, (50.0 - y) as u32)[3] > 200
                    && Vec2::new(x - 40.0, y - 15.0).length() >= 8.0
            );
        }
    }
}
