//! The one place that decides whether a finding holds however its file is loaded.
//!
//! Each finding says what it takes for granted, in its [`Basis`], and each file has a [`Placement`].
//! Together they give a [`Verdict`]. No check knows how a file is loaded.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::clauses::indicator;
use super::placement::{Ground, Placement, Placer, is_among_tests};
use super::stubs::tests_without_subject;
use crate::builtins::Dialect;
use crate::diagnostic::{Basis, DefinerReach, Finding, Level, Place, Premise, UnseenDefiner};
use crate::program::loads::LoadNode;
use crate::program::{FileId, Key, Origin, Program, Role};
use crate::syntax::Span;

/// How many places a finding lists of those that it stands for.
const MAX_FOLDED_PLACES: usize = 20;
/// More names than this that resemble the file's own are a scheme, and no slips.
const MAX_SLIPS: usize = 4;

/// From so many findings of a kind in one file, they have one cause.
const MANY_FAULTS: usize = 4;
const FAULTS_IN_A_RUN: [&str; 3] = ["instantiation", "type", "never-succeeds"];

enum Verdict {
    Holds,
    /// It is at most a warning, since it holds only if this does.
    Rests(String),
    /// It is true of the text, and may well be meant.
    Remark,
    /// It is one of many signs of one cause, which gets one finding.
    Folds(Fold),
    /// Something out of sight may define the predicate.
    Unchecked(UnseenDefiner, Key),
    /// The way that the file is loaded explains it.
    Falls,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fold {
    /// The file is not a program that is meant to run as it is.
    WholeFile,
    /// A file that is not found may declare the operators.
    MissingSyntax,
    /// A file that nothing loads with this one defines the predicate.
    Companion,
    /// Too many names are unknown.
    Unplaced,
    /// The file orders its clauses by something else than their predicates.
    Layout,
}

/// The findings that hold, each at its level, and what could not be checked.
pub(super) fn judge(program: &Program, mut findings: Vec<Finding>) -> (Vec<Finding>, Vec<Premise>) {
    findings.retain(|it| program.files[it.place.file].origin == Origin::Project);
    let placer = Placer::new(program, &findings);
    let unwritten = tests_without_subject(program, &findings);
    let mut by_file = BTreeMap::<_, Vec<_>>::new();
    for (&file, &node) in &program.loads.node_of {
        // These have no findings, since they are not read.
        if program.loads.nodes[node].profile.foreign_sign.is_some()
            && program.files[file].origin == Origin::Project
        {
            by_file.entry(file).or_default();
        }
    }
    findings
        .into_iter()
        .for_each(|it| by_file.entry(it.place.file).or_default().push(it));
    let mut outcome = Judgement::default();
    for (file, mut findings) in by_file {
        findings.sort_by_key(|it| it.place);
        let context =
            FileContext::new(program, &placer, file, &findings, unwritten.contains(&file));
        context.judge(findings, &mut outcome);
    }
    let unchecked = outcome.unknown_names.into_iter().map(unknown_names);
    (
        outcome.findings,
        unchecked.chain(outcome.unread_files).collect(),
    )
}

#[derive(Default)]
struct Judgement {
    findings: Vec<Finding>,
    unknown_names: BTreeMap<(Place, &'static str), BTreeSet<Key>>,
    unread_files: Vec<Premise>,
}

/// What is known of how one file is loaded.
struct FileContext<'a> {
    placer: &'a Placer<'a>,
    start: Place,
    index: usize,
    node: &'a LoadNode,
    placement: Placement,
    /// A file that is not found, if this one uses operators that it may declare.
    missing_syntax: Option<&'a str>,
    /// Every run that loads it starts from a module, or from a file that runs itself.
    is_start_known: bool,
    /// Its program puts clauses together, which may be those of an expansion.
    computes_clauses: bool,
    /// Its company declares predicates that it has clauses of.
    is_declared_elsewhere: bool,
    has_few_slips: bool,
    /// It lies among tests, and so many of its goals fail or raise that they are the cases.
    fails_on_purpose: bool,
    /// So many of its predicates stand apart that this is its layout.
    is_scattered: bool,
    /// What may define predicates for it though it does not load that itself.
    unseen_around: Option<&'static str>,
    /// It tests something that is not written yet.
    lacks_subject: bool,
}

impl<'a> FileContext<'a> {
    fn new(
        program: &'a Program,
        placer: &'a Placer<'a>,
        file: FileId,
        findings: &[Finding],
        lacks_subject: bool,
    ) -> Self {
        let graph = &program.loads;
        let index = graph.node_of[&file];
        let (node, placement) = (&graph.nodes[index], placer.place(file));
        let profile = |other: &usize| &*graph.nodes[*other].profile;
        // Ciao's packages add notations that are no operators.
        let is_extensible = node.dialect == Some(Dialect::Ciao);
        let has_notation = findings.iter().any(|it| {
            matches!(it.basis, Basis::Operator(_) | Basis::Clause)
                || is_extensible && it.code == "syntax"
        });
        let count = |codes: &[&str]| {
            findings
                .iter()
                .filter(|it| it.severity != Level::Note && codes.contains(&it.code))
                .count()
        };
        let scattered = findings
            .iter()
            .filter(|it| it.code == "discontiguous")
            .map(|it| &it.cause);
        let slips = findings.iter().filter_map(|it| match it.basis {
            Basis::Undefined {
                key,
                is_slip: true,
                unseen: Some(_),
            } => Some(key),
            _ => None,
        });
        let mut opened = placement.company.iter().flat_map(|it| &profile(it).opens);
        Self {
            placer,
            start: Place {
                file,
                span: Span::default(),
            },
            index,
            node,
            missing_syntax: has_notation
                .then(|| placer.missing_syntax(index, &placement.company))
                .flatten(),
            is_start_known: node.given_role == Some(Role::Program)
                || placement.company.is_empty()
                    && (node.is_chosen
                        || graph
                            .above([index])
                            .iter()
                            .map(profile)
                            .any(|it| it.starts || it.is_module)),
            computes_clauses: has_notation
                && graph
                    .around(index)
                    .iter()
                    .any(|it| profile(it).asserts_computed),
            is_declared_elsewhere: opened.any(|key| node.profile.defines.contains(key)),
            has_few_slips: FxHashSet::from_iter(slips).len() <= MAX_SLIPS,
            unseen_around: if placement
                .company
                .iter()
                .map(profile)
                .any(|it| it.loads_computed || !it.missing.is_empty())
            {
                Some("a file that is loaded with this one")
            } else {
                // The libraries of these systems are known only in part.
                let is_unlisted = matches!(node.dialect, Some(Dialect::Ciao | Dialect::Sicstus));
                (is_unlisted && !node.profile.libraries.is_empty())
                    .then_some("a library of its system")
            },
            fails_on_purpose: is_among_tests(node) && count(&FAULTS_IN_A_RUN) >= MANY_FAULTS,
            is_scattered: FxHashSet::from_iter(scattered).len() >= MANY_FAULTS,
            lacks_subject,
            placement,
        }
    }

