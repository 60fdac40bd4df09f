// Draws runs of art pixels.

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

// `straight_runs` in `pixel_line.rs` rounds in the same way.
fn pixel_of_run(run: vec2<f32>, fraction: f32) -> vec2<f32> {
    return floor(run * saturate(fraction) + 0.501);
}

fn distance_to_step(point: vec2<f32>, end: vec2<f32>) -> f32 {
    return length(point - end * saturate(dot(point, end) / max(dot(end, end), 1.0)));
}

fn shade_pixel_art(in: Fragment) -> vec4<f32> {
    // The nudge settles a camera's pixel that is exactly between two of ours.
    let cell = floor(in.local.xy + 0.52);
    let run = in.bend.xy;
    // The run is a staircase of pixels. Only the two steps around the nearest one can be nearest.
    let steps = max(max(abs(run.x), abs(run.y)), 1.0);
    let nearest = round(saturate(dot(cell, run) / max(dot(run, run), 1.0)) * steps);
    let middle = pixel_of_run(run, nearest / steps);
    let gap = min(
        distance_to_step(cell - middle, pixel_of_run(run, (nearest - 1.0) / steps) - middle),
        distance_to_step(cell - middle, pixel_of_run(run, (nearest + 1.0) / steps) - middle),
    );
    let is_left_out = in.size.z > 0.0 && fract((cell.x + cell.y + in.size.w) / 2.0) > 0.25;
    return select(vec4(0.0), in.start_color, gap <= in.size.y + 0.01 && !is_left_out);
}
