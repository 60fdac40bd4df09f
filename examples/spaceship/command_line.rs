use std::{path::PathBuf, process::ExitCode};

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use clap::Parser;

use crate::{
    game,
    record::{DEFAULT_SECONDS, record},
    window_plugins,
};

/// Fly down a cavern, fill the meter, and flip The Switch.
#[derive(Parser)]
struct Arguments {
    /// Record the game playing itself to this GIF, without opening a window
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    /// The length of the recording in seconds, from 1 to 120
    #[arg(long, default_value_t = DEFAULT_SECONDS, requires = "record", value_parser = clap::value_parser!(u32).range(1..=120))]
    seconds: u32,
    /// Start with reduced flashing switched on
    #[arg(long)]
    reduced_flashing: bool,
}

pub fn run() -> ExitCode {
    let arguments = Arguments::parse();
    let mut app = App::new();
    match arguments.record {
        Some(_) => app.add_plugins(offscreen::plugins(default())),
        None => app.add_plugins(window_plugins),
    };
    app.add_plugins(game).insert_resource(ReducedFlashing(arguments.reduced_flashing));
    match arguments.record {
        Some(path) => record(app, &path, arguments.seconds),
        None if app.run().is_success() => ExitCode::SUCCESS,
        None => ExitCode::FAILURE,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_released_flags_still_work() {
        let words = "spaceship --record demo.gif --seconds 3 --reduced-flashing".split(' ');
        let Arguments { record, seconds, reduced_flashing } = Arguments::parse_from(words);
        assert_eq!((record, seconds, reduced_flashing), (Some("demo.gif".into()), 3, true));
    }
}