    fn judge(&self, findings: Vec<Finding>, outcome: &mut Judgement) {
        let Placement {
            role,
            ground,
            reason,
            ..
        } = &self.placement;
        if matches!(role, Role::OtherLanguage | Role::Fixture) && *ground != Ground::Given {
            outcome.unread_files.push(Premise {
                place: self.start,
                kind: "unchecked",
                message: format!("{}, since {reason}", self.node.name),
            });
        }
        // A format that is misused in one way all over a file has one cause, and so have many
        // imports that are missing.
        let kind = |finding: &Finding| match (finding.code, finding.severity) {
            ("format", _) => Some(finding.message.clone()),
            ("missing-import", Level::Warning) => Some(finding.code.to_owned()),
            _ => None,
        };
        let mut repeats = FxHashMap::<_, usize>::default();
        for kind in findings.iter().filter_map(kind) {
            *repeats.entry(kind).or_default() += 1;
        }
        let mut folds = BTreeMap::<_, Vec<_>>::new();
        for mut finding in findings {
            if let Some(kind) = kind(&finding).filter(|kind| repeats[kind] >= MANY_FAULTS) {
                finding.cause = Some(kind);
            }
            match self.verdict(&finding) {
                Verdict::Holds => {}
                Verdict::Rests(guess) => {
                    finding.severity = finding.severity.max(Level::Warning);
                    let help = finding.help.iter().flat_map(|help| ["; ", help]);
                    finding.help =
                        Some(["this holds if ", &guess].into_iter().chain(help).collect());
                }
                Verdict::Remark => finding.severity = Level::Note,
                Verdict::Folds(fold) => {
                    folds.entry(fold).or_default().push(finding);
                    continue;
                }
                Verdict::Unchecked(definer, key) => {
                    (outcome
                        .unknown_names
                        .entry((definer.place, definer.text))
                        .or_default())
                    .insert(key);
                    continue;
                }
                Verdict::Falls => continue,
            }
            outcome.findings.push(finding);
        }
        (outcome.findings).extend(
            folds
                .into_iter()
                .filter_map(|(fold, all)| self.fold(fold, all)),
        );
    }

