//! A solver's options and scratch space, without the user's types.

use std::sync::Arc;

use super::encoded::{Capacities, Encoded, rescale};
use super::solution::{AnySolution, Question};
use crate::error::Error;
use crate::graph::{Edges, Terminals};
use crate::number::{Scalar, Scale, Wide};
use crate::policy::{Goal, Request, Strategy};
use crate::progress::Monitor;

#[derive(Default)]
pub(super) struct SolverCore {
    pub strategy: Strategy,
    pub is_local: bool,
    pub seed: u64,
    /// Whether flows must have no cycles.
    pub acyclic: bool,
    /// The last value or cut, whose memory the next question reuses.
    last: Option<Arc<dyn AnySolution>>,
}

pub(super) struct Answer {
    pub solution: Arc<dyn AnySolution>,
    pub scale: Scale,
    pub value: Wide,
    pub is_below_limit: bool,
}

impl SolverCore {
    /// Drop the answer to a [`Goal::Cut`] before the next question, which overwrites its solution.
    pub fn ask(
        &mut self,
        edges: &Arc<Edges>,
        capacities: &Capacities,
        terminals: &Terminals,
        goal: Goal,
        limit: Option<Scalar>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Answer, Error> {
        let encode_limit = |scale: Scale| limit.map_or(Some(Wide::MAX), |limit| scale.encode_limit(limit));
        let exact = match capacities {
            Capacities::Exact(encoded) => encode_limit(encoded.scale).map(|limit| (encoded, limit)),
            Capacities::Floats(_) => None,
        };
        let (mut solution, scale, limit) = if let Some((Encoded { network, scale }, limit)) = exact {
            (self.last.take().unwrap_or_else(|| Arc::clone(network).unsolved()), *scale, limit)
        } else {
            let most = limit.map_or(f64::INFINITY, Scalar::to_f64);
            let Encoded { network, scale } = rescale(edges, capacities, terminals, most)?;
            // This scale fails to hold a limit only if the limit is above the maximum flow.
            (network.unsolved(), scale, encode_limit(scale).unwrap_or(Wide::MAX))
        };
        let request = Request {
            strategy: self.strategy,
            goal,
            limit,
            is_unit: scale.is_unit(),
            is_local: self.is_local,
        };
        let question =
            Question { terminals, request, acyclic: self.acyclic && goal == Goal::Flow, seed: self.seed };
        let owned = Arc::get_mut(&mut solution).expect("only flows are shared");
        let value = owned.solve(&question, monitor)?;
        if goal == Goal::Cut && exact.is_some() {
            self.last = Some(Arc::clone(&solution));
        }
        Ok(Answer { solution, scale, value, is_below_limit: value < limit })
    }
}
