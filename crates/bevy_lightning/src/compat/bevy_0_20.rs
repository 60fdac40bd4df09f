//! Bevy 0.20.

pub use bevy::render::view::ViewDepthStencilTexture as ViewDepthTexture;
use bevy::{
    camera::CompositingSpace,
    core_pipeline::tonemapping::Tonemapping,
    ecs::schedule::InternedSystemSet,
    prelude::*,
    render::{render_resource::Texture, view::ResolvedCompositingSpace},
    sprite_render::{SpriteMeshMaterial, mark_2d_meshes_as_changed_if_their_materials_changed},
};

/// The event of an observer, for when a component in `B` is added.
pub type OnAdd<'w, 't, B = ()> = On<'w, 't, Add<B>>;
/// The event of an observer, for when a component in `B` is inserted.
#[cfg(feature = "avian2d")]
pub type OnInsert<'w, 't, B = ()> = On<'w, 't, Insert<B>>;
/// The event of an observer, for when a component in `B` is removed.
pub type OnRemove<'w, 't, B = ()> = On<'w, 't, Remove<B>>;

/// What follows `TONEMAP_METHOD_` in the shader def of the tonemapper that changes nothing.
pub const IDENTITY_TONEMAPPING: &str = "LINEAR";

/// The set in `PostUpdate` after which a sprite can be despawned.
///
/// Bevy inserts a mesh and a material for each new or changed sprite, and panics if its entity has gone.
/// The systems that do so are private. This is the first public one that runs after them.
pub fn sprite_setup() -> InternedSystemSet {
    mark_2d_meshes_as_changed_if_their_materials_changed::<SpriteMeshMaterial>
        .into_system_set()
        .intern()
}

/// The query data of a view that [`compositing_space`] reads.
pub type ViewSpace = Option<&'static ResolvedCompositingSpace>;

pub fn compositing_space(resolved: Option<&ResolvedCompositingSpace>) -> Option<CompositingSpace> {
    ResolvedCompositingSpace::space(resolved)
}

/// Whether a camera without HDR grades colours in each shader.
pub fn grades_colors(tonemapping: Tonemapping) -> bool {
    tonemapping.is_enabled()
}

/// The modules that must have loaded before our shaders are added, or Bevy warns of an unresolved import.
pub const SHADER_IMPORTS: [&str; 5] = [
    "embedded://bevy_render/view.wesl",
    "embedded://bevy_render/maths.wesl",
    "embedded://bevy_render/color_operations.wesl",
    "embedded://bevy_core_pipeline/tonemapping.wesl",
    "embedded://bevy_core_pipeline/tonemapping/lut_bindings.wesl",
];

pub fn shader_from_wesl(source: &'static str, path: String) -> Shader {
    Shader::from_wesl(source, path)
}

/// Bevy no longer exports this. Only wasm with atomics needs more than a plain wrapper, and is not supported.
#[derive(Deref, DerefMut)]
pub struct WgpuWrapper<T>(T);

impl<T> WgpuWrapper<T> {
    pub fn new(value: T) -> Self {
        Self(value)
    }
}

pub fn depth_texture(depth: &ViewDepthTexture) -> &Texture {
    depth.texture()
}

/// Whether a sprite is flipped before `SpriteScalingMode::FillStart` or `FillEnd` crops it.
pub const FLIPS_BEFORE_CROPPING: bool = false;

/// Where a sprite's centre is drawn, if its scaling mode gives it `size` and moves it by `shift`.
pub fn fitted_sprite_center(size: Vec2, shift: Vec2, anchor: Vec2) -> Vec2 {
    shift - size * anchor
}
