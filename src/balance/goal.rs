//! What a user may ask of balancing, beyond the graph.

use super::arcs::CyclicArcs;
use super::solve::{FoundPotentials, Shortcuts, solve};
use crate::error::Error;
use crate::graph::{Components, Ends};
use crate::progress::Monitor;

pub(crate) struct Goal {
    pub imbalance: f64,
    /// By node.
    pub start: Option<Vec<f64>>,
    /// The base weight of the edges to and from an imagined opponent, which is one more node.
    pub opponent: Option<f64>,
}

impl Goal {
    pub fn plain(imbalance: f64) -> Self {
        Self { imbalance, start: None, opponent: None }
    }

    /// Balances a digraph with these `components`.
    pub(super) fn reach(
        &self,
        ends: &[Ends],
        bases: &[f64],
        components: &Components,
        shortcuts: Shortcuts,
        monitor: &mut Monitor<'_>,
    ) -> Result<FoundPotentials, Error> {
        let node_count = components.of_node.len();
        if let Some(base) = self.opponent {
            let wins = (0..node_count as u32).map(|tail| Ends { tail, head: node_count as u32 });
            let ends: Vec<Ends> =
                ends.iter().copied().chain(wins.flat_map(|win| [win, win.reversed()])).collect();
            let bases = [bases, &vec![base; 2 * node_count]].concat();
            let start = self.start.as_ref().map(|start| [&start[..], &[0.0]].concat());
            let whole = Components::whole(node_count + 1);
            let mut found = Self { start, ..Self::plain(self.imbalance) }
                .reach(&ends, &bases, &whole, shortcuts, monitor)?;
            let opponent = found.potentials.pop().expect("it is the last node");
            found.potentials.iter_mut().for_each(|potential| *potential -= opponent);
            return Ok(found);
        }
        let arcs = CyclicArcs::new(ends, bases, components, monitor)?;
        match solve(&arcs, self.imbalance, self.start.as_deref(), shortcuts, monitor) {
            // A start that is far off may be beyond the floats.
            Err(Error::ImbalanceNotReached { .. } | Error::WeightRange { .. }) if self.start.is_some() => {
                solve(&arcs, self.imbalance, None, shortcuts, monitor)
            }
            outcome => outcome,
        }
    }
}
