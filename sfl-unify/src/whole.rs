//! Unification of whole terms: the clashes that their functors show, and then the equations.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::protocol::unless_bottom;
use crate::{Config, Error, Outcome, Product, Side, State, Unifiable, VarSet};

type Equations<G> = Vec<(Side<G>, Side<G>)>;

impl<G: VarSet> State<G> {
    /// The state after `s = t`, or `None` where that would be bottom.
    ///
    /// The terms are taken apart, and the equations of their variables are solved from left to
    /// right. Every clash within the two terms is found, also that of `f(X, X) = f(a, b)`. A
    /// state keeps no functors, so a clash with an earlier binding is not.
    pub fn unify_terms<T: Unifiable>(
        &self,
        s: &T,
        t: &T,
        config: &Config,
    ) -> Result<Option<(Self, Outcome)>, Error> {
        let Some(equations) = self.equations(s, t)? else {
            return Ok(None);
        };
        let mut state = self.clone();
        let outcome = state.unify_all(&equations, config)?;
        Ok(unless_bottom((state, outcome)))
    }

    /// The equations of the terms' variables from left to right, or `None` if the terms clash.
    fn equations<T: Unifiable>(&self, s: &T, t: &T) -> Result<Option<Equations<G>>, Error> {
        self.require_equations(&[(s.side()?, t.side()?)])?;
        if clash(s, t) {
            return Ok(None);
        }
        let (mut equations, mut pending) = (Vec::new(), vec![(s, t)]);
        while let Some((s, t)) = pending.pop() {
            match (s.as_variable(), t.as_variable()) {
                (None, None) => {
                    let first = pending.len();
                    pending.extend(s.arguments().zip(t.arguments()));
                    pending[first..].reverse();
                }
                (x, y) if x == y => {}
                _ => equations.push((s.side()?, t.side()?)),
            }
        }
        Ok(Some(equations))
    }
}

impl<G: VarSet> Product<G> {
    /// As [`State::unify_terms`], with early pruning for all the equations at once.
    pub fn unify_terms<T: Unifiable>(
        &self,
        s: &T,
        t: &T,
        config: &Config,
    ) -> Result<Option<(Self, Outcome)>, Error> {
        let Some(equations) = self.state().equations(s, t)? else {
            return Ok(None);
        };
        let mut product = self.clone();
        let outcome = product.unify_all(&equations, config)?;
        Ok(unless_bottom((product, outcome)))
    }
}

/// Whether the terms have no unifier over rational trees. This is Huet's algorithm: two subterms
/// are merged before their arguments are, so it ends on cycles.
fn clash<T: Unifiable>(s: &T, t: &T) -> bool {
    let mut terms = vec![s, t];
    let mut arguments: Vec<Range<usize>> = Vec::new();
    // Each subterm points towards the one that stands for its class.
    let mut parents = Vec::new();
    let mut first_occurrences = BTreeMap::new();
    while let Some(&term) = terms.get(parents.len()) {
        let (node, start) = (parents.len(), terms.len());
        terms.extend(term.arguments());
        arguments.push(start..terms.len());
        let first = |variable| *first_occurrences.entry(variable).or_insert(node);
        parents.push(term.as_variable().map_or(node, first));
    }

    let mut pending = vec![(0, 1)];
    while let Some((a, b)) = pending.pop() {
        let (a, b) = (root(&mut parents, a), root(&mut parents, b));
        if a == b || terms[a].as_variable().is_some() {
            parents[a] = b;
        } else if terms[b].as_variable().is_some() {
            parents[b] = a;
        } else if arguments[a].len() == arguments[b].len() && terms[a].same_name(terms[b]) {
            parents[a] = b;
            pending.extend(arguments[a].clone().zip(arguments[b].clone()));
        } else {
            return true;
        }
    }
    false
}

fn root(parents: &mut [usize], mut node: usize) -> usize {
    while parents[node] != node {
        parents[node] = parents[parents[node]];
        node = parents[node];
    }
    node
}
