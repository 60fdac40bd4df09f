mod batching;
mod cameras;
mod fill;
mod glow;
mod looks;
mod pixels;
mod scene;
mod sparks;
