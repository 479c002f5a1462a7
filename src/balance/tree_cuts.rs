//! Toggles all cuts of a spanning forest at once.
//!
//! Groups move in steps. Along a path that many weak arcs span, they take ever more cycles to make a slope,
//! while the cuts of the path itself make it directly.
//!
//! A *chord*, an arc outside the forest, crosses the cuts of all the tree arcs between its ends. Each of those
//! has a *length*, and chooses its step as if all the others made one in proportion to theirs. By convexity the
//! steps then suit each other, whatever the lengths (De Pierro, IEEE Transactions on Medical Imaging 14(1), 1995).

use super::arcs::CyclicArcs;
use super::energy::{Force, Forces, line_search, weight};
use super::forest::{Forest, TreeNode};
use crate::error::Error;
use crate::graph::{Ends, NONE};
use crate::progress::Monitor;

/// The forces on a cut are differences of sums. Below this share of those sums, they are rounding errors.
const NOISE: f64 = 1e-12;

/// A length is 1 + |gap|, times by how much the cut was last off, within these bounds. So an arc that has far to
/// go is not held back by the many beside it that have arrived.
const LEAST_URGENCY: f64 = 0.01;
const MOST_URGENCY: f64 = 1000.0;
/// An arc that has only just arrived may be pushed off again by the next toggle.
const URGENCY_KEPT: f64 = 0.5;

/// Where steps of both signs cancel along a chord, they are far too short. They are then extended most of the way to
/// the least energy; all the way would throw single cuts far off.
const WORTH_EXTENDING: f64 = 1.1;
const EXTENSION: f64 = 0.8;

/// The cuts of one forest are toggled at most this often.
const MOST_TOGGLES: usize = 12;

struct Chord {
    /// As places.
    ends: Ends,
    meeting: u32,
    base: f64,
}

/// The arc from a place to its parent.
#[derive(Clone, Copy, Default)]
struct TreeArc {
    base: f64,
    /// 1 if it enters the subtree, and −1 if it leaves it.
    slope: f64,
    urgency: f64,
}

#[derive(Clone, Copy, Default)]
struct Height {
    potential: f64,
    /// The length of the way to the root.
    depth: f64,
}

/// An arc in the line search.
struct Moving {
    base: f64,
    gap: f64,
    slope: f64,
}

pub(super) struct TreeCuts<'a> {
    forest: &'a Forest,
    chords: Vec<Chord>,
    /// The rest is by place.
    tree_arcs: Vec<TreeArc>,
    heights: Vec<Height>,
    /// The chords that cross its cut. Each has its stiffness times the length of its way in the forest.
    crossing: Vec<Forces>,
    steps: Vec<f64>,
    moving: Vec<Moving>,
    /// The arcs touched, and the cuts moved.
    pub work: u64,
    pub toggles: u64,
}

