//! Transforms a shape from local to world space and adds jitter, four points at a time.

use bytemuck::cast;
use glam::Vec2;
use wide::{f32x4, i16x8, i32x4, u32x4};

use super::{
    attributes,
    paths::BoltPaths,
    recipe::Recipe,
    shape_cache::{BoltShape, PointBlock},
    simd::LANES,
    timing::{Bolt, nanos},
};
use crate::{
    course::Leg,
    random::{derive_seed, splitmix64},
};

/// The writhe is the sum of two waves that run in opposite directions. Each has its cycles along a
/// leg, its speed and its fraction of the height. The speeds have no common period, so the motion
/// never repeats.
const WAVES: [(f32, f64, f32); 2] = [(0.9, -1.0, 0.65), (2.1, 0.618_034, 0.35)];

/// An upper bound on how far the bow and the writhe move the middle of `leg` off the line between
/// its ends. The bound is a quarter as large for each halving of the leg.
#[inline]
pub fn max_curve_deviation(leg: &Leg, recipe: &Recipe) -> f32 {
    // An eighth of the largest second derivatives of the bow and of the waves.
    let bow = leg.bow[0].abs().max(leg.bow[1].abs()).element_sum();
    2.25 * bow + (12.5 * recipe.animation.writhe + recipe.max_bow()) * leg.length()
}

/// The local-to-world transform and animation of one leg of one bolt, at one moment.
#[derive(Clone, Copy, Debug)]
pub struct Placement {
    leg: Leg,
    /// Whether the trunk ends on the end of the leg. That of a figure does not.
    has_target: bool,
    along_axis: Vec2,
    across_axis: Vec2,
    jitter: f32,
    /// Two odd 16-bit factors, new at every jitter tick, that hash a point's position bits into
    /// noise.
    jitter_factors: u32,
    writhe: f32,
    wave_phases: [f32; 2],
}

impl Placement {
    #[inline]
    pub fn new(mut leg: Leg, mirrored: bool, recipe: &Recipe, seed: u64, bolt: &Bolt) -> Self {
        let along_axis = leg.end - leg.start;
        let animation = &recipe.animation;
        let across_axis = if mirrored { -along_axis.perp() } else { along_axis.perp() };
        let bow = recipe.shape.bow + animation.rise * bolt.age;
        if bow != 0.0 {
            // A Bézier curve goes three quarters of the way to its control points.
            leg.bow = leg.bow.map(|offset| offset + across_axis * (bow / 0.75));
        }
        let mut wave_phases = [0.0; 2];
        if animation.writhe > 0.0 {
            // A bolt takes over the wave phase of the one that it replaces, so the motion is
            // continuous.
            let slot_seed = derive_seed(!seed, bolt.number % recipe.timing.bolts);
            let seconds = nanos(bolt.clock) as f64 / 1e9;
            let (hertz, loop_seconds): (f64, f64) =
                (animation.writhe_speed.into(), animation.loop_seconds.into());
            for (index, (_, speed, _)) in WAVES.into_iter().enumerate() {
                let mut cycles = seconds * hertz * speed;
                if loop_seconds > 0.0 && hertz > 0.0 {
                    let cycles_per_loop = libm::round(loop_seconds * hertz * speed.abs()).max(1.0);
                    cycles = seconds / loop_seconds * cycles_per_loop.copysign(speed);
                }
                let phase = cycles + f64::from((slot_seed >> (16 * index)) as u16) / 65_536.0;
                wave_phases[index] = (phase - libm::floor(phase)) as f32;
            }
        }
        Self {
            leg,
            has_target: true,
            along_axis,
            across_axis,
            jitter: animation.jitter,
            jitter_factors: splitmix64(seed.rotate_left(32) ^ bolt.jitter_tick()) as u32
                | 0x0001_0001,
            writhe: animation.writhe,
            wave_phases,
        }
    }

    /// Makes it that of a figure, and multiplies each point's height above the start by `squash`.
    pub fn for_figure(mut self, squash: f32) -> Self {
        let factors = Vec2::new(1.0, squash);
        (self.along_axis, self.across_axis) =
            (self.along_axis * factors, self.across_axis * factors);
        self.leg.bow = self.leg.bow.map(|offset| offset * factors);
        Self { has_target: false, ..self }
    }

