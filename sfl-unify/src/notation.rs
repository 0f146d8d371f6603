//! States in the paper's notation.

use std::fmt::{self, Display, Formatter};

use crate::{State, VarSet};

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

impl<G: VarSet> State<G> {
    /// Shows the state as `⟨S, F, L⟩`, under the given names, or as `⊥` if it is unsatisfiable.
    pub fn named<N: Display>(&self, name: impl Fn(usize) -> N) -> impl Display {
        Show(move |f: &mut Formatter<'_>| {
            if self.unsatisfiable {
                return f.write_str("⊥");
            }
            let (free, linear) = (self.free.named(&name), self.linear.named(&name));
            write!(f, "⟨{}, {free}, {linear}⟩", self.sharing.named(&name))
        })
    }
}

impl<G: VarSet> Display for State<G> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.named(|variable| variable).fmt(f)
    }
}

impl<G: VarSet> fmt::Debug for State<G> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{self} over {:?}", self.variables)
    }
}
