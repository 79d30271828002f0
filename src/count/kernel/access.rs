//! Reads and writes without bounds checks, for the kernel's inner loops. Debug builds, which the tests use,
//! keep the checks.

/// # Safety
/// `index < values.len()`.
#[inline(always)]
pub(super) unsafe fn at<T: Copy>(values: &[T], index: usize) -> T {
    // SAFETY: passed on from the caller.
    unsafe { *borrow(values, index) }
}

/// # Safety
/// `start + count <= values.len()`.
#[inline(always)]
pub(super) unsafe fn span<T>(values: &[T], start: usize, count: usize) -> &[T] {
    debug_assert!(start + count <= values.len());
    // SAFETY: passed on from the caller.
    unsafe { std::slice::from_raw_parts(values.as_ptr().add(start), count) }
}

/// # Safety
/// `start + count <= values.len()`.
#[inline(always)]
pub(super) unsafe fn span_mut<T>(values: &mut [T], start: usize, count: usize) -> &mut [T] {
    debug_assert!(start + count <= values.len());
    // SAFETY: passed on from the caller.
    unsafe { std::slice::from_raw_parts_mut(values.as_mut_ptr().add(start), count) }
}

/// # Safety
/// `index < values.len()`.
#[inline(always)]
pub(super) unsafe fn borrow<T>(values: &[T], index: usize) -> &T {
    // SAFETY: passed on from the caller.
    unsafe { &span(values, index, 1)[0] }
}