    /// Writes the shape's points to `paths`, in world units, and flags those of the generations up
    /// to `coarse` for the halo.
    #[inline]
    pub fn place(&self, shape: &BoltShape, coarse: u32, paths: &mut BoltPaths) {
        paths.resize(shape.point_count);
        let first_fine = (coarse + 1) << attributes::GENERATION_SHIFT;
        if self.writhe > 0.0 || self.leg.is_curved() {
            self.place_blocks::<true>(&shape.blocks, first_fine, paths);
        } else {
            self.place_straight(&shape.blocks, first_fine, paths);
        }
        paths.trunk_point_count = shape.trunk_point_count;
        // `start + (end - start)` may round to a neighbour of `end`.
        if self.has_target {
            paths.set_point(shape.trunk_point_count - 1, self.leg.end);
        }
    }

    #[inline]
    fn place_straight(&self, blocks: &[PointBlock], first_fine: u32, paths: &mut BoltPaths) {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = super::avx2::Avx2::detect() {
            let Self {
                leg, along_axis: along, across_axis: across, jitter, jitter_factors, ..
            } = *self;
            let axes =
                super::avx2::LegAxes { start: leg.start, along, across, jitter, jitter_factors };
            return avx2.place(axes, blocks.as_chunks().0, first_fine, paths);
        }
        self.place_blocks::<false>(blocks, first_fine, paths);
    }

    fn place_blocks<const CURVED: bool>(
        &self,
        blocks: &[PointBlock],
        first_fine: u32,
        paths: &mut BoltPaths,
    ) {
        let (xs, _) = paths.x.as_chunks_mut::<LANES>();
        let (ys, _) = paths.y.as_chunks_mut::<LANES>();
        let (all_attributes, _) = paths.attributes.as_chunks_mut::<LANES>();
        let Self { leg, along_axis, across_axis, .. } = *self;
        let first_fine = i32x4::splat(first_fine as i32);
        for (((block, x), y), point_attributes) in blocks.iter().zip(xs).zip(ys).zip(all_attributes)
        {
            let (along, mut across) = self.jittered(block);
            let (mut origin_x, mut origin_y) =
                (f32x4::splat(leg.start.x), f32x4::splat(leg.start.y));
            if CURVED {
                let t = block.along.fast_max(f32x4::ZERO).fast_min(f32x4::ONE);
                let one_minus_t = 1.0 - t;
                let arch = t * one_minus_t;
                origin_x += 3.0 * arch * (one_minus_t * leg.bow[0].x + t * leg.bow[1].x);
                origin_y += 3.0 * arch * (one_minus_t * leg.bow[0].y + t * leg.bow[1].y);
                across += 4.0 * self.writhe * arch * self.waves(t);
            }
            *x = (origin_x + along * along_axis.x + across * across_axis.x).to_array();
            *y = (origin_y + along * along_axis.y + across * across_axis.y).to_array();
            let generation: i32x4 = cast(block.attributes & u32x4::splat(attributes::GENERATION));
            let is_coarse: u32x4 = cast(generation.simd_lt(first_fine));
            *point_attributes = (block.attributes & u32x4::splat(!attributes::GENERATION)
                | is_coarse & u32x4::splat(attributes::COARSE))
            .to_array();
        }
    }

    /// Offsets each point along its jitter axis. It starts from the generated position, so it never
    /// drifts.
    #[inline(always)]
    fn jittered(&self, block: &PointBlock) -> (f32x4, f32x4) {
        // The low bits of a generated position are random, and equal points have equal bits.
        let bits: i16x8 = cast(block.along ^ block.across);
        let noise: i32x4 = bits.dot(cast(u32x4::splat(self.jitter_factors))) << 16;
        let amount = noise.round_float() * (self.jitter / 2_147_483_648.0);
        let jitter_along: f32x4 = cast(block.jitter_axis << 16);
        let jitter_across: f32x4 = cast(block.jitter_axis & u32x4::splat(0xffff_0000));
        (block.along + jitter_along * amount, block.across + jitter_across * amount)
    }