    fn verdict(&self, finding: &Finding) -> Verdict {
        let Placement {
            role,
            ground,
            reason,
            ..
        } = &self.placement;
        let is_of_text = matches!(finding.code, "syntax" | "singleton");
        match (role, ground) {
            (Role::OtherLanguage | Role::Fixture, _) => return Verdict::Falls,
            (Role::Draft | Role::OtherSystem | Role::Unplaced, Ground::Given) => {
                return Verdict::Falls;
            }
            (Role::Draft | Role::OtherSystem, _) => return Verdict::Folds(Fold::WholeFile),
            (Role::Data, Ground::Given | Ground::Named)
                if !is_of_text || finding.basis != Basis::Code =>
            {
                return Verdict::Falls;
            }
            (Role::Data, Ground::Named) if finding.severity == Level::Error => {
                return Verdict::Rests(format!("the file is read as Prolog terms: {reason}"));
            }
            _ => {}
        }
        if self.lacks_subject
            && matches!(
                finding.code,
                "undefined" | "instantiation" | "never-succeeds"
            )
        {
            return Verdict::Remark;
        }
        if self.fails_on_purpose && FAULTS_IN_A_RUN.contains(&finding.code) {
            return Verdict::Remark;
        }
        match finding.basis {
            Basis::Undefined {
                key,
                is_slip,
                unseen,
            } => self.of_undefined(key, is_slip, unseen),
            Basis::Operator(_) | Basis::Clause if self.missing_syntax.is_some() => {
                Verdict::Folds(Fold::MissingSyntax)
            }
            Basis::Code if finding.code == "syntax" && self.missing_syntax.is_some() => {
                Verdict::Folds(Fold::MissingSyntax)
            }
            Basis::Operator(_) | Basis::Clause
                if (role, ground) == (&Role::Part, &Ground::Given) =>
            {
                Verdict::Remark
            }
            Basis::Operator(name) if !self.is_start_known => Verdict::Rests(format!(
                "nothing makes `{name}` an operator before the file is loaded"
            )),
            Basis::Clause if *role == Role::Data || self.computes_clauses => Verdict::Remark,
            Basis::Clause if !self.is_start_known => {
                Verdict::Rests("no expansion rewrites the file".into())
            }
            Basis::WholePredicate(key) if self.placer.is_supplied(&self.placement.company, key) => {
                Verdict::Falls
            }
            _ if !matches!(finding.code, "never-succeeds" | "discontiguous") => Verdict::Holds,
            _ if self.is_declared_elsewhere && finding.code == "discontiguous" => Verdict::Falls,
            // A host, or a library that is not found, may add to the file's clauses or rewrite them.
            _ if (role, ground) == (&Role::Part, &Ground::Given) => Verdict::Falls,
            _ if *role == Role::Unplaced => Verdict::Folds(Fold::Unplaced),
            _ if !self.node.profile.missing.is_empty() => Verdict::Remark,
            _ if self.is_scattered && finding.code == "discontiguous" => {
                Verdict::Folds(Fold::Layout)
            }
            _ => Verdict::Holds,
        }
    }

    fn of_undefined(&self, key: Key, is_slip: bool, unseen: Option<UnseenDefiner>) -> Verdict {
        let Placement {
            role,
            ground,
            company,
            lacks_much,
            ..
        } = &self.placement;
        if self.placer.is_in_library(self.index, company, key) {
            return Verdict::Falls;
        }
        let is_supplied = self.placer.is_supplied(company, key);
        if let Some(definer) = unseen {
            let is_beyond = match definer.reach {
                DefinerReach::Derived => false,
                DefinerReach::Unrelated => is_slip && self.has_few_slips,
                DefinerReach::Elsewhere => is_slip || !lacks_much,
            };
            return match is_beyond && !is_supplied {
                true => Verdict::Rests(format!("{} does not define it", definer.text)),
                false => Verdict::Unchecked(definer, key),
            };
        }
        match (role, ground) {
            (Role::Companion, Ground::Contents) if is_supplied => Verdict::Folds(Fold::Companion),
            _ if is_supplied && *lacks_much => Verdict::Folds(Fold::Unplaced),
            (Role::Part, Ground::Named | Ground::Contents | Ground::Given) if is_supplied => {
                Verdict::Falls
            }
            _ if is_supplied => Verdict::Folds(Fold::Companion),
            _ if is_slip && !lacks_much => Verdict::Holds,
            _ if !lacks_much && self.placer.is_misspelt(company, key) => {
                Verdict::Rests("no other file is loaded with this one".into())
            }
            (Role::Part | Role::Companion, Ground::Given) => Verdict::Falls,
            _ if *lacks_much => Verdict::Folds(Fold::Unplaced),
            _ if self.unseen_around.is_some() => {
                let (place, text, reach) = (
                    self.start,
                    self.unseen_around.unwrap_or_default(),
                    DefinerReach::Unrelated,
                );
                Verdict::Unchecked(UnseenDefiner { place, text, reach }, key)
            }
            _ if company.is_empty() => Verdict::Holds,
            _ => Verdict::Rests(
                "the files that are loaded with this one have been guessed right".into(),
            ),
        }
    }

