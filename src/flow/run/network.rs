//! A network in words, with its adjacency arrays or without them.
//!
//! The traits here hide which word that is from the public types.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::listed::ListedWorkspace;
use super::workspace::{AnyWorkspace, Workspace};
use crate::engine::{EdgeList, Folded, Network, as_spoke};
use crate::graph::{Adjacency, Ends, probes};
use crate::number::{Wide, Word};
use crate::sampling::passes::is_dense;

pub(in crate::flow) trait AnyNetwork: Send + Sync {
    /// Builds it if need be.
    fn graph(&self) -> &Arc<Adjacency>;

    fn capacity(&self, edge: u32) -> Wide;

    /// A solver owns it alone, until it goes to a result that clones may share.
    fn workspace(self: Arc<Self>) -> Arc<dyn AnyWorkspace>;
}

/// Where a result finds the ends of the engines' arcs.
pub(in crate::flow) trait Arcs: Send + Sync {
    fn ends(&self, arc: u32) -> Ends;
}

impl Arcs for Adjacency {
    fn ends(&self, arc: u32) -> Ends {
        self.ends_of_edge(arc)
    }
}

impl<W: Word> Arcs for EdgeList<W> {
    fn ends(&self, arc: u32) -> Ends {
        self.ends.get(arc)
    }
}

impl<W: Word> Arcs for Folded<W> {
    fn ends(&self, arc: u32) -> Ends {
        Folded::ends(self, arc)
    }
}

impl<W: Word> AnyNetwork for Network<W> {
    fn graph(&self) -> &Arc<Adjacency> {
        &self.graph
    }

    fn capacity(&self, edge: u32) -> Wide {
        self.capacity_of_edge(edge).to_wide()
    }

    fn workspace(self: Arc<Self>) -> Arc<dyn AnyWorkspace> {
        Arc::new(Workspace::new(self))
    }
}

/// How many edges tell which share of all are spokes.
const PROBES: usize = 256;
/// Folding costs a pass, which pays if one edge in this many is a spoke.
const SPOKE_SHARE: usize = 8;

/// A network that stays a list of edges until a question shows which form it needs.
///
/// The first form takes over the memory of the list. A later question that needs another lists the edges
/// again, so that no result depends on what was asked before.
pub(in crate::flow) struct ListedNetwork<W> {
    /// Whoever builds a form holds this lock, so that other threads wait and do not build it too.
    forms: Mutex<Forms<W>>,
    arranged: OnceLock<Arc<Network<W>>>,
    probes: Vec<Ends>,
    pub(super) is_dense: bool,
    directed: bool,
    may_share: bool,
}

/// Both may be missing only once the network is arranged.
struct Forms<W> {
    list: Option<Arc<EdgeList<W>>>,
    folded: Option<Arc<Folded<W>>>,
}

impl<W: Word> ListedNetwork<W> {
    pub fn new(list: EdgeList<W>) -> Self {
        let len = list.ends.len();
        Self {
            probes: probes(len, PROBES.min(len)).map(|edge| list.ends.get(edge)).collect(),
            is_dense: is_dense(list.node_count, len),
            directed: list.directed,
            may_share: list.may_share,
            arranged: OnceLock::new(),
            forms: Mutex::new(Forms { list: Some(Arc::new(list)), folded: None }),
        }
    }

    pub(super) fn is_arranged(&self) -> bool {
        self.arranged.get().is_some()
    }

    pub(super) fn has_many_spokes(&self, terminals: [u32; 2]) -> bool {
        let spokes = self.probes.iter().filter_map(|&ends| as_spoke(ends, terminals, self.directed));
        SPOKE_SHARE * spokes.count() > self.probes.len()
    }

    pub(super) fn arranged(&self) -> &Arc<Network<W>> {
        self.arranged.get().unwrap_or_else(|| {
            let mut forms = self.lock();
            self.arranged.get_or_init(|| Arc::new(self.take_list(&mut forms).into_network()))
        })
    }

    /// The network is kept folded for the last terminals that were asked for.
    pub(super) fn folded(&self, terminals: [u32; 2]) -> Arc<Folded<W>> {
        let mut forms = self.lock();
        let present = forms.folded.clone().filter(|folded| folded.terminals == terminals);
        let folded = present.unwrap_or_else(|| Arc::new(Folded::new(self.take_list(&mut forms), terminals)));
        Arc::clone(forms.folded.insert(folded))
    }

    pub(super) fn list(&self) -> Arc<EdgeList<W>> {
        let mut forms = self.lock();
        let list = forms.list.take().unwrap_or_else(|| Arc::new(self.take_list(&mut forms)));
        Arc::clone(forms.list.insert(list))
    }

    fn take_list(&self, forms: &mut Forms<W>) -> EdgeList<W> {
        match (forms.list.take(), self.arranged.get(), &forms.folded) {
            (Some(list), ..) => Arc::unwrap_or_clone(list),
            (_, Some(network), _) => EdgeList::of_network(network, self.directed, self.may_share),
            (.., folded) => folded.as_ref().expect("one form is left").unfold(),
        }
    }

    fn lock(&self) -> MutexGuard<'_, Forms<W>> {
        self.forms.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<W: Word> AnyNetwork for ListedNetwork<W> {
    fn graph(&self) -> &Arc<Adjacency> {
        &self.arranged().graph
    }

    fn capacity(&self, edge: u32) -> Wide {
        self.arranged().capacity(edge)
    }

    fn workspace(self: Arc<Self>) -> Arc<dyn AnyWorkspace> {
        Arc::new(ListedWorkspace::new(self))
    }
}
