//! Limits how often each pixel may flash, for reduced flashing.
//!
//! All of a view's lightning is drawn into one layer, and `limiter.wesl` keeps each pixel of it
//! from flashing. The result is sorted among the sprites by a [`depth_grid`].
//!
//! Slowing each bolt's animation is not enough, because flashes also come from ends that jump, from many strikes and
//! from sparks. So the shader counts each pixel's rises and falls in luminance, in red and in coverage.
//!
//! 1. The more rises and falls a pixel has had recently, the more it shows a running average instead of the current
//!    frame. That applies first to small changes, such as a halo's, and then to all. A single flash is not changed.
//! 2. A pixel that has fallen three times within a second is dimmed so that it cannot rise again. It is not held lit,
//!    because that would turn a moving bolt into a bright smear.
//!
//! Each view keeps this history in textures of its viewport's size. A lighting crate also multiplies the bolts, so
//! while anything has `CastsLight`, smaller changes count as flashes.

pub mod depth_grid;
pub mod layer;
pub mod textures;
