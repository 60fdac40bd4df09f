//! `Storm`.

mod aiming;
mod rate;
mod slant;
