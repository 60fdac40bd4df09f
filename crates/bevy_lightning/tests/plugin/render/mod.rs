mod batching;
mod cameras;
mod glow;
mod looks;
mod scene;
