//! A vector of plain data that asks for huge pages when it is large.
//!
//! A flow touches most of its memory only a few times. With pages of 4 KiB, the faults of the first touch take about a
//! third of a call. Many Linux systems give pages of 2 MiB only to a mapping that asks for them, and allocators do
//! not ask. So a large array gets an anonymous mapping of its own.

use std::fmt;
use std::ops::{Deref, DerefMut};

use bytemuck::Pod;

use self::mapping::Mapping;

/// A vector on the heap or in its own mapping. Indexing takes a branch, so a hot loop should borrow the slice first.
pub(crate) struct Array<T>(Storage<T>);

enum Storage<T> {
    Heap(Vec<T>),
    /// The items are at the start of the mapping.
    Mapped {
        mapping: Mapping,
        len: usize,
    },
}

impl<T: Pod> Array<T> {
    pub fn with_capacity(capacity: usize) -> Self {
        Self::mapped(capacity, 0).unwrap_or_else(|| Vec::with_capacity(capacity).into())
    }

    pub fn zeroed(len: usize) -> Self {
        Self::mapped(len, len).unwrap_or_else(|| bytemuck::zeroed_vec(len).into())
    }

    pub fn of(items: impl ExactSizeIterator<Item = T>) -> Self {
        let mut array = Self::with_capacity(items.len());
        array.extend(items);
        array
    }

    /// `None` if the heap should hold this many items. Apart from the unit tests, debug builds use only the heap, so
    /// that tools which watch the allocator see all memory.
    fn mapped(capacity: usize, len: usize) -> Option<Self> {
        let may_map = cfg!(any(test, not(debug_assertions)));
        let bytes = capacity.checked_mul(size_of::<T>()).filter(|_| may_map)?;
        Some(Self(Storage::Mapped { mapping: mapping::zeroed(bytes)?, len }))
    }

    pub fn capacity(&self) -> usize {
        match &self.0 {
            Storage::Heap(items) => items.capacity(),
            Storage::Mapped { mapping, .. } => mapping.len() / size_of::<T>(),
        }
    }

    #[inline]
    pub fn extend(&mut self, items: impl ExactSizeIterator<Item = T>) {
        let start = self.len();
        if matches!(self.0, Storage::Mapped { .. }) && start + items.len() > self.capacity() {
            self.grow(start + items.len());
        }
        match &mut self.0 {
            Storage::Heap(heap) => heap.extend(items),
            Storage::Mapped { len, .. } => {
                *len += items.len();
                self[start..].iter_mut().zip(items).for_each(|(entry, item)| *entry = item);
            }
        }
    }

    #[cold]
    fn grow(&mut self, capacity: usize) {
        let mut larger = Self::with_capacity(2 * capacity);
        larger.extend(self.iter().copied());
        *self = larger;
    }

    /// Appends zeros up to this length. On the heap, it reserves no more than that.
    pub fn pad_to(&mut self, len: usize) {
        if let Storage::Heap(items) = &mut self.0 {
            items.reserve_exact(len - items.len());
        }
        self.extend(std::iter::repeat_n(T::zeroed(), len - self.len()));
    }

    /// Where `U` is as large as `T`, this reuses the memory.
    pub fn map<U: Pod>(self, convert: impl Fn(T) -> U) -> Array<U> {
        match self.0 {
            Storage::Heap(items) => items.into_iter().map(convert).collect::<Vec<U>>().into(),
            Storage::Mapped { mut mapping, len } if size_of::<T>() == size_of::<U>() => {
                for bytes in mapping.chunks_exact_mut(size_of::<T>()).take(len) {
                    let converted = convert(bytemuck::pod_read_unaligned(bytes));
                    bytes.copy_from_slice(bytemuck::bytes_of(&converted));
                }
                Array(Storage::Mapped { mapping, len })
            }
            Storage::Mapped { .. } => Array::of(self.iter().copied().map(convert)),
        }
    }
}

impl<T: Pod> Deref for Array<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        match &self.0 {
            Storage::Heap(items) => items,
            Storage::Mapped { mapping, len } => bytemuck::cast_slice(&mapping[..len * size_of::<T>()]),
        }
    }
}

impl<T: Pod> DerefMut for Array<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        match &mut self.0 {
            Storage::Heap(items) => items,
            Storage::Mapped { mapping, len } => {
                bytemuck::cast_slice_mut(&mut mapping[..*len * size_of::<T>()])
            }
        }
    }
}

impl<T> From<Vec<T>> for Array<T> {
    fn from(items: Vec<T>) -> Self {
        Self(Storage::Heap(items))
    }
}

impl<T: Pod> From<Array<T>> for Vec<T> {
    fn from(array: Array<T>) -> Self {
        match array.0 {
            Storage::Heap(items) => items,
            Storage::Mapped { .. } => array.to_vec(),
        }
    }
}

impl<T> Default for Array<T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<T: Pod> Clone for Array<T> {
    fn clone(&self) -> Self {
        Self::of(self.iter().copied())
    }
}

impl<T> fmt::Debug for Array<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Array").finish_non_exhaustive()
    }
}

#[cfg(all(feature = "huge-pages", target_os = "linux"))]
mod mapping {
    use std::ops::{Deref, DerefMut};
    use std::sync::LazyLock;

    use memmap2::{Advice, MmapMut};

