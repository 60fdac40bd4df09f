// The bindings, types and functions that the rest of the shader shares.
// A segment is two joints. `bolt/attributes.rs` in lightning_core describes their bits.

import bevy_render::view::View;
import bevy_render::color_operations::{linear_to_srgb, linear_rgb_to_oklab};
@if(TONEMAP_IN_SHADER) import bevy_core_pipeline::tonemapping::tone_mapping;

@group(0) @binding(0) var<uniform> view: View;
@group(0) @binding(1) var paints: texture_2d<f32>;

const LAST: u32 = 1u;
const CAP: u32 = 2u;
const BENT: u32 = 2u;
const DITHERED: u32 = 2u;
const HALO: u32 = 4u;
const WIDTH: u32 = 0x3fc0u;
// No fork is this deep, so it stands for a flare among halos, and for art pixels among cores.
const SPECIAL_DEPTH: u32 = 7u;
const PAINTS_PER_ROW: u32 = 128u;
const TEXELS_PER_PAINT: u32 = 10u;
const TEXELS_PER_ROW: u32 = PAINTS_PER_ROW * TEXELS_PER_PAINT;
// The keys along a bolt are sampled at the ends of this many spans.
const CURVE_SPANS: f32 = 32.0;

const KIND_CORE: f32 = 0.0;
const KIND_HALO: f32 = 1.0;
const KIND_FLARE: f32 = 2.0;
const KIND_PIXELS: f32 = 3.0;
const KIND_BAND: f32 = 4.0;
// These four are set in the paint. The kinds above follow from the joints.
const PAINT_WITHOUT_RIM: f32 = 1.0;
const KIND_IMAGE_RIBBON: f32 = 5.0;
const KIND_FLAT_RIBBON: f32 = 6.0;
const KIND_LIT_RIBBON: f32 = 7.0;

// The narrowest core and halo, in pixels. Anything thinner would break up between pixel centres.
const THINNEST_CORE: f32 = 1.2;
const THINNEST_HALO: f32 = 1.5;
// The same in a tile, in texels.
const THINNEST_TILED_HALO: f32 = 3.0;
// A half float stops growing, short of infinity, if no more than this is added at a time.
const BRIGHTEST_TILED_HALO: f32 = 15.0;
// The width of the halo's bright middle, in radii, squared.
const HALO_PEAK: f32 = 0.036;
const HALO_GAIN: f32 = 0.7;
// These are explained in `geometry/paint.rs`, and a test keeps them equal to those.
const HALO_EDGE: f32 = 0.03;
const MAX_HALO_CUT: f32 = 0.36;
const TIP_HALO: f32 = 0.35;

// Light above 1 is what blooms, and what a tonemapper shows as white-hot.
@if(HDR) const CORE_GAIN: f32 = 7.0;
@if(!HDR) const CORE_GAIN: f32 = 1.0;

struct Paint {
    core_at_source: vec4<f32>,
    core_at_target: vec4<f32>,
    glow_at_source: vec4<f32>,
    glow_at_target: vec4<f32>,
    widths_along: vec3<f32>,
    z: f32,
    core_width: f32,
    glow_radius: f32,
    flare_radius: f32,
    fork_brightness: vec2<f32>,
    kind: f32,
    flare_count: f32,
    curve: u32,
    hardness: f32,
}

// What a paint has at one place along its bolt.
struct Along {
    core: vec4<f32>,
    glow: vec4<f32>,
    width: f32,
    brightness: f32,
}

struct Segment {
    @location(0) start: vec2<f32>,
    @location(1) start_bits: vec2<u32>,
    @location(2) end: vec2<f32>,
    @location(3) end_bits: vec2<u32>,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    // Along the segment from its start, and across it, in world units; then -1..1 across the quad.
    @location(0) local: vec3<f32>,
    // The kind, the segment's length, and the radius of its light at either end.
    @location(1) @interpolate(flat, either) size: vec4<f32>,
    // The colour and opacity at either end.
    @location(2) @interpolate(flat, either) start_color: vec4<f32>,
    @location(3) @interpolate(flat, either) end_color: vec4<f32>,
    // The colour that a core or flare fades through at its edge. A core has the size of a pixel in a. In a tile, the tile's bounds.
    @location(4) rim: vec4<f32>,
    // Where a halo bends, as in `local`, with its radius and opacity there. The radius is 0 if it does not.
    // For a flare, x is the number of flares that it stands for.
    // For a core, xy is how far the trunk covers each end, z is its hardness, and w is 1 if it has no rim.
    @location(5) @interpolate(flat, either) bend: vec4<f32>,
    // In a cloud, the offset from its light, in radii.
    @if(RIBBONS) @location(6) from_light: vec2<f32>,
}

// How the light looks at one joint.
struct Light {
    radius: f32,
    color: vec4<f32>,
    rim: vec4<f32>,
}

fn paint_texel(bits: vec2<u32>, texel: u32) -> vec4<f32> {
    let index = bits.y >> 14u;
    return textureLoad(paints, vec2(index % PAINTS_PER_ROW * TEXELS_PER_PAINT + texel, index / PAINTS_PER_ROW), 0);
}

