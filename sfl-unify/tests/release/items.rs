//! Every public item of version 0.1.0, with the type that it was released with.
//!
//! The test is that this file compiles. Each function calls its namesake, as a user's code would.
//! Add to it at a release; a line that has to change is a breaking change.

#![allow(dead_code, reason = "it is only compiled")]
#![allow(clippy::implied_bounds_in_impls, reason = "each released trait is named")]

use std::fmt::Debug;
use std::fmt::Display;
use std::hash::Hash;
use std::panic::RefUnwindSafe;
use std::panic::UnwindSafe;
use std::str::FromStr;

use sfl_unify::{Config, Error, Explanation, Kind, Link, Narrow, Operator, Outcome, PlainTerm, Pos, Product, PruningExplanation, Sharing, Side, State, Term, VarSet, Wide, pos_bdd, sharing_core};

/// `implements!([generics] Type: Bounds)` compiles only if the type has those bounds.
macro_rules! implements {
    ([$($generics:tt)*] $type:ty: $($bounds:tt)*) => {
        const _: () = {
            fn check<$($generics)*>(value: $type) -> impl $($bounds)* { value }
        };
    };
}

implements!([] pos_bdd::Pos: Into<Pos>);

mod link {
    use super::*;
    implements!([] Link<Narrow>: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);
    implements!([] Link<Wide>: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);
    implements!([G: Clone] Link<G>: Clone);
    implements!([G: Debug] Link<G>: Debug);
    implements!([G: PartialEq] Link<G>: PartialEq);
    implements!([G: Eq] Link<G>: Eq);
    implements!([G: Hash] Link<G>: Hash);
    fn new<G>(before: Side<G>, after: Side<G>, intact: bool) -> Link<G> { Link::<G>::new(before, after, intact) }
}

mod config {
    use super::*;
    implements!([] Config: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + Hash + Default);
    const _: usize = Config::DEFAULT_BUDGET;
    const _: usize = Config::MAX_COMPONENTS;
    const fn new(operator: Operator) -> Config { Config::new(operator) }
    const fn with_budget(this: Config, groups: usize) -> Config { Config::with_budget(this, groups) }
    const fn operator(this: &Config) -> Operator { Config::operator(this) }
    const fn budget(this: &Config) -> usize { Config::budget(this) }
}

mod operator {
    use super::*;
    const _: Operator = Operator::Classic;
    const _: Operator = Operator::Amgu1;
    const _: Operator = Operator::Amgu2;
    const _: Operator = Operator::Amgu3;
    const _: Operator = Operator::Decomposed;
    const _: Operator = Operator::Refined;
    implements!([] Operator: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + Default + PartialEq + Eq + Hash + Display + FromStr<Err = Error>);
    #[cfg(feature = "serde")] implements!([] Operator: serde::Serialize);
    #[cfg(feature = "serde")] implements!(['de] Operator: serde::Deserialize<'de>);
    const _: &[Operator] = Operator::ALL;
    const fn name(this: Operator) -> &'static str { Operator::name(this) }
}

mod error {
    use super::*;
    const _: fn(usize) -> Error = Error::Undeclared;
    const _: fn(usize) -> Error = Error::Redeclared;
    const _: fn(usize) -> Error = Error::FreeAndGround;
    const _: fn(String) -> Error = Error::UnknownOperator;
    const _: fn(sharing_core::Error) -> Error = Error::Sharing;
    implements!([] Error: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + std::error::Error + Display + From<sharing_core::Error>);
}

mod explanation {
    use super::*;
    implements!([] Explanation<Narrow>: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);
    implements!([] Explanation<Wide>: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);
    implements!([G: Clone + VarSet] Explanation<G>: Clone);
    implements!([G: Debug + VarSet] Explanation<G>: Debug);
    implements!([G: VarSet] Explanation<G>: Display);
    fn after<G: VarSet>(this: &Explanation<G>) -> &State<G> { Explanation::<G>::after(this) }
    fn outcome<G: VarSet>(this: &Explanation<G>) -> Outcome { Explanation::<G>::outcome(this) }
    fn named<G: VarSet, N: Display>(this: &Explanation<G>, name: impl Fn(usize) -> N) -> impl Display { Explanation::<G>::named(this, name) }
}

