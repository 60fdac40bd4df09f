// The entry points. One instance is the quad between two joints, or one band of a tile.

// A quad that draws nothing, because all four of its corners coincide.
fn hidden_vertex() -> Fragment {
    var out: Fragment;
    out.position = vec4(2.0, 2.0, 0.0, 1.0);
    return out;
}

@vertex
fn vertex(@builtin(vertex_index) corner: u32, @builtin(instance_index) instance: u32, segment: Segment) -> Fragment {
    @if(!TILE) if instance < bands.count {
        return band_vertex(corner, instance);
    }
    @if(TILE) let tile = find_tile(instance);
    @if(TILE) if instance >= tile.instances.y {
        return hidden_vertex();
    }
    var out: Fragment;
    let attributes = segment.start_bits.y;
    if (attributes & LAST) != 0u {
        return hidden_vertex();
    }
    let paint = load_paint(segment.start_bits);
    @if(BLEND_ALPHA) if (attributes & HALO) == 0u && ((attributes >> 3u) & 7u) == SPECIAL_DEPTH {
        return pixel_art_vertex(corner, segment, paint);
    }
    let at_end = corner >= 2u;
    // A core without its rim needs a narrower quad.
    let side = (f32(corner & 1u) * 2.0 - 1.0) * select(1.0, mix(1.0, 0.78, paint.hardness), paint.kind == PAINT_WITHOUT_RIM);
    let joint = select(segment.start, segment.end, at_end);
    let bits = select(segment.start_bits, segment.end_bits, at_end);

    let clip_y = vec2(view.clip_from_world[0].y, view.clip_from_world[1].y);
    let depth_scale = (view.clip_from_world * vec4(joint, paint.z, 1.0)).w;
    var pixel = 2.0 * abs(depth_scale) / max(length(clip_y) * view.viewport.w, 1e-20);
    @if(TILE) pixel *= tile.texel_size;

    let span = length(segment.end - segment.start);
    let direction = select(vec2(1.0, 0.0), (segment.end - segment.start) / span, span > 1e-12);
    let normal = vec2(-direction.y, direction.x);
    let outwards = select(-direction, direction, at_end);
    @if(RIBBONS) if paint.kind >= KIND_IMAGE_RIBBON {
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
        let thirds = (vec2(segment.start_bits.x, segment.end_bits.x) >> vec2(16u)) & vec2(3u);
        out.bend = vec4(vec2<f32>(thirds) / 3.0, paint.hardness, f32(paint.kind == PAINT_WITHOUT_RIM));
    } else {
        if kind == KIND_HALO && (attributes & BENT) != 0u {
            let middle = light_at(halfway(segment.start_bits, segment.end_bits), kind, paint, pixel);
            let local = (signed_bytes(segment.start_bits) / 127.0 + vec2(0.5, 0.0)) * span;
            out.bend = vec4(local, middle.radius, middle.color.a);
        }
        let radius = max(max(start.radius, end.radius), out.bend.z);
        var visible = 1.0;
        @if(TILE) visible = visible_halo_fraction(max(start.color, end.color));
        offset = outwards * radius * visible + normal * side * max(radius * visible, out.bend.z * visible + side * out.bend.y);
        if kind == KIND_FLARE {
            out.bend.x = max(paint.flare_count, 1.0);
        }
        // A halo that is out of view would be shaded over other tiles, only to be clipped.
        @if(TILE) let center = view.clip_from_world * vec4(0.5 * (segment.start + segment.end), paint.z, 1.0);
        @if(TILE) let clip_per_unit = vec2(length(vec2(view.clip_from_world[0].x, view.clip_from_world[1].x)), length(clip_y));
        @if(TILE) if any(abs(center.xy) > 1.0 + (1.5 * span + radius + 4.0 * pixel) * clip_per_unit) {
            return hidden_vertex();
        }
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
    @if(TILE) out.rim = tile.bounds;
    return out;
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
    @if(RIBBONS) if in.size.x >= KIND_IMAGE_RIBBON {
        return for_blending(shade_ribbon(in, along_dx, along_dy), 1.0);
    }
    @if(!TILE) if in.size.x == KIND_BAND {
        return upscale(in.local.xy, u32(in.size.y));
    }
    @if(TILE) if any(in.position.xy < in.rim.xy) || any(in.position.xy > in.rim.zw) {
        return vec4(0.0);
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
    @if(TILE) light = min(halo_light(in, color.rgb), vec4(BRIGHTEST_TILED_HALO));
    @if(!TILE) if in.size.x == KIND_HALO {
        light = halo_light(in, color.rgb);
    } else if in.size.x == KIND_CORE {
        // The distance rounds the ends and corners. The edge of a pinched quad must be dark too.
        let from_middle = max(distance, abs(in.local.z));
        var coverage = 1.0 - smoothstep(0.2, 1.0, from_middle);
        var opacity = coverage * color.a;
        let hardness = in.bend.z;
        if hardness > 0.0 {
            // The core's own colour ends between the first two edges, and its opacity between the last two. Each
            // is at least a pixel wide, and so is the rim between them.
            let pixel = min(in.rim.a / radius, 1.0);
            let inner = min(0.68, 1.0 - 2.1 * pixel);
            let blur = max(0.06, 0.6 * pixel);
            let hard_edges = vec4(inner - blur, inner + blur, min(0.8, 1.0 - 1.2 * pixel), 1.0);
            let edges = mix(vec4(0.2, 1.0, 0.2, 1.0), hard_edges, hardness);
            coverage = 1.0 - smoothstep(edges.x, edges.y, from_middle);
            // Without its rim it is drawn over itself, which would show once it is no longer opaque.
            let without_rim = coverage * coverage * coverage * smoothstep(0.7, 1.0, color.a) * hardness;
            opacity = mix((1.0 - smoothstep(edges.z, edges.w, from_middle)) * color.a, without_rim, in.bend.w);
        }
        opacity *= 1.0 - mix(in.bend.x, in.bend.y, fraction);
        // Half covered in linear light looks almost clear.
        @if(BLEND_ALPHA) opacity = 1.0 - pow(1.0 - min(opacity, 0.9999), 2.2);
        light = vec4(mix(in.rim.rgb, color.rgb, max(coverage, in.bend.w)), 1.0) * opacity;
        gain = mix(1.0, CORE_GAIN, coverage * coverage * coverage * color.a);
    } else {
        let spark = flare_spark(in.local.xy / radius) * color.a;
        let haze = halo_profile(distance) * max(1.0 - distance, 0.0) * in.rim.a * (1.0 - spark);
        light = vec4(color.rgb, 1.0) * spark + vec4(in.rim.rgb, 1.0) * haze;
        gain = mix(1.0, CORE_GAIN, spark * spark) * in.bend.x;
    }

    return for_blending(light, gain);
}
