//! From settings to strips. [`trace`] and [`strip`] are the per-frame path.

pub mod course;
pub mod generate;
pub mod marks;
pub mod paths;
pub mod place;
pub mod recipe;
pub mod settings;
pub mod strip;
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
