//! A flow within bounds that meets every supply and demand: from the user's numbers to a [`Problem`], and back.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::problem::{Bounds, Problem};
use super::result::EdgeAmount;
use super::role::read_roles;
use super::tolerance::{ScaledFlow, Tolerance};
use super::{BoundedFlow, Feasibility, Role};
use crate::error::{EdgeName, Error};
use crate::graph::{InputGraph, Snapshot, is_directed};
use crate::number::{Capacity, Scale, Width};
use crate::progress::Monitor;

pub(crate) fn feasible_flow<G: InputGraph, C: Capacity>(
    graph: G,
    mut bounds: impl FnMut(G::EdgeRef) -> RangeInclusive<C>,
    role: impl FnMut(G::NodeId) -> Role<C>,
) -> Result<Feasibility<BoundedFlow<G::NodeId, G::EdgeId, C>, G::NodeId, C>, Error> {
    let directed = is_directed(graph);
    let Snapshot { catalog, ends, values } =
        Snapshot::take(graph, |edge, name| valid_bounds(bounds(edge), name, directed))?;
    let roles = read_roles(&catalog, role, |role| Scale::float(role.amount()).is_finite())?;
    let amounts = values.iter().flatten().copied().chain(roles.iter().map(|role| role.amount()));
    let scale = Scale::signed(amounts.clone());
    if scale.bits + Problem::SPARE_BITS > Width::Wide.bits() {
        return Err(Error::weight_range(&mut amounts.map(|amount| Scale::float(amount).abs())));
    }
    let bounds = |edge: usize| {
        let [lower, upper] = values[edge].map(|bound| scale.encode_signed(bound));
        Bounds { lower, upper }
    };
    let supplies = roles.iter().map(|role| role.supply(scale)).collect();
    let problem = Problem { ends: &ends, directed, bounds: &bounds, supplies };
    let ScaledFlow { flows, scale } = match problem.solve_or_tolerate(
        scale,
        Tolerance::of(&roles, ends.len()),
        None,
        &mut Monitor::default(),
    )? {
        Ok(flow) => flow,
        Err(shortfall) => return Ok(Feasibility::Infeasible(shortfall.into_obstacle(&catalog, scale)?)),
    };
    let listed = ends.iter().zip(flows).map(|(&ends, flow)| EdgeAmount::of(ends, flow, directed, scale));
    let listed = listed.collect::<Result<Vec<_>, Error>>()?;
    Ok(Feasibility::Feasible(BoundedFlow { catalog, carried: Arc::new(move |edge| listed[edge as usize]) }))
}

#[inline]
pub(crate) fn valid_bounds<C: Capacity>(
    bounds: RangeInclusive<C>,
    edge: EdgeName,
    directed: bool,
) -> Result<[C; 2], Error> {
    let (lower, upper) = (*bounds.start(), *bounds.end());
    let cause = if C::IS_FLOAT
        && (Scale::float(lower) == f64::INFINITY || Scale::float(upper) == f64::NEG_INFINITY)
    {
        "they allow no finite amount"
    } else if bounds.is_empty() {
        "the upper one must be at least the lower"
    } else if !directed && !lower.is_zero() {
        "an undirected edge can have no lower bound, since its direction is open"
    } else {
        let (zero, unlimited) = (C::zero(), Scale::infinite_if_greatest);
        return Ok([
            if lower < zero { unlimited(lower) } else { lower },
            if upper > zero { unlimited(upper) } else { upper },
        ]);
    };
    Err(Error::InvalidBounds { edge, bounds: format!("{bounds:?}"), cause })
}
