//! The Hungarian method: a shortest augmenting path for each row. It is made for dense tables and short searches, and so has no heap.
//!
//! Its time does not depend on the bits of the costs, and ties help it. Both slow the auction down, as do chains of rows
//! that displace each other.
//!
//! Reference: Jonker and Volgenant, Computing 38, 1987.

use super::CostEngine;
use super::auction::{Sold, arcs_by_row};
use super::engines::Engines;
use super::network::Prices;
use crate::error::Error;
use crate::graph::{Ends, NONE};
use crate::number::Signed;
use crate::progress::Stage;

impl Engines<'_> {
    /// The arcs of a row lie together. `None` if some row can get no column, or that would take over `most_work`.
    pub fn hungarian<T: Signed>(
        &mut self,
        node_count: usize,
        ends: &[Ends],
        costs: &[T],
        most_work: u64,
    ) -> Result<Option<Sold<T>>, Error> {
        self.stats.engine = CostEngine::Hungarian;
        let (deadline, work) =
            (most_work.saturating_add(self.stats.hungarian_work), &mut self.stats.hungarian_work);
        let (rows, far) = (arcs_by_row(ends), T::power_of_two(T::BITS - 1));
        let (mut potentials, mut owners) = (vec![T::ZERO; node_count], vec![NONE; node_count]);
        // By column: its distance, and the row and the arc by which it was reached.
        let (mut distances, mut entries) = (vec![far; node_count], vec![[NONE; 2]; node_count]);
        let (mut chosen, mut open, mut closed) = (vec![NONE; rows.len()], Vec::new(), Vec::new());
        for root in 0..rows.len() as u32 {
            let (mut row, mut base) = (root, T::ZERO);
            let free = loop {
                let arcs = rows[row as usize].clone();
                let range = arcs.start as usize..arcs.end as usize;
                // The search for the nearest column passes over all that are open.
                *work += range.len().max(open.len()) as u64;
                for ((arc, ends), &cost) in arcs.zip(&ends[range.clone()]).zip(&costs[range]) {
                    let column = ends.head as usize;
                    let distance = base + cost - potentials[column];
                    if distance < distances[column] {
                        open.extend((distances[column] == far).then_some(column));
                        (distances[column], entries[column]) = (distance, [row, arc]);
                    }
                }
                self.monitor.report_by_work(Stage::Assignment, root.into(), *work)?;
                let mut nearest = (far, None);
                for (position, &column) in open.iter().enumerate() {
                    if distances[column] <= nearest.0
                        && (distances[column] < nearest.0 || owners[column] == NONE)
                    {
                        nearest = (distances[column], Some(position));
                    }
                }
                let Some(position) = nearest.1.filter(|_| *work <= deadline) else { return Ok(None) };
                let column = open.swap_remove(position);
                closed.push(column);
                row = owners[column];
                let Some(&arc) = chosen.get(row as usize) else { break column };
                base = distances[column] - costs[arc as usize] + potentials[column];
            };
            closed.iter().for_each(|&column| potentials[column] -= distances[free] - distances[column]);
            closed.drain(..).chain(open.drain(..)).for_each(|column| distances[column] = far);
            let mut vacant = Some(free);
            while let Some(column) = vacant {
                let [row, arc] = entries[column];
                owners[column] = row;
                let given_up = std::mem::replace(&mut chosen[row as usize], arc);
                vacant = ends.get(given_up as usize).map(|ends| ends.head as usize);
            }
        }
        Ok(Some(Sold { arcs: chosen, prices: Prices { potentials, shift: 0 } }))
    }
}
