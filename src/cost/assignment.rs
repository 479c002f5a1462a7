//! Brings assignments into the form that the [auction](super::auction) and the [Hungarian method](super::hungarian) take.

use std::mem::take;

use super::CostEngine;
use super::auction::{Auction, Sold};
use super::engines::Engines;
use super::network::{Optimum, Prices, SPARE_BITS};
use super::problem::CostProblem;
use super::solution::Cheapest;
use crate::error::Error;
use crate::graph::{Bits, Csr, Ends, NONE};
use crate::number::{Signed, Wide, WideExt, bit_length};
use crate::policy::costs::{AUCTION_SCANS, EASY_SCANS, FIRST_SCANS, UNSCALED_SCANS, is_dense_table};

/// Every open edge leads from a *row*, which has a supply of `unit`, to a *column*, which takes just that or nothing.
pub(super) struct Shape {
    unit: Wide,
    rows: Bits,
    columns: Bits,
    /// Whether columns are left over. Each row can then be assigned. Only matchings have this shape, and they show no
    /// potentials, so those need not be valid.
    is_rectangular: bool,
}

impl Shape {
    /// The one that `supplies` allow.
    pub fn square(supplies: &[Wide]) -> Option<Self> {
        let unit = supplies.iter().copied().find(|&supply| supply > Wide::ZERO)?;
        let [rows, columns] =
            [unit, -unit].map(|amount| Bits::matching(supplies, |&supply| supply == amount));
        let terminals = supplies.iter().filter(|&&supply| supply != Wide::ZERO).count();
        let is_square = rows.count() == columns.count() && 2 * rows.count() == terminals;
        is_square.then_some(Self { unit, rows, columns, is_rectangular: false })
    }

    pub fn of_matching(rows: Bits, columns: Bits) -> Self {
        Self { unit: Wide::ONE, is_rectangular: rows.count() < columns.count(), rows, columns }
    }
}