fn load_paint(bits: vec2<u32>) -> Paint {
    let widths = paint_texel(bits, 4u);
    let sizes = paint_texel(bits, 5u);
    let kind = paint_texel(bits, 6u);
    return Paint(
        paint_texel(bits, 0u), paint_texel(bits, 1u), paint_texel(bits, 2u), paint_texel(bits, 3u),
        widths.xyz, widths.w, sizes.x, sizes.y, sizes.z,
        vec2(floor(sizes.w / 4096.0), sizes.w % 4096.0) / 4095.0,
        kind.x, kind.y, u32(kind.z), kind.w,
    );
}

// As for a sprite, the colour is graded and converted first, and then faded by its coverage.
fn to_output_space(linear: vec4<f32>) -> vec4<f32> {
    var color = linear;
    @if(TONEMAP_IN_SHADER) color = max(tone_mapping(color, view.color_grading), vec4(0.0));
    @if(SRGB_OUTPUT) color = vec4(linear_to_srgb(color.rgb), color.a);
    @if(OKLAB_OUTPUT) color = vec4(linear_rgb_to_oklab(color.rgb), color.a);
    return color;
}

// Mixes a texel of one of a curve's samples with the same texel of the next.
fn curve_texel(index: u32, fraction: f32) -> vec4<f32> {
    let both = vec2(index, index + 3u);
    let column = both % TEXELS_PER_ROW;
    let row = both / TEXELS_PER_ROW;
    return mix(textureLoad(paints, vec2(column.x, row.x), 0), textureLoad(paints, vec2(column.y, row.y), 0), fraction);
}

fn paint_along(paint: Paint, progress: f32) -> Along {
    let from_middle = 2.0 * progress - 1.0;
    let nearer_end = select(paint.widths_along.z, paint.widths_along.x, from_middle < 0.0);
    var along = Along(
        mix(paint.core_at_source, paint.core_at_target, progress),
        mix(paint.glow_at_source, paint.glow_at_target, progress),
        mix(paint.widths_along.y, nearer_end, from_middle * from_middle),
        1.0,
    );
    if paint.curve > 0u {
        let span = min(floor(progress * CURVE_SPANS), CURVE_SPANS - 1.0);
        let first = paint.curve - 1u + 3u * u32(span);
        let fraction = progress * CURVE_SPANS - span;
        let factors = curve_texel(first + 2u, fraction);
        along = Along(curve_texel(first, fraction), curve_texel(first + 1u, fraction), along.width * factors.x, factors.y);
    }
    return along;
}

// `pixel` is the size of a pixel, or of a texel in a tile, in world units.
fn light_at(bits: vec2<u32>, kind: f32, paint: Paint, pixel: f32) -> Light {
    let progress = f32(bits.x >> 18u) / 16383.0;
    let taper = f32((bits.y >> 6u) & 255u) / 255.0;
    let depth = f32((bits.y >> 3u) & 7u);
    let along = paint_along(paint, progress);
    let width = along.width;
    var core = to_output_space(along.core);
    var glow = to_output_space(along.glow);
    if kind == KIND_FLARE {
        return Light(paint.flare_radius, core, glow);
    }

    var dimming = 1.0;
    if depth > 0.0 {
        dimming = paint.fork_brightness.x * pow(max(paint.fork_brightness.y, 1e-6), depth);
    }
    if kind == KIND_HALO {
        let radius = paint.glow_radius * width * mix(TIP_HALO, 1.0, taper);
        @if(TILE) let drawn = max(radius, THINNEST_TILED_HALO * pixel);
        @if(!TILE) let drawn = max(radius, THINNEST_HALO * pixel);
        glow.a *= along.brightness * dimming * sqrt(taper) * radius / drawn;
        return Light(drawn, glow, glow);
    }
    // A trunk stays at full brightness however far the camera zooms out. A fork thinner than a
    // pixel grows dimmer instead, and so tapers to nothing.
    let thinnest = THINNEST_CORE * pixel;
    let full_width = max(paint.core_width, select(0.0, thinnest, paint.core_width > 0.0)) * width * taper;
    let drawn = max(full_width, thinnest);
    // A hard one comes to a point instead.
    dimming *= mix(full_width / drawn, 1.0, paint.hardness);
    // The core's edge has the halo's colour, if there is a halo, and a dim fork has some of it too.
    let rim = mix(core.rgb, glow.rgb, saturate(glow.a / max(core.a, 1e-6)) * sign(paint.glow_radius));
    let heat = mix(1.0, dimming, min(depth, 0.6));
    // A hard core has room for its rim, even where it is thin.
    let radius = mix(0.62 * drawn + 0.45 * pixel, 0.62 * full_width + min(3.0 * full_width, 1.5 * pixel), paint.hardness);
    let opacity = core.a * dimming * along.brightness;
    return Light(radius, vec4(mix(rim, core.rgb, heat), opacity), vec4(rim, pixel));
}

fn signed_bytes(bits: vec2<u32>) -> vec2<f32> {
    let bytes = vec2(bitcast<i32>(bits.x << 24u), bitcast<i32>(bits.x << 16u));
    return vec2<f32>(bytes >> vec2(24u));
}

// The attributes halfway between two joints of one path.
fn halfway(start: vec2<u32>, end: vec2<u32>) -> vec2<u32> {
    let width = ((start.y & WIDTH) + (end.y & WIDTH)) / 2u;
    return vec2(start.x / 2u + end.x / 2u, (start.y & ~WIDTH) | (width & WIDTH));
}