    /// The one finding that stands for `findings`.
    fn fold(&self, fold: Fold, mut findings: Vec<Finding>) -> Option<Finding> {
        let Placement {
            role,
            ground,
            reason,
            company,
            ..
        } = &self.placement;
        findings.dedup_by_key(|it| it.place);
        findings.sort_by_key(|it| (it.severity, it.code != "undefined"));
        let (first, path) = (
            findings.first()?,
            self.node.path.to_string_lossy().replace('\\', "/"),
        );
        let setting = |role: Role| format!("`files.\"{path}\" = \"{role}\"` in sfl.toml");
        let names = findings.iter().filter_map(|it| match it.basis {
            Basis::Undefined { key, .. } => Some(key),
            _ => None,
        });
        let names = BTreeSet::from_iter(names);
        let (level, code, message, help) = match fold {
            Fold::WholeFile => {
                let is_broken = (role, ground) == (&Role::Draft, &Ground::Contents);
                let help = format!(
                    "{} silences this, and \"program\" gives every finding",
                    setting(*role)
                );
                match is_broken {
                    true => (
                        Level::Warning,
                        first.code,
                        format!(
                            "{}; the file is taken for a draft, since {reason}",
                            first.message
                        ),
                        help,
                    ),
                    false => (
                        Level::Note,
                        first.code,
                        format!("this file is not checked, since {reason}"),
                        help,
                    ),
                }
            }
            Fold::MissingSyntax => {
                let message = format!(
                    "{} was not found, so some terms cannot be read",
                    self.missing_syntax?
                );
                let help =
                    "it may declare operators or expand terms: give its folder with `--library`";
                (Level::Note, "missing-import", message, help.into())
            }
            Fold::Companion => {
                let other = self.placer.supplier(company, *names.first()?)?;
                let message = format!(
                    "this file does not load {}, and is taken to be consulted with it for {}",
                    other.name,
                    listing(&names)
                );
                let other = other.path.to_string_lossy().replace('\\', "/");
                (
                    Level::Note,
                    first.code,
                    message,
                    format!("load it, or say `loads.\"{path}\" = [\"{other}\"]` in sfl.toml"),
                )
            }
            Fold::Layout => {
                let message = format!(
                    "{}, nor are those of other predicates of this file",
                    first.message
                );
                (
                    first.severity,
                    first.code,
                    message,
                    "move them together, or declare them `discontiguous`".into(),
                )
            }
            Fold::Unplaced => {
                let message = format!(
                    "it is not known how this file is loaded: nothing gives it {}",
                    listing(&names)
                );
                let help = format!(
                    "if a host gives it those, say {}; \"program\" gives every finding",
                    setting(Role::Part)
                );
                (Level::Note, first.code, message, help)
            }
        };
        let others = findings[1..]
            .iter()
            .map(|it| (it.place, it.message.clone()));
        let related = first.related.iter().cloned().chain(others);
        let finding = Finding::new(level, first.place, code, message).label(first.message.clone());
        Some(finding.related(related.take(MAX_FOLDED_PLACES)).help(help))
    }
}

/// The first of `keys`, and the second or how many more there are.
fn listing(keys: &BTreeSet<Key>) -> String {
    let mut names = keys.iter().map(|&key| indicator(key));
    let first = names.next().unwrap_or_default();
    match (keys.len(), names.next()) {
        (2, Some(second)) => format!("{first} or {second}"),
        (count, Some(_)) => format!("{first} or {} others", count - 1),
        _ => first,
    }
}

fn unknown_names(((place, cause), keys): ((Place, &str), BTreeSet<Key>)) -> Premise {
    Premise {
        place,
        kind: "unchecked",
        message: format!(
            "whether {} is defined, since {cause} may define it",
            listing(&keys)
        ),
    }
}
