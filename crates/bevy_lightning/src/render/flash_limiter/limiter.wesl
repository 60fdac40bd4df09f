// Keeps each pixel of the lightning layer from flashing more than three times a second.
//
// `smooth_flicker` gives the look: the more a pixel has lately flashed, the more it shows a running
// average in place of this frame. `limit_rise` enforces the limit, and seldom has anything left to do.

// This frame's lightning. Its alpha is how much of the background shows through.
@group(0) @binding(0) var layer: texture_2d<f32>;
// The previous frame's part of `Output`.
@group(0) @binding(1) var averages: texture_2d<f32>;
@group(0) @binding(2) var extremes: texture_2d<f32>;
@group(0) @binding(3) var counters: texture_2d<f32>;
@group(0) @binding(4) var<uniform> frame: Frame;

struct Frame {
    // The viewport's top left corner in the layer, in this frame and in the previous one.
    origin: vec2<i32>,
    previous_origin: vec2<i32>,
    // The time since the previous frame.
    ticks: f32,
    // 1 if bolts cast lights, and otherwise 0.
    has_lights: f32,
    padding: vec2<f32>,
}

const TICKS_PER_SECOND: f32 = 60.0;
// A fall is remembered for just over a second.
const FALL_TICKS: f32 = 63.0;
// A measure that reverses by this much has risen or fallen. WCAG 2.3.1 counts from 0.1.
const THRESHOLD: f32 = 0.075;
// The most by which eight bits for each channel can change the difference between two measures.
const ROUNDING: vec3<f32> = vec3(0.015, 0.04, 0.015);
// Brighter light would bloom into pixels that this cannot limit.
const BRIGHTEST: f32 = 2.0;
// Activity is the number of rises and falls, less one of these parts in each tick.
const ACTIVITY_PARTS: f32 = 40.0;
const MAX_ACTIVITY: f32 = 5.5;
// The activities over which small changes, such as a halo's, and then large ones are smoothed away.
const SMOOTH_SMALL: vec2<f32> = vec2(2.0, 3.2);
const SMOOTH_LARGE: vec2<f32> = vec2(3.6, 4.6);
// The sizes from which a change is small, is no longer small, and is large.
const CHANGE_SIZES: vec3<f32> = vec3(0.05, 0.2, 0.55);
// The average's time constant, and its top speeds in luminance a second. It rises faster under a
// flicker, which it then shows at nearly full brightness. It falls faster once the light has stayed away.
const AVERAGE_SECONDS: f32 = 0.1;
const RISE_SPEEDS: vec2<f32> = vec2(0.8, 2.2);
const FALL_SPEEDS: vec2<f32> = vec2(0.3, 4.0);
const ABSENT_TICKS: vec2<f32> = vec2(9.0, 31.0);
// How far below and above its average a smoothed pixel may go, so that a moving bolt stays sharp.
const DETAIL: vec2<f32> = vec2(0.008, 0.028);
// A lighting crate multiplies dim light by up to about this much. Bright light it only clips.
const LIT_GAIN: f32 = 6.0;

const LUMINANCE: vec3<f32> = vec3(0.2126, 0.7152, 0.0722);
// WCAG's threshold for red is 0.0625, and the rounding of three channels adds up in it.
const RED_WEIGHT: f32 = 2.0;
// Outside linear space, the same step is about twice as much light on a bright background.
@if(LINEAR_OUTPUT) const SENSITIVITY: f32 = 1.0;
@if(!LINEAR_OUTPUT) const SENSITIVITY: f32 = 2.0;
const MEASURE_BITS: vec3<u32> = vec3(1u, 2u, 4u);

struct Rectangle {
    @location(0) clip: vec4<f32>,
    @location(2) depth: f32,
}

// Light is premultiplied, and its alpha is how much it covers. All zeros is a pixel at rest.
struct Output {
    @location(0) light: vec4<f32>,
    @location(1) average: vec4<f32>,
    // The square root of each measure's peak or trough since it last reversed. Then a bit for each
    // that is at a peak, and five bits for the ticks for which the light has been below the average.
    @location(2) extremes: vec4<f32>,
    // The ticks for which each of the last three falls is still remembered, and the activity.
    @location(3) counters: vec4<f32>,
}

@vertex
fn vertex(@builtin(vertex_index) corner: u32, rectangle: Rectangle) -> @builtin(position) vec4<f32> {
    let is_far = vec2(corner >> 1u, corner & 1u) == vec2(1u);
    return vec4(select(rectangle.clip.xy, rectangle.clip.zw, is_far), rectangle.depth, 1.0);
}

// Reads the nearest texel, because a viewport may have grown since a texture was made.
fn load(source: texture_2d<f32>, pixel: vec2<i32>) -> vec4<f32> {
    return textureLoad(source, clamp(pixel, vec2(0), vec2<i32>(textureDimensions(source)) - 1), 0);
}

fn load_light(pixel: vec2<i32>) -> vec4<f32> {
    let stored = load(layer, pixel);
    var color = stored.rgb;
    // Oklab's a and b can be negative. Added to L, they rise and fall with the light.
    @if(OKLAB_OUTPUT) color += vec3(0.0, color.xx);
    return vec4(clamp(color, vec3(0.0), vec3(BRIGHTEST)), saturate(1.0 - stored.a));
}

// What flashes are counted in: luminance and red, and coverage, which hides the background's.
fn measure(light: vec4<f32>) -> vec3<f32> {
    let red = RED_WEIGHT * max(light.r - light.g - light.b, 0.0);
    return min(vec3(dot(light.rgb, LUMINANCE), red, light.a), vec3(BRIGHTEST));
}

