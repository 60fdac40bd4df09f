//! The two hottest loops again, eight lanes wide, for x86-64 processors that turn out to have AVX2.

use core::arch::x86_64::*;

use bytemuck::cast;
use glam::Vec2;

use super::{
    joint::{Joint, NORMAL_UNIT, SHARPEST_TURN},
    marks,
    paths::BoltPaths,
    prefetch_output,
    shapes::Block,
};

cpufeatures::new!(processor, "avx2", "fma");

const LANES: usize = 8;

/// Where a straight leg's own frame lies in the world, and how its points tremble.
#[derive(Clone, Copy)]
pub struct Axes {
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

    /// Places the blocks of a straight leg in pairs, to the same bits as four lanes would.
    #[inline]
    pub fn place(self, axes: Axes, pairs: &[[Block; 2]], first_fine: u32, paths: &mut BoltPaths) {
        // SAFETY: `self` exists only if the processor has the features that this is compiled for.
        unsafe { place(axes, pairs, first_fine, paths) }
    }

    /// Writes a joint for every point, and up to seven more.
    #[inline]
    pub fn write_core(self, paths: &BoltPaths, paint: u32, joints: &mut [Joint]) {
        // SAFETY: as above.
        unsafe { write_core(paths, paint, joints) }
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn bits(value: u32) -> __m256i {
    _mm256_set1_epi32(value as i32)
}

#[target_feature(enable = "avx2")]
fn place(axes: Axes, pairs: &[[Block; 2]], first_fine: u32, paths: &mut BoltPaths) {
    let Axes { jitter, jitter_factors, .. } = axes;
    let plus = |base: __m256, a: __m256, b: __m256| _mm256_add_ps(base, _mm256_mul_ps(a, b));
    let (xs, ys) = (paths.x.as_chunks_mut::<LANES>().0, paths.y.as_chunks_mut::<LANES>().0);
    let (all_marks, _) = paths.marks.as_chunks_mut::<LANES>();
    for ((([low, high], x), y), point_marks) in pairs.iter().zip(xs).zip(ys).zip(all_marks) {
        let along = _mm256_set_m128(cast(high.along), cast(low.along));
        let across = _mm256_set_m128(cast(high.across), cast(low.across));
        let sway = _mm256_set_m128i(cast(high.sway), cast(low.sway));
        let born = _mm256_set_m128i(cast(high.marks), cast(low.marks));

        let noise = _mm256_madd_epi16(cast(_mm256_xor_ps(along, across)), bits(jitter_factors));
        let noise = _mm256_cvtepi32_ps(_mm256_slli_epi32::<16>(noise));
        let amount = _mm256_mul_ps(noise, _mm256_set1_ps(jitter / 2_147_483_648.0));
        let along: __m256 = plus(along, cast(_mm256_slli_epi32::<16>(sway)), amount);
        let across: __m256 = plus(across, cast(_mm256_and_si256(sway, bits(0xffff_0000))), amount);
        let coordinate = |axis: usize| -> [f32; LANES] {
            let [start, ahead, aside] =
                [axes.start, axes.along, axes.across].map(|v| _mm256_set1_ps(v[axis]));
            cast(plus(plus(start, along, ahead), across, aside))
        };
        (*x, *y) = (coordinate(0), coordinate(1));

        let generation = _mm256_and_si256(born, bits(marks::GENERATION));
        let is_coarse = _mm256_cmpgt_epi32(bits(first_fine), generation);
        let coarse = _mm256_and_si256(is_coarse, bits(marks::COARSE));
        *point_marks = cast(_mm256_or_si256(_mm256_xor_si256(born, generation), coarse));
    }
}

#[target_feature(enable = "avx2,fma")]
fn write_core<'a>(paths: &'a BoltPaths, paint: u32, joints: &mut [Joint]) {
    let padded: usize = paths.points.next_multiple_of(LANES);
    let blocks = |values: &'a [f32]| -> &'a [[f32; LANES]] { values[..padded].as_chunks().0 };
    let here = blocks(&paths.x).iter().zip(blocks(&paths.y));
    let next = blocks(&paths.x[1..]).iter().zip(blocks(&paths.y[1..]));
    let (all_marks, _) = paths.marks[..padded].as_chunks::<LANES>();
    let (outputs, _) = joints[..padded].as_chunks_mut::<LANES>();

    let turned =
        |lanes: __m256| _mm256_permutevar8x32_ps(lanes, _mm256_setr_epi32(7, 0, 1, 2, 3, 4, 5, 6));
    let (mut earlier_x, mut earlier_y) = (_mm256_setzero_ps(), _mm256_setzero_ps());
    for (((output, point_marks), (x, y)), (next_x, next_y)) in
        outputs.iter_mut().zip(all_marks).zip(here).zip(next)
    {
        prefetch_output(output);
        prefetch_output(&output[4..]);
        let (x, y, point_marks): (__m256, __m256, __m256i) =
            (cast(*x), cast(*y), cast(*point_marks));
        let masked = |mask: u32| _mm256_and_si256(point_marks, bits(mask));
        let continues: __m256 = cast(_mm256_cmpeq_epi32(masked(marks::LAST), bits(0)));
        let step_x = _mm256_and_ps(_mm256_sub_ps(cast(*next_x), x), continues);
        let step_y = _mm256_and_ps(_mm256_sub_ps(cast(*next_y), y), continues);
        let squared =
            _mm256_fmadd_ps(step_x, step_x, _mm256_fmadd_ps(step_y, step_y, _mm256_set1_ps(1e-30)));
        let per_length = _mm256_rsqrt_ps(squared);
        let (out_x, out_y) = (_mm256_mul_ps(step_x, per_length), _mm256_mul_ps(step_y, per_length));
        let in_x = _mm256_blend_ps::<1>(turned(out_x), earlier_x);
        let in_y = _mm256_blend_ps::<1>(turned(out_y), earlier_y);
        (earlier_x, earlier_y) = (turned(out_x), turned(out_y));

        let turn = _mm256_fmadd_ps(in_x, out_x, _mm256_fmadd_ps(in_y, out_y, _mm256_set1_ps(1.0)));
        let per_turn = _mm256_rcp_ps(_mm256_max_ps(turn, _mm256_set1_ps(SHARPEST_TURN)));
        let byte = |sum: __m256, unit: f32| -> __m256i {
            let value = _mm256_mul_ps(_mm256_mul_ps(sum, _mm256_set1_ps(unit)), per_turn);
            _mm256_and_si256(_mm256_cvtps_epi32(value), bits(0xff))
        };
        let normal = _mm256_or_si256(
            byte(_mm256_add_ps(in_y, out_y), -NORMAL_UNIT),
            _mm256_slli_epi32::<8>(byte(_mm256_add_ps(in_x, out_x), NORMAL_UNIT)),
        );
        *output = transposed([
            x,
            y,
            cast(_mm256_or_si256(normal, masked(marks::PROGRESS))),
            cast(_mm256_or_si256(bits(paint), masked(marks::LOW))),
        ]);
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn transposed([a, b, c, d]: [__m256; 4]) -> [Joint; LANES] {
    let (early_ab, late_ab) = (_mm256_unpacklo_ps(a, b), _mm256_unpackhi_ps(a, b));
    let (early_cd, late_cd) = (_mm256_unpacklo_ps(c, d), _mm256_unpackhi_ps(c, d));
    // Each of these holds a joint and the fourth after it.
    let [[j0, j4], [j1, j5], [j2, j6], [j3, j7]]: [[Joint; 2]; 4] = cast([
        _mm256_shuffle_ps::<0x44>(early_ab, early_cd),
        _mm256_shuffle_ps::<0xee>(early_ab, early_cd),
        _mm256_shuffle_ps::<0x44>(late_ab, late_cd),
        _mm256_shuffle_ps::<0xee>(late_ab, late_cd),
    ]);
    [j0, j1, j2, j3, j4, j5, j6, j7]
}
