//! The public items that came after those of `items.rs`, with the types that they were released with.
//!
//! The test is that this file compiles. A line that has to change is a breaking change.

#![allow(dead_code, reason = "it is only compiled")]
#![allow(clippy::implied_bounds_in_impls, reason = "each released trait is named")]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io::{self, Write};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::PathBuf;
use std::sync::Arc;

use sfl_analyzer::{Determinism, Diagnostic, Dialect, Domain, Location, Loss, Options, Pattern, Predicate, ProjectBuilder, Report, SourceCache, Stats, Variant};

const _: Domain = Domain::Flat;
implements!([] SourceCache: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Default + Debug);

mod determinism {
    use super::*;
    const _: [Determinism; 5] = [Determinism::Failure, Determinism::Det, Determinism::Semidet, Determinism::Multi, Determinism::Nondet];
    implements!([] Determinism: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + Default + PartialEq + Eq + PartialOrd + Ord + Hash + Display + serde::Serialize);
    implements!(['de] Determinism: serde::Deserialize<'de>);
    fn may_fail(this: Determinism) -> bool { Determinism::may_fail(this) }
    fn may_repeat(this: Determinism) -> bool { Determinism::may_repeat(this) }
    fn join(this: Determinism, other: Determinism) -> Determinism { Determinism::join(this, other) }
    fn as_str(this: Determinism) -> &'static str { Determinism::as_str(this) }
}

mod dialect {
    use super::*;
    const _: [Dialect; 6] = [Dialect::Swi, Dialect::Gnu, Dialect::Sicstus, Dialect::Scryer, Dialect::Ciao, Dialect::Iso];
    const _: &[Dialect] = Dialect::ALL;
    implements!([] Dialect: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + Display);
    const fn name(this: Dialect) -> &'static str { Dialect::name(this) }
    fn from_name(name: &str) -> Option<Dialect> { Dialect::from_name(name) }
}

mod loss {
    use super::*;
    implements!([] Loss: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + serde::Serialize);
    implements!(['de] Loss: serde::Deserialize<'de>);
    fn kind(this: &Loss) -> &str { Loss::kind(this) }
    fn location(this: &Loss) -> &Location { Loss::location(this) }
    fn message(this: &Loss) -> &str { Loss::message(this) }
    fn predicates(this: &Loss) -> usize { Loss::predicates(this) }
}

mod options {
    use super::*;
    fn pos_first(this: Options, pos_first: bool) -> Options { Options::pos_first(this, pos_first) }
}

mod pattern {
    use super::*;
    fn types(this: &Pattern) -> &[String] { Pattern::types(this) }
    fn shapes(this: &Pattern) -> &[String] { Pattern::shapes(this) }
}

mod predicate {
    use super::*;
    fn groundness(this: &Predicate) -> Option<&str> { Predicate::groundness(this) }
    fn determinism(this: &Predicate) -> Option<Determinism> { Predicate::determinism(this) }
}

mod project_builder {
    use super::*;
    fn dialect(this: ProjectBuilder, dialect: Dialect) -> ProjectBuilder { ProjectBuilder::dialect(this, dialect) }
    fn alias(this: ProjectBuilder, alias: impl Into<String>, folder: impl Into<PathBuf>) -> ProjectBuilder { ProjectBuilder::alias(this, alias, folder) }
    fn root(this: ProjectBuilder, folder: impl Into<PathBuf>) -> ProjectBuilder { ProjectBuilder::root(this, folder) }
    fn exclude(this: ProjectBuilder, glob: impl Into<String>) -> ProjectBuilder { ProjectBuilder::exclude(this, glob) }
    fn gitignore(this: ProjectBuilder, obeyed: bool) -> ProjectBuilder { ProjectBuilder::gitignore(this, obeyed) }
    fn overlay(this: ProjectBuilder, path: impl Into<PathBuf>, text: impl Into<Arc<str>>) -> ProjectBuilder { ProjectBuilder::overlay(this, path, text) }
    fn cache(this: ProjectBuilder, cache: &SourceCache) -> ProjectBuilder { ProjectBuilder::cache(this, cache) }
}

mod report {
    use super::*;
    fn retain_diagnostics(this: &mut Report, keep: impl FnMut(&Diagnostic) -> bool) { Report::retain_diagnostics(this, keep) }
    fn losses(this: &Report) -> &[Loss] { Report::losses(this) }
    fn write_short(this: &Report, out: impl Write) -> io::Result<()> { Report::write_short(this, out) }
    fn write_github(this: &Report, out: impl Write) -> io::Result<()> { Report::write_github(this, out) }
    fn write_pldoc(this: &Report, out: impl Write) -> io::Result<()> { Report::write_pldoc(this, out) }
}

mod stats {
    use super::*;
    fn equations(this: &Stats) -> usize { Stats::equations(this) }
    fn closures(this: &Stats) -> usize { Stats::closures(this) }
}

mod variant {
    use super::*;
    fn determinism(this: &Variant) -> Option<Determinism> { Variant::determinism(this) }
    fn is_declared(this: &Variant) -> bool { Variant::is_declared(this) }
}
