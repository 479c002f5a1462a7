//! Retires the nodes that are *stranded*, which means that they can reach no deficit. Their labels would otherwise have to
//! rise past all others. A tree is retired whole or not at all, even where one of its edges is full.

use super::labels::OUT;
use super::merging::{Pseudoflow, Reached};
use crate::graph::Bits;
use crate::number::{Amount, Word};

impl<W: Word> Pseudoflow<'_, W> {
    /// Takes the tree of `root` out of the computation.
    pub fn retire(&mut self, root: u32) {
        self.path.clear();
        self.path.push(root);
        while let Some(node) = self.path.pop() {
            let label = std::mem::replace(&mut self.label[node as usize], OUT);
            self.population[label as usize] -= 1;
            self.path.extend(self.forest.children(node));
        }
    }

    /// If `root` can reach no deficit, retires every node that it can reach, and returns true. The search gives up
    /// after `most_work`, and marks visited nodes with the label `OUT`.
    pub fn retire_if_stranded(&mut self, root: u32, most_work: u64) -> bool {
        let Self { graph, residuals, label, forest, reached, .. } = self;
        let mut reach = |node: u32, reached: &mut Vec<Reached>| {
            let label = std::mem::replace(&mut label[node as usize], OUT);
            reached.extend((label != OUT).then_some(Reached { node, label }));
        };
        reached.clear();
        reach(root, reached);
        let (mut position, mut work) = (0, 0);
        while let Some(&Reached { node, .. }) = reached.get(position) {
            work += graph.arcs(node).len() as u64;
            if work > most_work || forest.excess(node) < W::Sum::ZERO {
                break;
            }
            let open = graph.outgoing(node).filter(|&(arc, _)| residuals[arc as usize] > W::ZERO);
            open.for_each(|(_, head)| reach(head, reached));
            forest.relatives(node).for_each(|relative| reach(relative, reached));
            position += 1;
        }
        self.work += work.min(most_work);
        let is_stranded = position == self.reached.len();
        for &Reached { node, label } in &self.reached {
            match is_stranded {
                true => self.population[label as usize] -= 1,
                false => self.label[node as usize] = label,
            }
        }
        is_stranded
    }

    /// Retires every node that a search back from the deficits misses, and tells whether there were any.
    pub fn retire_all_stranded(&mut self) -> bool {
        let Self { graph, residuals, label, forest, .. } = self;
        let is_live = |node: &u32| label[*node as usize] != OUT;
        let mut queue: Vec<u32> =
            graph.nodes().filter(is_live).filter(|&node| forest.excess(node) < W::Sum::ZERO).collect();
        let (mut found, mut position) = (Bits::of(label.len(), queue.iter().copied()), 0);
        while let Some(&node) = queue.get(position) {
            for (arc, tail) in graph.outgoing(node) {
                if !found.contains(tail) && is_live(&tail) && residuals[graph.reverse(arc) as usize] > W::ZERO
                {
                    found.insert(tail);
                    queue.push(tail);
                }
            }
            queue.extend(forest.relatives(node).filter(|&relative| found.insert(relative)));
            self.work += graph.arcs(node).len() as u64;
            position += 1;
        }
        let stranded: Vec<u32> =
            graph.nodes().filter(is_live).filter(|&node| !found.contains(node)).collect();
        for &node in &stranded {
            self.population[std::mem::replace(&mut label[node as usize], OUT) as usize] -= 1;
        }
        !stranded.is_empty()
    }
}
