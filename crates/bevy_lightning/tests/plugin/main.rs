//! Tests of the plugin, by subject. They are one binary, because each binary links Bevy.

mod art;
mod beams;
mod chains;
mod discharges;
mod effects;
mod fixed_steps;
mod hit_tests;
mod invalid_input;
mod lightning;
mod lights;
mod obstacles;
mod players;
mod presets;
mod render;
mod reuse;
mod storms;
mod strikes;
mod support;
mod targeting;
mod teams;
