//! The electric potential of a tree: the sum of 1/r over its points.
//!
//! Each kind of [`Lanes`] adds the same terms in the same order, and so gives the same bits.

use alloc::vec::Vec;

use bytemuck::cast;
use glam::Vec2;
use wide::f32x4;

#[cfg(target_arch = "x86_64")]
use crate::bolt::avx2::Avx2;

pub const WIDTH: usize = 8;
/// Where an unused lane is. It adds nothing to a sum.
const FAR: f32 = 1e15;
/// A place is taken if a point is nearer to it than the root of this. That keeps branches from crossing.
pub const TAKEN_WITHIN_SQUARED: f32 = 0.4;
/// The potential of such a place.
pub const TAKEN: f32 = 1e6;

/// The instructions that sum the potential.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lanes {
    /// One term at a time, as a reference.
    One,
    /// Four at a time, which every platform has.
    Four,
    /// Eight with AVX2 if the processor has it, and otherwise four.
    Widest,
}

/// Eight places, each with a score.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(32))]
pub struct Block {
    pub x: [f32; WIDTH],
    pub y: [f32; WIDTH],
    pub score: [f32; WIDTH],
}

impl Block {
    const UNUSED: Self = Self { x: [FAR; _], y: [FAR; _], score: [TAKEN; _] };
}

/// A list of places and their scores.
#[derive(Clone, Debug, Default)]
pub struct Places {
    blocks: Vec<Block>,
    count: usize,
}

impl Places {
    pub fn len(&self) -> usize {
        self.count
    }

    #[inline]
    pub fn get(&self, index: usize) -> (Vec2, f32) {
        let (block, lane) = (&self.blocks[index / WIDTH], index % WIDTH);
        (Vec2::new(block.x[lane], block.y[lane]), block.score[lane])
    }

    #[inline]
    pub fn set(&mut self, index: usize, (place, score): (Vec2, f32)) {
        let (block, lane) = (&mut self.blocks[index / WIDTH], index % WIDTH);
        (block.x[lane], block.y[lane], block.score[lane]) = (place.x, place.y, score);
    }

    #[inline]
    pub fn push(&mut self, place: Vec2, score: f32) {
        self.count += 1;
        self.blocks.resize(self.count.div_ceil(WIDTH), Block::UNUSED);
        self.set(self.count - 1, (place, score));
    }

    #[inline]
    pub fn swap_remove(&mut self, index: usize) {
        self.count -= 1;
        self.set(index, self.get(self.count));
        self.set(self.count, (Vec2::splat(FAR), TAKEN));
        self.blocks.truncate(self.count.div_ceil(WIDTH));
    }

    /// The potential that all of these give to `place`.
    #[inline]
    pub fn potential_at(&self, place: Vec2, lanes: Lanes) -> f32 {
        let sums: [f32; WIDTH] = match lanes {
            Lanes::One => self.blocks.iter().fold([0.0; _], |sums, block| {
                core::array::from_fn(|lane| sums[lane] + term(block.x[lane], block.y[lane], place))
            }),
            #[cfg(target_arch = "x86_64")]
            Lanes::Widest if let Some(avx2) = Avx2::detect() => {
                avx2.sum_potential(&self.blocks, place)
            }
            _ => cast(self.blocks.iter().fold([f32x4::ZERO; 2], |sums, block| {
                let terms = terms_x4(block, place);
                [sums[0] + terms[0], sums[1] + terms[1]]
            })),
        };
        sums.into_iter().sum()
    }

    /// Adds the potential of a new `point` to each score, and returns the lowest.
    #[inline]
    pub fn add_potential_of(&mut self, point: Vec2, lanes: Lanes) -> f32 {
        let lowest: [f32; WIDTH] = match lanes {
            Lanes::One => self.blocks.iter_mut().fold([TAKEN; _], |lowest, block| {
                core::array::from_fn(|lane| {
                    block.score[lane] += term(block.x[lane], block.y[lane], point);
                    lowest[lane].min(block.score[lane])
                })
            }),
            #[cfg(target_arch = "x86_64")]
            Lanes::Widest if let Some(avx2) = Avx2::detect() => {
                avx2.add_potential(&mut self.blocks, point)
            }
            _ => cast(self.blocks.iter_mut().fold([f32x4::splat(TAKEN); 2], |lowest, block| {
                let (terms, old): (_, [f32x4; 2]) = (terms_x4(block, point), cast(block.score));
                let scores = [old[0] + terms[0], old[1] + terms[1]];
                block.score = cast(scores);
                [lowest[0].fast_min(scores[0]), lowest[1].fast_min(scores[1])]
            })),
        };
        lowest.into_iter().fold(TAKEN, f32::min)
    }
}

#[inline(always)]
fn term(x: f32, y: f32, place: Vec2) -> f32 {
    let squared = (x - place.x) * (x - place.x) + (y - place.y) * (y - place.y);
    if squared < TAKEN_WITHIN_SQUARED { TAKEN } else { 1.0 / libm::sqrtf(squared) }
}

#[inline(always)]
fn terms_x4(block: &Block, place: Vec2) -> [f32x4; 2] {
    let (x, y): ([f32x4; 2], [f32x4; 2]) = (cast(block.x), cast(block.y));
    let half = |index: usize| {
        let (across, up) = (x[index] - place.x, y[index] - place.y);
        let squared = across * across + up * up;
        squared
            .simd_lt(f32x4::splat(TAKEN_WITHIN_SQUARED))
            .select(f32x4::splat(TAKEN), f32x4::ONE / squared.sqrt())
    };
    [half(0), half(1)]
}
