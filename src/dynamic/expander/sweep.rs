//! Cuts a piece along the level sets of a vector.
//!
//! The *conductance* of a cut is its weight over the volume of its smaller side.

use super::piece::Piece;

const REFINEMENT_PASSES: usize = 8;
/// A cut with a larger side is preferred if it has at most this many times the least conductance.
const NEAR_BEST: f64 = 1.5;
/// Values below this share of the vector's typical size are noise. A vector that only shows a few
/// appendages of an expander is no reason to halve the expander.
const NOISE: f64 = 0.1;

/// Splits `piece` into two or three parts. Any cut of conductance below `good` is good enough.
pub(super) fn split(piece: &Piece, values: &[f64], good: f64, work: &mut u64) -> Vec<u8> {
    *work += piece.arc_count() as u64;
    let (rank, prefixes) = sweep(piece, values);
    refine(piece, parts(&rank, &prefixes, good), work)
}

/// Moves each node to the part that it is most attached to. A sweep misplaces a few nodes of a
/// dense cluster, or even halves the middle one of three, and each node adds its degree to the cut.
fn refine(piece: &Piece, parts: Vec<u8>, work: &mut u64) -> Vec<u8> {
    let mut refined = parts.clone();
    for _ in 0..REFINEMENT_PASSES {
        *work += piece.arc_count() as u64 / 2;
        let mut has_moved = false;
        for node in 0..piece.len() {
            let mut attachment = [0.0; 3];
            for neighbour in piece.neighbours(node) {
                attachment[usize::from(refined[neighbour.node as usize])] += neighbour.weight;
            }
            for part in 0..3 {
                if attachment[usize::from(part)] > attachment[usize::from(refined[node])] {
                    (refined[node], has_moved) = (part, true);
                }
            }
        }
        if !has_moved {
            break;
        }
    }
    if refined.iter().all(|&part| part == refined[0]) { parts } else { refined }
}

/// The cut after some nodes of a [`sweep`].
struct Prefix {
    weight: f64,
    volume_before: f64,
    volume_after: f64,
    /// Whether its smaller side takes in values that are noise.
    is_noisy: bool,
}

impl Prefix {
    fn smaller_volume(&self) -> f64 {
        self.volume_before.min(self.volume_after)
    }

    fn conductance(&self) -> f64 {
        self.weight / self.smaller_volume()
    }
}

/// Each node's rank in order of value, and the cut after the node of each rank but the last.
fn sweep(piece: &Piece, values: &[f64]) -> (Vec<u32>, Vec<Prefix>) {
    let mut order: Vec<(f64, usize)> = values.iter().copied().zip(0..).collect();
    // An unstable sort may order ties by the width of a pointer.
    order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let mut rank = vec![0; piece.len()];
    (0..).zip(&order).for_each(|(place, &(_, node))| rank[node] = place);
    // How the cut grows when a node joins the prefix.
    let change = |node: usize| -> f64 {
        let sign = |other: u32| f64::from(2 * i32::from(rank[other as usize] > rank[node]) - 1);
        piece.neighbours(node).iter().map(|neighbour| neighbour.weight * sign(neighbour.node)).sum()
    };
    let changes: Vec<f64> = (0..piece.len()).map(change).collect();
    let masses =
        || values.iter().zip(&piece.degrees).map(|(value, degree)| (value.abs(), value * degree * value));
    let noise = NOISE * masses().map(|(size, mass)| size * mass).sum::<f64>()
        / masses().map(|(_, mass)| mass).sum::<f64>();
    let (mut weight, mut volume) = (0.0, 0.0);
    let mut prefixes = Vec::with_capacity(piece.len());
    for &(value, node) in &order[..piece.len() - 1] {
        (weight, volume) = (weight + changes[node], volume + piece.degrees[node]);
        prefixes.push(Prefix {
            weight,
            volume_before: volume,
            volume_after: 0.0,
            is_noisy: value.abs() < noise,
        });
    }
    // Each cut is summed from its smaller side, where rounding errors are small beside the volume.
    (weight, volume) = (0.0, 0.0);
    for (prefix, &(value, node)) in prefixes.iter_mut().zip(&order[1..]).rev() {
        (weight, volume) = (weight - changes[node], volume + piece.degrees[node]);
        prefix.volume_after = volume;
        if volume < prefix.volume_before {
            prefix.weight = weight;
            prefix.is_noisy = value.abs() < noise;
        }
    }
    (rank, prefixes)
}

/// Cuts off the best set at each end of the order.
fn parts(rank: &[u32], prefixes: &[Prefix], good: f64) -> Vec<u8> {
    let clear = prefixes.iter().filter(|prefix| !prefix.is_noisy);
    let least = clear.map(Prefix::conductance).fold(f64::INFINITY, f64::min);
    let bar = |prefix: &Prefix| if prefix.is_noisy { good } else { good.max(NEAR_BEST * least) };
    // Favouring large sides takes many small appendages in one cut, which keeps the recursion shallow.
    let score = |prefix: &Prefix| prefix.conductance().max(0.0) / prefix.smaller_volume().sqrt();
    let best = |at_start: bool| {
        let fits = |prefix: &Prefix| {
            prefix.conductance() <= bar(prefix) && (prefix.volume_before <= prefix.volume_after) == at_start
        };
        let candidates = (0..).zip(prefixes).filter(|(_, prefix)| fits(prefix));
        candidates.map(|(place, prefix)| (place, score(prefix))).min_by(|a, b| a.1.total_cmp(&b.1))
    };
    let mut cuts: Vec<(u32, f64)> = [best(true), best(false)].into_iter().flatten().collect();
    // The second cut may be only a blurred copy of the first.
    let is_at_the_middle = |&(place, _): &(u32, f64)| {
        let prefix = &prefixes[place as usize];
        3.0 * prefix.smaller_volume() > prefix.volume_before + prefix.volume_after
    };
    if cuts.iter().any(is_at_the_middle) {
        cuts.sort_by(|a, b| a.1.total_cmp(&b.1));
        cuts.truncate(1);
    }
    // Weights near the end of the floats' range may leave no conductance to go by.
    if cuts.is_empty() {
        cuts.push((prefixes.len() as u32 / 2, 0.0));
    }
    rank.iter().map(|&rank| cuts.iter().filter(|&&(place, _)| rank > place).count() as u8).collect()
}
