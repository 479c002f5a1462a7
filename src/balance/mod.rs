//! Balancing weights (sections 2 and 3.2 of the paper), and the proof that they balance.

mod arcs;
mod balancer;
mod circulation;
mod coarsen;
mod descent;
pub(crate) mod energy;
mod forest;
mod incline;
mod level;
mod multilevel;
mod one_sided;
mod result;
mod sample;
mod solve;
mod tree_cuts;
mod updates;

pub use balancer::Balancer;
pub(crate) use balancer::{DEFAULT_IMBALANCE, balance};
pub(crate) use circulation::{Prover, Verdict};
pub(crate) use descent::rough_potentials;
pub(crate) use one_sided::exact_imbalance;
pub use one_sided::{OneSidedCut, most_one_sided_cut};
pub use result::Balance;
pub(crate) use sample::{BaseRange, EdgeList, Height, Kept, Sample};
pub(crate) use solve::{Goal, from_scratch};
pub(crate) use updates::TwoWay;
pub use updates::{DynamicBalance, DynamicBalanceStats};