impl Engines<'_> {
    /// `None` if `problem` is not of this `shape` or has no flow, or if the auction has given up. A solution takes
    /// the ends and costs out of `problem`.
    pub fn assign(
        &mut self,
        problem: &mut CostProblem<'_>,
        shape: &Shape,
    ) -> Result<Option<Cheapest>, Error> {
        // A rectangle may be mirrored, which doubles its nodes.
        let cost_bits = problem.cost_scale.bits + bit_length(2 * problem.supplies.len()) + SPARE_BITS;
        match cost_bits.max(shape.unit.bit_length()) {
            _ if self.engine.is_some_and(CostEngine::is_general) || !problem.directed => Ok(None),
            ..=63 => {
                let mut costs = take(&mut problem.narrow_costs);
                let solution = self.assign_in(problem, shape, &mut costs);
                problem.narrow_costs = costs;
                solution
            }
            64..=127 => self.assign_in::<i128>(problem, shape, &mut Vec::new()),
            _ => self.assign_in::<Wide>(problem, shape, &mut Vec::new()),
        }
    }

    /// `costs` may hold those of the first edges already. A solution takes them.
    fn assign_in<T: Signed>(
        &mut self,
        problem: &mut CostProblem<'_>,
        shape: &Shape,
        costs: &mut Vec<T>,
    ) -> Result<Option<Cheapest>, Error> {
        let (node_count, edge_count) = (problem.supplies.len(), problem.ends.len());
        let (mut is_full, mut is_grouped, mut is_closed) = (Bits::new(edge_count), true, false);
        let (mut seen, mut last) = (Bits::new(node_count), NONE);
        for (edge, &Ends { tail, head }) in problem.ends.iter().enumerate() {
            if edge == 0 || edge >= problem.alike_edges {
                let bounds = (problem.bounds)(edge);
                is_closed = bounds.upper == Wide::ZERO;
                if bounds.lower != Wide::ZERO || !is_closed && bounds.upper < shape.unit {
                    return Ok(None);
                }
            }
            if is_closed {
                is_grouped = false;
                is_full.set(edge as u32, true);
            } else if !shape.columns.contains(head) || last != tail && !shape.rows.contains(tail) {
                return Ok(None);
            } else if std::mem::replace(&mut last, tail) != tail {
                is_grouped &= seen.insert(tail);
            }
        }
        costs.reserve_exact(edge_count - costs.len());
        costs.extend((costs.len()..edge_count).map(|edge| T::from_wide(problem.cost_of(edge))));
        if seen.count() < shape.rows.count() {
            return Ok(None);
        }
        let open = (0..edge_count as u32).rev().filter(|&edge| !is_full.contains(edge));
        let order = if is_grouped {
            Vec::new()
        } else {
            Csr::new(node_count, open.map(|edge| (problem.ends[edge as usize].tail, edge))).into_entries()
        };
        let (sorted_ends, sorted_costs): (Vec<Ends>, Vec<T>) =
            order.iter().map(|&edge| (problem.ends[edge as usize], costs[edge as usize])).unzip();
        let (ends, own_costs) =
            if is_grouped { (&problem.ends, &*costs) } else { (&sorted_ends, &sorted_costs) };
        let Some(Sold { arcs, mut prices }) = self.sell(problem, shape, ends, own_costs)? else {
            return Ok(None);
        };

        let mut flows = vec![T::ZERO; edge_count];
        for edge in arcs.into_iter().map(|arc| *order.get(arc as usize).unwrap_or(&arc) as usize) {
            let Ends { tail, head } = problem.ends[edge];
            flows[edge] = T::from_wide(shape.unit);
            is_full.set(edge as u32, (problem.bounds)(edge).upper == shape.unit);
            prices.potentials[tail as usize] =
                prices.potentials[head as usize] - (costs[edge] << prices.shift);
        }
        let optimum = Optimum { ends: take(&mut problem.ends), costs: take(costs), flows, is_full, prices };
        Ok(Some(Cheapest::new(problem, optimum, Vec::new(), Vec::new())))
    }

    fn sell<T: Signed>(
        &mut self,
        problem: &CostProblem<'_>,
        shape: &Shape,
        ends: &[Ends],
        costs: &[T],
    ) -> Result<Option<Sold<T>>, Error> {
        let (node_count, cost_bits, scan) =
            (problem.supplies.len(), problem.cost_scale.bits, ends.len() as u64);
        if self.engine == Some(CostEngine::Hungarian) {
            return self.hungarian(node_count, ends, costs, u64::MAX);
        }
        let mut auction = Auction::new(node_count, ends, costs, cost_bits);
        // Without scaling, the columns that are left over keep the least price, as they must.
        if !shape.is_rectangular {
            auction.scale();
        }
        let is_dense =
            self.engine.is_none() && is_dense_table(shape.rows.count(), shape.columns.count(), ends.len());
        let first_scans = if shape.is_rectangular { UNSCALED_SCANS } else { FIRST_SCANS };
        let trial = scan * if is_dense { EASY_SCANS } else { first_scans };
        if self.engine.is_none() && !auction.advance(trial, &mut self.monitor)? {
            if let Some(sold) = self.hungarian(node_count, ends, costs, trial)? {
                self.stats.auction_work += auction.work;
                return Ok(Some(sold));
            }
        }
        // The limit counts the work so far.
        let mut is_sold = auction.advance(first_scans * scan, &mut self.monitor)?;
        if !is_sold && !is_dense && !shape.is_rectangular {
            let capacity = |edge: usize| (problem.bounds)(edge).upper;
            let has_flow = auction.is_feasible
                || self.is_feasible(&mut problem.ends.clone(), &capacity, &problem.supplies)?;
            is_sold = has_flow && auction.advance(AUCTION_SCANS * scan, &mut self.monitor)?;
        }
        let sold = self.sold(auction, is_sold);
        if is_sold || is_dense || !shape.is_rectangular {
            return Ok(sold);
        }
        // A mirror image makes it square. A column is left over by going to its own image.
        let (image, columns) =
            (|node: u32| node + node_count as u32, shape.columns.iter().collect::<Vec<u32>>());
        let mirrored = ends.iter().zip(costs).map(|(ends, &cost)| (ends.head, (image(ends.tail), cost)));
        let mirror =
            Csr::new(node_count, mirrored.chain(columns.iter().map(|&column| (column, (column, T::ZERO)))));
        let of_column = |column: u32| {
            mirror.row(column).iter().map(move |&(head, cost)| (Ends { tail: image(column), head }, cost))
        };
        let own = ends.iter().copied().zip(costs.iter().copied());
        let (both_ends, both_costs): (Vec<Ends>, Vec<T>) =
            own.chain(shape.columns.iter().flat_map(of_column)).unzip();
        let mut auction = Auction::new(2 * node_count, &both_ends, &both_costs, cost_bits);
        auction.scale();
        let is_sold = auction.advance(AUCTION_SCANS * both_ends.len() as u64, &mut self.monitor)?;
        let mut sold = self.sold(auction, is_sold);
        sold.iter_mut().for_each(|sold| sold.arcs.truncate(shape.rows.count()));
        Ok(sold)
    }

    /// Counts the work of `auction`, and keeps its assignment if it has finished.
    fn sold<T: Signed>(&mut self, auction: Auction<'_, T>, is_sold: bool) -> Option<Sold<T>> {
        self.stats.engine = CostEngine::Auction;
        self.stats.auction_work += auction.work;
        self.is_after_auction = !is_sold;
        let potentials = auction.prices.into_iter().map(|price| -price).collect();
        is_sold.then_some(Sold { arcs: auction.chosen, prices: Prices { potentials, shift: auction.shift } })
    }
}