    #[inline(always)]
    fn waves(&self, along: f32x4) -> f32x4 {
        let mut height = f32x4::ZERO;
        for ((cycles, _, fraction), phase) in WAVES.into_iter().zip(self.wave_phases) {
            // Two parabolas make a smooth wave that, unlike a sine, is the same on every platform.
            let position = along * cycles + phase;
            let centered = position - position.fast_trunc_int().round_float() - 0.5;
            height += 16.0 * fraction * centered * (0.5 - centered.abs());
        }
        height
    }
}

#[cfg(test)]
mod tests {
    use core::time::Duration;

    use super::*;
    use crate::bolt::{
        settings::{Animation, Branches, Shape},
        shape_cache::ShapeKey,
    };

    fn place_one(placement: &Placement, along: f32, across: f32, jitter_axis: u32) -> Vec2 {
        let halves = |word: u32| (i32::from(word as i16), i32::from((word >> 16) as i16));
        let (low, high) = halves(along.to_bits() ^ across.to_bits());
        let (low_factor, high_factor) = halves(placement.jitter_factors);
        let noise = (low * low_factor).wrapping_add(high * high_factor) as i16;
        let jitter_axis =
            Vec2::new(f32::from_bits(jitter_axis << 16), f32::from_bits(jitter_axis & 0xffff_0000));
        let mut local =
            Vec2::new(along, across) + jitter_axis * placement.jitter * f32::from(noise) / 32_768.0;

        let t = along.clamp(0.0, 1.0);
        for ((cycles, _, fraction), phase) in WAVES.into_iter().zip(placement.wave_phases) {
            let centered = (t * cycles + phase) % 1.0 - 0.5;
            let wave = 16.0 * centered * (0.5 - centered.abs());
            local.y += placement.writhe * 4.0 * t * (1.0 - t) * fraction * wave;
        }
        let [first, second] = placement.leg.bow;
        let bow = 3.0 * t * (1.0 - t) * first.lerp(second, t);
        placement.leg.start + bow + placement.along_axis * local.x + placement.across_axis * local.y
    }

    #[test]
    fn simd_matches_a_plain_scalar_placement() {
        for seed in 0..200 {
            let animation =
                Animation::default().with_jitter(0.3).with_writhe((seed % 2) as f32 * 0.2);
            let recipe = Recipe::new(Shape::default(), Branches::default(), animation);
            let bow =
                [Vec2::new(5.0, 40.0), Vec2::new(-20.0, 9.0)].map(|bow| bow * (seed % 3) as f32);
            let leg =
                Leg::new(Vec2::new(-200.0, 31.0), Vec2::new(170.0, seed as f32)).with_bow(bow);
            let plan = recipe.plan(leg.length(), 1.0, 1, 0, 0.0);
            let mut shape = BoltShape::default();
            let key = ShapeKey { seed, plan, ..ShapeKey::default() };
            shape.refresh(key, &recipe, &mut Default::default());

            let bolt = Bolt::default().with_clock(Duration::from_millis(seed * 37));
            let placement = Placement::new(leg, seed % 5 == 0, &recipe, seed, &bolt);
            let mut paths = BoltPaths::default();
            placement.place(&shape, 0, &mut paths);
            if seed % 6 == 0 {
                let mut four_lanes = paths.clone();
                placement.place_blocks::<false>(
                    &shape.blocks,
                    1 << attributes::GENERATION_SHIFT,
                    &mut four_lanes,
                );
                four_lanes.set_point(shape.trunk_point_count - 1, leg.end);
                assert_eq!(
                    (&four_lanes.x, &four_lanes.y, &four_lanes.attributes),
                    (&paths.x, &paths.y, &paths.attributes)
                );
            }
            for index in 0..shape.point_count {
                let (block, lane) = (shape.blocks[index / LANES], index % LANES);
                let expected = place_one(
                    &placement,
                    block.along.to_array()[lane],
                    block.across.to_array()[lane],
                    block.jitter_axis.to_array()[lane],
                );
                assert!(paths.point(index).distance(expected) < 1e-3, "seed {seed}, point {index}");
            }
        }
    }
}
