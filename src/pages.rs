//! Vectors that ask for huge pages if they are large.
//!
//! A flow touches most of its memory only a few times. With pages of 4 KiB, the faults of the first touch take about a
//! third of a call. Many Linux systems give pages of 2 MiB only on request, and the request must come before that touch.

pub(crate) fn with_capacity<T>(capacity: usize) -> Vec<T> {
    advised(Vec::with_capacity(capacity))
}

/// Only primitive numbers, and arrays of them, get huge pages here: the allocator clears those without touching them.
pub(crate) fn zeroed<T: Clone + Default>(len: usize) -> Vec<T> {
    advised(vec![T::default(); len])
}

#[inline]
pub(crate) fn collect<T>(items: impl ExactSizeIterator<Item = T>) -> Vec<T> {
    let mut vector = with_capacity(items.len());
    vector.extend(items);
    vector
}

pub(crate) fn copy<T: Copy>(items: &[T]) -> Vec<T> {
    collect(items.iter().copied())
}

/// Only whole huge pages inside the vector are asked for, so it never holds more memory than its capacity.
#[cfg(all(feature = "huge-pages", target_os = "linux"))]
fn advised<T>(mut vector: Vec<T>) -> Vec<T> {
    const HUGE_PAGE: usize = 2 << 20;
    let start = vector.as_mut_ptr().cast::<libc::c_void>();
    let skipped = start.addr().wrapping_neg() % HUGE_PAGE;
    let length = (vector.capacity() * size_of::<T>()).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if length > 0 {
        // SAFETY: The range lies within the vector's allocation, and this advice changes no byte of it. If the kernel
        // refuses, the pages stay small.
        #[allow(unsafe_code)]
        unsafe {
            libc::madvise(start.wrapping_byte_add(skipped), length, libc::MADV_HUGEPAGE)
        };
    }
    vector
}

#[cfg(not(all(feature = "huge-pages", target_os = "linux")))]
fn advised<T>(vector: Vec<T>) -> Vec<T> {
    vector
}
