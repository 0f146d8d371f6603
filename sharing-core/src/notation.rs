//! Sets in the paper's notation.

use std::fmt::{self, Display, Formatter};

use crate::{Sharing, VarSet};

/// Displays whatever its function writes, padded as a whole to the width that is asked for.
pub(crate) struct Show<F>(pub F);

impl<F: Fn(&mut Formatter<'_>) -> fmt::Result> Display for Show<F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if f.width().is_none() {
            return self.0(f);
        }
        // Behind `dyn`, the inner `Show` is one type, however this one nests.
        let write: &dyn Fn(&mut Formatter<'_>) -> fmt::Result = &self.0;
        f.pad(&Show(write).to_string())
    }
}

/// Writes `{a, b}`, or `∅`.
pub(crate) fn write_set(
    f: &mut Formatter<'_>,
    mut members: impl Iterator<Item = impl Display>,
) -> fmt::Result {
    let Some(first) = members.next() else {
        return f.write_str("∅");
    };
    write!(f, "{{{first}")?;
    members.try_for_each(|member| write!(f, ", {member}"))?;
    f.write_str("}")
}

/// The sets in the order of a dictionary, which a reader expects.
fn in_reading_order<G: VarSet>(sets: &[G]) -> Vec<&G> {
    let mut sets: Vec<&G> = sets.iter().collect();
    sets.sort_by(|a, b| a.iter().cmp(b.iter()));
    sets
}

impl<G: VarSet> Sharing<G> {
    /// Shows the set under the given names, as `{{x, y}, {z}} ∪ ℘{a, b, c, d}`: the groups,
    /// then each clique. The empty group is left out.
    pub fn named<N: Display>(&self, name: impl Fn(usize) -> N) -> impl Display {
        Show(move |f: &mut Formatter<'_>| {
            let mut separator = "";
            if !self.groups.is_empty() || self.cliques.is_empty() {
                let groups = in_reading_order(&self.groups);
                write_set(f, groups.iter().map(|group| group.named(&name)))?;
                separator = " ∪ ";
            }
            for clique in in_reading_order(&self.cliques) {
                write!(f, "{separator}℘{}", clique.named(&name))?;
                separator = " ∪ ";
            }
            Ok(())
        })
    }
}

impl<G: VarSet> Display for Sharing<G> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.named(|variable| variable).fmt(f)
    }
}

impl<G: VarSet> fmt::Debug for Sharing<G> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
