//! Flows between supplies and demands, with no terminals.

use super::{Executor, Stats};
use crate::error::Error;
use crate::graph::Terminals;
use crate::number::{Amount, Word};
use crate::policy::Plan;
use crate::progress::Monitor;
use crate::residual::{FlowState, Residual};

/// What is left once no supply can reach a demand.
pub(crate) struct Routed<W: Word> {
    pub residual: Residual<W>,
    /// By node, the supply that has not left, or minus the demand that is not met.
    pub excess: Vec<W::Sum>,
    /// The arcs touched.
    pub work: u64,
}

/// Sends as much of the `supplies` as the `residual` graph allows to the demands, which are the negative entries. It
/// chooses between incremental search and pseudoflow by the rules of [`Strategy::Auto`](crate::Strategy::Auto).
pub(crate) fn route<W: Word>(
    residual: Residual<W>,
    supplies: Vec<W::Sum>,
    monitor: &mut Monitor<'_>,
) -> Result<Routed<W>, Error> {
    let mut state = FlowState::of_flow(residual, Terminals::NONE, W::Sum::ZERO, W::UNLIMITED);
    state.excess = supplies;
    let mut stats = Stats::default();
    Executor::new(&mut stats, monitor).execute(Plan::MovingExcess, &mut state)?;
    Ok(Routed { residual: state.residual, excess: state.excess, work: stats.work() })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::{Edges, Ends};
    use crate::random::Random;
    use crate::residual::Network;

    #[test]
    fn random_supplies_on_a_long_path_take_a_few_scans() {
        let (nodes, mut random) = (200_000, Random::new(1));
        let links = (1..nodes).map(|head| Ends { tail: head - 1, head });
        let ends: Vec<Ends> = links.flat_map(|ends| [ends, ends.reversed()]).collect();
        let (capacity, arcs) = (vec![1u32 << 30; ends.len()], ends.len() as u64);
        let edges = Edges::new(nodes as usize, ends.into(), true, true).into();
        let mut supplies: Vec<i64> = (1..nodes).map(|_| i64::from(random.below(201)) - 100).collect();
        supplies.push(-supplies.iter().sum::<i64>());
        let routed =
            route(Network { edges, capacity }.zero_flow(), supplies, &mut Monitor::default()).unwrap();
        assert!(routed.excess.iter().all(|&left| left == 0) && routed.work <= 15 * arcs, "{}", routed.work);
    }
}
