//! Predicates, clauses and imports that nothing uses.
//!
//! The solver takes an unknown goal to call nearly anything, so it is no judge of a predicate. Here
//! a predicate is used if a used clause names it, as a goal or as data.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::call_graph::CallGraph;
use super::clauses::{head, indicator, is_fixed};
use crate::analysis::{EventKind, Evidence};
use crate::diagnostic::Finding;
use crate::program::form::written_calls;
use crate::program::terms::{shape, written_text};
use crate::program::{
    Clause, EntryKind, FileId, ModuleId, Origin, Place, PredId, Procedure, Program, SourceImport,
    UnseenCause,
};
use crate::syntax::{Atom, Span, Term};

pub(super) const UNUSED: &str = "unused";

/// A shorter part of a name that is put together would keep too many predicates.
const MIN_AFFIX: usize = 3;

pub(super) fn check(call_graph: &CallGraph) -> Vec<Finding> {
    let program = call_graph.program;
    let names = NamesInText::new(program);
    let used = used_predicates(program, &names);
    let mut findings = predicates(program, &used);
    findings.extend(clauses(call_graph, &used));
    findings.extend(imports(program, &names));
    findings
}

fn is_written(predicate: &Procedure) -> bool {
    predicate.origin == Origin::Project && !predicate.hidden
}

/// Where each word stands in the project's files, but for their comments. That covers what the
/// program keeps no term of: declarations, branches of `:- if` and terms that cannot be read.
struct NamesInText<'a>(FxHashMap<&'a str, Vec<(FileId, u32)>>);

impl<'a> NamesInText<'a> {
    fn new(program: &'a Program) -> Self {
        let mut places = FxHashMap::<_, Vec<_>>::default();
        for (id, file) in
            (program.files.iter_enumerated()).filter(|it| it.1.origin == Origin::Project)
        {
            let mut start = 0;
            for part in file.text.split_inclusive(|it| !is_in_word(it)) {
                let word = part.trim_end_matches(|it| !is_in_word(it));
                if !word.is_empty() && !is_within(&file.comments, start) {
                    places.entry(word).or_default().push((id, start));
                }
                start += part.len() as u32;
            }
        }
        Self(places)
    }

    fn places(&self, name: Atom) -> impl Iterator<Item = (FileId, u32)> {
        self.0.get(name.as_str()).into_iter().flatten().copied()
    }
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The spans are in order.
fn is_within(spans: &[Span], offset: u32) -> bool {
    let before = &spans[..spans.partition_point(|it| it.start <= offset)];
    before.last().is_some_and(|it| offset < it.end)
}

fn used_predicates(program: &Program, names: &NamesInText<'_>) -> FxHashSet<PredId> {
    let mut by_name = FxHashMap::<_, Vec<_>>::default();
    for (id, predicate) in program
        .predicates
        .iter_enumerated()
        .filter(|it| is_written(it.1))
    {
        by_name.entry(predicate.name).or_default().push(id);
    }
    let (mut pending, mut used) = (roots(program, names), FxHashSet::default());
    let (mut mentions, mut affixes) = (FxHashSet::default(), FxHashSet::default());
    while let Some(id) = pending.pop() {
        if program.predicate(id).origin == Origin::Model || !used.insert(id) {
            continue;
        }
        for clause in &program.predicate(id).clauses {
            let calls = written_calls(program, clause);
            pending.extend(calls.iter().flat_map(|call| call.callees(program)));
            let known = calls
                .iter()
                .filter(|it| !it.setting.is_doubtful && it.target.predicate().is_some());
            let known = FxHashSet::from_iter(known.map(|it| it.term.id()).chain([clause.head]));
            // Data may be called in any module, and with more arguments.
            let data = clause.subterms().filter(|part| !known.contains(&part.id()));
            for (name, arity) in data
                .filter_map(Term::functor)
                .filter(|&key| mentions.insert(key))
            {
                let namesakes = by_name.get(&name).into_iter().flatten();
                pending.extend(namesakes.filter(|&&it| program.predicate(it).arity >= arity));
            }
            for affix in joined_texts(clause).filter(|&it| affixes.insert(it)) {
                let has_it = |name: &Atom| name.starts_with(affix) || name.ends_with(affix);
                pending.extend(by_name.iter().filter(|it| has_it(it.0)).flat_map(|it| it.1));
            }
        }
    }
    used
}

/// The texts of which a clause may put a name together.
fn joined_texts(clause: &Clause) -> impl Iterator<Item = &'static str> {
    let joins = |goal: &Term<'_>| match shape(*goal) {
        Some(("format", 3)) => goal.arg(0).is("atom", 1),
        form => form.is_some_and(|it| it.0.contains("concat")),
    };
    let texts = clause
        .subterms()
        .filter(joins)
        .flat_map(Term::subterms)
        .filter_map(written_text);
    let parts = texts.flat_map(|text| text.as_str().split("~w").flat_map(|it| it.split("~a")));
    parts.filter(|part| part.len() >= MIN_AFFIX)
}

