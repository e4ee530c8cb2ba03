//! Asking for memory before it is needed. A large crowd does not fit the caches, and a step would mostly wait.

/// Far enough on in a pass over people for the memory to arrive in time.
pub(super) const ROWS_AHEAD: usize = 24;

/// Starts to load the item so many places after this one. Nothing is read, so there need be no such item.
#[inline(always)]
pub(super) fn prefetch<T>(item: &T, places_on: usize) {
    const CACHE_LINE_BYTES: usize = 64;
    let start = std::ptr::from_ref(item).wrapping_add(places_on).cast::<i8>();
    for offset in (0..size_of::<T>()).step_by(CACHE_LINE_BYTES) {
        load_line(start.wrapping_add(offset));
    }
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn load_line(address: *const i8) {
    use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
    fearless_simd::kernel!(
        #[inline(always)]
        fn hint(sse2: Sse2, address: *const i8) {
            _mm_prefetch::<_MM_HINT_T0>(address);
        }
    );
    if let Some(sse2) = fearless_simd::Level::baseline().as_sse2() {
        hint(sse2, address);
    }
}

#[cfg(not(target_arch = "x86_64"))]
fn load_line(_: *const i8) {}
