// One instance is a rectangle that copies part of a layer to the view.

@group(0) @binding(0) var layer: texture_2d<f32>;
@group(0) @binding(1) var bilinear: sampler;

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

fn tap(x: f32, y: f32) -> vec4<f32> {
    return textureSampleLevel(layer, bilinear, vec2(x, y), 0.0);
}

// A Catmull-Rom filter, as a linear one would show its grid. The two inner weights of each axis
// share a tap, and the four corners weigh too little to be worth one.
@fragment
fn upscale(in: Fragment) -> @location(0) vec4<f32> {
    let base = floor(in.texel - 0.5) + 0.5;
    let t = in.texel - base;
    let before = -0.5 * t * (1.0 - t) * (1.0 - t);
    let after = -0.5 * t * t * (1.0 - t);
    let inner = 1.0 - before - after;

    let per_texel = 1.0 / vec2<f32>(textureDimensions(layer));
    let middle = (base + t * (0.5 + t * (2.0 - 1.5 * t)) / inner) * per_texel;
    let low = (base - 1.0) * per_texel;
    let high = (base + 2.0) * per_texel;
    let center = tap(middle.x, middle.y);
    let light = center
        + (tap(low.x, middle.y) - center) * before.x + (tap(high.x, middle.y) - center) * after.x
        + (tap(middle.x, low.y) - center) * before.y + (tap(middle.x, high.y) - center) * after.y;

    // The filter overshoots a little where the light ends.
    @if(OKLAB_OUTPUT) return select(vec4(0.0), vec4(light.rgb, saturate(light.a)), light.r > 0.0);
    @if(!OKLAB_OUTPUT) return vec4(max(light.rgb, vec3(0.0)), saturate(light.a));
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
