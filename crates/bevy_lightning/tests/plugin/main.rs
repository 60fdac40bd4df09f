//! Tests of the plugin, in one binary because each one links Bevy. Those in `render/` look at pixels.

mod chains;
mod determinism;
mod endpoints;
mod guest;
mod hit_tests;
mod hostile;
mod obstacles;
mod paths;
mod preset_files;
mod preset_format;
mod render;
mod strikes;
mod support;