mod pruning_explanation {
    use super::*;
    implements!([] PruningExplanation<Narrow>: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);
    implements!([] PruningExplanation<Wide>: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);
    implements!([G: Clone + VarSet] PruningExplanation<G>: Clone);
    implements!([G: Debug + VarSet] PruningExplanation<G>: Debug);
    implements!([G: VarSet] PruningExplanation<G>: Display);
    fn after<G: VarSet>(this: &PruningExplanation<G>) -> &State<G> { PruningExplanation::<G>::after(this) }
    fn formula_after<G: VarSet>(this: &PruningExplanation<G>) -> &Pos { PruningExplanation::<G>::formula_after(this) }
    fn named<G: VarSet, N: Display>(this: &PruningExplanation<G>, name: impl Fn(usize) -> N) -> impl Display { PruningExplanation::<G>::named(this, name) }
}

mod product {
    use super::*;
    implements!([] Product<Narrow>: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);
    implements!([] Product<Wide>: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);
    implements!([G: Clone + VarSet] Product<G>: Clone);
    implements!([G: Default + VarSet] Product<G>: Default);
    implements!([G: PartialEq + VarSet] Product<G>: PartialEq);
    implements!([G: Eq + VarSet] Product<G>: Eq);
    implements!([G: Hash + VarSet] Product<G>: Hash);
    implements!([G: VarSet] Product<G>: Display + Debug);
    #[cfg(feature = "serde")] implements!([G: VarSet] Product<G>: serde::Serialize);
    #[cfg(feature = "serde")] implements!(['de, G: VarSet] Product<G>: serde::Deserialize<'de>);
    fn new<G: VarSet>(state: State<G>, formula: Pos) -> Result<Product<G>, Error> { Product::<G>::new(state, formula) }
    fn state<G: VarSet>(this: &Product<G>) -> &State<G> { Product::<G>::state(this) }
    fn formula<G: VarSet>(this: &Product<G>) -> &Pos { Product::<G>::formula(this) }
    fn declare<G: VarSet>(this: &mut Product<G>, variable: usize, kind: Kind) -> Result<(), Error> { Product::<G>::declare(this, variable, kind) }
    fn unify_all<G: VarSet>(this: &mut Product<G>, equations: &[(Side<G>, Side<G>)], config: &Config) -> Result<Outcome, Error> { Product::<G>::unify_all(this, equations, config) }
    fn apply_success<G: VarSet>(this: &mut Product<G>, success: &Product<G>, config: &Config) -> Result<Outcome, Error> { Product::<G>::apply_success(this, success, config) }
    fn project_out<G: VarSet>(this: &mut Product<G>, variables: &G) -> Result<(), Error> { Product::<G>::project_out(this, variables) }
    fn join<G: VarSet>(this: &mut Product<G>, other: &Product<G>, config: &Config) -> Result<Outcome, Error> { Product::<G>::join(this, other, config) }
    fn le<G: VarSet>(this: &Product<G>, other: &Product<G>) -> bool { Product::<G>::le(this, other) }
    fn named<G: VarSet, N: Display>(this: &Product<G>, name: impl Fn(usize) -> N) -> impl Display { Product::<G>::named(this, name) }
}

mod side {
    use super::*;
    implements!([] Side<Narrow>: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);
    implements!([] Side<Wide>: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);
    implements!([G: Clone] Side<G>: Clone);
    implements!([G: Debug] Side<G>: Debug);
    implements!([G: PartialEq] Side<G>: PartialEq);
    implements!([G: Eq] Side<G>: Eq);
    implements!([G: Hash] Side<G>: Hash);
    fn variable<G: VarSet>(variable: usize) -> Result<Side<G>, Error> { Side::<G>::variable(variable) }
    fn compound<G: VarSet>(vars: G, repeated: G) -> Side<G> { Side::<G>::compound(vars, repeated) }
    fn vars<G: VarSet>(this: &Side<G>) -> &G { Side::<G>::vars(this) }
    fn repeated<G: VarSet>(this: &Side<G>) -> &G { Side::<G>::repeated(this) }
    fn as_variable<G: VarSet>(this: &Side<G>) -> Option<usize> { Side::<G>::as_variable(this) }
}