impl<'a> TreeCuts<'a> {
    pub fn new(
        forest: &'a Forest,
        arcs: &CyclicArcs,
        potentials: &[f64],
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Error> {
        let count = forest.places.len();
        let (mut tree_arcs, mut chords) = (vec![TreeArc::default(); count], Vec::new());
        for (arc, (ends, &base)) in (0..).zip(arcs.ends.iter().zip(&arcs.weights)) {
            monitor.repeat_by_work(arc.into())?;
            let ends = ends.map(|node| forest.place_of[node as usize]);
            let lower = ends.tail.max(ends.head);
            if forest.places[lower as usize].arc == arc {
                let slope = if lower == ends.head { 1.0 } else { -1.0 };
                tree_arcs[lower as usize] = TreeArc { base, slope, urgency: 1.0 };
            } else {
                chords.push(Chord { ends, meeting: forest.meeting(ends.tail, ends.head), base });
            }
        }
        let height = |place: &TreeNode| Height { potential: potentials[place.node as usize], depth: 0.0 };
        let mut cuts = Self {
            forest,
            chords,
            tree_arcs,
            heights: forest.places.iter().map(height).collect(),
            crossing: vec![Forces::default(); count],
            steps: vec![0.0; count],
            moving: Vec::new(),
            work: 0,
            toggles: 0,
        };
        cuts.take_steps(0.0);
        Ok(cuts)
    }

    /// Toggles the cuts that are not balanced within `tolerance`, until all are within `goal` or it has done so
    /// [`MOST_TOGGLES`] times. Returns the worst imbalance that is left.
    pub fn toggle(&mut self, tolerance: f64, goal: f64, monitor: &mut Monitor<'_>) -> Result<f64, Error> {
        monitor.repeat()?;
        let mut worst = self.choose_steps(tolerance);
        for _ in 0..MOST_TOGGLES {
            if worst <= goal {
                break;
            }
            self.toggles += self.steps.iter().filter(|&&step| step != 0.0).count() as u64;
            monitor.repeat()?;
            let scale = self.best_scale(monitor)?;
            self.take_steps(scale);
            monitor.repeat()?;
            worst = self.choose_steps(tolerance);
        }
        Ok(worst)
    }

    pub fn write_to(&self, potentials: &mut [f64]) {
        for (place, height) in self.forest.places.iter().zip(&self.heights) {
            potentials[place.node as usize] = height.potential;
        }
    }

    /// Enters each chord at its ends and takes it out where they meet, so that a subtree's sum is its cut's.
    /// Returns the weight of all.
    fn mark_chords(&mut self) -> f64 {
        let mut total = 0.0;
        for &Chord { ends, meeting, base } in &self.chords {
            let [tail, head, top] = [ends.tail, ends.head, meeting].map(|place| self.heights[place as usize]);
            let (gap, length) = (head.potential - tail.potential, tail.depth + head.depth - 2.0 * top.depth);
            // A falling arc counts as stiff, since the step may lift it.
            let slack = weight(gap.abs());
            let strength = if gap > 0.0 { base * slack } else { base };
            let force = Force { strength, stiffness: base * slack * slack * length };
            total += strength;
            if ends.tail != meeting {
                self.crossing[ends.tail as usize].leaving += force;
                self.crossing[meeting as usize].leaving -= force;
            }
            if ends.head != meeting {
                self.crossing[ends.head as usize].entering += force;
                self.crossing[meeting as usize].entering -= force;
            }
        }
        total
    }

    /// Gives each place its step above its parent's, and returns the worst imbalance.
    fn choose_steps(&mut self, tolerance: f64) -> f64 {
        self.work += (self.chords.len() + self.steps.len()) as u64;
        let (noise, mut worst) = (NOISE * self.mark_chords(), 1.0f64);
        for (index, place) in self.forest.places.iter().enumerate().rev() {
            let chords = std::mem::take(&mut self.crossing[index]);
            let Some(above) = self.crossing.get_mut(place.parent as usize) else { continue };
            above.entering += chords.entering;
            above.leaving += chords.leaving;

            let TreeArc { base, slope, urgency } = self.tree_arcs[index];
            let gap = slope * (self.heights[index].potential - self.heights[place.parent as usize].potential);
            let per_length = (urgency * (1.0 + gap.abs())).recip();
            let forces_at = |step: f64| {
                let mut forces = Forces {
                    entering: stretched(chords.entering, per_length, step),
                    leaving: stretched(chords.leaving, per_length, -step),
                };
                forces.add(base, gap, slope, step);
                forces
            };
            let start = forces_at(0.0);
            let is_sure = start.entering.strength > noise && start.leaving.strength > noise;
            let imbalance = if is_sure { start.imbalance() } else { 1.0 };
            worst = worst.max(imbalance);
            self.tree_arcs[index].urgency =
                (imbalance - tolerance).clamp(LEAST_URGENCY, MOST_URGENCY).max(urgency * URGENCY_KEPT);
            self.steps[index] =
                if imbalance > tolerance { line_search(start, tolerance, forces_at) } else { 0.0 };
        }
        worst
    }

    /// Adds the steps up from the roots, and searches along them, since the chords of a cut are not all alike.
    fn best_scale(&mut self, monitor: &mut Monitor<'_>) -> Result<f64, Error> {
        self.moving.clear();
        for (index, place) in self.forest.places.iter().enumerate().filter(|(_, place)| place.parent != NONE)
        {
            let TreeArc { base, slope, .. } = self.tree_arcs[index];
            if self.steps[index] != 0.0 {
                let gap =
                    slope * (self.heights[index].potential - self.heights[place.parent as usize].potential);
                self.moving.push(Moving { base, gap, slope: slope * self.steps[index] });
            }
            self.steps[index] += self.steps[place.parent as usize];
        }
        for &Chord { ends, base, .. } in &self.chords {
            let (tail, head) = (ends.tail as usize, ends.head as usize);
            let slope = self.steps[head] - self.steps[tail];
            if slope != 0.0 {
                let gap = self.heights[head].potential - self.heights[tail].potential;
                self.moving.push(Moving { base, gap, slope });
            }
        }
        let forces_at = |scale: f64| {
            let mut forces = Forces::default();
            for &Moving { base, gap, slope } in &self.moving {
                forces.add(base, gap, slope, scale);
            }
            forces
        };
        let full = forces_at(1.0);
        monitor.repeat()?;
        let search = |from: f64, start: Forces| {
            line_search(start, libm::pow(start.imbalance().min(2.0), 0.3), |step| forces_at(from + step))
        };
        Ok(if full.entering.strength < full.leaving.strength {
            search(0.0, forces_at(0.0))
        } else if full.imbalance() > WORTH_EXTENDING {
            1.0 + EXTENSION * search(1.0, full)
        } else {
            1.0
        })
    }

    fn take_steps(&mut self, scale: f64) {
        for (index, place) in self.forest.places.iter().enumerate().filter(|(_, place)| place.parent != NONE)
        {
            let above = self.heights[place.parent as usize];
            let potential = self.heights[index].potential + scale * self.steps[index];
            let length = self.tree_arcs[index].urgency * (1.0 + (potential - above.potential).abs());
            self.heights[index] = Height { potential, depth: above.depth + length };
        }
    }
}

/// The force of `chords` after a tree arc has lengthened them by `step`, as if they were all alike.
#[inline]
fn stretched(chords: Force, per_length: f64, step: f64) -> Force {
    if chords.strength <= 0.0 {
        return Force::default();
    }
    let stiffness = chords.stiffness.max(0.0) * per_length;
    if step == 0.0 {
        return Force { stiffness, ..chords };
    }
    let factor = chords.strength / (chords.strength + step * stiffness).max(f64::EPSILON * chords.strength);
    Force { strength: chords.strength * factor, stiffness: stiffness * factor * factor }
}
