// One instance is the quad between two joints. `bolt/attributes.rs` in lightning_core describes their bits.

import bevy_render::view::View;
import bevy_render::color_operations::{linear_to_srgb, linear_rgb_to_oklab};
@if(TONEMAP_IN_SHADER) import bevy_core_pipeline::tonemapping::tone_mapping;

@group(0) @binding(0) var<uniform> view: View;
@group(0) @binding(1) var paints: texture_2d<f32>;

// From the view's clip space to that of the halo layer, and the pixels to a texel there.
struct Tile {
    scale_and_offset: vec4<f32>,
    texel_size: f32,
}

@if(TILE) @group(1) @binding(0) var<uniform> tile: Tile;
@if(RIBBONS) @group(1) @binding(0) var image: texture_2d<f32>;
@if(RIBBONS) @group(1) @binding(1) var image_sampler: sampler;

const LAST: u32 = 1u;
const CAP: u32 = 2u;
const BENT: u32 = 2u;
const DITHERED: u32 = 2u;
const HALO: u32 = 4u;
const WIDTH: u32 = 0x3fc0u;
// No fork is this deep, so it stands for a flare among halos, and for art pixels among cores.
const SPECIAL_DEPTH: u32 = 7u;
const PAINTS_PER_ROW: u32 = 256u;
const TEXELS_PER_PAINT: u32 = 6u;

const KIND_CORE: f32 = 0.0;
const KIND_HALO: f32 = 1.0;
const KIND_FLARE: f32 = 2.0;
const KIND_PIXELS: f32 = 3.0;
// A ribbon's paint has one of these as its flare radius, and they are its kind too.
const IMAGE_RIBBON: f32 = -1.0;
const FLAT_RIBBON: f32 = -2.0;
const LIT_RIBBON: f32 = -3.0;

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
    // The colour that a core or flare fades through at its edge.
    @location(4) rim: vec4<f32>,
    // Where a halo bends, as in `local`, with its radius and opacity there. The radius is 0 if it does not.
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

