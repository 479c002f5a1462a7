//! Evidence that a connected piece expands, or else a vector that shows where it does not.
//!
//! The *gap* λ is the least eigenvalue of the normalised Laplacian L, apart from that of the constant vector. Every cut has
//! conductance at least λ/2 (Cheeger's inequality).
//!
//! The Lanczos process from a unit vector v yields polynomials p₀, p₁, … that are orthonormal under v's
//! spectral measure. For an x below all their roots, v has at most 1/Σpⱼ(x)² of its squared length in
//! the eigenvectors up to x (the Chebyshev–Markov–Stieltjes inequality). A random v has about 1/n in
//! each. So once that sum is far above n, the gap is above x, unless v was very unlucky.

use super::piece::Piece;
use crate::error::Error;
use crate::random::Random;

/// The sum must exceed n by this factor. A false bound then has a chance of about its inverse root.
const CERTAINTY: f64 = 1e10;
/// A gap within this factor of the one wanted may be turned down. Telling the two apart exactly
/// would take unboundedly many steps.
const MARGIN: f64 = 1.2;

/// Low vectors are smoothed for the gap that they show, down to the least, until that has settled.
const SMOOTHINGS: usize = 7;
const SETTLED: f64 = 0.02;
const LEAST_SMOOTHED_GAP: f64 = 2e-5;

/// A row of the tridiagonal matrix of the Lanczos process.
#[derive(Clone, Copy)]
struct Row {
    before: f64,
    diagonal: f64,
    after: f64,
}

/// The polynomials at one point, with signs such that all are positive below their roots.
struct Evaluation {
    x: f64,
    last_two: [f64; 2],
    sum_of_squares: f64,
    has_passed_a_root: bool,
}

impl Evaluation {
    fn at(x: f64) -> Self {
        Self { x, last_two: [0.0, 1.0], sum_of_squares: 1.0, has_passed_a_root: false }
    }

    fn advance(&mut self, row: Row) {
        let [older, old] = self.last_two;
        let new = ((row.diagonal - self.x) * old - row.before * older) / row.after;
        self.last_two = [old, new];
        self.sum_of_squares += new * new;
        self.has_passed_a_root |= new <= 0.0;
    }

    fn is_below_the_gap(&self, node_count: usize) -> bool {
        !self.has_passed_a_root && self.sum_of_squares >= CERTAINTY * node_count as f64
    }
}

/// A symmetric matrix whose rows sum to zero.
pub(crate) trait Operator {
    /// Sets `other[i]` to `combine(i, product[i], other[i])`, where `product` is this matrix times `vector`.
    fn multiply(&self, vector: &[f64], other: &mut [f64], combine: impl Fn(usize, f64, f64) -> f64);
}

impl Operator for Piece {
    fn multiply(&self, vector: &[f64], other: &mut [f64], combine: impl Fn(usize, f64, f64) -> f64) {
        for (node, other) in other.iter_mut().enumerate() {
            let product = self.degrees[node] * vector[node] - self.weighted_sum(node, vector);
            *other = combine(node, product, *other);
        }
    }
}

/// L on the vectors that are orthogonal to the constant one. A vector holds each node's value over the
/// root of its degree, so that L is a weighted mean; lengths are weighted by degree.
pub(crate) struct Laplacian<'a, O> {
    operator: &'a O,
    degrees: &'a [f64],
    volume: f64,
    /// It is called before each step, and may cancel.
    pause: &'a mut dyn FnMut() -> Result<(), Error>,
}

impl<'a, O: Operator> Laplacian<'a, O> {
    /// Each row is divided by one of the positive `degrees`. Those for a piece are at least its own.
    pub fn of(operator: &'a O, degrees: &'a [f64], pause: &'a mut dyn FnMut() -> Result<(), Error>) -> Self {
        Self { operator, degrees, volume: degrees.iter().sum(), pause }
    }

    /// A lower bound on the gap that is at least `wanted`, or `None` if the gap is not well above that.
    /// To `refine` it takes as many steps again, which prove much more where the gap is large.
    pub fn certify_gap(
        &mut self,
        wanted: f64,
        refine: bool,
        random: &mut Random,
    ) -> Result<Option<f64>, Error> {
        let node_count = self.degrees.len();
        let (mut rows, mut current) = (Vec::new(), self.random_vector(random));
        let mut previous = vec![0.0; node_count];
        let (mut at_wanted, mut at_margin) = (Evaluation::at(wanted), Evaluation::at(MARGIN * wanted));
        // Exact arithmetic would end within n steps.
        for step in 0..8 * node_count {
            (self.pause)()?;
            self.lanczos_step(&mut rows, &mut current, &mut previous);
            at_wanted.advance(rows[step]);
            at_margin.advance(rows[step]);
            if at_margin.has_passed_a_root {
                return Ok(None);
            }
            if at_wanted.is_below_the_gap(node_count) {
                for _ in 0..if refine { step } else { 0 } {
                    (self.pause)()?;
                    self.lanczos_step(&mut rows, &mut current, &mut previous);
                }
                return Ok(Some(highest_proven(&rows, wanted, node_count)));
            }
        }
        Ok(None)
    }

