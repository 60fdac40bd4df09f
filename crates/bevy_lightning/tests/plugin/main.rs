//! Tests of the plugin, in one binary because each one links Bevy. Those in `render/` look at pixels.

#[cfg(feature = "avian2d")]
mod avian;
mod chains;
mod determinism;
mod discharges;
mod endpoints;
mod guest;
mod hit_tests;
mod hostile;
mod kept_routes;
mod lights;
mod obstacles;
mod outcomes;
mod paths;
mod preset_files;
mod preset_format;
mod render;
mod rules;
mod shapes;
mod steps;
mod strikes;
mod support;
mod thunderbolt;