mod kind {
    use super::*;
    const _: Kind = Kind::Free;
    const _: Kind = Kind::Linear;
    const _: Kind = Kind::Any;
    const _: Kind = Kind::Ground;
    implements!([] Kind: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + Hash);
}

mod state {
    use super::*;
    implements!([] State<Narrow>: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);
    implements!([] State<Wide>: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);
    implements!([G: VarSet] State<G>: Display + Debug + Clone);
    implements!([G: Default] State<G>: Default);
    implements!([G: PartialEq] State<G>: PartialEq);
    implements!([G: Eq] State<G>: Eq);
    implements!([G: Hash] State<G>: Hash);
    #[cfg(feature = "serde")] implements!([G: VarSet] State<G>: serde::Serialize);
    #[cfg(feature = "serde")] implements!(['de, G: VarSet] State<G>: serde::Deserialize<'de>);
    fn unify<G: VarSet>(this: &mut State<G>, s: &Side<G>, t: &Side<G>, config: &Config) -> Result<Outcome, Error> { State::<G>::unify(this, s, t, config) }
    fn apply_success<G: VarSet>(this: &mut State<G>, success: &State<G>, config: &Config) -> Result<Outcome, Error> { State::<G>::apply_success(this, success, config) }
    fn return_from_call<G: VarSet>(this: &mut State<G>, success: &State<G>, links: &[Link<G>], drop: &G, config: &Config) -> Result<Outcome, Error> { State::<G>::return_from_call(this, success, links, drop, config) }
    fn split<G: VarSet>(this: &mut State<G>, variable: usize, parts: &G, bound: bool, config: &Config) -> Result<Outcome, Error> { State::<G>::split(this, variable, parts, bound, config) }
    fn declare_part<G: VarSet>(this: &mut State<G>, variable: usize, whole: &Side<G>, config: &Config) -> Result<Outcome, Error> { State::<G>::declare_part(this, variable, whole, config) }
    fn declare_alike<G: VarSet>(this: &mut State<G>, variable: usize, whole: &Side<G>) -> Result<Outcome, Error> { State::<G>::declare_alike(this, variable, whole) }
    fn image<G: VarSet>(this: &State<G>, terms: &[Side<G>]) -> Result<State<G>, Error> { State::<G>::image(this, terms) }
    fn image_within<G: VarSet>(this: &State<G>, terms: &[Side<G>], config: &Config) -> Result<(State<G>, Outcome), Error> { State::<G>::image_within(this, terms, config) }
    fn explain<G: VarSet>(this: &State<G>, s: &Side<G>, t: &Side<G>, config: &Config) -> Result<Explanation<G>, Error> { State::<G>::explain(this, s, t, config) }
    fn explain_pruning<G: VarSet>(this: &State<G>, equations: &[(Side<G>, Side<G>)], formula: &Pos, config: &Config) -> Result<PruningExplanation<G>, Error> { State::<G>::explain_pruning(this, equations, formula, config) }
    fn named<G: VarSet, N: Display>(this: &State<G>, name: impl Fn(usize) -> N) -> impl Display { State::<G>::named(this, name) }
    fn trim<G: VarSet>(this: &mut State<G>, formula: &Pos) -> Result<Outcome, Error> { State::<G>::trim(this, formula) }
    fn prune<G: VarSet>(this: &mut State<G>, formula: &Pos, ground_after: &G) -> Result<Outcome, Error> { State::<G>::prune(this, formula, ground_after) }
    fn prune_within<G: VarSet>(this: &mut State<G>, formula: &Pos, ground_after: &G, config: &Config) -> Result<Outcome, Error> { State::<G>::prune_within(this, formula, ground_after, config) }
    fn unify_all<G: VarSet>(this: &mut State<G>, equations: &[(Side<G>, Side<G>)], config: &Config) -> Result<Outcome, Error> { State::<G>::unify_all(this, equations, config) }
    fn unify_all_pruned<G: VarSet>(this: &mut State<G>, equations: &[(Side<G>, Side<G>)], formula: &mut Pos, config: &Config) -> Result<Outcome, Error> { State::<G>::unify_all_pruned(this, equations, formula, config) }
    fn new<G: VarSet>(variables: G, sharing: Sharing<G>, free: G, linear: G) -> Result<State<G>, Error> { State::<G>::new(variables, sharing, free, linear) }
    fn variables<G: VarSet>(this: &State<G>) -> &G { State::<G>::variables(this) }
    fn sharing<G: VarSet>(this: &State<G>) -> &Sharing<G> { State::<G>::sharing(this) }
    fn free<G: VarSet>(this: &State<G>) -> &G { State::<G>::free(this) }
    fn linear<G: VarSet>(this: &State<G>) -> &G { State::<G>::linear(this) }
    fn ground<G: VarSet>(this: &State<G>) -> G { State::<G>::ground(this) }
    fn sharers<G: VarSet>(this: &State<G>, variables: &G) -> G { State::<G>::sharers(this, variables) }
    fn is_free<G: VarSet>(this: &State<G>, term: &Side<G>) -> bool { State::<G>::is_free(this, term) }
    fn is_linear<G: VarSet>(this: &State<G>, term: &Side<G>) -> bool { State::<G>::is_linear(this, term) }
    fn is_unsatisfiable<G: VarSet>(this: &State<G>) -> bool { State::<G>::is_unsatisfiable(this) }
    fn le<G: VarSet>(this: &State<G>, other: &State<G>) -> bool { State::<G>::le(this, other) }
    fn join<G: VarSet>(this: &mut State<G>, other: &State<G>, config: &Config) -> Result<Outcome, Error> { State::<G>::join(this, other, config) }
    fn declare<G: VarSet>(this: &mut State<G>, variable: usize, kind: Kind) -> Result<(), Error> { State::<G>::declare(this, variable, kind) }
    fn declare_clique<G: VarSet>(this: &mut State<G>, variables: &G) -> Result<(), Error> { State::<G>::declare_clique(this, variables) }
    fn adjoin<G: VarSet>(this: &mut State<G>, other: &State<G>) -> Result<(), Error> { State::<G>::adjoin(this, other) }
    fn make_ground<G: VarSet>(this: &mut State<G>, variables: &G) -> Result<(), Error> { State::<G>::make_ground(this, variables) }
    fn assume_ground<G: VarSet>(this: &mut State<G>, variables: &G) -> Result<(), Error> { State::<G>::assume_ground(this, variables) }
    fn assume_free<G: VarSet>(this: &mut State<G>, variable: usize) -> Result<(), Error> { State::<G>::assume_free(this, variable) }
    fn assume_linear<G: VarSet>(this: &mut State<G>, variable: usize) -> Result<(), Error> { State::<G>::assume_linear(this, variable) }
    fn forget_free<G: VarSet>(this: &mut State<G>, variables: &G) -> Result<(), Error> { State::<G>::forget_free(this, variables) }
    fn instantiate<G: VarSet>(this: &mut State<G>, variables: &G, linear: bool, config: &Config) -> Result<Outcome, Error> { State::<G>::instantiate(this, variables, linear, config) }
    fn project_out<G: VarSet>(this: &mut State<G>, variables: &G) -> Result<(), Error> { State::<G>::project_out(this, variables) }
    fn rename<G: VarSet>(this: &State<G>, name: impl Fn(usize) -> usize) -> Result<State<G>, Error> { State::<G>::rename(this, name) }
    fn convert<G: VarSet, H: VarSet>(this: &State<G>) -> Result<State<H>, Error> { State::<G>::convert(this) }
}

mod plain_term {
    use super::*;
    const _: fn(usize) -> PlainTerm = PlainTerm::Variable;
    const _: fn(String, Vec<PlainTerm>) -> PlainTerm = PlainTerm::Compound;
    implements!([] PlainTerm: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + Hash + Term + Display);
    fn compound(name: impl Into<String>, arguments: impl IntoIterator<Item = PlainTerm>) -> PlainTerm { PlainTerm::compound(name, arguments) }
}

mod term {
    use super::*;
    fn as_variable<T: Term>(this: &T) -> Option<usize> { T::as_variable(this) }
    fn arguments<T: Term>(this: &T) -> impl Iterator<Item = &T> { T::arguments(this) }
    fn side<T: Term, G: VarSet>(this: &T) -> Result<Side<G>, Error> { T::side(this) }
}
