//! Pushing across a bridge, and drawing that flow through the trees.

use std::ops::ControlFlow;

use super::checks::{BudgetCheck, CheckOutcome};
use super::forests::{Forest, Forests, Label, Node, OfSink, OfSource};
use crate::graph::{NONE, Side};
use crate::number::{Amount, Word};
use crate::residual::shift;

impl Node {
    /// The tree arc along which flow runs, and its reverse.
    #[inline]
    fn arc(self, side: Side) -> [u32; 2] {
        if side == Side::Source { [self.down, self.up] } else { [self.up, self.down] }
    }
}

impl<W: Word> Forests<'_, W> {
    /// `bridge` leads from the forest of the source to that of the sink.
    pub(super) fn cross_bridge(&mut self, bridge: u32, checks: &mut BudgetCheck<'_, '_>) -> CheckOutcome {
        let reverse = self.graph.reverse(bridge);
        let (tail, head) = (self.graph.head(reverse), self.graph.head(bridge));
        let mut amount = self.residuals[bridge as usize];
        // Filling an endless bridge would leave debts that flood both forests.
        if amount.coarse() > 1 {
            amount = amount.at_most(self.excess[self.root(tail) as usize]);
        }
        shift(self.residuals, bridge, reverse, amount);
        self.effort.bridges += 1;
        // The run may stop in the first `settle`, so the debt at `tail` is on record meanwhile. The second draws it anew.
        self.take::<OfSource>(tail, amount.widen());
        self.settle::<OfSink>(head, amount, checks)?;
        self.take::<OfSource>(tail, -amount.widen());
        self.settle::<OfSource>(tail, amount, checks)
    }

    #[inline]
    fn root(&self, mut node: u32) -> u32 {
        while self.nodes[node as usize].parent != NONE {
            node = self.nodes[node as usize].parent;
        }
        node
    }

    /// Draws `amount` from the root of `node`, and then each debt from the root of the debtor's new tree. That can take
    /// quadratic time on a long path, so the budget is checked here. A run that stops leaves the debts as they are.
    #[inline]
    fn settle<F: Forest>(&mut self, node: u32, amount: W, checks: &mut BudgetCheck<'_, '_>) -> CheckOutcome {
        self.draw::<F>(node, amount);
        let mut position = 0;
        while let Some(&debtor) = self.debtors.get(position) {
            let (node, debt) = (self.nodes[debtor as usize], -self.signed_excess::<F>(debtor));
            // A debtor that found no parent is a root of the other forest.
            if node.label.depth(F::SIDE) > Label::LOST || debt <= W::Sum::ZERO {
                position += 1;
                continue;
            }
            checks.check_if_due(&self.effort)?;
            let amount = self.residuals[node.arc(F::SIDE)[0] as usize].at_most(debt);
            self.take::<F>(debtor, -amount.widen());
            self.draw::<F>(debtor, amount);
        }
        self.debtors.clear();
        ControlFlow::Continue(())
    }

    /// Pushes as much of `amount` as fits through each arc between `node` and its root, and mends the forest.
    #[inline]
    fn draw<F: Forest>(&mut self, mut node: u32, mut amount: W) {
        while self.nodes[node as usize].parent != NONE {
            let link = self.nodes[node as usize];
            let [along, against] = link.arc(F::SIDE);
            let residual = self.residuals[along as usize];
            if residual < amount {
                self.take::<F>(node, (amount - residual).widen());
                self.debtors.push(node);
                amount = residual;
            }
            if residual == amount {
                self.orphan(node);
            }
            shift(self.residuals, along, against, amount);
            self.effort.pushing += 1;
            node = link.parent;
        }
        self.take::<F>(node, amount.widen());
        if self.signed_excess::<F>(node) <= W::Sum::ZERO {
            self.orphan(node);
            self.debtors.extend((self.signed_excess::<F>(node) < W::Sum::ZERO).then_some(node));
        }
        self.mend::<F>();
    }

    /// Excess in the forest of the source, and deficit in that of the sink. A debt is negative.
    #[inline]
    fn signed_excess<F: Forest>(&self, node: u32) -> W::Sum {
        F::SIDE.signed(self.excess[node as usize])
    }

    #[inline]
    fn take<F: Forest>(&mut self, node: u32, amount: W::Sum) {
        let excess = &mut self.excess[node as usize];
        *excess = if F::SIDE == Side::Source { *excess - amount } else { *excess + amount };
    }
}
