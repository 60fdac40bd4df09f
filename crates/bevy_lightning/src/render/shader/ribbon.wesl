// Draws ribbons: textured bolts, flat bolts and the light in clouds.

@if(RIBBONS) @group(2) @binding(0) var image: texture_2d<f32>;
@if(RIBBONS) @group(2) @binding(1) var image_sampler: sampler;

// The part of a paint that only ribbons use. `Ribbon` in `geometry/paint.rs` describes it.
struct Ribbon {
    tiles: f32,
    offset: f32,
    uv_rect: vec4<f32>,
    light_center: vec2<f32>,
    light_radius: f32,
    is_vertical: f32,
}

fn load_ribbon(bits: vec2<u32>) -> Ribbon {
    let tiling = paint_texel(bits, 9u);
    let light = paint_texel(bits, 8u);
    return Ribbon(tiling.x, tiling.y, paint_texel(bits, 7u), light.xy, light.z, light.w);
}

// A strip with hard edges. `local` is the position along the image and across it, or for a flat ribbon its
// offset and radius in pixels. `rim` is the colour, `start_color` the part of the image, and `size.y` says
// whether that is vertical.
fn ribbon_vertex(side: f32, outwards: vec2<f32>, joint: vec2<f32>, bits: vec2<u32>, paint: Paint, pixel: f32) -> Fragment {
    let kind = paint.kind;
    let ribbon = load_ribbon(bits);
    let progress = f32(bits.x >> 18u) / 16383.0;
    let depth = f32((bits.y >> 3u) & 7u);
    let taper = f32((bits.y >> 6u) & 255u) / 255.0;
    let along = paint_along(paint, progress);
    // A flat bolt gets thinner instead of dimmer.
    let thinning = select(1.0, sqrt(along.brightness), kind == KIND_FLAT_RIBBON);
    let half_width = paint.core_width * along.width * thinning * taper / 2.0;
    let border = paint.glow_radius * sqrt(thinning);
    // Where a strip ends in a point, its border runs on into a longer one.
    let is_cap = (bits.y & CAP) != 0u;
    let sharpness = select(0.0, saturate(1.0 - half_width / max(border, 1e-12)), is_cap);
    let cap = select(vec2(0.0), outwards * border * (1.0 + 2.0 * sharpness), is_cap);
    // A flat edge is smoothed over one pixel.
    let radius = half_width + border * (1.0 - 0.8 * sharpness) + select(0.0, 0.5 * pixel, kind == KIND_FLAT_RIBBON);
    let position = joint + signed_bytes(bits) / 63.0 * side * radius + cap;

    var out: Fragment;
    out.position = view.clip_from_world * vec4(position, paint.z, 1.0);
    out.size = vec4(kind, ribbon.is_vertical, 0.0, 0.0);
    out.start_color = ribbon.uv_rect;
    out.rim = mix(paint.core_at_source, paint.core_at_target, progress);
    if kind == KIND_FLAT_RIBBON {
        // Only the outline has a border.
        out.rim = select(along.core, along.glow, paint.glow_radius > 0.0);
        out.local = vec3(side * radius / pixel, 0.0, radius / pixel);
    } else if kind == KIND_LIT_RIBBON {
        out.local = vec3(progress, side, 0.0);
        @if(RIBBONS) out.from_light = (position - ribbon.light_center) / ribbon.light_radius;
    } else {
        out.local = vec3(progress * ribbon.tiles + ribbon.offset, side, 0.0);
        out.rim.a *= along.brightness;
        if depth > 0.0 {
            out.rim.a *= paint.fork_brightness.x * pow(max(paint.fork_brightness.y, 1e-6), depth);
        }
    }
    return out;
}

// Turns a step along a ribbon and across it into a step within its frame, without mirroring the image.
fn to_frame(change: vec2<f32>, is_vertical: bool) -> vec2<f32> {
    return select(vec2(change.x, -0.5 * change.y), vec2(0.5 * change.y, change.x), is_vertical);
}

@if(RIBBONS) fn shade_ribbon(in: Fragment, along_dx: vec2<f32>, along_dy: vec2<f32>) -> vec4<f32> {
    var color = in.rim;
    if in.size.x == KIND_FLAT_RIBBON {
        color.a *= saturate(in.local.z - abs(in.local.x));
    } else {
        // Half a texel inside the frame, so that its neighbours on a sheet do not bleed in.
        let frame = in.start_color;
        let margin = min(0.5 / abs(frame.zw * vec2<f32>(textureDimensions(image))), vec2(0.5));
        let along = select(fract(in.local.x), in.local.x, in.size.x == KIND_LIT_RIBBON);
        let is_vertical = in.size.y > 0.0;
        let uv = frame.xy + frame.zw * clamp(to_frame(vec2(along - 0.5, in.local.y), is_vertical) + 0.5, margin, 1.0 - margin);
        let uv_dx = frame.zw * to_frame(along_dx, is_vertical);
        let uv_dy = frame.zw * to_frame(along_dy, is_vertical);
        let texel = textureSampleGrad(image, image_sampler, uv, uv_dx, uv_dy);
        color *= texel;
        if in.size.x == KIND_LIT_RIBBON {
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
