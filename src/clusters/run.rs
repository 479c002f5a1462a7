//! What all steps of a search share.

use crate::error::Error;
use crate::progress::{Monitor, Stage};
use crate::random::Random;

pub(super) struct Run<'a> {
    pub random: Random,
    pub monitor: Monitor<'a>,
    /// The nodes whose cluster is known.
    pub done: u64,
}

impl<'a> Run<'a> {
    pub fn start(seed: u64, mut monitor: Monitor<'a>) -> Result<Self, Error> {
        monitor.report(Stage::Cutting, 0, None)?;
        Ok(Self { random: Random::new(seed), monitor, done: 0 })
    }

    pub fn report(&mut self) -> Result<(), Error> {
        self.monitor.report(Stage::Cutting, self.done, None)
    }
}
