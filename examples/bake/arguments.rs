use std::path::PathBuf;

use bevy::prelude::*;
use bevy_lightning::{Strike, internal::parse_hex, limits::MAX_COORDINATE};
use clap::Parser;

pub const MAX_SIDE: u32 = 8192;
pub const MAX_FRAMES: u32 = 10_000;

/// Renders an effect or a preset to image files with the plugin's own renderer, without a window.
///
/// One world unit is one pixel, the origin is at the centre, and y points up. Frame i shows the
/// lightning at START + i / FPS seconds. Frames are written to DIR/frame_0000.png and so on.
#[derive(Parser)]
#[command(name = "bake", allow_negative_numbers = true)]
pub struct Arguments {
    /// A *.effect.ron file, a *.lightning.ron file, or the name of a built-in style such as classic
    #[arg(value_name = "FILE")]
    pub preset: PathBuf,
    /// The folder to write to. It is created if it does not exist
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
    /// Where the lightning starts [default: an effect's preview_source, or else 3/8 of the width left of the centre]
    #[arg(long, value_name = "X,Y", value_parser = point, allow_hyphen_values = true)]
    pub from: Option<Vec2>,
    /// Where the lightning ends [default: an effect's preview_target, or else 3/8 of the width right of the centre]
    #[arg(long, value_name = "X,Y", value_parser = point, allow_hyphen_values = true)]
    pub to: Option<Vec2>,
    /// A point that the lightning passes through. May be repeated
    #[arg(long, value_name = "X,Y", value_parser = point, allow_hyphen_values = true)]
    pub via: Vec<Vec2>,
    /// An invisible circular obstacle that the lightning goes around. May be repeated
    #[arg(long, value_name = "X,Y,RADIUS", value_parser = circle, allow_hyphen_values = true)]
    pub obstacle: Vec<Vec3>,
    /// Make it a strike: default, natural, smite, or the fields of a Strike, as in "(hold: 0.2, ending: Erode)"
    #[arg(long, value_name = "NAME|FIELDS", value_parser = strike, conflicts_with = "looped")]
    pub strike: Option<Strike>,
    /// Make it a discharge around --from, which reaches as far as --to
    #[arg(long, value_name = "outward|inward", value_parser = ["outward", "inward"], conflicts_with_all = ["strike", "via"])]
    pub discharge: Option<String>,
    /// Make it a figure around --from, which reaches as far as --to, in a cone of this full angle
    #[arg(long, value_name = "DEGREES", value_parser = |text: &str| number(text, 10.0, 360.0), conflicts_with_all = ["discharge", "via", "looped"])]
    pub figure: Option<f64>,
    /// The figure's height as a fraction of its width
    #[arg(long, value_name = "FRACTION", default_value_t = 1.0, requires = "figure", value_parser = |text: &str| number(text, 0.05, 1.0))]
    pub squash: f64,
    /// The width and height of a frame in pixels, each up to 8192 [default: what an effect needs, or else 800x400]
    #[arg(long, value_name = "WxH", value_parser = size)]
    pub size: Option<UVec2>,
    /// The random seed. The same seed gives the same bolts
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// The time on the lightning's clock in the first frame
    #[arg(long, value_name = "SECONDS", default_value_t = 0.0, value_parser = |text: &str| number(text, 0.0, 1e12))]
    pub start: f64,
    /// How many frames to render, up to 10000 [default: all of an effect, or else 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_FRAMES)))]
    pub frames: Option<u32>,
    /// When a held effect is released [default: 2, or never with --frames]
    #[arg(long, value_name = "SECONDS", value_parser = |text: &str| number(text, 0.0, 1e12))]
    pub release: Option<f64>,
    /// Frames per second. A GIF plays at no more than 50
    #[arg(long, value_name = "N", default_value_t = 60.0, value_parser = |text: &str| number(text, 0.01, 10_000.0))]
    pub fps: f64,
    /// Make a seamless loop. The bolts' lifetime and writhe are stretched to fit FRAMES / FPS seconds
    #[arg(long = "loop")]
    pub looped: bool,
    /// The background colour
    #[arg(long, value_name = "RRGGBB|transparent", default_value = "000000", value_parser = background)]
    pub background: Color,
    /// Render in HDR with bloom
    #[arg(long)]
    pub bloom: bool,
    /// Also write all frames as a sprite sheet, row by row, to DIR/sheet.png, and its layout to DIR/sheet.json
    #[arg(long)]
    pub sheet: bool,
    /// Also write the frames as an animated GIF to DIR/animation.gif
    #[arg(long)]
    pub gif: bool,
    /// Also write the points of the bolts in each frame to DIR/geometry.json
    #[arg(long)]
    pub geometry: bool,
    /// Also write the sounds of the first frame's bolt to DIR/thunder.wav, DIR/zap.wav and DIR/arc.wav
    #[arg(long)]
    pub wav: bool,
    /// The listener's distance from the strike for thunder.wav, up to 20000
    #[arg(long, value_name = "METRES", default_value_t = 500.0, requires = "wav", value_parser = |text: &str| number(text, 0.0, 20_000.0))]
    pub distance: f64,
    /// Render with reduced flashing switched on
    #[arg(long)]
    pub reduced_flashing: bool,
}

