//! Runs a strategy on a network whose spokes are folded into excesses.

use std::sync::Arc;

use super::network::Arcs;
use super::workspace::Answered;
use super::{Goal, Question, Run, excess, verify};
use crate::engine::{Folded, Imbalance, Place, Residual, Side, cancel_cycles};
use crate::error::Error;
use crate::graph::Bits;
use crate::number::{Wide, Word};

pub(super) struct FoldedFlow<W> {
    network: Arc<Folded<W>>,
    residual: Residual<W>,
    /// For each side, if the goal was a flow.
    on_spokes: [Vec<W>; 2],
    /// The nodes left with excess, if the goal was a cut.
    stranded: Vec<u32>,
}

impl<W: Word> FoldedFlow<W> {
    /// `run` has no flow yet, and no limit.
    pub fn new(network: Arc<Folded<W>>, run: &mut Run<'_, '_, W>) -> Result<Self, Error> {
        let Question { terminals, goal, acyclic, .. } = *run.question;
        let mut residual = Residual::new(Arc::clone(&network.inner));
        let mut imbalance = Imbalance::by_saturating(&mut residual, terminals, &network.spokes);
        excess::move_all(&mut residual, &mut imbalance, run)?;
        run.value = imbalance.gained();
        if goal == Goal::Cut {
            let stranded = imbalance.stranded().collect();
            return Ok(Self { network, residual, on_spokes: Default::default(), stranded });
        }
        let on_spokes = imbalance.into_flow(&mut residual, terminals, &network.spokes);
        if acyclic {
            cancel_cycles(&mut residual);
        }
        debug_assert!(verify::is_folded_flow(&residual, &network, &on_spokes, run.value));
        Ok(Self { network, residual, on_spokes, stranded: Vec::new() })
    }
}

impl<W: Word> Answered for FoldedFlow<W> {
    fn arcs(&self) -> Arc<dyn Arcs> {
        Arc::clone(&self.network) as _
    }

    fn capacity(&self, arc: u32) -> Wide {
        self.network.capacity(arc).to_wide()
    }

    fn flow(&self, arc: u32, is_reversed: bool) -> Wide {
        match self.network.place(arc) {
            Place::Inner(edge) => self.residual.flow(self.residual.graph().arc_along(edge, is_reversed)),
            Place::Spoke { is_reversed: runs_back, .. } if runs_back != is_reversed => W::ZERO,
            Place::Spoke { side, index, .. } => self.on_spokes[side as usize][index],
        }
        .to_wide()
    }

    fn source_side(&self, sources: &[u32]) -> Bits {
        let spokes = self.network.spokes.of(Side::Source).zip(&self.on_spokes[Side::Source as usize]);
        let fed = spokes.filter(|&((_, capacity), &flow)| flow < capacity).map(|((node, _), _)| node);
        self.residual.reach(&fed.chain(sources.iter().chain(&self.stranded).copied()).collect::<Vec<u32>>())
    }
}
