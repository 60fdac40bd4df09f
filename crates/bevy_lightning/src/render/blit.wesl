// One instance is a rectangle that copies part of a layer to the view.

@group(0) @binding(0) var layer: texture_2d<f32>;

struct BlitQuad {
    @location(0) clip: vec4<f32>,
    @location(1) texels: vec4<f32>,
    @location(2) depth: f32,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    @location(0) texel: vec2<f32>,
}

@vertex
fn vertex(@builtin(vertex_index) corner: u32, quad: BlitQuad) -> Fragment {
    let is_far = vec2(corner >> 1u, corner & 1u) == vec2(1u);
    return Fragment(
        vec4(select(quad.clip.xy, quad.clip.zw, is_far), quad.depth, 1.0),
        select(quad.texels.xy, quad.texels.zw, is_far),
    );
}

fn load(texel: vec2<f32>) -> vec4<f32> {
    var light = textureLoad(layer, vec2<u32>(texel), 0);
    @if(OKLAB_OUTPUT) light -= vec4(0.0, light.xx, 0.0);
    return light;
}

@fragment
fn copy(in: Fragment) -> @location(0) vec4<f32> {
    return load(in.texel);
}

// The flash limiter's light is put on the scene in two draws, as covering and adding change a
// target's alpha in different ways.
@fragment
fn darken(in: Fragment) -> @location(0) vec4<f32> {
    return vec4(0.0, 0.0, 0.0, load(in.texel).a);
}

@fragment
fn lighten(in: Fragment) -> @location(0) vec4<f32> {
    let light = load(in.texel);
    return vec4(light.rgb, saturate(max(light.r, max(light.g, light.b)) - light.a));
}
