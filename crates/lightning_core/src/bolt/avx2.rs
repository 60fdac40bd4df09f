//! Eight-lane versions of the hottest loops, for x86-64 processors where AVX2 is detected.

use core::arch::x86_64::*;

use bytemuck::cast;
use glam::Vec2;

use super::{
    attributes,
    growth::field::{Block, TAKEN, TAKEN_WITHIN_SQUARED},
    joint::{Joint, MIN_MITER_DIVISOR, NORMAL_UNIT},
    paths::BoltPaths,
    shape_cache::PointBlock,
    simd::prefetch_output,
};

cpufeatures::new!(processor, "avx2", "fma");

const LANES: usize = 8;

/// The transform from a straight leg's local space to the world, and its jitter parameters.
#[derive(Clone, Copy)]
pub struct LegAxes {
    pub start: Vec2,
    pub along: Vec2,
    pub across: Vec2,
    pub jitter: f32,
    pub jitter_factors: u32,
}

/// Proof that the processor has AVX2 and FMA.
#[derive(Clone, Copy)]
pub struct Avx2(());

#[allow(unsafe_code)]
impl Avx2 {
    #[inline]
    pub fn detect() -> Option<Self> {
        processor::get().then_some(Self(()))
    }

    /// Places the blocks of a straight leg in pairs. The result is bit-identical to the four-lane
    /// one.
    #[inline]
    pub fn place(
        self,
        axes: LegAxes,
        pairs: &[[PointBlock; 2]],
        first_fine: u32,
        paths: &mut BoltPaths,
    ) {
        // SAFETY: `self` exists only if the processor has the features that this is compiled for.
        unsafe { place(axes, pairs, first_fine, paths) }
    }

    /// Writes a joint for every point, and up to seven more.
    #[inline]
    pub fn write_core(self, paths: &BoltPaths, paint: u32, joints: &mut [Joint]) {
        // SAFETY: as above.
        unsafe { write_core(paths, paint, joints) }
    }

    /// The potential that each lane of `blocks` gives to `place`.
    #[inline]
    pub fn sum_potential(self, blocks: &[Block], place: Vec2) -> [f32; LANES] {
        // SAFETY: as above.
        unsafe { sum_potential(blocks, place) }
    }

