//! Synthesises the sounds of lightning: [`Thunder`], a short [`Zap`] and a continuous [`ElectricArc`].
//!
//! Each sound gives an iterator of mono samples from -1 to 1, at [`SAMPLE_RATE`]. Samples are computed on
//! demand, so a long sound is no slower to start than a short one. The same settings give the same samples on
//! every platform.

mod arc;
mod channel;
mod filters;
mod strokes;
mod thunder;
mod zap;

pub use self::{arc::ElectricArc, filters::SAMPLE_RATE, thunder::Thunder, zap::Zap};