// How much larger a change from these measures may be on the screen.
fn gain_at(measures: vec3<f32>) -> vec3<f32> {
    let clipping = 1.0 + 3.0 * measures;
    return SENSITIVITY * (1.0 + frame.has_lights * (LIT_GAIN - 1.0) / (clipping * clipping));
}

fn size_of(change: vec4<f32>, base: vec4<f32>) -> f32 {
    let sizes = measure(abs(change)) * gain_at(measure(base));
    return max(max(sizes.x, sizes.y), max(sizes.z, 1e-6));
}

fn is_a_rise(change: vec4<f32>) -> bool {
    return dot(change.rgb, LUMINANCE) + change.a >= 0.0;
}

// The top speed keeps a core that only sweeps past from leaving a bright trail.
fn advance_average(average: vec4<f32>, light: vec4<f32>, activity: f32, absent: f32) -> vec4<f32> {
    let change = light - average;
    let rise = mix(RISE_SPEEDS.x, RISE_SPEEDS.y, smoothstep(SMOOTH_LARGE.x, SMOOTH_LARGE.y, activity));
    let slowest = FALL_SPEEDS.x / gain_at(measure(average)).x;
    let fall = mix(slowest, FALL_SPEEDS.y, smoothstep(ABSENT_TICKS.x, ABSENT_TICKS.y, absent));
    let speed = select(fall, rise, is_a_rise(change));
    let distance = max(dot(abs(change.rgb), LUMINANCE), max(abs(change.a), 1e-6));
    let rate = min(speed / distance, 1.0 / AVERAGE_SECONDS);
    return average + change * saturate(rate * frame.ticks / TICKS_PER_SECOND);
}

fn smooth_flicker(light: vec4<f32>, average: vec4<f32>, activity: f32) -> vec4<f32> {
    let change = light - average;
    let size = size_of(change, average);
    let detail = select(DETAIL.x, DETAIL.y, is_a_rise(change));
    let smoothed = average + change * detail * inverseSqrt(detail * detail + size * size);

    let is_small = 1.0 - smoothstep(CHANGE_SIZES.y, CHANGE_SIZES.z, size);
    let if_small = min(smoothstep(SMOOTH_SMALL.x, SMOOTH_SMALL.y, activity), is_small);
    let if_large = smoothstep(SMOOTH_LARGE.x, SMOOTH_LARGE.y, activity);
    return mix(smoothed, light, (1.0 - if_small) * (1.0 - if_large));
}

// Dims the light until no measure that is at a trough rises from it.
fn limit_rise(light: vec4<f32>, extremes: vec3<f32>, at_peak: vec3<bool>) -> vec4<f32> {
    let ceiling = extremes + 0.9 * THRESHOLD / gain_at(extremes);
    let factors = select(ceiling / max(measure(light), vec3(1e-6)), vec3(1.0), at_peak);
    return light * saturate(min(factors.x, min(factors.y, factors.z)));
}

// Activity does not wear off while a flicker is being smoothed, or that would break through again.
fn advance_activity(activity: f32, flicker: f32, has_turned: bool) -> f32 {
    var least = select(0.0, SMOOTH_SMALL.y, flicker > CHANGE_SIZES.x);
    least = select(least, SMOOTH_LARGE.y, flicker > CHANGE_SIZES.y);
    let worn = max(activity - frame.ticks / ACTIVITY_PARTS, min(activity, least));
    return min(worn + f32(has_turned), MAX_ACTIVITY);
}

@fragment
fn limit(@builtin(position) position: vec4<f32>) -> Output {
    let pixel = vec2<i32>(position.xy) + frame.origin;
    let before = pixel - frame.previous_origin;
    let stored = load(extremes, before);
    let old = stored.xyz * stored.xyz * BRIGHTEST;
    let packed = u32(round(stored.w * 255.0));
    let at_peak = (vec3(packed) & MEASURE_BITS) != vec3(0u);
    let counts = round(load(counters, before) * 255.0);
    var falls = max(counts.xyz - frame.ticks, vec3(0.0));
    let activity = counts.w / ACTIVITY_PARTS;

    let input = load_light(pixel);
    var average = load(averages, before);
    // Light that is nearly as bright as the average has not stayed away.
    let is_absent = !is_a_rise(input - 0.9 * average);
    let absent = select(0.0, min(f32(packed >> 3u) + frame.ticks, ABSENT_TICKS.y), is_absent);
    average = advance_average(average, input, activity, absent);
    var light = smooth_flicker(input, average, activity);
    if falls.z > 0.0 {
        light = limit_rise(light, old, at_peak);
    }

    let now = measure(light);
    let turned = select(now - old, old - now, at_peak) * gain_at(min(old, now)) > vec3(THRESHOLD);
    let further = select(min(old, now), max(old, now), at_peak);
    let next = round(sqrt(select(further, now, turned) / BRIGHTEST) * 255.0) / 255.0;
    // WebGL2 has no component-wise `select` for integers or booleans.
    if dot(vec3<f32>(turned), vec3<f32>(at_peak)) > 0.0 {
        falls = vec3(FALL_TICKS, falls.xy);
    } else if any(select(stored.xyz - next, vec3(0.0), at_peak) > vec3(0.5 / 255.0))
        || any(select(now * (old + ROUNDING - now), vec3(0.0), at_peak) > vec3(0.0)) {
        // A slow fall counts from its end. A measure that is lit and near its trough may yet be rounded below it.
        falls.x = FALL_TICKS;
    }
    let bits = MEASURE_BITS * vec3<u32>(at_peak != turned);
    let next_activity = advance_activity(activity, size_of(input - average, average), any(turned));
    return Output(
        light,
        average,
        vec4(next, f32(bits.x | bits.y | bits.z | (u32(absent) << 3u)) / 255.0),
        vec4(falls, next_activity * ACTIVITY_PARTS) / 255.0,
    );
}
