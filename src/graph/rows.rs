//! The one counting sort, which lays out every list by node.

const FRONT: usize = 0;
const BACK: usize = 1;

/// Rows that lie one after another in an array. First count the entries, then [lay them out](Self::lay_out), and then
/// take a position for each. A row fills from both its ends, so it can hold two kinds of entry apart.
pub(crate) struct Rows(Vec<[u32; 2]>);

impl Rows {
    pub fn new(row_count: usize) -> Self {
        Self(vec![[0; 2]; row_count])
    }

    #[inline(always)]
    pub fn count_front(&mut self, row: u32) {
        self.0[row as usize][FRONT] += 1;
    }

    #[inline(always)]
    pub fn count_back(&mut self, row: u32) {
        self.0[row as usize][BACK] += 1;
    }

    pub fn front_counts(&self) -> impl Iterator<Item = usize> {
        self.0.iter().map(|counts| counts[FRONT] as usize)
    }

    /// Returns where each row starts, and at last the number of entries.
    pub fn lay_out(&mut self) -> Vec<u32> {
        let (mut first, mut end) = (vec![0; self.0.len() + 1], 0);
        for (row, next) in self.0.iter_mut().zip(&mut first[1..]) {
            *row = [end, end + row[FRONT] + row[BACK]];
            (end, *next) = (row[BACK], row[BACK]);
        }
        first
    }

    /// Where the entries taken from the front of `row` end.
    #[inline(always)]
    pub fn front(&self, row: u32) -> u32 {
        self.0[row as usize][FRONT]
    }

    /// Takes the first free position of `row`.
    #[inline(always)]
    pub fn take_front(&mut self, row: u32) -> u32 {
        let front = &mut self.0[row as usize][FRONT];
        std::mem::replace(front, *front + 1)
    }

    /// Takes the last free position of `row`.
    #[inline(always)]
    pub fn take_back(&mut self, row: u32) -> u32 {
        let back = &mut self.0[row as usize][BACK];
        *back -= 1;
        *back
    }
}
