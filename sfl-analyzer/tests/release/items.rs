//! Every public item of version 0.1.0, with the type that it was released with.
//!
//! The test is that this file compiles. Each function calls its namesake, as a user's code would.
//! Add to it at a release; a line that has to change is a breaking change.

#![allow(dead_code, reason = "it is only compiled")]
#![allow(clippy::implied_bounds_in_impls, reason = "each released trait is named")]

use std::fmt::Debug;
use std::fmt::Display;
use std::hash::Hash;
use std::io::Write;
use std::num::NonZeroUsize;
use std::panic::RefUnwindSafe;
use std::panic::UnwindSafe;
use std::path::PathBuf;

use sfl_analyzer::{Assumption, Diagnostic, Domain, Error, ErrorKind, Location, Operator, Options, Pattern, Phase, Point, Predicate, Project, ProjectBuilder, Related, Report, Severity, Stats, Unifications, Variant};

/// `implements!([generics] Type: Bounds)` compiles only if the type has those bounds.
macro_rules! implements {
    ([$($generics:tt)*] $type:ty: $($bounds:tt)*) => {
        const _: () = {
            fn check<$($generics)*>(value: $type) -> impl $($bounds)* { value }
        };
    };
}

mod error {
    use super::*;
    implements!([] Error: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + std::error::Error + Display);
    fn kind(this: &Error) -> ErrorKind { Error::kind(this) }
}

mod error_kind {
    use super::*;
    const _: ErrorKind = ErrorKind::Source;
    const _: ErrorKind = ErrorKind::Entry;
    const _: ErrorKind = ErrorKind::Threads;
    const _: ErrorKind = ErrorKind::StoredReport;
    implements!([] ErrorKind: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + Hash);
}

mod domain {
    use super::*;
    const _: Domain = Domain::Sfl;
    const _: Domain = Domain::Pos;
    implements!([] Domain: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + Default + PartialEq + Eq + Hash);
}

mod options {
    use super::*;
    implements!([] Options: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + Default);
    fn new() -> Options { Options::new() }
    fn operator(this: Options, operator: Operator) -> Options { Options::operator(this, operator) }
    fn early_pruning(this: Options, early_pruning: bool) -> Options { Options::early_pruning(this, early_pruning) }
    fn domain(this: Options, domain: Domain) -> Options { Options::domain(this, domain) }
    fn points(this: Options, points: bool) -> Options { Options::points(this, points) }
    fn findings(this: Options, findings: bool) -> Options { Options::findings(this, findings) }
    fn occurs_check(this: Options, occurs_check: bool) -> Options { Options::occurs_check(this, occurs_check) }
    fn stats(this: Options, stats: bool) -> Options { Options::stats(this, stats) }
}

mod phase {
    use super::*;
    const _: Phase = Phase::Reading;
    const _: Phase = Phase::Analyzing;
    implements!([] Phase: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + Hash);
}

mod project {
    use super::*;
    implements!([] Project: Send + Sync + Unpin + Clone + Debug);
    fn builder() -> ProjectBuilder { Project::builder() }
    fn analyze(this: &Project, options: &Options) -> Report { Project::analyze(this, options) }
    fn check(this: &Project, options: &Options) -> Report { Project::check(this, options) }
}

