//! The state ⟨S, F, L⟩, and the operations that join no groups.

use std::hash::{Hash, Hasher};

use crate::{Config, Error, Narrow, Outcome, Sharing, Side, VarSet, Wide};

/// What a newly declared variable is bound to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Nothing: it is an unbound variable.
    Free,
    /// A term in which no variable occurs twice.
    Linear,
    /// Any term.
    Any,
    /// A term without variables.
    Ground,
}

/// ⟨S, F, L⟩ over a set X of declared variables: which may share, which are surely free, and
/// which are surely linear. A variable in no group is ground.
///
/// S, F and L lie within X, and L includes the free and the ground variables, so equal
/// descriptions are equal values. The default state has no variables.
///
/// A method fails, and changes nothing, if it is given a variable that is not declared, or is
/// to declare one that is declared already or is out of range.
#[derive(Default)]
pub struct State<G> {
    pub(crate) variables: G,
    pub(crate) free: G,
    pub(crate) linear: G,
    pub(crate) sharing: Sharing<G>,
    /// Whether a free variable has ever been in no group. The parts then stay as the operators
    /// define them, but no longer count.
    pub(crate) unsatisfiable: bool,
}

impl<G> State<G> {
    /// F, L and S, if they count.
    #[inline]
    fn parts(&self) -> Option<(&G, &G, &Sharing<G>)> {
        (!self.unsatisfiable).then_some((&self.free, &self.linear, &self.sharing))
    }
}

impl<G: PartialEq> PartialEq for State<G> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.variables == other.variables && self.parts() == other.parts()
    }
}

impl<G: Eq> Eq for State<G> {}

impl<G: Hash> Hash for State<G> {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.variables.hash(hasher);
        if let Some(parts) = self.parts() {
            parts.hash(hasher);
        }
    }
}

impl From<State<Narrow>> for State<Wide> {
    fn from(state: State<Narrow>) -> Self {
        Self {
            variables: state.variables.into(),
            free: state.free.into(),
            linear: state.linear.into(),
            sharing: state.sharing.into(),
            unsatisfiable: state.unsatisfiable,
        }
    }
}

impl<G: VarSet> Clone for State<G> {
    #[inline]
    fn clone(&self) -> Self {
        Self {
            variables: self.variables.clone(),
            free: self.free.clone(),
            linear: self.linear.clone(),
            sharing: self.sharing.clone(),
            unsatisfiable: self.unsatisfiable,
        }
    }
}

/// Fails with `error` of the least of `offenders`, if there is one.
#[inline]
pub(crate) fn reject<G: VarSet>(offenders: &G, error: fn(usize) -> Error) -> Result<(), Error> {
    offenders
        .iter()
        .next()
        .map_or(Ok(()), |variable| Err(error(variable)))
}

impl<G: VarSet> State<G> {
    /// The state ⟨sharing, free, linear⟩ over `variables`. The free and the ground variables
    /// are added to `linear`.
    ///
    /// # Errors
    /// If a part has an undeclared variable, or a free variable is in no group.
    pub fn new(variables: G, sharing: Sharing<G>, free: G, linear: G) -> Result<Self, Error> {
        reject(
            &free
                .intersection(&variables)
                .difference(&sharing.variables()),
            Error::FreeAndGround,
        )?;
        Self::from_parts(variables, sharing, free, linear)
    }

    /// As `new`, but the state may be unsatisfiable.
    pub(crate) fn from_parts(
        variables: G,
        sharing: Sharing<G>,
        free: G,
        linear: G,
    ) -> Result<Self, Error> {
        let mut state = Self {
            variables,
            free,
            linear,
            sharing,
            unsatisfiable: false,
        };
        state.require(&G::union_of([
            &state.sharing.variables(),
            &state.free,
            &state.linear,
        ]))?;
        state.restore_invariants();
        Ok(state)
    }

    /// X: the declared variables.
    #[inline]
    pub fn variables(&self) -> &G {
        &self.variables
    }