    /// Adds the potential of `point` to each score, and returns the lowest of each lane.
    #[inline]
    pub fn add_potential(self, blocks: &mut [Block], point: Vec2) -> [f32; LANES] {
        // SAFETY: as above.
        unsafe { add_potential(blocks, point) }
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn splat(value: u32) -> __m256i {
    _mm256_set1_epi32(value as i32)
}

#[target_feature(enable = "avx2")]
fn place(axes: LegAxes, pairs: &[[PointBlock; 2]], first_fine: u32, paths: &mut BoltPaths) {
    let LegAxes { jitter, jitter_factors, .. } = axes;
    let add_product = |base: __m256, a: __m256, b: __m256| _mm256_add_ps(base, _mm256_mul_ps(a, b));
    let (xs, ys) = (paths.x.as_chunks_mut::<LANES>().0, paths.y.as_chunks_mut::<LANES>().0);
    let (all_attributes, _) = paths.attributes.as_chunks_mut::<LANES>();
    for ((([low, high], x), y), point_attributes) in
        pairs.iter().zip(xs).zip(ys).zip(all_attributes)
    {
        let along = _mm256_set_m128(cast(high.along), cast(low.along));
        let across = _mm256_set_m128(cast(high.across), cast(low.across));
        let jitter_axis = _mm256_set_m128i(cast(high.jitter_axis), cast(low.jitter_axis));
        let stored = _mm256_set_m128i(cast(high.attributes), cast(low.attributes));

        let noise = _mm256_madd_epi16(cast(_mm256_xor_ps(along, across)), splat(jitter_factors));
        let noise = _mm256_cvtepi32_ps(_mm256_slli_epi32::<16>(noise));
        let amount = _mm256_mul_ps(noise, _mm256_set1_ps(jitter / 2_147_483_648.0));
        let along = add_product(along, cast(_mm256_slli_epi32::<16>(jitter_axis)), amount);
        let across =
            add_product(across, cast(_mm256_and_si256(jitter_axis, splat(0xffff_0000))), amount);
        let coordinate = |axis: usize| -> [f32; LANES] {
            let [start, along_axis, across_axis] =
                [axes.start, axes.along, axes.across].map(|v| _mm256_set1_ps(v[axis]));
            cast(add_product(add_product(start, along, along_axis), across, across_axis))
        };
        (*x, *y) = (coordinate(0), coordinate(1));

        let generation = _mm256_and_si256(stored, splat(attributes::GENERATION));
        let is_coarse = _mm256_cmpgt_epi32(splat(first_fine), generation);
        let coarse = _mm256_and_si256(is_coarse, splat(attributes::COARSE));
        *point_attributes = cast(_mm256_or_si256(_mm256_xor_si256(stored, generation), coarse));
    }
}

#[target_feature(enable = "avx2,fma")]
fn write_core<'a>(paths: &'a BoltPaths, paint: u32, joints: &mut [Joint]) {
    let padded = paths.point_count.next_multiple_of(LANES);
    let blocks = |values: &'a [f32]| -> &'a [[f32; LANES]] { values[..padded].as_chunks().0 };
    let current = blocks(&paths.x).iter().zip(blocks(&paths.y));
    let next = blocks(&paths.x[1..]).iter().zip(blocks(&paths.y[1..]));
    let (all_attributes, _) = paths.attributes[..padded].as_chunks::<LANES>();
    let (outputs, _) = joints[..padded].as_chunks_mut::<LANES>();

    let rotate_lanes =
        |lanes: __m256| _mm256_permutevar8x32_ps(lanes, _mm256_setr_epi32(7, 0, 1, 2, 3, 4, 5, 6));
    let (mut previous_x, mut previous_y) = (_mm256_setzero_ps(), _mm256_setzero_ps());
    for (((output, point_attributes), (x, y)), (next_x, next_y)) in
        outputs.iter_mut().zip(all_attributes).zip(current).zip(next)
    {
        prefetch_output(output);
        prefetch_output(&output[4..]);
        let (x, y, point_attributes): (__m256, __m256, __m256i) =
            (cast(*x), cast(*y), cast(*point_attributes));
        let masked = |mask: u32| _mm256_and_si256(point_attributes, splat(mask));
        let continues: __m256 = cast(_mm256_cmpeq_epi32(masked(attributes::LAST), splat(0)));
        let delta_x = _mm256_and_ps(_mm256_sub_ps(cast(*next_x), x), continues);
        let delta_y = _mm256_and_ps(_mm256_sub_ps(cast(*next_y), y), continues);
        let squared = _mm256_fmadd_ps(
            delta_x,
            delta_x,
            _mm256_fmadd_ps(delta_y, delta_y, _mm256_set1_ps(1e-30)),
        );
        let inverse_length = _mm256_rsqrt_ps(squared);
        let (out_x, out_y) =
            (_mm256_mul_ps(delta_x, inverse_length), _mm256_mul_ps(delta_y, inverse_length));
        let in_x = _mm256_blend_ps::<1>(rotate_lanes(out_x), previous_x);
        let in_y = _mm256_blend_ps::<1>(rotate_lanes(out_y), previous_y);
        (previous_x, previous_y) = (rotate_lanes(out_x), rotate_lanes(out_y));

        let miter_divisor =
            _mm256_fmadd_ps(in_x, out_x, _mm256_fmadd_ps(in_y, out_y, _mm256_set1_ps(1.0)));
        let miter_scale =
            _mm256_rcp_ps(_mm256_max_ps(miter_divisor, _mm256_set1_ps(MIN_MITER_DIVISOR)));
        let byte = |sum: __m256, unit: f32| -> __m256i {
            let value = _mm256_mul_ps(_mm256_mul_ps(sum, _mm256_set1_ps(unit)), miter_scale);
            _mm256_and_si256(_mm256_cvtps_epi32(value), splat(0xff))
        };
        let normal = _mm256_or_si256(
            byte(_mm256_add_ps(in_y, out_y), -NORMAL_UNIT),
            _mm256_slli_epi32::<8>(byte(_mm256_add_ps(in_x, out_x), NORMAL_UNIT)),
        );
        *output = transposed([
            x,
            y,
            cast(_mm256_or_si256(normal, masked(attributes::PROGRESS))),
            cast(_mm256_or_si256(splat(paint), masked(attributes::LOW))),
        ]);
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn transposed([a, b, c, d]: [__m256; 4]) -> [Joint; LANES] {
    let (low_ab, high_ab) = (_mm256_unpacklo_ps(a, b), _mm256_unpackhi_ps(a, b));
    let (low_cd, high_cd) = (_mm256_unpacklo_ps(c, d), _mm256_unpackhi_ps(c, d));
    // Each of these holds a joint and the fourth after it.
    let [[j0, j4], [j1, j5], [j2, j6], [j3, j7]]: [[Joint; 2]; 4] = cast([
        _mm256_shuffle_ps::<0x44>(low_ab, low_cd),
        _mm256_shuffle_ps::<0xee>(low_ab, low_cd),
        _mm256_shuffle_ps::<0x44>(high_ab, high_cd),
        _mm256_shuffle_ps::<0xee>(high_ab, high_cd),
    ]);
    [j0, j1, j2, j3, j4, j5, j6, j7]
}

#[inline]
#[target_feature(enable = "avx2")]
fn potential_terms(block: &Block, place: Vec2) -> __m256 {
    let across = _mm256_sub_ps(cast(block.x), _mm256_set1_ps(place.x));
    let up = _mm256_sub_ps(cast(block.y), _mm256_set1_ps(place.y));
    let squared = _mm256_add_ps(_mm256_mul_ps(across, across), _mm256_mul_ps(up, up));
    let is_taken = _mm256_cmp_ps::<_CMP_LT_OQ>(squared, _mm256_set1_ps(TAKEN_WITHIN_SQUARED));
    let terms = _mm256_div_ps(_mm256_set1_ps(1.0), _mm256_sqrt_ps(squared));
    _mm256_blendv_ps(terms, _mm256_set1_ps(TAKEN), is_taken)
}

#[target_feature(enable = "avx2")]
fn sum_potential(blocks: &[Block], place: Vec2) -> [f32; LANES] {
    let mut sums = _mm256_setzero_ps();
    for block in blocks {
        sums = _mm256_add_ps(sums, potential_terms(block, place));
    }
    cast(sums)
}

#[target_feature(enable = "avx2")]
fn add_potential(blocks: &mut [Block], point: Vec2) -> [f32; LANES] {
    let mut lowest = _mm256_set1_ps(TAKEN);
    for block in blocks {
        let scores = _mm256_add_ps(cast(block.score), potential_terms(block, point));
        (block.score, lowest) = (cast(scores), _mm256_min_ps(lowest, scores));
    }
    cast(lowest)
}