mod project_builder {
    use super::*;
    implements!([] ProjectBuilder: Send + Sync + Unpin + Clone + Default + Debug);
    fn path(this: ProjectBuilder, path: impl Into<PathBuf>) -> ProjectBuilder { ProjectBuilder::path(this, path) }
    fn text(this: ProjectBuilder, name: impl Into<String>, text: impl Into<Vec<u8>>) -> ProjectBuilder { ProjectBuilder::text(this, name, text) }
    fn entry(this: ProjectBuilder, goal: impl Into<String>) -> ProjectBuilder { ProjectBuilder::entry(this, goal) }
    fn library(this: ProjectBuilder, folder: impl Into<PathBuf>) -> ProjectBuilder { ProjectBuilder::library(this, folder) }
    fn jobs(this: ProjectBuilder, jobs: NonZeroUsize) -> ProjectBuilder { ProjectBuilder::jobs(this, jobs) }
    fn on_progress(this: ProjectBuilder, callback: impl Fn(Phase, usize, usize) + Send + Sync + 'static) -> ProjectBuilder { ProjectBuilder::on_progress(this, callback) }
    fn load(this: ProjectBuilder) -> Result<Project, Error> { ProjectBuilder::load(this) }
}

mod assumption {
    use super::*;
    implements!([] Assumption: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + serde::Serialize);
    implements!(['de] Assumption: serde::Deserialize<'de>);
    fn kind(this: &Assumption) -> &str { Assumption::kind(this) }
    fn location(this: &Assumption) -> &Location { Assumption::location(this) }
    fn message(this: &Assumption) -> &str { Assumption::message(this) }
}

mod diagnostic {
    use super::*;
    implements!([] Diagnostic: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + serde::Serialize);
    implements!(['de] Diagnostic: serde::Deserialize<'de>);
    fn code(this: &Diagnostic) -> &str { Diagnostic::code(this) }
    fn severity(this: &Diagnostic) -> Severity { Diagnostic::severity(this) }
    fn location(this: &Diagnostic) -> &Location { Diagnostic::location(this) }
    fn message(this: &Diagnostic) -> &str { Diagnostic::message(this) }
    fn label(this: &Diagnostic) -> &str { Diagnostic::label(this) }
    fn related(this: &Diagnostic) -> &[Related] { Diagnostic::related(this) }
    fn help(this: &Diagnostic) -> Option<&str> { Diagnostic::help(this) }
}

mod location {
    use super::*;
    implements!([] Location: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + serde::Serialize + Display);
    implements!(['de] Location: serde::Deserialize<'de>);
    fn file(this: &Location) -> &str { Location::file(this) }
    fn line(this: &Location) -> usize { Location::line(this) }
    fn column(this: &Location) -> usize { Location::column(this) }
    fn end(this: &Location) -> (usize, usize) { Location::end(this) }
}

mod pattern {
    use super::*;
    implements!([] Pattern: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + serde::Serialize);
    implements!(['de] Pattern: serde::Deserialize<'de>);
    fn ground(this: &Pattern) -> &[usize] { Pattern::ground(this) }
    fn free(this: &Pattern) -> &[usize] { Pattern::free(this) }
    fn linear(this: &Pattern) -> &[usize] { Pattern::linear(this) }
    fn nonvar(this: &Pattern) -> &[usize] { Pattern::nonvar(this) }
    fn sharing(this: &Pattern) -> &[Vec<usize>] { Pattern::sharing(this) }
    fn cliques(this: &Pattern) -> &[Vec<usize>] { Pattern::cliques(this) }
    fn may_share(this: &Pattern, first: usize, second: usize) -> bool { Pattern::may_share(this, first, second) }
}

mod point {
    use super::*;
    implements!([] Point: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + serde::Serialize);
    implements!(['de] Point: serde::Deserialize<'de>);
    fn clause(this: &Point) -> usize { Point::clause(this) }
    fn location(this: &Point) -> &Location { Point::location(this) }
    fn after(this: &Point) -> &str { Point::after(this) }
    fn variables(this: &Point) -> &[String] { Point::variables(this) }
    fn state(this: &Point) -> Option<&Pattern> { Point::state(this) }
}

mod predicate {
    use super::*;
    implements!([] Predicate: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + serde::Serialize);
    implements!(['de] Predicate: serde::Deserialize<'de>);
    fn file(this: &Predicate) -> &str { Predicate::file(this) }
    fn line(this: &Predicate) -> usize { Predicate::line(this) }
    fn module(this: &Predicate) -> &str { Predicate::module(this) }
    fn name(this: &Predicate) -> &str { Predicate::name(this) }
    fn arity(this: &Predicate) -> usize { Predicate::arity(this) }
    fn call(this: &Predicate) -> Option<&Pattern> { Predicate::call(this) }
    fn success(this: &Predicate) -> Option<&Pattern> { Predicate::success(this) }
    fn variants(this: &Predicate) -> &[Variant] { Predicate::variants(this) }
    fn is_widened(this: &Predicate) -> bool { Predicate::is_widened(this) }
    fn points(this: &Predicate) -> &[Point] { Predicate::points(this) }
}

mod related {
    use super::*;
    implements!([] Related: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + serde::Serialize);
    implements!(['de] Related: serde::Deserialize<'de>);
    fn location(this: &Related) -> &Location { Related::location(this) }
    fn message(this: &Related) -> &str { Related::message(this) }
}

mod report {
    use super::*;
    implements!([] Report: Send + Sync + Unpin + Clone + Debug);
    fn from_json(json: &str) -> Result<Report, Error> { Report::from_json(json) }
    fn predicates(this: &Report) -> &[Predicate] { Report::predicates(this) }
    fn predicate<'s>(this: &'s Report, name: &str, arity: usize) -> Option<&'s Predicate> { Report::predicate(this, name, arity) }
    fn diagnostics(this: &Report) -> &[Diagnostic] { Report::diagnostics(this) }
    fn has_errors(this: &Report) -> bool { Report::has_errors(this) }
    fn assumptions(this: &Report) -> &[Assumption] { Report::assumptions(this) }
    fn skipped(this: &Report) -> &[String] { Report::skipped(this) }
    fn unifications(this: &Report) -> Option<&Unifications> { Report::unifications(this) }
    fn stats(this: &Report) -> Option<&Stats> { Report::stats(this) }
    fn write_text(this: &Report, out: impl Write) -> std::io::Result<()> { Report::write_text(this, out) }
    fn write_diagnostics(this: &Report, out: impl Write, colour: bool) -> std::io::Result<()> { Report::write_diagnostics(this, out, colour) }
    fn write_json(this: &Report, out: impl Write) -> std::io::Result<()> { Report::write_json(this, out) }
    fn write_sarif(this: &Report, out: impl Write) -> std::io::Result<()> { Report::write_sarif(this, out) }
    fn write_ciao(this: &Report, out: impl Write) -> std::io::Result<()> { Report::write_ciao(this, out) }
    fn write_html(this: &Report, out: impl Write) -> std::io::Result<()> { Report::write_html(this, out) }
}

mod severity {
    use super::*;
    const _: Severity = Severity::Error;
    const _: Severity = Severity::Warning;
    const _: Severity = Severity::Note;
    implements!([] Severity: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + Hash + serde::Serialize);
    implements!(['de] Severity: serde::Deserialize<'de>);
}

mod stats {
    use super::*;
    implements!([] Stats: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + serde::Serialize);
    implements!(['de] Stats: serde::Deserialize<'de>);
    fn read_ms(this: &Stats) -> f64 { Stats::read_ms(this) }
    fn analysis_ms(this: &Stats) -> f64 { Stats::analysis_ms(this) }
    fn widenings(this: &Stats) -> usize { Stats::widenings(this) }
    fn widened_predicates(this: &Stats) -> usize { Stats::widened_predicates(this) }
    fn predicates(this: &Stats) -> usize { Stats::predicates(this) }
}

mod unifications {
    use super::*;
    implements!([] Unifications: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + serde::Serialize);
    implements!(['de] Unifications: serde::Deserialize<'de>);
    fn safe(this: &Unifications) -> usize { Unifications::safe(this) }
    fn total(this: &Unifications) -> usize { Unifications::total(this) }
}

mod variant {
    use super::*;
    implements!([] Variant: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + serde::Serialize);
    implements!(['de] Variant: serde::Deserialize<'de>);
    fn call(this: &Variant) -> &Pattern { Variant::call(this) }
    fn success(this: &Variant) -> Option<&Pattern> { Variant::success(this) }
}
