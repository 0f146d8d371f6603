//! What is known of a row of terms, in a form that is free of the domains.

use super::{Precision, Type};

/// Numbers are positions from 0, and every list is sorted.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Modes {
    pub ground: Vec<usize>,
    pub free: Vec<usize>,
    /// Includes the ground and the free positions.
    pub linear: Vec<usize>,
    /// Includes the ground positions.
    pub nonvar: Vec<usize>,
    pub sharing: Vec<Vec<usize>>,
    pub cliques: Vec<Vec<usize>>,
    /// One for each position, or none if nothing is known.
    pub types: Vec<Type>,
}

impl Modes {
    pub(crate) fn anything(count: usize) -> Self {
        let mut modes = Self {
            cliques: vec![(0..count).collect()],
            ..Self::default()
        };
        modes.tidy();
        modes
    }

    pub(crate) fn type_at(&self, position: usize) -> Type {
        self.types.get(position).copied().unwrap_or(Type::ANY)
    }

    /// Whether the term at `position` is unbound, and in no other.
    pub(crate) fn is_output(&self, position: usize) -> bool {
        let mut groups = self.sharing.iter().chain(&self.cliques);
        self.free.contains(&position)
            && groups.all(|group| group.len() == 1 || !group.contains(&position))
    }

    /// The term at `position` may lack the `Module:` that was seen on it.
    pub(crate) fn unqualify(&mut self, position: usize) {
        let is_ground = self.ground.contains(&position);
        self.nonvar.retain(|&at| is_ground || at != position);
        if let Some(own) = self.types.get_mut(position) {
            *own = if is_ground { Type::GROUND } else { Type::ANY };
        }
    }

    /// Whether only the types tell the two apart.
    pub(crate) fn is_alike(&self, other: &Self) -> bool {
        (&self.ground, &self.free, &self.linear, &self.nonvar)
            == (&other.ground, &other.free, &other.linear, &other.nonvar)
            && (&self.sharing, &self.cliques) == (&other.sharing, &other.cliques)
    }

    /// Whether all that holds here holds in `other` too, the types apart.
    pub(crate) fn covers(&self, other: &Self) -> bool {
        let allows = |group: &Vec<usize>| {
            self.sharing.contains(group) || self.cliques.iter().any(|it| is_within(group, it))
        };
        is_within(&self.ground, &other.ground)
            && is_within(&self.free, &other.free)
            && is_within(&self.linear, &other.linear)
            && is_within(&self.nonvar, &other.nonvar)
            && other.sharing.iter().all(allows)
    }

    /// Keeps what also holds in `other`.
    pub(crate) fn join(&mut self, other: &Self) {
        for (ours, theirs) in [
            (&mut self.ground, &other.ground),
            (&mut self.free, &other.free),
            (&mut self.linear, &other.linear),
            (&mut self.nonvar, &other.nonvar),
        ] {
            ours.retain(|position| theirs.binary_search(position).is_ok());
        }
        self.types.truncate(other.types.len());
        for (ours, &theirs) in self.types.iter_mut().zip(&other.types) {
            *ours = ours.widen(theirs, Precision::Fine);
        }
        let mut has_grown = false;
        for (ours, theirs) in [
            (&mut self.sharing, &other.sharing),
            (&mut self.cliques, &other.cliques),
        ] {
            for set in theirs {
                if let Err(at) = ours.binary_search(set) {
                    ours.insert(at, set.clone());
                    has_grown = true;
                }
            }
        }
        if has_grown && !self.cliques.is_empty() {
            self.tidy();
        }
    }

    /// Leaves out what a clique covers, and writes a clique of one as a group.
    pub(crate) fn tidy(&mut self) {
        let singles = self.cliques.iter().filter(|clique| clique.len() == 1);
        self.sharing.extend(singles.cloned());
        self.sharing.sort_unstable();
        self.sharing.dedup();
        let all = self.cliques.clone();
        self.cliques.retain(|clique| {
            clique.len() > 1
                && !all
                    .iter()
                    .any(|other| other != clique && is_within(clique, other))
        });
        let cliques = &self.cliques;
        (self.sharing).retain(|group| !cliques.iter().any(|clique| is_within(group, clique)));
    }
}

fn is_within(small: &[usize], large: &[usize]) -> bool {
    (small.iter()).all(|position| large.binary_search(position).is_ok())
}

/// Joins `other` into `modes`, where `None` is what no run reaches.
pub(crate) fn join_into(modes: &mut Option<Modes>, other: Option<&Modes>) {
    match (modes.as_mut(), other) {
        (Some(modes), Some(other)) => modes.join(other),
        (None, other) => *modes = other.cloned(),
        (_, None) => {}
    }
}
