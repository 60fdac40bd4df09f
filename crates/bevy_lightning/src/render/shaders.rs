//! Adds the shaders to the app's assets.

use bevy::prelude::*;

use super::pipeline::{BLIT_SHADER, LIMITER_SHADER, SHADER};
use crate::compat::{SHADER_IMPORTS, shader_from_wesl};

/// The shader for strips. Its files are joined here, because imports work differently in each version of Bevy.
const STRIP_SHADER: &str = concat!(
    include_str!("shader/common.wesl"),
    include_str!("shader/pixel_art.wesl"),
    include_str!("shader/ribbon.wesl"),
    include_str!("shader/tiles.wesl"),
    include_str!("shader/halo.wesl"),
    include_str!("shader/main.wesl"),
);

/// Exists until the shaders have been added.
#[derive(Resource)]
struct ShadersPending;

pub fn plugin(app: &mut App) {
    app.insert_resource(ShadersPending)
        .add_systems(First, add_shaders.run_if(resource_exists::<ShadersPending>));
}

/// Waits for the modules that the shaders import, which Bevy loads in the background.
fn add_shaders(world: &mut World) {
    let server: &AssetServer = world.resource();
    let mut imports = SHADER_IMPORTS.iter().filter_map(|path| server.get_path_id(*path));
    if imports.any(|import| server.load_state(import).is_loading()) {
        return;
    }
    world.remove_resource::<ShadersPending>();
    let mut shaders = world.resource_mut::<Assets<Shader>>();
    for (handle, source, name) in [
        (SHADER, STRIP_SHADER, "lightning"),
        (BLIT_SHADER, include_str!("blit.wesl"), "blit"),
        (LIMITER_SHADER, include_str!("flash_limiter/limiter.wesl"), "limiter"),
    ] {
        let shader = shader_from_wesl(source, format!("embedded://bevy_lightning/{name}.wesl"));
        shaders.insert(&handle, shader).expect("a handle with a UUID is always valid");
    }
}

#[cfg(test)]
mod tests {
    use crate::{geometry::paint::*, render::prepare::PAINTS_PER_ROW};

    #[test]
    fn the_shader_has_the_same_constants_as_the_code_that_feeds_it() {
        for line in [
            format!("const HALO_EDGE: f32 = {HALO_EDGE};"),
            format!("const MAX_HALO_CUT: f32 = {MAX_HALO_CUT};"),
            format!("const TIP_HALO: f32 = {TIP_HALO};"),
            format!("const PAINTS_PER_ROW: u32 = {PAINTS_PER_ROW}u;"),
            format!("const TEXELS_PER_PAINT: u32 = {TEXELS_PER_PAINT}u;"),
        ] {
            assert!(super::STRIP_SHADER.contains(&line), "{line}");
        }
    }
}
