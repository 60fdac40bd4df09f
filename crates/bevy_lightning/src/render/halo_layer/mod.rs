//! Draws wide halos at a lower resolution.
//!
//! A halo is smooth, so each run's wide halos are drawn into a small tile of one shared texture, the
//! halo layer. The draw call for the run's strips starts by upscaling that tile onto the scene.

pub mod pass;
mod plan;
pub mod prepare;
pub mod uniforms;