    fn lanczos_step(&mut self, rows: &mut Vec<Row>, current: &mut Vec<f64>, previous: &mut Vec<f64>) {
        let before = rows.last().map_or(0.0, |row| row.after);
        self.operator.multiply(current, previous, |node, product, previous| {
            product / self.degrees[node] - before * previous
        });
        let diagonal = self.dot(previous, current);
        for (next, current) in previous.iter_mut().zip(&*current) {
            *next -= diagonal * current;
        }
        // The process may end exactly, as it does on a clique.
        let after = self.normalise(previous).max(f64::EPSILON);
        rows.push(Row { before, diagonal, after });
        std::mem::swap(current, previous);
    }

    /// A random vector in which little is left of the eigenvectors well above `gap`.
    pub fn smooth_vector(&mut self, gap: f64, random: &mut Random) -> Result<Vec<f64>, Error> {
        let strength = libm::log(self.degrees.len() as f64) / 2.0 + 2.0;
        let vector = self.random_vector(random);
        self.smooth(vector, (2.5 * gap).min(1.0), strength)
    }

    /// A Chebyshev polynomial damps the eigenvectors from `cutoff` on, in the root of the steps that a random walk would
    /// take. They shrink by about e to the `strength`.
    fn smooth(&mut self, mut current: Vec<f64>, cutoff: f64, strength: f64) -> Result<Vec<f64>, Error> {
        let (middle, radius) = (1.0 + cutoff / 2.0, 1.0 - cutoff / 2.0);
        let steps = strength / cutoff.sqrt();
        let mut previous = vec![0.0; self.degrees.len()];
        for step in 0..(steps as usize + 1).min(8 * self.degrees.len()) {
            (self.pause)()?;
            let factor = if step == 0 { 1.0 } else { 2.0 } / radius;
            self.operator.multiply(&current, &mut previous, |node, product, previous| {
                factor * (middle * current[node] - product / self.degrees[node]) - previous
            });
            std::mem::swap(&mut current, &mut previous);
        }
        Ok(current)
    }

    /// Roughly the `count` lowest eigenvectors, by orthogonal iteration.
    pub fn low_vectors(&mut self, count: usize, random: &mut Random) -> Result<Vec<Vec<f64>>, Error> {
        let mut vectors: Vec<Vec<f64>> = Vec::new();
        for _ in 0..count.min(self.degrees.len() - 1) {
            let (mut vector, mut gap) = (self.random_vector(random), 0.1f64);
            let mut image = vec![0.0; vector.len()];
            for _ in 0..SMOOTHINGS {
                vector = self.smooth(vector, (1.5 * gap).min(1.0), 3.0)?;
                for lower in &vectors {
                    let overlap = self.dot(&vector, lower);
                    vector.iter_mut().zip(lower).for_each(|(value, lower)| *value -= overlap * lower);
                }
                self.normalise(&mut vector);
                self.operator.multiply(&vector, &mut image, |node, product, _| product / self.degrees[node]);
                let earlier = std::mem::replace(&mut gap, self.dot(&vector, &image).max(LEAST_SMOOTHED_GAP));
                if (gap / earlier - 1.0).abs() < SETTLED {
                    break;
                }
            }
            vectors.push(vector);
        }
        Ok(vectors)
    }

    fn random_vector(&self, random: &mut Random) -> Vec<f64> {
        let mut vector: Vec<f64> =
            self.degrees.iter().map(|degree| (random.fraction() - 0.5) / degree.sqrt()).collect();
        self.normalise(&mut vector);
        vector
    }

    fn dot(&self, one: &[f64], other: &[f64]) -> f64 {
        one.iter().zip(other).zip(self.degrees).map(|((one, other), degree)| one * degree * other).sum()
    }

    /// Takes the constant vector out, scales to length 1, and returns the length before that.
    fn normalise(&self, vector: &mut [f64]) -> f64 {
        let mean =
            vector.iter().zip(self.degrees).map(|(value, degree)| value * degree).sum::<f64>() / self.volume;
        for value in vector.iter_mut() {
            *value -= mean;
        }
        let length = self.dot(vector, vector).sqrt();
        let scale = if length > 0.0 { length.recip() } else { 0.0 };
        for value in vector {
            *value *= scale;
        }
        length
    }
}

/// About the highest x up to 1 that the `rows` prove to be below the gap, as they do `lowest`.
fn highest_proven(rows: &[Row], mut lowest: f64, node_count: usize) -> f64 {
    let mut highest = lowest.max(1.0);
    while highest > 1.05 * lowest {
        let mut middle = Evaluation::at((lowest * highest).sqrt());
        let is_proven = rows.iter().any(|&row| {
            middle.advance(row);
            middle.is_below_the_gap(node_count)
        });
        *if is_proven { &mut lowest } else { &mut highest } = middle.x;
    }
    lowest
}
