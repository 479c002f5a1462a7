//! Capacities as whole numbers of a unit, one *phase* at a time.
//!
//! Weights are floats, so they cannot follow capacities as far apart as 1 and 2⁶⁰. A phase therefore
//! rounds every residual capacity down to a unit somewhat below the widest path, and cuts it off at a
//! bound on the flow. It ends when no path can carry a unit, so the next has a much smaller one, and
//! the last a unit of 1.

use crate::graph::{Bits, Side, Terminals, widest_first};
use crate::number::{Amount, Wide, WideExt, Word};
use crate::residual::Residual;

/// The widest path has up to this many bits of units. Fewer would take more phases, each with a set-up of its own.
const PRECISION: u32 = 20;
/// The two directions of a bundle must add up in a `u32`.
const MOST_UNITS: u32 = 1 << 30;

#[derive(Clone, Copy, Debug)]
pub(super) struct Units {
    /// The unit is 2 to this power.
    exponent: u32,
    /// The most flow that this phase adds. No more counts of any capacity.
    pub ceiling: u32,
    /// Whether each unit is an arc that a sample may take by itself. If not, it takes a direction of a
    /// bundle whole, or the number of samples would follow the size of the capacities.
    pub are_arcs: bool,
}

impl Units {
    /// The one phase of a network whose capacities are 0 or 1.
    pub const ARCS: Self = Self { exponent: 0, ceiling: u32::MAX, are_arcs: true };

    /// For a flow of at most `wanted`, or `None` if no path is left. It takes up to two passes.
    pub fn of_next_phase<W: Word>(
        residual: &Residual<W>,
        terminals: &Terminals,
        wanted: W::Sum,
    ) -> Option<Self> {
        let Bottleneck { bits, near_side } = Bottleneck::find(residual, terminals)?;
        let graph = residual.graph();
        let leaving = near_side.iter().flat_map(|node| residual.open(Side::Source).within(graph.arcs(node)));
        let bound = leaving
            .filter(|&arc| !near_side.contains(graph.head(arc)))
            .fold(W::Sum::ZERO, |sum, arc| sum + residual.residual_capacity(arc).widen());
        let bound = bound.min(wanted);
        let (path_bits, bound_bits) = (bits.min(bound.to_wide().bit_length()), bound.to_wide().bit_length());
        // The bound has to fit too, or a flow on many paths would take a phase for each thousand of them.
        let exponent = path_bits.saturating_sub(PRECISION).max(bound_bits.saturating_sub(MOST_UNITS.ilog2()));
        let units = Self { exponent: exponent.min(path_bits - 1), ceiling: MOST_UNITS, are_arcs: false };
        Some(Self { ceiling: units.within(bound), ..units })
    }

    pub fn without_ceiling(self) -> Self {
        Self { ceiling: u32::MAX, ..self }
    }

    /// Whether rounding loses nothing.
    pub fn are_exact(self) -> bool {
        self.exponent == 0
    }

    /// How many units fit in `amount`, up to the ceiling.
    #[inline]
    pub fn within(self, amount: impl Amount) -> u32 {
        (amount.to_wide() >> self.exponent).min(self.ceiling.into()).as_u32()
    }

    pub fn amount<A: Amount>(self, units: u64) -> A {
        A::from_wide(Wide::from(units) << self.exponent)
    }

    /// The nodes that a search from `side` reaches along arcs that can take one more unit.
    pub fn reach<W: Word>(self, residual: &Residual<W>, terminals: &Terminals, side: Side) -> Bits {
        let graph = residual.graph();
        let fits_a_unit = |&arc: &u32| {
            self.are_exact() || self.within(residual.residual_capacity(side.flow_arc(graph, arc))) > 0
        };
        graph.reach(terminals.of(side), |arcs| residual.open(side).within(arcs).filter(fits_a_unit))
    }
}

/// The widest path, within a factor of 2.
struct Bottleneck {
    /// The length in bits of what it can carry.
    bits: u32,
    /// The nodes to which a path can carry more bits than that.
    near_side: Bits,
}

impl Bottleneck {
    fn find<W: Word>(residual: &Residual<W>, terminals: &Terminals) -> Option<Self> {
        let sources = terminals.sources().iter().map(|&source| (source, f64::INFINITY));
        let bits_of = |arc: u32| f64::from(residual.residual_capacity(arc).to_wide().bit_length());
        let (mut order, mut bits, mut near) = (Vec::new(), f64::INFINITY, 0);
        for (node, width) in widest_first(residual.graph(), sources, bits_of) {
            if width < bits {
                (bits, near) = (width, order.len());
            }
            if terminals.sinks().binary_search(&node).is_ok() {
                order.truncate(near);
                return Some(Self {
                    bits: bits as u32,
                    near_side: Bits::of(residual.graph().node_count(), order),
                });
            }
            order.push(node);
        }
        None
    }
}
