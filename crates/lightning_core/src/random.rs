//! Random numbers that are the same on every platform.

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

pub(crate) type PortableRng = Xoshiro256PlusPlus;

/// Derives an independent random seed for item number `index` from a parent `seed`. Use it to give each of
/// many lightnings its own seed.
///
/// Prefer it to `seed + index`, with which neighbouring parent seeds would produce mostly the same seeds.
///
/// # Example
///
/// ```
/// # use lightning_core::derive_seed;
/// let level_seed = 42;
/// let fence_seeds: Vec<u64> = (0..8).map(|fence| derive_seed(level_seed, fence)).collect();
/// ```
#[inline]
pub const fn derive_seed(seed: u64, index: u64) -> u64 {
    splitmix64(splitmix64(seed) ^ index)
}

/// One step of SplitMix64, used as a hash.
#[inline]
pub(crate) const fn splitmix64(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ (value >> 31)
}

pub(crate) fn seeded_rng(seed: u64, index: u64) -> PortableRng {
    PortableRng::seed_from_u64(derive_seed(seed, index))
}

/// Maps 32 random bits uniformly to -1..=1.
#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn signed_unit(bits: u32) -> f32 {
    bits as i32 as f32 / 2_147_483_648.0
}

/// Maps 64 random bits to a standard normal sample, by the Box-Muller transform.
///
/// `rand_distr` would use the platform's logarithm whenever any crate in the build enables `std`.
#[cfg(feature = "alloc")]
pub(crate) fn gaussian(bits: u64) -> f32 {
    let above_zero = ((bits >> 40) + 1) as f32 / 16_777_216.0;
    let angle = signed_unit(bits as u32) * core::f32::consts::PI;
    libm::sqrtf(-2.0 * libm::logf(above_zero)) * libm::cosf(angle)
}
