//! Thunder, zaps and arcs, as mono samples from -1 to 1.
//!
//! Each sound is an iterator that computes a sample when it is asked for one, so a long sound costs no
//! more at its start than a short one. The same settings give the same samples on every platform.

mod arc;
mod channel;
mod filters;
mod strokes;
mod thunder;
mod zap;

pub use self::{arc::ElectricArc, filters::SAMPLE_RATE, thunder::Thunder, zap::Zap};
