//! A flow within bounds that meets every supply and demand: from the user's numbers to a [`Problem`], and back.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::problem::{Bounds, Outcome, Problem};
use super::result::Carried;
use super::role::read_roles;
use super::{BoundedFlow, Feasibility, Obstacle, Role};
use crate::error::{EdgeName, Error};
use crate::graph::{Ends, InputGraph, Side, Snapshot, is_directed};
use crate::number::{Capacity, Scale, Wide, Width};

/// The extra bits of the scale, half of them fractional, on which the tolerance of floats is exact enough.
const FINER_BITS: u32 = 8;

pub(crate) fn feasible_flow<G: InputGraph, C: Capacity>(
    graph: G,
    mut bounds: impl FnMut(G::EdgeRef) -> RangeInclusive<C>,
    role: impl FnMut(G::NodeId) -> Role<C>,
) -> Result<Feasibility<G::NodeId, G::EdgeId, C>, Error> {
    let directed = is_directed(graph);
    let Snapshot { catalog, ends, values } =
        Snapshot::take(graph, |edge, name| valid_bounds(bounds(edge), name, directed))?;
    let roles = read_roles(&catalog, role, |amount| Scale::float(amount).is_finite())?;
    let all: Vec<C> =
        values.iter().flatten().copied().chain(roles.iter().map(|role| role.amount())).collect();
    let scale = Scale::exact_signed(&all);
    // Two more bits hold an undirected edge's two ways, and the supplies beside both bounds.
    let width_for = |scale: Scale| Width::holding(scale.bits + 2);
    let width = width_for(scale).ok_or_else(|| range_of(&all))?;
    let bounds_on = |scale: Scale| {
        let values = &values;
        move |edge: usize| {
            let [lower, upper] = values[edge].map(|bound| scale.encode_signed(bound));
            Bounds { lower, upper }
        }
    };
    let supplies_on = |scale: Scale| roles.iter().map(|role| role.supply(scale)).collect();

    let exact = Problem { ends: &ends, directed, bounds: &bounds_on(scale), supplies: supplies_on(scale) };
    let (scale, flows) = match exact.solve(width)? {
        Outcome::Flow(flows) => (scale, flows),
        Outcome::Stuck { side, nodes, amount } => {
            let finer = Some(scale.widened(scale.bits + FINER_BITS, true))
                .filter(|&finer| width_for(finer).is_some());
            let finer = finer.unwrap_or(scale);
            let near = Problem { bounds: &bounds_on(finer), supplies: supplies_on(finer), ..exact };
            // Most shortfalls exceed what all numbers together may be off by, and need no second flow.
            let may_be_rounding =
                |bits: &u32| amount.bit_length() + bits <= scale.bits + all.len().ilog2() + 2;
            let bits = Scale::precision::<C>().map(|precision| tolerance_bits(precision, &roles));
            let tolerated = match bits.filter(may_be_rounding).zip(width_for(finer)) {
                Some((bits, width)) => near.solve_within(bits, width)?,
                None => None,
            };
            let Some(flows) = tolerated else {
                let nodes = nodes.iter().map(|node| catalog.node(node)).collect();
                let (has_surplus, amount) = (side == Side::Source, scale.decode(amount)?);
                return Ok(Feasibility::Infeasible(Obstacle { nodes, has_surplus, amount }));
            };
            (finer, flows)
        }
    };
    let carry = |(&ends, flow): (&Ends, Wide)| match directed || flow >= Wide::ZERO {
        true => Ok(Carried { ends, amount: scale.decode_signed(flow)? }),
        false => Ok(Carried { ends: ends.reversed(), amount: scale.decode(-flow)? }),
    };
    let listed = ends.iter().zip(flows).map(carry).collect::<Result<Vec<_>, Error>>()?;
    let carried = Arc::new(move |edge: u32| listed[edge as usize]);
    Ok(Feasibility::Feasible(BoundedFlow { catalog, carried }))
}

/// The k for which a float may be off by a share of 2⁻ᵏ. A supply is often the sum of the demands, whose
/// rounding error grows with their number.
fn tolerance_bits<C: Capacity>(precision: u32, roles: &[Role<C>]) -> u32 {
    let terms = roles.iter().filter(|role| !role.amount().is_zero()).count();
    precision - terms.next_power_of_two().ilog2().clamp(3, precision / 3)
}

fn valid_bounds<C: Capacity>(
    bounds: RangeInclusive<C>,
    edge: EdgeName,
    directed: bool,
) -> Result<[C; 2], Error> {
    let (lower, upper) = (*bounds.start(), *bounds.end());
    let cause = if Scale::float(lower) == f64::INFINITY || Scale::float(upper) == f64::NEG_INFINITY {
        "they allow no finite amount"
    } else if bounds.is_empty() {
        "the upper one must be at least the lower"
    } else if !directed && !lower.is_zero() {
        "an undirected edge can have no lower bound, since its direction is open"
    } else {
        return Ok([lower, upper]);
    };
    Err(Error::InvalidBounds { edge, bounds: format!("{bounds:?}"), cause })
}

fn range_of<C: Capacity>(amounts: &[C]) -> Error {
    let finite = || {
        amounts
            .iter()
            .map(|&amount| Scale::float(amount).abs())
            .filter(|&amount| amount > 0.0 && amount.is_finite())
    };
    Error::WeightRange {
        smallest: finite().fold(f64::INFINITY, f64::min),
        largest: finite().fold(0.0, f64::max),
    }
}