/// The predicates that something outside the program may call.
fn roots(program: &Program, names: &NamesInText<'_>) -> Vec<PredId> {
    let graph = &program.loads;
    let node_of = |predicate: &Procedure| graph.node_of.get(&predicate.place.file).copied();
    let starts = (0..graph.nodes.len()).filter(|&node| graph.nodes[node].profile.starts);
    let started = FxHashSet::from_iter(graph.below(starts));
    let has_entries = !program
        .entries
        .iter()
        .any(|it| it.kind == EntryKind::Default)
        && program.entries.iter().any(|it| it.kind == EntryKind::Given);
    let is_plain = |node: usize| !graph.nodes[node].profile.is_module;
    // Any predicate of a plain file is a default entry, even if the file runs itself.
    let is_by_default = |predicate: &Procedure| {
        node_of(predicate).is_some_and(|node| is_plain(node) && started.contains(&node))
    };
    let entries = (program.entries.iter()).filter(|it| {
        it.kind != EntryKind::Default || !is_by_default(program.predicate(it.predicate))
    });
    let mut roots = Vec::from_iter(entries.map(|entry| entry.predicate));
    roots.extend(&program.hooks);

    let mut kept_terms = FxHashMap::<_, Vec<_>>::default();
    for term in &program.source_terms {
        let place = term.clause(program).place;
        kept_terms
            .entry(place.file)
            .or_default()
            .push(term.term(program).span());
    }
    kept_terms
        .values_mut()
        .for_each(|spans| spans.sort_unstable());
    let is_unseen = |(file, offset): (FileId, u32)| {
        let is_kept = kept_terms
            .get(&file)
            .is_some_and(|it| is_within(it, offset));
        !is_kept && !is_declaration(&program.files[file].text[..offset as usize])
    };
    // What an expansion makes may call any predicate of its module.
    let is_expanded = |module| {
        let mut unseen = program.module(module).unseen.iter();
        unseen.any(|&id| program.unseen[id].cause == UnseenCause::Expansion)
    };
    let is_open = |predicate: &Procedure| {
        let is_for_any_caller = predicate.is_exported
            || node_of(predicate).is_some_and(is_plain) && !is_by_default(predicate);
        predicate.open
            || is_expanded(predicate.module)
            || is_for_any_caller && (!has_entries || graph.may_have_other_callers)
            || names.places(predicate.name).any(is_unseen)
    };
    let written = program
        .predicates
        .iter_enumerated()
        .filter(|it| is_written(it.1));
    roots.extend(written.filter(|it| is_open(it.1)).map(|it| it.0));
    roots
}

/// Whether `text` ends within a directive that only says something of the predicates that it names.
fn is_declaration(text: &str) -> bool {
    const NAMES: [&str; 11] = [
        "module",
        "use_module",
        "autoload",
        "dynamic",
        "discontiguous",
        "thread_local",
        "volatile",
        "meta_predicate",
        "det",
        "table",
        "predicate_options",
    ];
    text.rsplit_once(":-").is_some_and(|(_, directive)| {
        let name = directive.trim_start().split(|it| !is_in_word(it)).next();
        name.is_some_and(|name| NAMES.contains(&name)) && !directive.contains(".\n")
    })
}

fn predicates(program: &Program, used: &FxHashSet<PredId>) -> Vec<Finding> {
    // A file that several programs load has a copy of its predicates in each.
    let mut copies = BTreeMap::<_, bool>::new();
    for (id, predicate) in program
        .predicates
        .iter_enumerated()
        .filter(|it| is_written(it.1))
    {
        let place = match predicate.clauses.iter().find(|it| !it.synthetic) {
            Some(first) => first.place_of(first.head),
            None if predicate.dynamic && predicate.clauses.is_empty() => predicate.place,
            None => continue,
        };
        *copies.entry((place, predicate.key())).or_default() |= used.contains(&id);
    }
    let explain = |(place, key)| {
        Finding::warning(place, UNUSED, format!("{} is never used", indicator(key)))
            .label("no export, directive or entry leads to it")
            .help("remove it; export it or declare it `public` if something outside calls it")
    };
    copies
        .into_iter()
        .filter(|it| !it.1)
        .map(|it| explain(it.0))
        .collect()
}