    /// S: the sets of variables that may have a variable in common, which no other has.
    #[inline]
    pub fn sharing(&self) -> &Sharing<G> {
        &self.sharing
    }

    /// F: the variables that are surely unbound.
    #[inline]
    pub fn free(&self) -> &G {
        &self.free
    }

    /// L: the variables whose terms surely repeat no variable.
    #[inline]
    pub fn linear(&self) -> &G {
        &self.linear
    }

    /// The variables that are surely ground.
    #[inline]
    pub fn ground(&self) -> G {
        self.variables.difference(&self.sharing.variables())
    }

    /// The variables that may share with one of these, among them those of these that may not be
    /// ground. Nothing is known of an undeclared variable, so it may share with any.
    #[inline]
    pub fn sharers(&self, variables: &G) -> G {
        if variables.is_subset(&self.variables) {
            self.sharing.sharers(variables)
        } else {
            self.sharing.variables().union(variables)
        }
    }

    /// Whether the term is surely a free variable: the paper's `t ∈ F`.
    #[inline]
    pub fn is_free(&self, term: &Side<G>) -> bool {
        term.as_variable().is_some() && term.vars().is_subset(&self.free)
    }

    /// Whether the term is surely linear: χ(t, S, L) = 1 (Definition 3.1). Nothing is known of
    /// an undeclared variable, so a term that has one is not.
    #[inline]
    pub fn is_linear(&self, term: &Side<G>) -> bool {
        let vars = term.vars();
        let repeats = |entry: &G| entry.intersects(term.repeated()) || entry.intersects_twice(vars);
        let (groups, cliques) = (self.sharing.groups(), self.sharing.cliques());
        vars.is_subset(&self.linear)
            && (term.as_variable().is_some()
                || !(groups.iter().any(repeats) || cliques.iter().any(repeats)))
    }

    /// Adds a variable that shares with no other.
    #[inline]
    pub fn declare(&mut self, variable: usize, kind: Kind) -> Result<(), Error> {
        let new = G::singleton(variable)?;
        self.admit(&new)?;
        if kind == Kind::Free {
            self.free.union_with(&new);
        }
        if kind != Kind::Any {
            self.linear.union_with(&new);
        }
        if kind != Kind::Ground {
            self.sharing.add([new], []);
        }
        Ok(())
    }

    /// Adds variables that are bound to any terms, and may share with each other in any way.
    pub fn declare_clique(&mut self, variables: &G) -> Result<(), Error> {
        self.admit(variables)?;
        self.sharing.add([], [variables.clone()]);
        Ok(())
    }

    /// Adds a state over new variables, which share with none of the present ones.
    #[inline]
    pub fn adjoin(&mut self, other: &Self) -> Result<(), Error> {
        self.admit(&other.variables)?;
        self.unsatisfiable |= other.unsatisfiable;
        self.free.union_with(&other.free);
        self.linear.union_with(&other.linear);
        self.sharing.union_with(&other.sharing);
        Ok(())
    }

    /// Unifies each of the variables with a ground term.
    #[inline]
    pub fn make_ground(&mut self, variables: &G) -> Result<(), Error> {
        self.require(variables)?;
        self.free.difference_with(&self.sharing.sharers(variables));
        self.assume_ground(variables)
    }

    /// Takes in that a test found the variables ground. Nothing is bound, so what was free
    /// stays free.
    #[inline]
    pub fn assume_ground(&mut self, variables: &G) -> Result<(), Error> {
        self.require(variables)?;
        self.sharing.remove_relevant(variables);
        self.restore_invariants();
        Ok(())
    }

    /// Takes in that a test found the variable unbound.
    #[inline]
    pub fn assume_free(&mut self, variable: usize) -> Result<(), Error> {
        self.assume_linear(variable)?;
        self.unsatisfiable |= !self.sharing.entries().any(|entry| entry.contains(variable));
        Ok(self.free.insert(variable)?)
    }

