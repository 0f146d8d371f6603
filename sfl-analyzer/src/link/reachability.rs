//! Searches in the graphs of calls and of loads.

use petgraph::graph::NodeIndex;
use petgraph::visit::{Dfs, GraphRef, IntoNeighbors, Visitable};
use rustc_hash::FxHashSet;

/// The nodes that can be reached from `starts`, with those.
pub(crate) fn reachable<G>(graph: G, starts: impl IntoIterator<Item = usize>) -> FxHashSet<usize>
where
    G: GraphRef + IntoNeighbors + Visitable<NodeId = NodeIndex<usize>>,
{
    let mut search = Dfs::empty(graph);
    search.stack.extend(starts.into_iter().map(NodeIndex::new));
    std::iter::from_fn(|| search.next(graph))
        .map(NodeIndex::index)
        .collect()
}
