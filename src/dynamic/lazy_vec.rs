//! A table that takes memory only where it differs from its default.

pub(super) const PAGE: usize = 512;

/// Most edges of a dense graph keep their first weight and never reach a boundary. Leaving their
/// entries unwritten saves most of the time that it takes to set up.
#[derive(Clone, Debug)]
pub(super) struct LazyVec<T> {
    pages: Vec<Option<Box<[T; PAGE]>>>,
    default: T,
}

impl<T: Copy + PartialEq> LazyVec<T> {
    pub fn filled_with(default: T) -> Self {
        Self { pages: Vec::new(), default }
    }

    #[inline]
    pub fn get(&self, index: u32) -> T {
        match self.pages.get(index as usize / PAGE) {
            Some(Some(page)) => page[index as usize % PAGE],
            _ => self.default,
        }
    }

    #[inline]
    pub fn set(&mut self, index: u32, value: T) {
        let number = index as usize / PAGE;
        if let Some(Some(page)) = self.pages.get_mut(number) {
            page[index as usize % PAGE] = value;
        } else if value != self.default {
            self.allocate(number)[index as usize % PAGE] = value;
        }
    }

    /// The entries from `number * PAGE` on, or `None` if all have the default.
    #[inline]
    pub fn page(&self, number: usize) -> Option<&[T; PAGE]> {
        self.pages.get(number)?.as_deref()
    }

    /// The entries that differ from the default.
    pub fn exceptions(&self) -> impl Iterator<Item = (u32, T)> {
        let pages =
            (0..).step_by(PAGE).zip(&self.pages).filter_map(|(start, page)| Some((start, page.as_ref()?)));
        pages
            .flat_map(|(start, page)| (start..).zip(page.iter().copied()))
            .filter(|&(_, value)| value != self.default)
    }

    #[cold]
    fn allocate(&mut self, number: usize) -> &mut [T; PAGE] {
        self.pages.resize(self.pages.len().max(number + 1), None);
        self.pages[number].insert(Box::new([self.default; PAGE]))
    }
}
