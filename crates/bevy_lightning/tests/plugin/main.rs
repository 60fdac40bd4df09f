//! Tests of the plugin, in one binary because each one links Bevy. Those in `render/` look at pixels.

mod art;
#[cfg(feature = "avian2d")]
mod avian;
mod chains;
mod coexistence;
mod determinism;
mod discharges;
mod endpoints;
mod fixed_steps;
mod hit_tests;
mod invalid_input;
mod lights;
mod obstacle_shapes;
mod obstacles;
mod outcomes;
mod paths;
mod preset_files;
mod preset_format;
mod render;
mod route_cache;
mod rules;
mod strikes;
mod support;
mod thunderbolt;
mod weapons;
