//! The public items that came after those of `items.rs`, with the types that they were released with.
//!
//! The test is that this file compiles. A line that has to change is a breaking change.

#![allow(dead_code, reason = "it is only compiled")]
#![allow(clippy::implied_bounds_in_impls, reason = "each released trait is named")]

use std::fmt::Debug;
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

use sfl_unify::{Call, Component, Config, Error, Narrow, Operator, Outcome, Packed, Pattern, PlainTerm, Pos, PosBudget, Product, Side, State, Term, Unifiable, VarSet, Wide, sharing_core};

implements!([] sharing_core::Packed<2>: Into<Packed<2>>);

mod call {
    use super::*;
    implements!([] Call<'static, Narrow>: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);
    implements!([] Call<'static, Wide>: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);
    implements!([G: VarSet] Call<'static, G>: Clone + Debug);
    fn pattern<'s, G: VarSet>(this: &'s Call<'_, G>) -> &'s Pattern<G> { Call::<'_, G>::pattern(this) }
    fn leave<G: VarSet>(this: Call<'_, G>, success: &Pattern<G>) -> Result<Option<(State<G>, Outcome)>, Error> { Call::<'_, G>::leave(this, success) }
}

mod component {
    use super::*;
    implements!([G: VarSet] State<G>: Component<G, Error = Error>);
    fn error<G: VarSet, C: Component<G>>(error: Error) -> C::Error { C::Error::from(error) }
    /// A user's component has only the methods that were required at the release.
    struct Nothing;
    impl Component<Narrow> for Nothing {
        type Error = Error;
        fn ground(&self) -> Narrow { Narrow::default() }
        fn prune(&mut self, _: &Pos, _: &Narrow, _: &Config) -> Result<Outcome, Error> { Ok(Outcome::default()) }
        fn unify(&mut self, _: &Side<Narrow>, _: &Side<Narrow>, _: &Config) -> Result<Outcome, Error> { Ok(Outcome::default()) }
        fn project_out(&mut self, _: &Narrow) -> Result<(), Error> { Ok(()) }
        fn join(&mut self, _: &Self, _: &Config) -> Result<Outcome, Error> { Ok(Outcome::default()) }
    }
    fn ground<G: VarSet, C: Component<G>>(this: &C) -> G { C::ground(this) }
    fn prune<G: VarSet, C: Component<G>>(this: &mut C, formula: &Pos, ground_after: &G, config: &Config) -> Result<Outcome, C::Error> { C::prune(this, formula, ground_after, config) }
    fn unify<G: VarSet, C: Component<G>>(this: &mut C, s: &Side<G>, t: &Side<G>, config: &Config) -> Result<Outcome, C::Error> { C::unify(this, s, t, config) }
    fn project_out<G: VarSet, C: Component<G>>(this: &mut C, variables: &G) -> Result<(), C::Error> { C::project_out(this, variables) }
    fn join<G: VarSet, C: Component<G>>(this: &mut C, other: &C, config: &Config) -> Result<Outcome, C::Error> { C::join(this, other, config) }
}

mod config {
    use super::*;
    const fn with_pos_budget(this: Config, pos_budget: PosBudget) -> Config { Config::with_pos_budget(this, pos_budget) }
    const fn pos_budget(this: &Config) -> PosBudget { Config::pos_budget(this) }
}

mod error {
    use super::*;
    const _: Error = Error::Arity { expected: 1_usize, found: 2_usize };
}

mod pattern {
    use super::*;
    implements!([] Pattern<Narrow>: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);
    implements!([] Pattern<Wide>: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);
    implements!([G: VarSet] Pattern<G>: Clone + Debug + PartialEq + Eq + Hash);
    fn arity<G: VarSet>(this: &Pattern<G>) -> usize { Pattern::<G>::arity(this) }
    fn by_position<G: VarSet>(this: &Pattern<G>) -> &State<G> { Pattern::<G>::by_position(this) }
    fn join<G: VarSet>(this: &mut Pattern<G>, other: &Pattern<G>, config: &Config) -> Result<Outcome, Error> { Pattern::<G>::join(this, other, config) }
    fn enter_clause<G: VarSet, T: Term>(this: &Pattern<G>, head: &[T], variables: usize, config: &Config) -> Result<Option<(State<G>, Outcome)>, Error> { Pattern::<G>::enter_clause(this, head, variables, config) }
}

mod pos_budget {
    use super::*;
    implements!([] PosBudget: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + Hash);
    const _: PosBudget = PosBudget::UNLIMITED;
    const fn new(variables: usize) -> PosBudget { PosBudget::new(variables) }
    const fn variables(this: PosBudget) -> usize { PosBudget::variables(this) }
    fn conjoin(this: PosBudget, formula: &mut Pos, other: &Pos) -> Outcome { PosBudget::conjoin(this, formula, other) }
    fn relate<G: VarSet>(this: PosBudget, formula: &mut Pos, left: &G, right: &G) -> Outcome { PosBudget::relate(this, formula, left, right) }
    fn look_ahead<G: VarSet>(this: PosBudget, before: &Pos, equations: impl IntoIterator<Item = (G, G)>) -> Result<(Pos, G, Outcome), Error> { PosBudget::look_ahead(this, before, equations) }
}

mod product {
    use super::*;
    implements!([G: VarSet, C: Clone + Eq + Hash] Product<G, C>: Clone + PartialEq + Eq + Hash);
    fn from_parts<G: VarSet, C: Component<G>>(state: C, formula: Pos) -> Product<G, C> { Product::<G, C>::from_parts(state, formula) }
    fn state<G: VarSet, C: Component<G>>(this: &Product<G, C>) -> &C { Product::<G, C>::state(this) }
    fn formula<G: VarSet, C: Component<G>>(this: &Product<G, C>) -> &Pos { Product::<G, C>::formula(this) }
    fn parts_mut<G: VarSet, C: Component<G>>(this: &mut Product<G, C>) -> (&mut C, &mut Pos) { Product::<G, C>::parts_mut(this) }
    fn ground_after<G: VarSet, C: Component<G>>(this: &Product<G, C>, equations: impl IntoIterator<Item = (G, G)>, config: &Config) -> Result<(G, Outcome), Error> { Product::<G, C>::ground_after(this, equations, config) }
    fn prune_early<G: VarSet, C: Component<G>>(this: &mut Product<G, C>, ground_after: &G, config: &Config) -> Result<Outcome, C::Error> { Product::<G, C>::prune_early(this, ground_after, config) }
    fn unify<G: VarSet, C: Component<G>>(this: &mut Product<G, C>, s: &Side<G>, t: &Side<G>, config: &Config) -> Result<Outcome, C::Error> { Product::<G, C>::unify(this, s, t, config) }
    fn reduce<G: VarSet, C: Component<G>>(this: &mut Product<G, C>, config: &Config) -> Result<Outcome, C::Error> { Product::<G, C>::reduce(this, config) }
    fn project_out<G: VarSet, C: Component<G>>(this: &mut Product<G, C>, variables: &G) -> Result<(), C::Error> { Product::<G, C>::project_out(this, variables) }
    fn join<G: VarSet, C: Component<G>>(this: &mut Product<G, C>, other: &Product<G, C>, config: &Config) -> Result<Outcome, C::Error> { Product::<G, C>::join(this, other, config) }
}

mod state {
    use super::*;
    fn closures_needed<G: VarSet>(this: &State<G>, s: &Side<G>, t: &Side<G>, operator: Operator) -> usize { State::<G>::closures_needed(this, s, t, operator) }
    fn enter_call<'s, G: VarSet, T: Term>(this: &'s State<G>, arguments: &[T], config: &Config) -> Result<Call<'s, G>, Error> { State::<G>::enter_call(this, arguments, config) }
    fn leave_clause<G: VarSet, T: Term>(this: &State<G>, head: &[T], config: &Config) -> Result<(Pattern<G>, Outcome), Error> { State::<G>::leave_clause(this, head, config) }
    fn unify_terms<G: VarSet, T: Unifiable>(this: &State<G>, s: &T, t: &T, config: &Config) -> Result<Option<(State<G>, Outcome)>, Error> { State::<G>::unify_terms(this, s, t, config) }
}

mod unifiable {
    use super::*;
    implements!([T: Unifiable] T: Term);
    implements!([] PlainTerm: Unifiable);
    /// A user's term has only the methods that were required at the release.
    struct Constant;
    impl Term for Constant {
        fn as_variable(&self) -> Option<usize> { None }
        fn arguments(&self) -> impl Iterator<Item = &Self> { [].iter() }
    }
    impl Unifiable for Constant {
        fn same_name(&self, _: &Self) -> bool { true }
    }
    fn same_name<T: Unifiable>(this: &T, other: &T) -> bool { T::same_name(this, other) }
}
