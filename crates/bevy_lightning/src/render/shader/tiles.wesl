// Finds the tile that a wide halo is drawn into, and upscales tiles onto the scene.

// `halo_layer/uniforms.rs` describes these three.
struct Tile {
    scale_and_offset: vec4<f32>,
    bounds: vec4<f32>,
    instances: vec2<u32>,
    texel_size: f32,
}

struct TileTable {
    tiles: array<Tile, 256>,
}

struct TileBands {
    shift: vec2<f32>,
    texel_size: f32,
    depth: f32,
    top: f32,
    band_height: f32,
    count: u32,
    spans: array<vec4<f32>, 24>,
}

@if(TILE) @group(1) @binding(0) var<uniform> table: TileTable;
@if(!TILE) @group(1) @binding(0) var<uniform> bands: TileBands;
@if(!TILE) @group(1) @binding(1) var halo_layer: texture_2d<f32>;
@if(!TILE) @group(1) @binding(2) var bilinear: sampler;
// The last tile that starts at or before an instance.
@if(TILE) fn find_tile(instance: u32) -> Tile {
    var index = 0u;
    for (var stride = 128u; stride > 0u; stride >>= 1u) {
        index += select(0u, stride, table.tiles[index + stride].instances.x <= instance);
    }
    return table.tiles[index];
}

// `local` is the position in the halo layer, in texels, and `size.y` is the number of taps.
@if(!TILE) fn band_vertex(corner: u32, band: u32) -> Fragment {
    let pair = bands.spans[band / 2u];
    let span = select(pair.xy, pair.zw, (band & 1u) != 0u);
    let pixel = vec2(select(span.x, span.y, corner >= 2u), bands.top + bands.band_height * f32(band + (corner & 1u)));

    var out: Fragment;
    out.position = vec4((2.0 * pixel / view.viewport.zw - 1.0) * vec2(1.0, -1.0), bands.depth, 1.0);
    out.local = vec3(pixel / bands.texel_size + bands.shift, 0.0);
    out.size = vec4(KIND_BAND, 5.0, 0.0, 0.0);
    return out;
}

// A Catmull-Rom filter, as a linear one would show its grid. The two inner weights of each axis
// share a tap, and the four corners weigh too little to be worth one.
//
// `taps` is always 5, but comes from the vertex so that the loop is not unrolled. A device that runs
// every branch for every pixel then pays for one tap in the other kinds, and not for five.
@if(!TILE) fn upscale(texel: vec2<f32>, taps: u32) -> vec4<f32> {
    let base = floor(texel - 0.5) + 0.5;
    let t = texel - base;
    let before = -0.5 * t * (1.0 - t) * (1.0 - t);
    let after = -0.5 * t * t * (1.0 - t);
    let inner = 1.0 - before - after;

    let per_texel = 1.0 / vec2<f32>(textureDimensions(halo_layer));
    let middle = base + t * (0.5 + t * (2.0 - 1.5 * t)) / inner;
    var light = vec4(0.0);
    var position = middle;
    var weight = inner.x + inner.y - 1.0;
    var tap = 0u;
    loop {
        light += textureSampleLevel(halo_layer, bilinear, position * per_texel, 0.0) * weight;
        let is_after = (tap & 1u) != 0u;
        let is_x = tap < 2u;
        let outer = base + select(-1.0, 2.0, is_after);
        let weights = select(before, after, is_after);
        position = select(vec2(middle.x, outer.y), vec2(outer.x, middle.y), is_x);
        weight = select(weights.y, weights.x, is_x);
        tap += 1u;
        if tap >= taps {
            break;
        }
    }

    // The filter overshoots a little where the light ends. Oklab's a and b can be negative.
    @if(OKLAB_OUTPUT) return vec4(select(vec3(0.0), light.rgb, light.r > 0.0), saturate(light.a));
    @if(!OKLAB_OUTPUT) return vec4(max(light.rgb, vec3(0.0)), saturate(light.a));
}
