//! The auction algorithm for assignments, with ε-scaling.
//!
//! A *row* without a column *bids* for the one whose cost plus price is least. It raises that price until the next best column
//! is better by ε, and takes the column from its owner. Costs are multiplied by more than the number of nodes, so the
//! assignment is cheapest once ε is 1. Prices only rise, so a long row keeps a *shortlist*, and rarely needs all its arcs.
//!
//! References: Bertsekas, Annals of Operations Research 14, 1988; Goldberg and Kennedy, Mathematical Programming 71, 1995.

use std::ops::Range;

use super::network::Prices;
use crate::error::Error;
use crate::graph::{Ends, NONE};
use crate::number::{Signed, WideExt, bit_length};
use crate::progress::{Monitor, Stage};

const SHORTLIST: usize = 12;
/// A row with more arcs than this has a shortlist.
const LONG_ROW: usize = 3 * SHORTLIST;
/// Each phase divides ε by 2 to this power.
const BITS_PER_PHASE: u32 = 3;
/// The first phase multiplies ε by that whenever it has scanned each arc this often.
const SCANS_BEFORE_RAISING: u64 = 4;

#[derive(Clone, Copy)]
struct Offer<T> {
    /// The scaled cost, with or without the price.
    value: T,
    column: u32,
    arc: u32,
}

struct Row<T> {
    arcs: Range<u32>,
    shortlist: Vec<Offer<T>>,
    /// No arc outside the shortlist is better.
    floor: T,
}

/// The arc of each row, and the potentials of the columns.
pub(super) struct Sold<T> {
    pub arcs: Vec<u32>,
    pub prices: Prices<T>,
}

/// The arcs of a row must lie together.
pub(super) fn arcs_by_row(ends: &[Ends]) -> Vec<Range<u32>> {
    let (mut rows, mut start) = (Vec::new(), 0);
    for row in ends.chunk_by(|one, next| one.tail == next.tail) {
        rows.push(start..start + row.len() as u32);
        start += row.len() as u32;
    }
    rows
}

pub(super) struct Auction<'a, T> {
    /// From rows to columns. The arcs of a row lie together.
    ends: &'a [Ends],
    costs: &'a [T],
    pub shift: u32,
    rows: Vec<Row<T>>,
    /// By node: a column's price, and the row that has it.
    pub prices: Vec<T>,
    owners: Vec<u32>,
    /// By row, its arc.
    pub chosen: Vec<u32>,
    unassigned: Vec<u32>,
    /// ε is `2^bits`.
    bits: u32,
    /// Above any difference of scaled costs.
    most_bits: u32,
    /// Whether some phase has assigned every row.
    pub is_feasible: bool,
    is_in_range: bool,
    /// Arcs scanned.
    pub work: u64,
}

impl<'a, T: Signed> Auction<'a, T> {
    /// No cost has more than `cost_bits`.
    pub fn new(node_count: usize, ends: &'a [Ends], costs: &'a [T], cost_bits: u32) -> Self {
        let row = |arcs| Row { arcs, shortlist: Vec::new(), floor: Self::far() };
        let rows: Vec<Row<T>> = arcs_by_row(ends).into_iter().map(row).collect();
        let shift = bit_length(node_count);
        Self {
            ends,
            costs,
            shift,
            prices: vec![T::ZERO; node_count],
            owners: vec![NONE; node_count],
            chosen: vec![NONE; rows.len()],
            unassigned: (0..rows.len() as u32).rev().collect(),
            rows,
            bits: 0,
            most_bits: cost_bits + shift + 1,
            is_feasible: false,
            is_in_range: true,
            work: 0,
        }
    }

    /// Above every value.
    fn far() -> T {
        T::power_of_two(T::BITS - 1)
    }

    /// Starts ε at about what a row loses by its second choice. Without this it stays 1, and columns may outnumber rows.
    pub fn scale(&mut self) {
        let rows = (0..self.rows.len()).step_by(self.rows.len().isqrt().max(1));
        let mut losses: Vec<T> =
            rows.map(|row| self.best_two(row)).map(|(best, next)| next - best.value).collect();
        losses.sort_unstable();
        let typical = losses.get(losses.len() / 2).map_or(0, |loss| loss.to_wide().bit_length());
        self.bits = typical.clamp(self.shift, self.most_bits);
    }

