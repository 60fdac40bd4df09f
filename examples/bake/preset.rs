//! Bakes one lightning with a preset or a built-in style.

use std::{fs::File, time::Duration};

use bevy::prelude::*;
use bevy_lightning::{Figure, internal::read_preset, prelude::*};

use crate::{
    BakeResult,
    arguments::Arguments,
    output::Output,
    screen::{self, bolts_of},
    sheet::Layout,
    sound,
};

const DEFAULT_SIZE: UVec2 = UVec2::new(800, 400);

pub fn bake(arguments: &Arguments) -> BakeResult {
    if arguments.release.is_some() {
        return Err("--release is only for a *.effect.ron file".into());
    }
    let mut style = find_style(arguments)
        .map_err(|error| format!("{}: {error}", arguments.preset.display()))?;
    let (size, frames) = (arguments.size.unwrap_or(DEFAULT_SIZE), arguments.frames.unwrap_or(1));
    let mut start = arguments.start;
    if arguments.looped {
        let seconds = loop_seconds(arguments, frames)?;
        style.animation.loop_seconds = seconds as f32;
        // A new lightning has no fading bolts or sparks yet, so the first loops would differ.
        let seconds = f64::from(style.animation.loop_seconds);
        start += seconds * (f64::from(style.sparks.lifetime) / seconds + 1.0).ceil();
    }
    let reach = Vec2::X * size.x as f32 * 0.375;
    let ends = [arguments.from.unwrap_or(Vec2::ZERO - reach), arguments.to.unwrap_or(reach)];
    let mut output = Output::create(arguments, Layout { size, frames, ends })?;
    let mut screen = screen::create(arguments, size, None);
    let lightning = spawn(screen.world_mut(), arguments, ends, style);
    screen.warm_up();

    for index in 0..frames {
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
    }
    output.finish()
}

fn loop_seconds(arguments: &Arguments, frames: u32) -> Result<f64, String> {
    let seconds = f64::from(frames) / arguments.fps;
    let min = if arguments.reduced_flashing { 1.2 } else { 0.01 };
    if frames < 2 || !(min..=3600.0).contains(&seconds) {
        return Err(format!(
            "--loop needs at least 2 frames and a total length from {min} to 3600 seconds, but --frames {} at --fps {} lasts {seconds:.3} seconds",
            frames, arguments.fps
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

fn spawn(
    world: &mut World,
    arguments: &Arguments,
    [from, to]: [Vec2; 2],
    style: LightningStyle,
) -> Entity {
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
    lightning
        .observe(|blocked: On<LightningBlocked>| {
            eprintln!("note: the lightning is blocked by an obstacle at {}", blocked.position)
        })
        .id()
}
