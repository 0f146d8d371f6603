//! What is known of a row of terms.

use serde::{Deserialize, Serialize};

use super::type_names::{alternatives, covers};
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
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    types: Vec<String>,
    /// Empty where it would repeat `types`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    shapes: Vec<String>,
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

    /// For each position, a type that SWI-Prolog's `is_of_type/2` accepts, such as `list(atom)`, or
    /// several joined by `;`. A report that was stored without types has none.
    pub fn types(&self) -> &[String] {
        &self.types
    }

    /// The [`types`](Self::types) with their functors and their recursion, such as
    /// `rec(oneof([nil]);term(t(self,integer,self)))`.
    pub fn shapes(&self) -> &[String] {
        if self.shapes.is_empty() {
            &self.types
        } else {
            &self.shapes
        }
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
        let types: Vec<String> = modes.types.iter().map(ToString::to_string).collect();
        let mut shapes: Vec<String> = modes.types.iter().map(|own| own.description()).collect();
        if shapes == types {
            shapes = Vec::new();
        }
        let mut pattern = Self {
            types,
            shapes,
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
            ..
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
        let mut counts = [self.types.len(), self.shapes.len()].into_iter();
        counts.all(|count| count == 0 || count == width)
            && lists.into_iter().chain(self.groups()).all(|list| {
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
        own.shapes = unions(own.shapes(), other.shapes());
        own.types = unions(&own.types, &other.types);
        if own.shapes == own.types {
            own.shapes.clear();
        }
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

/// The union of the types at each position.
fn unions(left: &[String], right: &[String]) -> Vec<String> {
    let union = |(left, right): (&String, &String)| {
        let mut all = alternatives(left);
        for other in alternatives(right) {
            if !all.iter().any(|own| covers(own, other)) {
                all.retain(|own| !covers(other, own));
                all.push(other);
            }
        }
        all.join(";")
    };
    left.iter().zip(right).map(union).collect()
}
