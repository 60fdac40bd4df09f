//! Draws wide halos at a lower resolution.
//!
//! A halo is smooth, so each run's wide halos are drawn into a small tile of one shared texture, the
//! halo layer. The draw call for the run's strips starts by upscaling that tile onto the scene.
//!
//! 1. Each run whose halos are 32 pixels or wider gets a tile, with 2 to 8 pixels to a texel each way. One draw call
//!    fills all the tiles of one blend, with two segments to a quad.
//! 2. The upscaling is a few more instances in the run's own call. They are horizontal bands that cover only what the
//!    halos light. So a game that sorts by y pays one call for each lightning.
//!
//! Halos are drawn at full resolution if a tile would save little, after 256 tiles, and in a perspective view.
//!
//! An alpha-blended halo should cover the cores behind it, but a tile lies under all the cores of its run. Alpha-blended
//! lightnings are therefore divided into five groups from back to front, and each group is a run. Up to five lightnings
//! keep their exact order. In a larger crowd, a halo does not cover the other cores of its own group.

pub mod pass;
mod plan;
pub mod prepare;
pub mod uniforms;