fn load_paint(bits: vec2<u32>) -> Paint {
    let index = bits.y >> 14u;
    let first = vec2(index % PAINTS_PER_ROW * TEXELS_PER_PAINT, index / PAINTS_PER_ROW);
    let widths = textureLoad(paints, first + vec2(4u, 0u), 0);
    let sizes = textureLoad(paints, first + vec2(5u, 0u), 0);
    return Paint(
        textureLoad(paints, first, 0),
        textureLoad(paints, first + vec2(1u, 0u), 0),
        textureLoad(paints, first + vec2(2u, 0u), 0),
        textureLoad(paints, first + vec2(3u, 0u), 0),
        widths.xyz, widths.w, sizes.x, sizes.y, sizes.z,
        vec2(floor(sizes.w / 4096.0), sizes.w % 4096.0) / 4095.0,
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

fn width_along(paint: Paint, progress: f32) -> f32 {
    let from_middle = 2.0 * progress - 1.0;
    let nearer_end = select(paint.widths_along.z, paint.widths_along.x, from_middle < 0.0);
    return mix(paint.widths_along.y, nearer_end, from_middle * from_middle);
}

fn light_at(bits: vec2<u32>, kind: f32, paint: Paint, pixel: f32) -> Light {
    let progress = f32(bits.x >> 18u) / 16383.0;
    let taper = f32((bits.y >> 6u) & 255u) / 255.0;
    let depth = f32((bits.y >> 3u) & 7u);
    let width = width_along(paint, progress);
    var core = to_output_space(mix(paint.core_at_source, paint.core_at_target, progress));
    var glow = to_output_space(mix(paint.glow_at_source, paint.glow_at_target, progress));
    if kind == KIND_FLARE {
        return Light(paint.flare_radius, core, glow);
    }

    var dimming = 1.0;
    if depth > 0.0 {
        dimming = paint.fork_brightness.x * pow(max(paint.fork_brightness.y, 1e-6), depth);
    }
    if kind == KIND_HALO {
        let radius = paint.glow_radius * width * mix(0.35, 1.0, taper);
        @if(TILE) let drawn = max(radius, THINNEST_TILED_HALO * tile.texel_size * pixel);
        @if(!TILE) let drawn = max(radius, THINNEST_HALO * pixel);
        glow.a *= dimming * sqrt(taper) * radius / drawn;
        return Light(drawn, glow, glow);
    }
    // A trunk stays at full brightness however far the camera zooms out. A fork thinner than a
    // pixel grows dimmer instead, and so tapers to nothing.
    let thinnest = THINNEST_CORE * pixel;
    let full_width = max(paint.core_width, select(0.0, thinnest, paint.core_width > 0.0)) * width * taper;
    let drawn = max(full_width, thinnest);
    dimming *= full_width / drawn;
    // The core's edge has the halo's colour, if there is a halo, and a dim fork has some of it too.
    let rim = mix(core.rgb, glow.rgb, saturate(glow.a / max(core.a, 1e-6)) * sign(paint.glow_radius));
    let heat = mix(1.0, dimming, min(depth, 0.6));
    return Light(0.62 * drawn + 0.45 * pixel, vec4(mix(rim, core.rgb, heat), core.a * dimming), vec4(rim, 1.0));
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

// A run of art pixels. `local` is counted in them from the start, `bend` holds the run, and `size` its
// radius, whether it is dithered, and the parity of its first pixel.
fn pixel_art_vertex(corner: u32, segment: Segment, paint: Paint) -> Fragment {
    let attributes = segment.start_bits.y;
    let radius = f32((attributes & WIDTH) >> 6u) / 4.0;
    let run = round((segment.end - segment.start) / paint.core_width);
    let direction = select(vec2(1.0, 0.0), run / length(run), any(run != vec2(0.0)));
    let side = vec2(-direction.y, direction.x) * (f32(corner & 1u) * 2.0 - 1.0);
    // With room for the corners of the outermost pixels, and for multisampling.
    let offset = select(side - direction, side + direction, corner >= 2u) * (radius + 1.5)
        + select(vec2(0.0), run, corner >= 2u);

    // The palette is even to the eye, so it is mixed in square roots.
    let shade = f32(segment.start_bits.x >> 18u) / 16383.0;
    let nearer_end = select(paint.glow_at_target, paint.core_at_source, shade < 0.5);
    let root = mix(sqrt(paint.glow_at_source), sqrt(nearer_end), abs(2.0 * shade - 1.0));

    var out: Fragment;
    out.position = view.clip_from_world * vec4(segment.start + offset * paint.core_width, paint.z, 1.0);
    out.local = vec3(offset, 0.0);
    out.size = vec4(KIND_PIXELS, radius, f32(attributes & DITHERED), f32(segment.start_bits.x & 1u));
    out.start_color = to_output_space(root * root);
    out.bend = vec4(run, 0.0, 0.0);
    return out;
}

fn shade_pixel_art(in: Fragment) -> vec4<f32> {
    // The nudge settles a camera's pixel that is exactly between two of ours.
    let cell = floor(in.local.xy + 0.52);
    let run = in.bend.xy;
    let gap = length(cell - run * saturate(dot(cell, run) / max(dot(run, run), 1.0)));
    let is_left_out = in.size.z > 0.0 && fract((cell.x + cell.y + in.size.w) / 2.0) > 0.25;
    return select(vec4(0.0), in.start_color, gap <= in.size.y + 0.01 && !is_left_out);
}

// A strip with hard edges. `Paint::with_ribbon` says what its paint holds. `local` is the position along the
// image and across it, or for a flat ribbon its offset and radius in pixels. `rim` is the colour, and
// `start_color` the part of the image.
fn ribbon_vertex(side: f32, outwards: vec2<f32>, joint: vec2<f32>, bits: vec2<u32>, paint: Paint, pixel: f32) -> Fragment {
    let kind = paint.flare_radius;
    let progress = f32(bits.x >> 18u) / 16383.0;
    let depth = f32((bits.y >> 3u) & 7u);
    let taper = f32((bits.y >> 6u) & 255u) / 255.0;
    let half_width = paint.core_width * width_along(paint, progress) * taper / 2.0;
    // Where a strip ends in a point, its border runs on into a longer one.
    let is_cap = (bits.y & CAP) != 0u;
    let sharpness = select(0.0, saturate(1.0 - half_width / max(paint.glow_radius, 1e-12)), is_cap);
    let cap = select(vec2(0.0), outwards * paint.glow_radius * (1.0 + 2.0 * sharpness), is_cap);
    // A flat edge is smoothed over one pixel.
    let radius = half_width + paint.glow_radius * (1.0 - 0.8 * sharpness) + select(0.0, 0.5 * pixel, kind == FLAT_RIBBON);
    let position = joint + signed_bytes(bits) / 63.0 * side * radius + cap;

    var out: Fragment;
    out.position = view.clip_from_world * vec4(position, paint.z, 1.0);
    out.size = vec4(kind, 0.0, 0.0, 0.0);
    out.start_color = paint.glow_at_source;
    out.rim = mix(paint.core_at_source, paint.core_at_target, progress);
    if kind == FLAT_RIBBON {
        out.local = vec3(side * radius / pixel, 0.0, radius / pixel);
    } else if kind == LIT_RIBBON {
        out.local = vec3(progress, side, 0.0);
        @if(RIBBONS) out.from_light = (position - paint.glow_at_target.xy) / paint.glow_at_target.z;
    } else {
        out.local = vec3(progress * paint.glow_at_target.x + paint.glow_at_target.y, side, 0.0);
        if depth > 0.0 {
            out.rim.a *= paint.fork_brightness.x * pow(max(paint.fork_brightness.y, 1e-6), depth);
        }
    }
    return out;
}

@if(RIBBONS) fn shade_ribbon(in: Fragment, along_dx: vec2<f32>, along_dy: vec2<f32>) -> vec4<f32> {
    var color = in.rim;
    if in.size.x == FLAT_RIBBON {
        color.a *= saturate(in.local.z - abs(in.local.x));
    } else {
        // Half a texel inside the frame, so that its neighbours on a sheet do not bleed in.
        let frame = in.start_color;
        let margin = min(0.5 / abs(frame.zw * vec2<f32>(textureDimensions(image))), vec2(0.5));
        let along = select(fract(in.local.x), in.local.x, in.size.x == LIT_RIBBON);
        let uv = frame.xy + frame.zw * clamp(vec2(along, 0.5 - 0.5 * in.local.y), margin, 1.0 - margin);
        let to_uv = frame.zw * vec2(1.0, 0.5);
        let texel = textureSampleGrad(image, image_sampler, uv, along_dx * to_uv, along_dy * to_uv);
        color *= texel;
        if in.size.x == LIT_RIBBON {
            color.a = texel.a * cloud_falloff(length(in.from_light));
        }
    }
    let converted = to_output_space(color);
    return vec4(converted.rgb, 1.0) * color.a;
}

// The light in a cloud at a distance from its source, in radii: a bright heart, and a wide, faint glow.
fn cloud_falloff(distance: f32) -> f32 {
    let inside = max(1.0 - distance * distance, 0.0);
    return inside * inside / (1.0 + 14.0 * distance * distance);
}

@vertex
fn vertex(@builtin(vertex_index) corner: u32, segment: Segment) -> Fragment {
    var out: Fragment;
    let attributes = segment.start_bits.y;
    if (attributes & LAST) != 0u {
        // The gap between two strips: all four corners coincide.
        out.position = vec4(2.0, 2.0, 0.0, 1.0);
        return out;
    }
    let paint = load_paint(segment.start_bits);
    @if(BLEND_ALPHA) if (attributes & HALO) == 0u && ((attributes >> 3u) & 7u) == SPECIAL_DEPTH {
        return pixel_art_vertex(corner, segment, paint);
    }
    let at_end = corner >= 2u;
    let side = f32(corner & 1u) * 2.0 - 1.0;
    let joint = select(segment.start, segment.end, at_end);
    let bits = select(segment.start_bits, segment.end_bits, at_end);

    let clip_y = vec2(view.clip_from_world[0].y, view.clip_from_world[1].y);
    let depth_scale = (view.clip_from_world * vec4(joint, paint.z, 1.0)).w;
    let pixel = 2.0 * abs(depth_scale) / max(length(clip_y) * view.viewport.w, 1e-20);

    let span = length(segment.end - segment.start);
    let direction = select(vec2(1.0, 0.0), (segment.end - segment.start) / span, span > 1e-12);
    let normal = vec2(-direction.y, direction.x);
    let outwards = select(-direction, direction, at_end);
    @if(RIBBONS) if paint.flare_radius < 0.0 {
        return ribbon_vertex(side, outwards, joint, bits, paint, pixel);
    }

    var kind = KIND_CORE;
    if (attributes & HALO) != 0u {
        kind = select(KIND_HALO, KIND_FLARE, ((attributes >> 3u) & 7u) == SPECIAL_DEPTH);
    }
    let start = light_at(segment.start_bits, kind, paint, pixel);
    let end = light_at(segment.end_bits, kind, paint, pixel);

    var offset: vec2<f32>;
    if kind == KIND_CORE {
        // Neighbouring quads share these two vertices, so the strip has no gaps and no overlaps.
        let cap = select(vec2(0.0), outwards, (bits.y & CAP) != 0u);
        offset = (signed_bytes(bits) / 63.0 * side + cap) * select(start.radius, end.radius, at_end);
    } else {
        if kind == KIND_HALO && (attributes & BENT) != 0u {
            let middle = light_at(halfway(segment.start_bits, segment.end_bits), kind, paint, pixel);
            let local = (signed_bytes(segment.start_bits) / 127.0 + vec2(0.5, 0.0)) * span;
            out.bend = vec4(local, middle.radius, middle.color.a);
        }
        let radius = max(max(start.radius, end.radius), out.bend.z);
        offset = outwards * radius + normal * side * max(radius, out.bend.z + side * out.bend.y);
    }

    out.position = view.clip_from_world * vec4(joint + offset, paint.z, 1.0);
    @if(TILE) {
        let in_layer = out.position.xy * tile.scale_and_offset.xy + out.position.w * tile.scale_and_offset.zw;
        out.position = vec4(in_layer, out.position.zw);
    }
    out.local = vec3(dot(offset, direction) + select(0.0, span, at_end), dot(offset, normal), side);
    out.size = vec4(kind, span, start.radius, end.radius);
    out.start_color = start.color;
    out.end_color = end.color;
    out.rim = select(start.rim, end.rim, at_end);
    return out;
}

// The halo's brightness at a distance from an endless straight path, in radii.
fn halo_profile(distance: f32) -> f32 {
    let inside = max(1.0 - distance * distance, 0.0);
    return inside * inside * sqrt(inside) * HALO_PEAK / (distance * distance + HALO_PEAK);
}

// The part of that brightness that comes from one segment, whose ends are at `ends` along it.
//
// Every point of the path shines with the kernel (r² + HALO_PEAK)^-1.5, lowered to meet zero
// smoothly at r = 1, and this is its integral. The segments add up to the glow of the whole path,
// which has no folds at corners and no beads at joints, because it has no joints.
fn halo_integral(ends: vec2<f32>, across: f32) -> f32 {
    let inside = max(1.0 - across * across, 0.0);
    let along = clamp(ends, vec2(-sqrt(inside)), vec2(sqrt(inside)));
    let softened = across * across + HALO_PEAK;
    let edge = 1.0 + HALO_PEAK;
    let integral = along * (edge * edge * sqrt(edge) * inverseSqrt(softened + along * along) / softened
        - edge - 1.5 * inside + 0.5 * along * along);
    return max(integral.y - integral.x, 0.0) * HALO_PEAK / 2.0;
}

// The light at `point` from one straight part of a halo. Each end is a local, a radius and an opacity.
fn halo_part(point: vec2<f32>, start: vec4<f32>, end: vec4<f32>) -> f32 {
    let span = length(end.xy - start.xy);
    let direction = select(vec2(1.0, 0.0), (end.xy - start.xy) / span, span > 1e-12);
    let offset = point - start.xy;
    let along = dot(offset, direction);
    let across = direction.x * offset.y - direction.y * offset.x;
    let fraction = saturate(along / max(span, 1e-12));
    let here = mix(start.zw, end.zw, fraction);
    let per_radius = 1.0 / max(here.x, 1e-12);
    @if(BLEND_MAX) return here.y * halo_profile(length(vec2(along - fraction * span, across)) * per_radius);
    @if(!BLEND_MAX) return here.y * halo_integral((vec2(0.0, span) - along) * per_radius, across * per_radius);
}

fn halo_amount(in: Fragment) -> f32 {
    let start = vec4(0.0, 0.0, in.size.z, in.start_color.a);
    let end = vec4(in.size.y, 0.0, in.size.w, in.end_color.a);
    let is_bent = in.bend.z > 0.0;
    var amount = halo_part(in.local.xy, start, select(end, in.bend, is_bent));
    @if(!BLEND_ALPHA) if is_bent {
        @if(BLEND_MAX) amount = max(amount, halo_part(in.local.xy, in.bend, end));
        @if(!BLEND_MAX) amount += halo_part(in.local.xy, in.bend, end);
    }
    return amount;
}

// A hot spot with four faint rays, at an offset from its centre in radii.
fn flare_spark(offset: vec2<f32>) -> f32 {
    let fade = max(1.0 - length(offset), 0.0);
    let rays = fade * fade * fade / (1.0 + 9000.0 * pow(min(abs(offset.x), abs(offset.y)) + 1e-6, 2.0));
    return min(exp(-130.0 * dot(offset, offset)) + 0.45 * rays, 1.0);
}

// Prepares a premultiplied colour for the blend mode. `gain` is how much brighter than its coverage it shines.
fn for_blending(premultiplied: vec4<f32>, gain: f32) -> vec4<f32> {
    var light = premultiplied;
    @if(!BLEND_ALPHA) {
        let rgb = light.rgb * gain;
        light = vec4(rgb, saturate(max(rgb.r, max(rgb.g, rgb.b))));
    }
    @if(BLEND_MAX) {
        // Oklab's a and b can be negative, which a maximum would lose. Added to L, they never are.
        @if(OKLAB_OUTPUT) light += vec4(0.0, light.xx, 0.0);
    }
    return light;
}

@fragment
fn shade(in: Fragment) -> @location(0) vec4<f32> {
    // Derivatives must be taken before any branch.
    @if(RIBBONS) let along_dx = dpdx(in.local.xy);
    @if(RIBBONS) let along_dy = dpdy(in.local.xy);
    @if(RIBBONS) if in.size.x < 0.0 {
        return for_blending(shade_ribbon(in, along_dx, along_dy), 1.0);
    }
    @if(BLEND_ALPHA) if in.size.x == KIND_PIXELS {
        return shade_pixel_art(in);
    }
    let span = in.size.y;
    let fraction = saturate(in.local.x / max(span, 1e-12));
    let radius = max(mix(in.size.z, in.size.w, fraction), 1e-12);
    let color = mix(in.start_color, in.end_color, fraction);
    let distance = length(vec2(in.local.x - fraction * span, in.local.y)) / radius;

    var light: vec4<f32>;
    var gain = 1.0;
    @if(TILE) light = vec4(min(color.rgb * halo_amount(in) * HALO_GAIN, vec3(BRIGHTEST_TILED_HALO)), 0.0);
    @if(!TILE) if in.size.x == KIND_HALO {
        // Layers of this opacity combine as if their amounts had been added first.
        @if(BLEND_ALPHA) light = vec4(color.rgb, 1.0) * (1.0 - exp(-1.6 * halo_amount(in)));
        @if(!BLEND_ALPHA) light = vec4(color.rgb, 1.0) * halo_amount(in) * HALO_GAIN;
    } else if in.size.x == KIND_CORE {
        // The distance rounds the ends and corners. The edge of a pinched quad must be dark too.
        let coverage = 1.0 - smoothstep(0.2, 1.0, max(distance, abs(in.local.z)));
        var opacity = coverage * color.a;
        // Half covered in linear light looks almost clear.
        @if(BLEND_ALPHA) opacity = 1.0 - pow(1.0 - min(opacity, 0.9999), 2.2);
        light = vec4(mix(in.rim.rgb, color.rgb, coverage), 1.0) * opacity;
        gain = mix(1.0, CORE_GAIN, coverage * coverage * coverage * color.a);
    } else {
        let spark = flare_spark(in.local.xy / radius) * color.a;
        let haze = halo_profile(distance) * max(1.0 - distance, 0.0) * in.rim.a * (1.0 - spark);
        light = vec4(color.rgb, 1.0) * spark + vec4(in.rim.rgb, 1.0) * haze;
        gain = mix(1.0, CORE_GAIN, spark * spark);
    }

    return for_blending(light, gain);
}