/// Those whose heads no call matches, while another clause of their predicate is taken.
fn clauses(call_graph: &CallGraph, used: &FxHashSet<PredId>) -> Vec<Finding> {
    let program = call_graph.program;
    let (mut entered, mut taken) = (FxHashSet::default(), FxHashSet::default());
    for context in call_graph.contexts {
        let passes = context
            .events
            .iter()
            .filter(|it| matches!(it.kind, EventKind::Evidence(Evidence::Passes(_))));
        for event in passes {
            entered.insert(context.predicate);
            taken.insert(program.predicate(context.predicate).clauses[event.clause as usize].place);
        }
    }
    let is_judged = |id: &PredId| {
        let predicate = program.predicate(*id);
        // A table of facts is kept whole, whichever rows are looked up.
        is_fixed(predicate)
            && used.contains(id)
            && predicate.clauses.iter().any(|it| it.body.is_some())
    };
    let mut findings = Vec::new();
    for predicate in entered
        .into_iter()
        .filter(is_judged)
        .map(|id| program.predicate(id))
    {
        let name = indicator(predicate.key());
        // One that takes anything is there in case the others should fail.
        let is_special =
            |clause: &&Clause| !clause.synthetic && head(clause).args().any(|arg| !arg.is_var());
        let idle = predicate
            .clauses
            .iter()
            .filter(is_special)
            .filter(|it| !taken.contains(&it.place));
        findings.extend(idle.map(|clause| {
            Finding::warning(
                clause.place_of(clause.head),
                UNUSED,
                format!("no call of {name} takes this clause"),
            )
            .label("never entered")
            .help("remove it, or look for the call that was meant to match it")
            .cause(&name)
        }));
    }
    findings
}

fn imports(program: &Program, names: &NamesInText<'_>) -> Vec<Finding> {
    let mut files_of = FxHashMap::<ModuleId, FxHashSet<FileId>>::default();
    let (mut has_effects, mut module_of) = (FxHashSet::default(), FxHashMap::default());
    for term in &program.source_terms {
        let (clause, predicate) = (term.clause(program), program.predicate(term.predicate));
        files_of
            .entry(clause.module)
            .or_default()
            .insert(clause.place.file);
        let first = *module_of.entry(clause.place.file).or_insert(clause.module);
        if first != clause.module
            || predicate.hidden
            || predicate.open
            || predicate.module != clause.module
            || predicate.name.ends_with("_expansion")
        {
            has_effects.extend([first, clause.module]);
        }
    }
    let is_inert = |from: ModuleId| {
        let (mut pending, mut seen) = (vec![from], FxHashSet::default());
        while let Some(id) = pending.pop() {
            let module = program.module(id);
            let has_operators = |file: &FileId| program.files[*file].text.contains("op(");
            let is_plain = match module.origin {
                Origin::Project => !has_effects.contains(&id) && module.unseen.is_empty(),
                _ => crate::builtins::model(&module.name).is_some(),
            };
            if !is_plain
                || id == from
                    && files_of
                        .get(&id)
                        .is_none_or(|it| it.iter().any(has_operators))
            {
                return false;
            }
            pending.extend(
                module
                    .imports
                    .iter()
                    .filter(|&&it| module.origin == Origin::Project && seen.insert(it)),
            );
        }
        true
    };
    let mut findings = Vec::new();
    for &SourceImport {
        module,
        from,
        place,
        ref listed,
    } in &program.imports
    {
        // Every module sees what `user` imports, and a file without clauses is there to load others.
        let Some(files) = files_of.get(&module).filter(|it| it.contains(&place.file)) else {
            continue;
        };
        let is_named = |name: Atom| {
            let is_use = |(file, offset): (FileId, u32)| {
                (files.contains(&file) || program.module(module).name == "user")
                    && !(file == place.file && place.span.range().contains(&(offset as usize)))
            };
            !name.chars().all(is_in_word) || names.places(name).any(is_use)
        };
        let source = program.module(from);
        match listed {
            Some(keys) => findings.extend(keys.iter().filter(|key| !is_named(key.0)).map(|&key| {
                let own = names
                    .places(key.0)
                    .find(|it| it.0 == place.file && it.1 >= place.span.start);
                let span = own.map_or(place.span, |(_, start)| Span {
                    start,
                    end: start + key.0.len() as u32,
                });
                Finding::warning(
                    Place { span, ..place },
                    UNUSED,
                    format!("{} is imported, and never used", indicator(key)),
                )
                .help("take it out of the list")
                .cause(place.span.start.to_string())
            })),
            None => {
                let visible = &program.module(module).visible;
                let mut brought = source
                    .visible
                    .iter()
                    .filter(|&(key, id)| visible.get(key) == Some(id))
                    .peekable();
                if brought.peek().is_some()
                    && !brought.any(|(key, _)| is_named(key.0))
                    && is_inert(from)
                {
                    let message = format!("nothing that {} exports is used", source.name);
                    findings
                        .push(Finding::warning(place, UNUSED, message).help("remove the import"));
                }
            }
        }
    }
    findings
}
