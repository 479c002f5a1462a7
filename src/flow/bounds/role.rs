//! Supplies and demands as the user gives them.

use crate::error::Error;
use crate::graph::Catalog;
use crate::number::{Capacity, Scale, Wide};

/// What a node gives or takes, beyond the flow that passes through it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role<C> {
    /// This much more leaves it than enters.
    Supply(C),
    /// This much more enters it than leaves.
    Demand(C),
    /// As much leaves as enters.
    #[default]
    Transit,
}

impl<C: Capacity> Role<C> {
    pub(crate) fn amount(self) -> C {
        match self {
            Self::Supply(amount) | Self::Demand(amount) => amount,
            Self::Transit => C::zero(),
        }
    }

    /// A demand is negative.
    pub(crate) fn supply(self, scale: Scale) -> Wide {
        if let Self::Demand(amount) = self { -scale.encode(amount) } else { scale.encode(self.amount()) }
    }
}

/// The role at each index. No amount is negative, and all pass `is_allowed`.
pub(crate) fn read_roles<N: Copy, E: Copy, C: Capacity>(
    catalog: &Catalog<N, E>,
    mut role: impl FnMut(N) -> Role<C>,
    is_allowed: impl Fn(Role<C>) -> bool,
) -> Result<Vec<Role<C>>, Error> {
    let read = |node: usize| match catalog.node_at(node as u32).map_or(Role::Transit, &mut role) {
        valid if valid.amount() >= C::zero() && is_allowed(valid) => Ok(valid),
        invalid => Err(Error::InvalidRole { node, role: format!("{invalid:?}") }),
    };
    (0..catalog.node_bound()).map(read).collect()
}
