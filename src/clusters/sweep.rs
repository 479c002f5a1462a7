//! The best cuts between the low and the high nodes of an order.

use super::part::{Cut, Part};
use crate::balance::TwoWay;

/// The cuts of least `score`, which takes a weight and a lesser volume: one for each direction, and each end of the order.
pub(super) fn sweep(part: &Part, heights: &[f64], score: impl Fn(f64, f64) -> f64) -> Vec<Cut> {
    let mut order: Vec<usize> = (0..part.len()).collect();
    order.sort_by(|&one, &other| heights[one].total_cmp(&heights[other]));
    let mut cuts = Vec::new();
    // Each cut is summed from its smaller side, where rounding errors are small beside the volume.
    for _ in 0..2 {
        let (mut is_inside, mut crossing, mut volume) = (vec![false; part.len()], TwoWay::default(), 0.0);
        let mut best = [(f64::INFINITY, 0); 2];
        for (count, &node) in (1..part.len()).zip(&order) {
            for (other, link) in part.links(node) {
                crossing =
                    crossing + if is_inside[other] { link.reversed().map(|weight| -weight) } else { link };
            }
            is_inside[node] = true;
            volume += part.volumes[node];
            if 2.0 * volume > part.volume * (1.0 + 1e-9) {
                break;
            }
            for (best, weight) in best.iter_mut().zip([crossing.forward, crossing.backward]) {
                *best = if score(weight, volume) < best.0 { (score(weight, volume), count) } else { *best };
            }
        }
        let mut counts: Vec<usize> =
            best.iter().map(|&(_, count)| count).filter(|&count| count > 0).collect();
        counts.dedup();
        for count in counts {
            is_inside.fill(false);
            order[..count].iter().for_each(|&node| is_inside[node] = true);
            cuts.push(Cut::new(part, is_inside.clone()));
        }
        order.reverse();
    }
    cuts
}