    const SMALL_PAGE: usize = 4 << 10;
    const HUGE_PAGE: usize = 2 << 20;
    /// Below this size, zeroing a huge page costs more than the page faults that it saves.
    const LEAST_BYTES: usize = HUGE_PAGE / 4;

    /// Without huge pages the heap is better, since it reuses memory.
    static HAS_HUGE_PAGES: LazyLock<bool> = LazyLock::new(|| {
        let setting = std::fs::read_to_string("/sys/kernel/mm/transparent_hugepage/enabled");
        setting.is_ok_and(|setting| !setting.contains("[never]"))
    });

    /// The `bytes` from `start` on, where their first huge page begins.
    pub(super) struct Mapping {
        bytes: MmapMut,
        start: usize,
    }

    impl Deref for Mapping {
        type Target = [u8];

        #[inline(always)]
        fn deref(&self) -> &[u8] {
            &self.bytes[self.start..]
        }
    }

    impl DerefMut for Mapping {
        #[inline(always)]
        fn deref_mut(&mut self) -> &mut [u8] {
            &mut self.bytes[self.start..]
        }
    }

    /// At least this many `bytes`, or `None` if a mapping would not pay or is refused.
    pub(super) fn zeroed(bytes: usize) -> Option<Mapping> {
        if bytes < LEAST_BYTES || !*HAS_HUGE_PAGES {
            return None;
        }
        // A mapping may begin at any small page, so it needs room to skip to a huge one.
        let length = bytes.checked_next_multiple_of(HUGE_PAGE)?.checked_add(HUGE_PAGE - SMALL_PAGE)?;
        let bytes = MmapMut::map_anon(length).ok()?;
        bytes.advise(Advice::HugePage).ok()?;
        Some(Mapping { start: bytes.as_ptr().addr().wrapping_neg() % HUGE_PAGE, bytes })
    }
}

#[cfg(not(all(feature = "huge-pages", target_os = "linux")))]
mod mapping {
    pub(super) type Mapping = Box<[u8]>;

    pub(super) fn zeroed(_: usize) -> Option<Mapping> {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Strategy;
    use crate::prelude::*;

    /// Too few items for a mapping, enough for one, and more than one huge page holds.
    const LENGTHS: [u32; 3] = [1000, 200_000, 700_000];

    #[test]
    fn a_large_array_starts_at_a_huge_page_where_those_exist() {
        let setting = std::fs::read_to_string("/sys/kernel/mm/transparent_hugepage/enabled");
        let is_on = setting.is_ok_and(|text| text.contains("[always]") || text.contains("[madvise]"));
        for array in LENGTHS.map(|len| Array::<u32>::zeroed(len as usize)) {
            let is_mapped = matches!(array.0, Storage::Mapped { .. });
            assert_eq!(is_mapped, cfg!(feature = "huge-pages") && is_on && array.len() > 1000);
            assert!(!is_mapped || array.as_ptr().addr() % (2 << 20) == 0);
        }
    }

    #[test]
    fn an_array_outgrows_its_capacity() {
        for len in LENGTHS {
            let mut array = Array::with_capacity(len as usize);
            (0..40).for_each(|part| array.extend(part * len / 8..(part + 1) * len / 8));
            assert!(array.clone().iter().copied().eq(0..5 * len));
        }
    }

    #[test]
    fn padding_adds_zeros() {
        for len in LENGTHS {
            let mut array = Array::of(1..len + 1);
            array.pad_to(3 * len as usize);
            assert!(array.iter().copied().eq((1..=len).chain(std::iter::repeat_n(0, 2 * len as usize))));
        }
    }

    /// The other tests of flows see only the heap.
    #[test]
    fn every_engine_finds_the_narrow_column_of_a_large_grid() {
        const SIDE: u32 = 300;
        let (source, sink) = (SIDE * SIDE, SIDE * SIDE + 1);
        let mut edges = Vec::new();
        for node in 0..SIDE * SIDE {
            let column = node % SIDE;
            let right = if column == SIDE - 1 { sink } else { node + 1 };
            edges.push((node, right, if column == SIDE / 2 { 3u32 } else { 5 + node % 7 }));
            edges.push(if column == 0 { (source, node, 9) } else { (node, node - 1, 2) });
            // A few edges have no opposite, so the arrays of shared arcs have to grow.
            edges.extend((node % 5 == 0 && node >= SIDE).then(|| (node, node - SIDE, 1)));
        }
        let graph = petgraph::graph::DiGraph::<(), u32>::from_edges(edges);
        let [source, sink] = [source, sink].map(petgraph::graph::NodeIndex::<u32>::from);
        let network = graph.flow_network(|edge| *edge.weight()).unwrap();
        for strategy in
            [Strategy::Auto, Strategy::BlockingFlow, Strategy::IncrementalBfs, Strategy::Pseudoflow]
        {
            let flow = network.solver().strategy(strategy).max_flow(source, sink).unwrap();
            assert_eq!(flow.value(), 3 * SIDE, "{strategy:?}");
        }
    }

    #[test]
    fn items_convert_to_any_size() {
        for len in LENGTHS {
            let same_size = Array::of(0..len).map(|item| -(item as i32));
            assert!(same_size.iter().copied().eq((0..len as i32).map(|item| -item)));
            assert_eq!(Vec::from(Array::of(0..len).map(u64::from)), Vec::from_iter(0..u64::from(len)));
        }
    }
}
