//! Bevy 0.19.

pub use bevy::render::{renderer::WgpuWrapper, view::ViewDepthTexture};
use bevy::{
    camera::CompositingSpace,
    core_pipeline::tonemapping::Tonemapping,
    ecs::schedule::InternedSystemSet,
    prelude::*,
    render::{camera::ExtractedCamera, render_resource::Texture},
};

use super::wesl::to_directives;

/// The event of an observer, for when a component in `B` is added.
pub type OnAdd<'w, 't, B = ()> = On<'w, 't, Add, B>;
/// The event of an observer, for when a component in `B` is inserted.
#[cfg(feature = "avian2d")]
pub type OnInsert<'w, 't, B = ()> = On<'w, 't, Insert, B>;
/// The event of an observer, for when a component in `B` is removed.
pub type OnRemove<'w, 't, B = ()> = On<'w, 't, Remove, B>;

/// What follows `TONEMAP_METHOD_` in the shader def of the tonemapper that changes nothing.
pub const IDENTITY_TONEMAPPING: &str = "NONE";

/// The set in `PostUpdate` after which a sprite can be despawned. On this version that is always safe, so it is empty.
pub fn sprite_setup() -> InternedSystemSet {
    #[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
    struct SpriteSetup;
    SpriteSetup.intern()
}

/// The query data of a view that [`compositing_space`] reads.
pub type ViewSpace = &'static ExtractedCamera;

pub fn compositing_space(camera: &ExtractedCamera) -> Option<CompositingSpace> {
    camera.compositing_space
}

/// Whether a camera without HDR grades colours in each shader.
pub fn grades_colors(_: Tonemapping) -> bool {
    true
}

/// The modules that must have loaded before our shaders are added. This version waits for them itself.
pub const SHADER_IMPORTS: [&str; 0] = [];

pub fn shader_from_wesl(source: &'static str, path: String) -> Shader {
    Shader::from_wgsl(to_directives(source), path)
}

pub fn depth_texture(depth: &ViewDepthTexture) -> &Texture {
    &depth.texture
}

/// Whether a sprite is flipped before `SpriteScalingMode::FillStart` or `FillEnd` crops it.
pub const FLIPS_BEFORE_CROPPING: bool = true;

/// Where a sprite's centre is drawn, if its scaling mode gives it `size` and moves it by `shift`.
pub fn fitted_sprite_center(size: Vec2, shift: Vec2, anchor: Vec2) -> Vec2 {
    shift - (size - 2.0 * shift) * anchor
}
