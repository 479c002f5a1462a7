//! Random numbers that are the same on every platform.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

#[derive(Clone, Debug)]
pub(crate) struct Random(Xoshiro256PlusPlus);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// An independent generator.
    pub fn fork(&mut self) -> Self {
        Self(Xoshiro256PlusPlus::from_rng(&mut self.0))
    }

    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// One of `0..bound`, which must not be empty.
    pub fn below(&mut self, bound: u32) -> u32 {
        (self.bits() % u64::from(bound)) as u32
    }

    /// Uniform in [0, 1).
    #[inline]
    pub fn fraction(&mut self) -> f64 {
        (self.bits() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// One of the two whole numbers around `value`, which is right on average.
    #[inline]
    pub fn round(&mut self, value: f64) -> u32 {
        (value + self.fraction()) as u32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// xoshiro256++ after SplitMix64 seeding, whatever the width of a pointer.
    #[test]
    fn a_seed_fixes_the_stream() {
        let mut random = Random::new(0);
        assert_eq!([random.bits(), random.bits()], [5987356902031041503, 7051070477665621255]);
        assert_eq!(random.fraction(), 0.359_617_207_647_355_3);
    }
}