fn number(text: &str, min: f64, max: f64) -> Result<f64, String> {
    let value: Option<f64> = text.trim().parse().ok().filter(|value| (min..=max).contains(value));
    value.ok_or_else(|| format!("`{text}` is not a number from {min} to {max}"))
}

fn coordinates<const N: usize>(text: &str) -> Result<[f32; N], String> {
    let limit: f64 = MAX_COORDINATE.into();
    let values: Vec<f32> = text
        .split(',')
        .map(|part| Ok(number(part, -limit, limit)? as f32))
        .collect::<Result<_, String>>()?;
    values.try_into().map_err(|_| format!("expected {N} numbers separated by commas"))
}

fn point(text: &str) -> Result<Vec2, String> {
    coordinates(text).map(Vec2::from_array)
}

fn circle(text: &str) -> Result<Vec3, String> {
    let circle: Vec3 = coordinates(text)?.into();
    if circle.z > 0.0 { Ok(circle) } else { Err("the radius must be above 0".into()) }
}

fn strike(text: &str) -> Result<Strike, String> {
    match text {
        "default" => Ok(Strike::default()),
        "natural" => Ok(Strike::natural()),
        "smite" => Ok(Strike::smite()),
        fields if fields.starts_with('(') => {
            ron::from_str(fields).map_err(|error| error.to_string())
        }
        _ => Err("expected `default`, `natural`, `smite`, or fields in brackets".into()),
    }
}

fn size(text: &str) -> Result<UVec2, String> {
    let side = |text: &str| -> Option<u32> {
        text.trim().parse().ok().filter(|side| (1..=MAX_SIDE).contains(side))
    };
    let sides = text
        .split_once(['x', 'X'])
        .and_then(|(width, height)| Some(UVec2::new(side(width)?, side(height)?)));
    sides
        .ok_or_else(|| format!("expected a width and a height from 1 to {MAX_SIDE}, as in 800x400"))
}

fn background(text: &str) -> Result<Color, String> {
    if text.eq_ignore_ascii_case("transparent") {
        return Ok(Color::NONE);
    }
    parse_hex(text)
        .filter(|_| text.trim_start_matches('#').len() == 6)
        .map(Color::from)
        .ok_or_else(|| "expected six hex digits, or `transparent`".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(flags: &str) -> Result<Arguments, String> {
        Arguments::try_parse_from(format!("bake classic --out x {flags}").split_whitespace())
            .map_err(|error| error.to_string())
    }

    #[test]
    fn coordinates_may_be_negative_and_flags_repeated() {
        let arguments =
            parse("--from -300,-1.5 --via -1,2 --via 3,4 --obstacle -5,6,7 --size 64x32").unwrap();
        assert_eq!(
            (arguments.from, arguments.size),
            (Some(Vec2::new(-300.0, -1.5)), Some(UVec2::new(64, 32)))
        );
        assert_eq!((arguments.via.len(), arguments.obstacle[0]), (2, Vec3::new(-5.0, 6.0, 7.0)));
    }

    #[test]
    fn the_released_flags_still_work() {
        let flags = "--from 0,0 --to 1,1 --via 2,2 --obstacle 3,3,3 --size 8x8 --seed 4 --start 5 --frames 6 \
                     --fps 7 --background #0a0A14 --bloom --sheet --gif --geometry --reduced-flashing";
        let Arguments { seed, start, frames, fps, background, .. } = parse(flags).unwrap();
        assert_eq!(
            (seed, start, frames, fps, background),
            (4, 5.0, Some(6), 7.0, Color::srgb_u8(10, 10, 20))
        );
    }

    #[test]
    fn a_bad_value_is_refused_with_its_flag() {
        let cases = [
            "--from 1",
            "--to NaN,0",
            "--size 0x5",
            "--size 99999x5",
            "--frames 0",
            "--fps 0",
            "--fps inf",
            "--start -1",
            "--background blue",
            "--background +12345",
            "--background fff",
            "--obstacle 1,2,-3",
            "--seed -1",
            "--strike heavy",
            "--strike (hodl:1)",
            "--discharge sideways",
            "--distance -1 --wav",
            "--distance 100",
        ];
        for flags in cases {
            let message = parse(flags).err().unwrap_or_else(|| panic!("{flags} was accepted"));
            assert!(message.contains(flags.split(' ').next().unwrap()), "{message}");
        }
    }
}
