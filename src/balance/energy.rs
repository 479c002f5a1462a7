//! The weight of an arc, and the line search on the energy.
//!
//! The *gap* of an arc (u, v) is y(v) − y(u). Its energy is the integral of its weight from the gap
//! up to a constant M, so the total energy is convex in y, and its gradient is the paper's g.

use crate::graph::Ends;

#[inline]
pub(crate) fn gap_under(potentials: &[f64], ends: Ends) -> f64 {
    potentials[ends.head as usize] - potentials[ends.tail as usize]
}

/// The weight of an arc with this gap (section 2).
#[inline]
pub(crate) fn weight(gap: f64) -> f64 {
    1.0 / (1.0 + if gap > 0.0 { gap } else { 0.0 })
}

/// The energy of an arc with this gap, less that with none.
pub(crate) fn energy(gap: f64) -> f64 {
    if gap > 0.0 { -libm::log1p(gap) } else { -gap }
}

/// A set of arcs whose gaps all move the same way in a step.
#[derive(Clone, Copy, Debug, Default, derive_more::AddAssign, derive_more::SubAssign)]
pub(crate) struct Force {
    /// How fast their energy falls as their gaps grow: their weight, times the speed of each.
    pub strength: f64,
    /// How fast `strength` falls in turn.
    pub stiffness: f64,
}

impl Force {
    /// Adds an arc whose weight is multiplied by `base`, and whose gap moves at `speed`.
    #[inline]
    pub fn add(&mut self, base: f64, gap: f64, speed: f64) {
        let weight = weight(gap);
        let strength = base * speed * weight;
        self.strength += strength;
        self.stiffness += strength * speed * weight * f64::from(u8::from(gap >= 0.0));
    }
}

/// The arcs that a step up lengthens, and those that it shortens. When a cut is raised, they are
/// the arcs that enter it and those that leave it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Forces {
    pub entering: Force,
    pub leaving: Force,
}

impl Forces {
    /// Adds an arc whose gap grows by `slope` for each unit of `step`.
    #[inline]
    pub fn add(&mut self, base: f64, gap: f64, slope: f64, step: f64) {
        let side = if slope > 0.0 { &mut self.entering } else { &mut self.leaving };
        side.add(base, gap + slope * step, slope.abs());
    }

    /// The larger force over the smaller; NaN if both are zero.
    #[inline]
    pub fn imbalance(&self) -> f64 {
        let (entering, leaving) = (self.entering.strength, self.leaving.strength);
        if entering > leaving { entering / leaving } else { leaving / entering }
    }
}

const MAX_TRIALS: usize = 100;

/// A step, of either sign, after which the forces are within a factor `tolerance` of each other:
/// near the least energy on the line. `start` is `forces_at(0.0)`. Where one force is absent the
/// energy has no minimum, and the step is 0.
#[inline]
pub(crate) fn line_search(start: Forces, tolerance: f64, mut forces_at: impl FnMut(f64) -> Forces) -> f64 {
    if !start.imbalance().is_finite() {
        return 0.0;
    }
    let (mut step, mut forces) = (0.0, start);
    let (mut low, mut high) = (f64::NEG_INFINITY, f64::INFINITY);
    for _ in 0..MAX_TRIALS {
        if forces.imbalance() <= tolerance {
            return step;
        }
        let Forces { entering, leaving } = forces;
        let rises = entering.strength > leaving.strength;
        *if rises { &mut low } else { &mut high } = step;
        // The reciprocal of a weight is linear in the gap, so Newton's method on the reciprocals of
        // the forces is exact where arcs are alike.
        let ratio = entering.strength / leaving.strength;
        let newton = step
            + (ratio - 1.0)
                / (entering.stiffness / entering.strength + ratio * leaving.stiffness / leaving.strength);
        step = if low < newton && newton < high {
            newton
        } else if (high - low).is_finite() {
            // Halves the number of digits by which the bounds differ, or else their distance.
            let (near, far) = if low.abs() < high.abs() { (low, high) } else { (high, low) };
            if far.abs() > 16.0 * (1.0 + near.abs()) {
                ((1.0 + near.abs()) * far.abs()).sqrt().copysign(far)
            } else {
                (low + high) / 2.0
            }
        } else {
            step + (1.0 + 3.0 * step.abs()) * if rises { 1.0 } else { -1.0 }
        };
        if !(low < step && step < high) {
            break;
        }
        forces = forces_at(step);
    }
    // The bound on the side of the start has less energy than the start.
    if start.entering.strength > start.leaving.strength { low } else { high }
}

/// That of the worst of some cuts, given the weight out of each and into it. A cut without edges is balanced.
pub(crate) fn worst_imbalance(cuts: impl Iterator<Item = (f64, f64)>) -> f64 {
    cuts.map(|(out, into)| (out / into).max(into / out)).fold(1.0, f64::max)
}
