// The light of halos and flares.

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
    var first = start;
    var second = select(end, in.bend, is_bent);
    var is_last = !is_bent;
    var amount = 0.0;
    // Unlike a branch, a loop is left early on every device.
    loop {
        @if(BLEND_MAX) amount = max(amount, halo_part(in.local.xy, first, second));
        @if(!BLEND_MAX) amount += halo_part(in.local.xy, first, second);
        if is_last {
            break;
        }
        first = second;
        second = end;
        is_last = true;
    }
    return amount;
}

// The part of a halo's radius beyond which it is too faint to see. `Paint::reach` has the same rule.
fn visible_halo_fraction(color: vec4<f32>) -> f32 {
    let light = max(max(color.r, color.g), max(color.b, 1.0)) * color.a;
    return sqrt(1.0 - min(sqrt(HALO_EDGE / max(light, 1e-6)), MAX_HALO_CUT));
}

fn halo_light(in: Fragment, color: vec3<f32>) -> vec4<f32> {
    // Layers of this opacity combine as if their amounts had been added first.
    @if(BLEND_ALPHA) return vec4(color, 1.0) * (1.0 - exp(-1.6 * halo_amount(in)));
    @if(!BLEND_ALPHA) return vec4(color, 1.0) * halo_amount(in) * HALO_GAIN;
}

// A hot spot with four faint rays, at an offset from its centre in radii.
fn flare_spark(offset: vec2<f32>) -> f32 {
    let fade = max(1.0 - length(offset), 0.0);
    let from_axis = min(abs(offset.x), abs(offset.y));
    let rays = fade * fade * fade / (1.0 + 9000.0 * from_axis * from_axis);
    return min(exp(-130.0 * dot(offset, offset)) + 0.45 * rays, 1.0);
}
