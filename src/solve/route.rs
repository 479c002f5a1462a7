//! Flows between supplies and demands, with no terminals.

use super::{Executor, Stats};
use crate::error::Error;
use crate::graph::Terminals;
use crate::number::{Amount, Word};
use crate::policy::{Features, Plan};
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
    let features = Features::of_arrays(residual.graph());
    let mut state = FlowState::of_flow(residual, Terminals::NONE, W::Sum::ZERO, W::UNLIMITED);
    state.excess = supplies;
    let mut stats = Stats::default();
    Executor { features, ..Executor::new(&mut stats, monitor) }.execute(&Plan::FOR_EXCESS, &mut state)?;
    let work = stats.incremental_work + stats.pseudoflow_work;
    Ok(Routed { residual: state.residual, excess: state.excess, work })
}
