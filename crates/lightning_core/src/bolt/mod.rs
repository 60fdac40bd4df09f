//! From settings to strips. [`trace`] and [`strip`] are the per-frame path.

#[cfg(target_arch = "x86_64")]
mod avx2;
pub mod course;
pub mod generate;
pub mod halo;
pub mod joint;
pub mod marks;
pub mod paths;
pub mod place;
pub mod point;
pub mod recipe;
pub mod settings;
pub mod shapes;
pub mod simplify;
mod splice;
pub mod strip;
mod thin;
pub mod timing;
pub mod trace;
pub mod traced;

/// How many points the SIMD loops work on at once.
pub const LANES: usize = 4;

/// Starts loading an address into the cache. With thousands of lightnings, waiting for memory would
/// otherwise take half the time.
#[inline(always)]
#[allow(unsafe_code, unused_variables)]
fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has SSE, and a prefetch of any address neither faults nor changes memory.
    unsafe {
        use core::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T1>(address.cast());
    }
}

/// Fetches the memory that is written some way after `joints`: twice, as halos lie between the cores.
#[inline(always)]
fn prefetch_output(joints: &[joint::Joint]) {
    for ahead in [384, 480] {
        prefetch(joints.as_ptr().wrapping_add(ahead));
    }
}
