//! Why facts are missing, and what would help.

use std::collections::BTreeMap;

use index_vec::{IndexVec, index_vec};
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Context, ContextId, Contexts, Event, EventKind};
use crate::program::{Origin, Place, PredId, Program};
use crate::syntax::quote_atom;

/// One cause of lost facts.
#[derive(Clone, Debug)]
pub(crate) struct LostFacts {
    /// The stable kind, such as `unknown-goal`.
    pub kind: &'static str,
    pub place: Place,
    pub message: String,
    /// How many of the project's predicates it touches.
    pub predicates: usize,
}

/// The causes by place and kind, each with its message and its predicates.
type Causes = BTreeMap<(Place, &'static str), (String, FxHashSet<PredId>)>;

pub(super) fn list(program: &Program, contexts: &Contexts) -> Vec<LostFacts> {
    let mut causes = Causes::new();
    let mut changed = None;
    let mut seen = FxHashSet::default();
    let is_reported = |id: &PredId| {
        let predicate = program.predicate(*id);
        predicate.origin == Origin::Project && !predicate.hidden
    };
    for (id, context) in contexts.iter_enumerated() {
        let predicate = program.predicate(context.predicate);
        let mut add = |place: Place, kind, message: &dyn Fn() -> String, touched: &[PredId]| {
            if touched.iter().any(is_reported) {
                let cause = causes
                    .entry((place, kind))
                    .or_insert_with(|| (message(), FxHashSet::default()));
                cause.1.extend(touched.iter().copied().filter(is_reported));
            }
        };
        let own = [context.predicate];
        let name = || format!("{}/{}", quote_atom(&predicate.name), predicate.arity);
        if context.widened {
            let message = || {
                format!(
                    "{} passed a budget of the analysis; fewer ways of calling it, or smaller clauses, would help",
                    name()
                )
            };
            add(predicate.place, "budget", &message, &own);
        }
        for event in &context.events {
            let place = || place_of(program, context, event);
            match &event.kind {
                EventKind::UnknownCall { module, source, .. }
                    if seen.insert((place(), Some(*module))) =>
                {
                    let message = || any_name(program, *source);
                    add(
                        place(),
                        "unknown-goal",
                        &message,
                        &program.visible_from(*module),
                    );
                }
                EventKind::ReachesNames { targets, .. } if seen.insert((place(), None)) => {
                    let message = || {
                        match targets.is_from_text || targets.is_mixed || !targets.opened.is_empty() {
                        true => any_name(program, targets.source),
                        false => "this calls a goal that is passed around as a term, so what it may name counts as called with anything; passing it as a declared meta-argument would help".into(),
                    }
                    };
                    add(place(), "unknown-goal", &message, &targets.predicates);
                }
                EventKind::Writes if context.mutable => {
                    let message = || {
                        "this changes a term in place, so little is known of the terms that can hold it; keeping that term local, or writing only ground values, would help".into()
                    };
                    let (groups, members) =
                        changed.get_or_insert_with(|| changed_together(contexts));
                    add(place(), "change-in-place", &message, &members[&groups[id]]);
                }
                EventKind::Undefined { name, arity, .. } => {
                    let message = || {
                        format!(
                            "{}/{arity} is not defined, so it may bind its arguments to anything; naming the file that defines it would help",
                            quote_atom(name)
                        )
                    };
                    add(place(), "unknown-predicate", &message, &own);
                }
                EventKind::UnreadLibrary {
                    name,
                    arity,
                    library,
                } => {
                    let message = || {
                        format!(
                            "little is known of {}/{arity} in library({library}); `--library` with the folder of its source would help",
                            quote_atom(name)
                        )
                    };
                    add(place(), "unknown-predicate", &message, &own);
                }
                EventKind::Calls { callee, .. } => {
                    let callee = program.predicate(contexts[*callee].predicate);
                    if callee.dynamic && callee.arity > 0 {
                        let message = || {
                            format!(
                                "{}/{} is dynamic, so it may give any answer; type tests or must_be/2 after its calls would help",
                                quote_atom(&callee.name),
                                callee.arity
                            )
                        };
                        add(callee.place, "dynamic-predicate", &message, &own);
                    }
                }
                _ => {}
            }
        }
    }
    (causes.into_iter())
        .map(|((place, kind), (message, touched))| LostFacts {
            kind,
            place,
            message,
            predicates: touched.len(),
        })
        .collect()
}

fn place_of(program: &Program, context: &Context, event: &Event) -> Place {
    program.predicate(context.predicate).clauses[event.clause as usize].place_of(event.goal)
}

fn any_name(program: &Program, source: Option<Place>) -> String {
    let whence = source.map_or_else(String::new, |place| {
        let file = &program.files[place.file];
        let before = file
            .text
            .as_bytes()
            .get(..place.span.start as usize)
            .unwrap_or_default();
        let line = memchr::memchr_iter(b'\n', before).count() + 1;
        format!(" at {}:{line}", file.name)
    });
    format!(
        "this calls a goal whose name may be read or made from text{whence}, so all that it could name counts as called with anything; choosing the goal from a table of known names would help"
    )
}

/// The group of each context whose terms can change, by the calls among such contexts, and the
/// predicates of each group.
fn changed_together(
    contexts: &Contexts,
) -> (IndexVec<ContextId, usize>, FxHashMap<usize, Vec<PredId>>) {
    let mut joined = UnionFind::new(contexts.len());
    let mutable = || contexts.iter_enumerated().filter(|(_, own)| own.mutable);
    for (id, context) in mutable() {
        for event in &context.events {
            if let EventKind::Calls { callee, .. } = event.kind
                && contexts[callee].mutable
            {
                joined.union(id.index(), callee.index());
            }
        }
    }
    let (mut groups, mut members) = (
        index_vec![0; contexts.len()],
        FxHashMap::<_, Vec<_>>::default(),
    );
    for (id, context) in mutable() {
        groups[id] = joined.find_mut(id.index());
        members
            .entry(groups[id])
            .or_default()
            .push(context.predicate);
    }
    (groups, members)
}
