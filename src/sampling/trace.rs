//! What a trace shows of the weights. It is measured on the whole residual graph, and the loop never uses it.

use crate::balance::energy::{energy, gap_under, weight};
use crate::balance::{Sample, exact_imbalance};
use crate::graph::{Components, Ends};
use crate::progress::Monitor;

/// The imbalance and the energy of the residual arcs in the strongly connected component that `source` has under the zero
/// flow (section 1.4). The imbalance is infinite if one of them lies on no cycle, and `None` if the weights span too much for floats.
pub(super) fn measure(sample: &Sample<'_>, source: u32) -> (Option<f64>, f64) {
    let node_count = sample.potentials.len();
    let listed: Vec<Ends> = sample.all_arcs(false).into_iter().map(|(ends, _)| ends).collect();
    let components = Components::of_list(node_count, &listed, true);
    let mut arcs = sample.all_arcs(true);
    arcs.retain(|&(ends, _)| components.holds(ends) && components.of(ends.tail) == components.of(source));

    let gap = |ends: Ends| gap_under(&sample.potentials, ends);
    let total: f64 = arcs.iter().map(|&(_, base)| base).sum();
    let at_no_gap = libm::log1p(total * total);
    let energy = arcs.iter().map(|&(ends, base)| base * (at_no_gap + energy(gap(ends)))).sum();
    let (ends, weights): (Vec<Ends>, Vec<f64>) =
        arcs.iter().map(|&(ends, base)| (ends, base * weight(gap(ends)))).unzip();
    (exact_imbalance(node_count, &ends, &weights, &mut Monitor::default()).ok(), energy)
}
