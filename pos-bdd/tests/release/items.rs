//! Every public item of version 0.1.0, with the type that it was released with.
//!
//! The test is that this file compiles. Each function calls its namesake, as a user's code would.
//! Add to it at a release; a line that has to change is a breaking change.

#![allow(dead_code, reason = "it is only compiled")]
#![allow(clippy::implied_bounds_in_impls, reason = "each released trait is named")]

use std::fmt::Debug;
use std::fmt::Display;
use std::hash::Hash;
use std::ops::Range;
use std::panic::RefUnwindSafe;
use std::panic::UnwindSafe;

use pos_bdd::{Error, MAX_NODES, MAX_VARIABLES, ParseError, ParseErrorKind, Pos, Pruning};

/// `implements!([generics] Type: Bounds)` compiles only if the type has those bounds.
macro_rules! implements {
    ([$($generics:tt)*] $type:ty: $($bounds:tt)*) => {
        const _: () = {
            fn check<$($generics)*>(value: $type) -> impl $($bounds)* { value }
        };
    };
}

const _: usize = MAX_NODES;

const _: usize = MAX_VARIABLES;

mod error {
    use super::*;
    const _: Error = Error::TooManyVariables;
    const _: Error = Error::TooComplex;
    implements!([] Error: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + std::error::Error + Display);
}

mod pos {
    use super::*;
    implements!([] Pos: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + PartialEq + Eq + Hash + Default + Display + Debug);
    #[cfg(feature = "serde")] implements!([] Pos: serde::Serialize);
    #[cfg(feature = "serde")] implements!(['de] Pos: serde::Deserialize<'de>);
    fn iff(left: impl IntoIterator<Item = usize>, right: impl IntoIterator<Item = usize>) -> Result<Pos, Error> { Pos::iff(left, right) }
    fn and(this: &Pos, other: &Pos) -> Result<Pos, Error> { Pos::and(this, other) }
    fn or(this: &Pos, other: &Pos) -> Result<Pos, Error> { Pos::or(this, other) }
    fn implies(this: &Pos, other: &Pos) -> Result<Pos, Error> { Pos::implies(this, other) }
    fn equiv(this: &Pos, other: &Pos) -> Result<Pos, Error> { Pos::equiv(this, other) }
    fn and_with(this: &mut Pos, other: &Pos) -> Result<(), Error> { Pos::and_with(this, other) }
    fn and_iff(this: &mut Pos, left: impl IntoIterator<Item = usize>, right: impl IntoIterator<Item = usize>) -> Result<(), Error> { Pos::and_iff(this, left, right) }
    fn assume_ground(this: &mut Pos, variable: usize) { Pos::assume_ground(this, variable) }
    fn assume_all_ground(this: &mut Pos, variables: impl IntoIterator<Item = usize>) { Pos::assume_all_ground(this, variables) }
    fn truth() -> Pos { Pos::truth() }
    fn var(variable: usize) -> Pos { Pos::var(variable) }
    fn all(variables: impl IntoIterator<Item = usize>) -> Pos { Pos::all(variables) }
    fn is_true(this: &Pos) -> bool { Pos::is_true(this) }
    fn is_conjunction(this: &Pos) -> bool { Pos::is_conjunction(this) }
    fn is_ground(this: &Pos, variable: usize) -> bool { Pos::is_ground(this, variable) }
    fn ground(this: &Pos) -> impl Iterator<Item = usize> + Clone { Pos::ground(this) }
    fn ground_part(this: &Pos) -> Pos { Pos::ground_part(this) }
    fn support(this: &Pos) -> impl Iterator<Item = usize> + Clone { Pos::support(this) }
    fn open(this: &Pos) -> impl Iterator<Item = usize> + Clone { Pos::open(this) }
    fn open_len(this: &Pos) -> usize { Pos::open_len(this) }
    fn entails(this: &Pos, other: &Pos) -> bool { Pos::entails(this, other) }
    fn to_dot<N: Display>(this: &Pos, name: impl Fn(usize) -> N) -> String { Pos::to_dot(this, name) }
    fn parse(text: &str, names: &mut Vec<String>) -> Result<Pos, ParseError> { Pos::parse(text, names) }
    fn display<N: Display>(this: &Pos, name: impl Fn(usize) -> N) -> impl Display { Pos::display(this, name) }
    fn to_text<N: Display>(this: &Pos, name: impl Fn(usize) -> N) -> Result<String, Error> { Pos::to_text(this, name) }
    fn project_out(this: &mut Pos, variable: usize) { Pos::project_out(this, variable) }
    fn retain(this: &mut Pos, keep: impl Fn(usize) -> bool) { Pos::retain(this, keep) }
    fn image<T>(this: &Pos, terms: impl IntoIterator<Item = T>) -> Result<Pos, Error> where T: IntoIterator<Item = usize> { Pos::image(this, terms) }
    fn early_pruning<L, R>(this: &Pos, equations: impl IntoIterator<Item = (L, R)>) -> Result<Pruning, Error> where L: IntoIterator<Item = usize>, R: IntoIterator<Item = usize> { Pos::early_pruning(this, equations) }
    fn rename(this: &Pos, name: impl Fn(usize) -> usize) -> Result<Pos, Error> { Pos::rename(this, name) }
    fn substitute<T>(this: &Pos, terms: impl Fn(usize) -> T) -> Result<Pos, Error> where T: IntoIterator<Item = usize> { Pos::substitute(this, terms) }
    fn admits(this: &Pos, group: impl IntoIterator<Item = usize>) -> bool { Pos::admits(this, group) }
    fn admits_word(this: &Pos, group: u64) -> bool { Pos::admits_word(this, group) }
    fn trim<G>(this: &Pos, groups: impl IntoIterator<Item = G>, contains: impl Fn(&G, usize) -> bool) -> impl Iterator<Item = G> { Pos::trim(this, groups, contains) }
}

mod parse_error {
    use super::*;
    implements!([] ParseError: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + std::error::Error + Display);
    fn kind(this: &ParseError) -> ParseErrorKind { ParseError::kind(this) }
    fn span(this: &ParseError) -> Range<usize> { ParseError::span(this) }
    fn column(this: &ParseError) -> usize { ParseError::column(this) }
}

mod parse_error_kind {
    use super::*;
    const _: ParseErrorKind = ParseErrorKind::ExpectedFormula;
    const _: ParseErrorKind = ParseErrorKind::ExpectedConnective;
    const _: ParseErrorKind = ParseErrorKind::NotPositive;
    const _: ParseErrorKind = ParseErrorKind::UnclosedBracket;
    const _: ParseErrorKind = ParseErrorKind::UnmatchedBracket;
    const _: fn(Error) -> ParseErrorKind = ParseErrorKind::Limit;
    implements!([] ParseErrorKind: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + std::error::Error + Display);
}

mod pruning {
    use super::*;
    implements!([] Pruning: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq);
    fn ground(this: &Pruning) -> impl Iterator<Item = usize> + Clone { Pruning::ground(this) }
    fn filter(this: &Pruning) -> &Pos { Pruning::filter(this) }
    fn after(this: &Pruning) -> &Pos { Pruning::after(this) }
    fn into_after(this: Pruning) -> Pos { Pruning::into_after(this) }
}
