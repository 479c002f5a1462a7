//! The user's amounts and costs, and the integers that hold them exactly.

use super::problem::{ExactAmounts, ExactCosts};
use crate::flow::{Bounds, Role};
use crate::number::{Amount, Capacity, Scalar, Scale, bit_length};

/// The most bits of a cost, and of the sum of all amounts. The widest word then has room to compute in.
const MOST_BITS: u32 = 204;

/// The bounds of each edge. Many problems have the same on all, and then they take no memory.
pub(super) struct AllBounds<C> {
    first: [C; 2],
    repeats: usize,
    rest: Vec<[C; 2]>,
}

impl<C: Capacity> AllBounds<C> {
    pub fn new() -> Self {
        Self { first: [C::zero(); 2], repeats: 0, rest: Vec::new() }
    }

    #[inline]
    pub fn push(&mut self, bounds: [C; 2]) {
        if self.repeats == 0 || self.rest.is_empty() && bounds == self.first {
            (self.first, self.repeats) = (bounds, self.repeats + 1);
        } else {
            self.rest.push(bounds);
        }
    }

    #[inline]
    pub fn of(&self, edge: usize) -> [C; 2] {
        edge.checked_sub(self.repeats).map_or(self.first, |position| self.rest[position])
    }

    /// Each pair of bounds at least once.
    pub fn listed(&self) -> impl Iterator<Item = [C; 2]> {
        [self.first].into_iter().chain(self.rest.iter().copied())
    }
}

pub(super) struct Amounts<C> {
    pub bounds: AllBounds<C>,
    /// By node.
    pub roles: Vec<Role<C>>,
}

impl<C: Capacity> Amounts<C> {
    pub fn all(&self) -> impl Iterator<Item = C> {
        self.bounds.listed().flatten().chain(self.roles.iter().map(|role| role.amount()))
    }
}

/// [`Amounts`] without their type.
pub(super) trait AnyAmounts {
    /// `None` if no integers hold them exactly.
    fn scale(&self, edge_count: usize) -> Option<Scale>;
    fn encode(self: Box<Self>, scale: Scale) -> ExactAmounts<'static>;
    /// The nearest floats, after a `change` to each.
    fn floats(&self, change: &dyn Fn(f64) -> f64) -> Amounts<f64>;
    /// The greatest number of the type.
    fn greatest(&self) -> Scalar;
    /// Whether some edge is unlimited in a direction in which it `saves`: along itself, or against.
    fn saves_without_limit(&self, saves: &dyn Fn(usize) -> [bool; 2], edge_count: usize) -> bool;
}

impl<C: Capacity> AnyAmounts for Amounts<C> {
    fn scale(&self, edge_count: usize) -> Option<Scale> {
        let count = 2 * edge_count + self.roles.len();
        let scale = Scale::signed(self.all());
        // Infinity must stay above what an infinite edge may carry, which is under four times all finite amounts together.
        // `signed` has sized it for the listed amounts only.
        let for_repeats = if C::IS_FLOAT { bit_length(self.bounds.repeats) } else { 0 };
        (scale.bits + 2 * bit_length(count) <= MOST_BITS)
            .then(|| scale.widened(scale.bits + for_repeats + 2, false))
    }

    fn encode(self: Box<Self>, scale: Scale) -> ExactAmounts<'static> {
        let Self { mut bounds, roles } = *self;
        bounds.rest.shrink_to_fit();
        ExactAmounts {
            scale,
            alike_edges: bounds.repeats,
            bounds: Box::new(move |edge| {
                let [lower, upper] = bounds.of(edge);
                Bounds { lower: scale.encode_signed(lower), upper: scale.encode_signed(upper) }
            }),
            supplies: roles.iter().map(|role| role.supply(scale)).collect(),
        }
    }

    fn floats(&self, change: &dyn Fn(f64) -> f64) -> Amounts<f64> {
        let each = |amount: C| change(Scale::float(amount));
        let both = |&[lower, upper]: &[C; 2]| [each(lower), each(upper)];
        let role = |role: &Role<C>| match *role {
            Role::Supply(amount) => Role::Supply(each(amount)),
            Role::Demand(amount) => Role::Demand(each(amount)),
            Role::Transit => Role::Transit,
        };
        let AllBounds { first, repeats, rest } = &self.bounds;
        let rest = rest.iter().map(both).collect();
        let bounds = AllBounds { first: both(first), repeats: *repeats, rest };
        Amounts { bounds, roles: self.roles.iter().map(role).collect() }
    }

    fn greatest(&self) -> Scalar {
        Scalar::of(C::GREATEST)
    }

    fn saves_without_limit(&self, saves: &dyn Fn(usize) -> [bool; 2], edge_count: usize) -> bool {
        let free = |bounds: [C; 2]| free_directions(bounds, C::GREATEST);
        let skipped = if free(self.bounds.first) == [false; 2] { self.bounds.repeats } else { 0 };
        (skipped..edge_count).any(|edge| {
            let [along, against] = free(self.bounds.of(edge));
            along && saves(edge)[0] || against && saves(edge)[1]
        })
    }
}

/// Whether an edge is unlimited along its direction, and against it.
pub(super) fn free_directions<C: Capacity>([lower, upper]: [C; 2], greatest: C) -> [bool; 2] {
    [upper >= greatest, Scale::float(lower) == f64::NEG_INFINITY]
}

pub(super) fn cost_scale<K: Capacity>(costs: &[K]) -> Option<Scale> {
    Some(Scale::signed(costs.iter().copied())).filter(|scale| scale.bits <= MOST_BITS)
}

pub(super) fn encode_costs<K: Capacity>(costs: Vec<K>, scale: Scale) -> ExactCosts<'static> {
    if scale.bits < i64::BITS {
        // Where `K` has 64 bits, this reuses the memory.
        let narrow_costs = costs.into_iter().map(|cost| i64::from_wide(scale.encode_signed(cost))).collect();
        return ExactCosts { scale, narrow_costs, cost: Box::new(|_| unreachable!("all are narrow")) };
    }
    let cost = Box::new(move |edge: usize| scale.encode_signed(costs[edge]));
    ExactCosts { scale, narrow_costs: Vec::new(), cost }
}
