//! What is known of a row of terms.

use serde::{Deserialize, Serialize};

use crate::analysis::Modes;

/// What holds of a predicate's arguments, or of a clause's variables, in every run.
///
/// Numbers are positions, from 1, and every list is sorted.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Pattern {
    ground: Vec<usize>,
    free: Vec<usize>,
    linear: Vec<usize>,
    #[serde(default)]
    nonvar: Vec<usize>,
    sharing: Vec<Vec<usize>>,
    cliques: Vec<Vec<usize>>,
}

impl Pattern {
    /// The positions that hold no variable.
    pub fn ground(&self) -> &[usize] {
        &self.ground
    }

    /// The positions that are unbound variables.
    pub fn free(&self) -> &[usize] {
        &self.free
    }

    /// The positions in which no variable occurs twice, the ground and free ones among them.
    pub fn linear(&self) -> &[usize] {
        &self.linear
    }

    /// The positions that are not variables, the ground ones among them.
    pub fn nonvar(&self) -> &[usize] {
        &self.nonvar
    }

    /// The sharing groups: each is a set of positions that one variable may occur in, exactly.
    pub fn sharing(&self) -> &[Vec<usize>] {
        &self.sharing
    }

    /// Further groups, in short: a clique stands for all its subsets.
    pub fn cliques(&self) -> &[Vec<usize>] {
        &self.cliques
    }

    /// Whether two positions may hold a common variable.
    pub fn may_share(&self, first: usize, second: usize) -> bool {
        self.groups()
            .any(|group| group.contains(&first) && group.contains(&second))
    }

    /// The groups and the cliques alike.
    pub(crate) fn groups(&self) -> impl Iterator<Item = &[usize]> {
        self.sharing.iter().chain(&self.cliques).map(Vec::as_slice)
    }

    pub(super) fn new(modes: Modes) -> Self {
        let mut pattern = Self {
            ground: modes.ground,
            free: modes.free,
            linear: modes.linear,
            nonvar: modes.nonvar,
            sharing: modes.sharing,
            cliques: modes.cliques,
        };
        let Self {
            ground,
            free,
            linear,
            nonvar,
            sharing,
            cliques,
        } = &mut pattern;
        let lists = [ground, free, linear, nonvar].into_iter();
        for position in lists.chain(sharing).chain(cliques).flatten() {
            *position += 1;
        }
        pattern
    }

    /// Whether every list is sorted, and within `1..=width`.
    pub(super) fn fits(&self, width: usize) -> bool {
        let lists = [self.ground(), self.free(), self.linear(), self.nonvar()];
        lists.into_iter().chain(self.groups()).all(|list| {
            list.is_sorted_by(|a, b| a < b) && list.iter().all(|at| (1..=width).contains(at))
        })
    }

    /// Weakens `target` to what holds of both. `None` stands for no run at all.
    pub(super) fn join(target: &mut Option<Self>, other: Option<Self>) {
        let Some(other) = other else { return };
        let Some(own) = target else {
            *target = Some(other);
            return;
        };
        for (own, other) in [
            (&mut own.ground, other.ground),
            (&mut own.free, other.free),
            (&mut own.linear, other.linear),
            (&mut own.nonvar, other.nonvar),
        ] {
            own.retain(|position| other.binary_search(position).is_ok());
        }
        for (own, other) in [
            (&mut own.sharing, other.sharing),
            (&mut own.cliques, other.cliques),
        ] {
            own.extend(other);
            own.sort();
            own.dedup();
        }
    }
}