    /// Goes on until it has done `most_work`, or prices near the range of `T`. Tells whether the assignment is cheapest.
    pub fn advance(&mut self, most_work: u64, monitor: &mut Monitor<'_>) -> Result<bool, Error> {
        let patience = SCANS_BEFORE_RAISING * self.ends.len() as u64;
        let mut raising_due = self.work + patience;
        while self.work < most_work && self.is_in_range {
            let Some(row) = self.unassigned.pop() else {
                self.is_feasible = true;
                if self.bits == 0 {
                    return Ok(true);
                }
                self.bits = self.bits.saturating_sub(BITS_PER_PHASE);
                self.owners.fill(NONE);
                self.unassigned.extend((0..self.rows.len() as u32).rev());
                continue;
            };
            if self.work > raising_due && !self.is_feasible && self.bits > 0 {
                (self.bits, raising_due) =
                    ((self.bits + BITS_PER_PHASE).min(self.most_bits), self.work + patience);
            }
            self.bid(row);
            monitor.report_by_work(Stage::Assignment, self.work, self.work)?;
        }
        Ok(false)
    }

    #[inline]
    fn bid(&mut self, row: u32) {
        let (Offer { value, column, arc }, next) = self.best_two(row as usize);
        let price = &mut self.prices[column as usize];
        *price += (next - value).min(T::power_of_two(self.most_bits)) + T::power_of_two(self.bits);
        if *price > Self::far() >> 2 {
            self.is_in_range = false;
        }
        self.chosen[row as usize] = arc;
        let outbid = std::mem::replace(&mut self.owners[column as usize], row);
        self.unassigned.extend((outbid != NONE).then_some(outbid));
    }

    /// The best offer for `row`, and a lower bound on the next.
    #[inline]
    fn best_two(&mut self, row: usize) -> (Offer<T>, T) {
        let Row { arcs, shortlist, floor } = &mut self.rows[row];
        let (range, shift, prices) = (arcs.start as usize..arcs.end as usize, self.shift, &self.prices[..]);
        let own = arcs.clone().zip(&self.ends[range.clone()]).zip(&self.costs[range]);
        let all = own.map(|((arc, ends), &cost)| Offer { value: cost << shift, column: ends.head, arc });
        let priced = |offer: Offer<T>| Offer { value: offer.value + prices[offer.column as usize], ..offer };
        if arcs.len() <= LONG_ROW {
            self.work += arcs.len() as u64;
            return Self::lowest_two(all.map(priced), Self::far());
        }
        self.work += SHORTLIST as u64;
        let (best, next) = Self::lowest_two(shortlist.iter().copied().map(priced), *floor);
        if best.value <= *floor && !shortlist.is_empty() {
            return (best, next);
        }
        self.work += arcs.len() as u64;
        let mut lowest = [Offer { value: Self::far(), column: NONE, arc: NONE }; SHORTLIST + 1];
        let mut worst = Self::far();
        for offer in all.map(priced) {
            if offer.value < worst {
                let mut rank = SHORTLIST;
                while rank > 0 && offer.value < lowest[rank - 1].value {
                    lowest[rank] = lowest[rank - 1];
                    rank -= 1;
                }
                lowest[rank] = offer;
                worst = lowest[SHORTLIST].value;
            }
        }
        let unpriced =
            |offer: &Offer<T>| Offer { value: offer.value - prices[offer.column as usize], ..*offer };
        shortlist.clear();
        shortlist.extend(lowest[..SHORTLIST].iter().map(unpriced));
        *floor = lowest[SHORTLIST].value;
        (lowest[0], lowest[1].value)
    }

    #[inline(always)]
    fn lowest_two(offers: impl Iterator<Item = Offer<T>>, floor: T) -> (Offer<T>, T) {
        let none = Offer { value: Self::far(), column: NONE, arc: NONE };
        offers.fold((none, floor), |(best, next), offer| {
            (if offer.value < best.value { offer } else { best }, next.min(best.value.max(offer.value)))
        })
    }
}
