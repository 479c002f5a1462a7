//! Every question in every number type.

use petgraph_balanced_flow::Capacity;
use proptest::prelude::{any, proptest};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use crate::common::questions::{Sampled, check_both_kinds, dense_graph, random_graph};

/// Capacities are as large as lets every value fit in `bits`.
fn check_type<C: Capacity>(bits: u32, is_dense: bool, rng: &mut SmallRng, sampled: &mut Sampled) {
    let most_nodes = if bits < 16 { 5 } else { 14 };
    let most_edges = if is_dense { 65 } else { 2 * most_nodes * most_nodes };
    let largest = ((1i128 << rng.random_range(bits / 2..=bits)) / i128::from(most_edges)).max(2);
    let graph = match is_dense {
        true => dense_graph(rng, |rng| rng.random_range(0..largest)),
        false => random_graph(rng, most_nodes, |rng| rng.random_range(0..=largest)),
    };
    check_both_kinds::<C>(graph, rng, sampled);
}

fn check_every_type(is_dense: bool, rng: &mut SmallRng, sampled: &mut Sampled) {
    macro_rules! check_types {
        ($($number:ty: $bits:expr),*) => { $(check_type::<$number>($bits, is_dense, rng, sampled);)* };
    }
    check_types!(u8: 7, i8: 6, u16: 16, i16: 15, u32: 32, i32: 31, u64: 64, i64: 63, usize: 32, isize: 31);
    check_types!(u128: 126, i128: 126, f32: 24, f64: 53);
}

proptest! {
    #![proptest_config(crate::common::seeded(256))]
    #[test]
    fn every_number_type(seed in any::<u64>()) {
        check_every_type(false, &mut SmallRng::seed_from_u64(seed), &mut Sampled::default());
    }
}

#[test]
fn every_number_type_where_samples_drop_arcs() {
    let mut sampled = Sampled::default();
    check_every_type(true, &mut SmallRng::seed_from_u64(1), &mut sampled);
    sampled.assert_at_least(40);
}
