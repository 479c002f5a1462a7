//! Which supplies cannot reach the demands, for callers that need no flow.

use std::sync::Arc;

use super::Shortfall;
use crate::error::Error;
use crate::graph::{Edges, Ends, PackedEnds};
use crate::number::{Amount, Wide, WideExt, Width, Word, with_word};
use crate::progress::Monitor;
use crate::residual::Network;
use crate::solve::route;

/// `supplies` are by node, add up to 0, and have a total of under 2²²². A demand is negative. The `ends` are lent to
/// the network and come back unchanged, since a copy would raise the peak of memory.
pub(crate) fn unsent(
    ends: &mut Vec<Ends>,
    directed: bool,
    capacity: &dyn Fn(usize) -> Wide,
    supplies: &[Wide],
    monitor: &mut Monitor<'_>,
) -> Result<Option<Shortfall>, Error> {
    // No edge needs to carry more than all supplies together.
    let total = supplies.iter().fold(Wide::ZERO, |sum, &supply| sum + supply.max(Wide::ZERO));
    let width = Width::holding(total.bit_length() + 1).expect("the total is small enough");
    with_word!(width, W => {
        let clipped = |(edge, ends): (usize, &Ends)| if ends.is_loop() { Wide::ZERO } else { capacity(edge).min(total) };
        let capacity = ends.iter().enumerate().map(clipped).map(W::from_wide).collect();
        let edges = Edges::new(supplies.len(), std::mem::take(ends).into(), directed, directed);
        let network = Network { edges: Arc::new(edges), capacity };
        let residual = network.zero_flow();
        let Some(Edges { ends: PackedEnds::Long(lent), .. }) = Arc::into_inner(network.edges) else {
            unreachable!("nothing else holds the edges")
        };
        *ends = lent;
        drop(network.capacity);
        let supplies = supplies.iter().map(|&supply| <W as Word>::Sum::from_wide(supply)).collect();
        Ok(Shortfall::of(&route(residual, supplies, monitor)?))
    })
}