    /// Takes in that the variable is linear.
    #[inline]
    pub fn assume_linear(&mut self, variable: usize) -> Result<(), Error> {
        self.require(&G::singleton(variable)?)?;
        Ok(self.linear.insert(variable)?)
    }

    /// No longer claims that these variables are free.
    #[inline]
    pub fn forget_free(&mut self, variables: &G) -> Result<(), Error> {
        self.require(variables)?;
        self.free.difference_with(variables);
        Ok(())
    }

    /// Binds the variables within these variables' terms further, to new terms.
    ///
    /// With `linear`, those terms are linear and independent of one another. Without it they
    /// are any terms, and may share with each other.
    #[inline]
    pub fn instantiate(
        &mut self,
        variables: &G,
        linear: bool,
        config: &Config,
    ) -> Result<Outcome, Error> {
        self.require(variables)?;
        let sharers = self.sharers(variables);
        let mut outcome = Outcome::EXACT;
        if !linear && !sharers.is_empty() {
            outcome = self
                .sharing
                .close_relevant(variables, &self.free, config.budget());
            outcome |= self.sharing.widen(config.budget());
            self.linear.difference_with(&sharers);
        }
        self.free.difference_with(&sharers);
        Ok(outcome)
    }

    /// Forgets the variables, which are then no longer declared.
    #[inline]
    pub fn project_out(&mut self, variables: &G) -> Result<(), Error> {
        self.require(variables)?;
        self.undeclare(variables);
        self.sharing.project_out(variables);
        Ok(())
    }

    /// Forgets all the other variables.
    pub fn project_onto(&mut self, variables: &G) -> Result<(), Error> {
        self.require(variables)?;
        self.project_out(&self.variables.difference(variables))
    }

    /// The same state under new names.
    ///
    /// # Errors
    /// If a new name is out of range, or is given to two variables.
    pub fn rename(&self, name: impl Fn(usize) -> usize) -> Result<Self, Error> {
        self.translate(name)
    }

    /// The same state in another representation.
    ///
    /// # Errors
    /// If a variable is out of its range.
    pub fn convert<H: VarSet>(&self) -> Result<State<H>, Error> {
        self.translate(|variable| variable)
    }

    fn translate<H: VarSet>(&self, name: impl Fn(usize) -> usize) -> Result<State<H>, Error> {
        let mut new = State::<H>::default();
        for old in self.variables.iter() {
            let variable = name(old);
            if new.variables.contains(variable) {
                return Err(sharing_core::Error::NotInjective(variable).into());
            }
            new.variables.insert(variable)?;
            if self.free.contains(old) {
                new.free.insert(variable)?;
            }
            if self.linear.contains(old) {
                new.linear.insert(variable)?;
            }
        }
        new.unsatisfiable = self.unsatisfiable;
        new.sharing = self.sharing.rename(name)?;
        Ok(new)
    }

    /// Fails unless all the variables are declared.
    #[inline]
    pub(crate) fn require(&self, variables: &G) -> Result<(), Error> {
        if variables.is_subset(&self.variables) {
            return Ok(());
        }
        reject(&variables.difference(&self.variables), Error::Undeclared)
    }

    /// Adds new variables to X alone.
    #[inline]
    pub(crate) fn admit(&mut self, variables: &G) -> Result<(), Error> {
        reject(&variables.intersection(&self.variables), Error::Redeclared)?;
        self.variables.union_with(variables);
        Ok(())
    }

    /// Takes variables out of X, F and L.
    #[inline]
    pub(crate) fn undeclare(&mut self, variables: &G) {
        self.variables.difference_with(variables);
        self.free.difference_with(variables);
        self.linear.difference_with(variables);
    }

    /// Adds the free and the ground variables to L, and notes if one is both.
    #[inline]
    pub(crate) fn restore_invariants(&mut self) {
        let ground = self.ground();
        self.unsatisfiable |= self.free.intersects(&ground);
        self.linear.union_with(&ground);
        self.linear.union_with(&self.free);
    }
}
