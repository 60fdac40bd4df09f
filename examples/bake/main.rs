//! Renders a preset to frames, a sprite sheet, a GIF, geometry or sound, with no window.

mod arguments;
mod geometry;
mod output;
mod sound;

use std::{error::Error, fs::File, process::ExitCode, time::Duration};

use bevy::{
    log::{Level, LogPlugin},
    post_process::bloom::Bloom,
    prelude::*,
};
use bevy_lightning::{DrawnBolt, Figure, LightningSettings, internal::read_preset, prelude::*};
use clap::Parser;
use indicatif::{ProgressBar, ProgressStyle};
use offscreen::Offscreen;

use crate::{arguments::Arguments, output::Output};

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
    let mut style = find_style(arguments)
        .map_err(|error| format!("{}: {error}", arguments.preset.display()))?;
    let mut start = arguments.start;
    if arguments.looped {
        let seconds = loop_seconds(arguments)?;
        style.animation.loop_seconds = seconds as f32;
        // A new lightning has no fading bolts or sparks yet, so the first loops would differ.
        let seconds = f64::from(style.animation.loop_seconds);
        start += seconds * (f64::from(style.sparks.lifetime) / seconds + 1.0).ceil();
    }
    let mut output = Output::create(arguments)?;
    let (mut screen, lightning) = set_up(arguments, style);

    let progress = ProgressBar::new(arguments.frames.into())
        .with_style(ProgressStyle::with_template("{wide_bar} {pos}/{len} frames, {eta} left")?);
    for index in 0..arguments.frames {
        let seconds = start + f64::from(index) / arguments.fps;
        screen
            .world_mut()
            .entity_mut(lightning)
            .insert(LightningClock::at(Duration::from_secs_f64(seconds)));
        screen.run_frame(Duration::ZERO);
        if (arguments.strike.is_some() || arguments.figure.is_some()) && index == 0 {
            // The frame in which a strike hits always shows its flash, however late that frame is.
            screen.run_frame(Duration::ZERO);
        }
        output.add_picture(index, screen.picture().unpremultiplied())?;
        if arguments.geometry {
            output.add_geometry(seconds, &bolts_of(&mut screen, lightning)?)?;
        }
        if arguments.wav && index == 0 {
            let bolts = bolts_of(&mut screen, lightning)?;
            sound::write_sounds(arguments, bolts.last().map_or(&[], |bolt| &bolt.paths[0].points))?;
        }
        progress.inc(1);
    }
    progress.finish_and_clear();
    output.finish()?;
    println!("Wrote {} frame(s) to {}", arguments.frames, arguments.out.display());
    Ok(())
}

fn bolts_of(screen: &mut Offscreen, lightning: Entity) -> BakeResult<Vec<DrawnBolt>> {
    let read = |entity: In<Entity>, query: LightningQuery| query.bolts(*entity);
    Ok(screen.world_mut().run_system_cached_with(read, lightning)?)
}

fn loop_seconds(arguments: &Arguments) -> Result<f64, String> {
    let seconds = f64::from(arguments.frames) / arguments.fps;
    let min = if arguments.reduced_flashing { 1.2 } else { 0.01 };
    if arguments.frames < 2 || !(min..=3600.0).contains(&seconds) {
        return Err(format!(
            "--loop needs at least 2 frames and a total length from {min} to 3600 seconds, but --frames {} at --fps {} lasts {seconds:.3} seconds",
            arguments.frames, arguments.fps
        ));
    }
    Ok(seconds)
}

fn find_style(arguments: &Arguments) -> BakeResult<LightningStyle> {
    let builtin = LightningStyle::builtins()
        .find(|(name, _)| arguments.preset.as_os_str() == *name && !arguments.preset.is_file());
    if let Some((_, style)) = builtin {
        return Ok(style);
    }
    read_preset(File::open(&arguments.preset)?)
}

fn set_up(arguments: &Arguments, style: LightningStyle) -> (Offscreen, Entity) {
    let log = LogPlugin {
        level: Level::WARN,
        filter: "bevy_render=error,wgpu=error".into(),
        ..default()
    };
    let assets = AssetPlugin { watch_for_changes_override: Some(false), ..default() };
    let mut app = App::new();
    app.add_plugins((
        offscreen::plugins(default()).set(log).set(assets),
        LightningPlugin::default(),
    ))
    .insert_resource(ClearColor(arguments.background))
    .insert_resource(ReducedFlashing(arguments.reduced_flashing))
    // The geometry has every generation, and so should the picture.
    .insert_resource(LightningSettings::default().with_level_of_detail(false));
    let mut screen = Offscreen::new(app, arguments.size);

    let world = screen.world_mut();
    let mut camera = world.spawn((Camera2d, Msaa::Off));
    if arguments.bloom {
        camera.insert(Bloom::NATURAL);
    }
    for circle in &arguments.obstacle {
        world.spawn((
            LightningObstacle::Circle(circle.z),
            Transform::from_xyz(circle.x, circle.y, 0.0),
        ));
    }
    let reach = Vec2::X * arguments.size.x as f32 * 0.375;
    let (from, to) = (arguments.from.unwrap_or(Vec2::ZERO - reach), arguments.to.unwrap_or(reach));
    let stops = [from].into_iter().chain(arguments.via.iter().copied()).chain([to]);
    let mut lightning = world.spawn(style);
    if let Some(direction) = &arguments.discharge {
        let discharge = Discharge::around(from, from.distance(to)).with_seed(arguments.seed);
        lightning.insert(discharge.with_inward(direction == "inward"));
    } else if let Some(degrees) = arguments.figure {
        let figure = Figure::cone(from, to - from, degrees as f32).with_seed(arguments.seed);
        lightning.insert((figure.with_squash(arguments.squash as f32), Reusable::default()));
    } else {
        lightning.insert(Lightning::through(stops).with_seed(arguments.seed));
    }
    if let Some(strike) = arguments.strike {
        // It must outlast its flash, because later frames still set its clock.
        lightning.insert((strike, Reusable::default()));
    }
    let lightning = lightning
        .observe(|blocked: On<LightningBlocked>| {
            eprintln!("note: the lightning is blocked by an obstacle at {}", blocked.position)
        })
        .id();
    screen.warm_up();
    (screen, lightning)
}

#[cfg(test)]
mod tests {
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
