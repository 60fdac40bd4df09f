//! The lane count and the prefetch hints that the SIMD loops share.

use super::joint::Joint;

/// How many points the SIMD loops work on at once.
pub const LANES: usize = 4;

/// Starts loading an address into the cache. With thousands of lightnings, waiting for memory would
/// otherwise take half the time.
#[inline(always)]
#[allow(unsafe_code, unused_variables)]
pub fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has SSE, and a prefetch of any address neither faults nor changes memory.
    unsafe {
        use core::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T1>(address.cast());
    }
}

/// Prefetches the output some distance after `joints`, at two offsets because halos lie between the
/// cores.
#[inline(always)]
pub fn prefetch_output(joints: &[Joint]) {
    for ahead in [384, 480] {
        prefetch(joints.as_ptr().wrapping_add(ahead));
    }
}
