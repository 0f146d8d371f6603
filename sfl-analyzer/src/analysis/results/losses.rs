//! Why facts are missing, and what would help.

use std::collections::BTreeMap;
use std::sync::Arc;

use index_vec::IndexVec;
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Context, ContextId, Contexts, Event, EventKind};
use crate::analysis::effects::FlowSite;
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

/// The predicates that a cause touches.
enum Touched {
    /// They come one by one, and perhaps again.
    Each(FxHashSet<PredId>),
    Counted(usize),
}

pub(super) fn list(program: &Program, contexts: &Contexts) -> Vec<LostFacts> {
    let mut causes = BTreeMap::<(Place, &'static str), (String, Touched)>::new();
    let mut changed = None;
    // Many goals touch the same thousands of predicates, which are counted once.
    let (mut of_modules, mut of_targets) = (FxHashMap::default(), FxHashMap::default());
    let count = |ids: &[PredId]| ids.iter().filter(|&&id| is_reported(program, id)).count();
    for (id, context) in contexts.iter_enumerated() {
        let predicate = program.predicate(context.predicate);
        // `None` stands for this context's own predicate.
        let mut add = |place: Place, kind, message: &dyn Fn() -> String, count: Option<usize>| {
            if count.map_or(is_reported(program, context.predicate), |count| count > 0) {
                let first = count.map_or(Touched::Each(FxHashSet::default()), Touched::Counted);
                let (_, touched) = causes
                    .entry((place, kind))
                    .or_insert_with(|| (message(), first));
                match touched {
                    Touched::Each(all) => _ = all.insert(context.predicate),
                    Touched::Counted(most) => *most = count.unwrap_or(0).max(*most),
                }
            }
        };
        let name = || format!("{}/{}", quote_atom(&predicate.name), predicate.arity);
        if context.widened {
            let message = || {
                format!(
                    "{} passed a budget of the analysis; fewer ways of calling it, or smaller clauses, would help",
                    name()
                )
            };
            add(predicate.place, "budget", &message, None);
        }
        for event in &context.events {
            let place = || place_of(program, context, event);
            match &event.kind {
                EventKind::UnknownCall { module, source, .. } => {
                    let touched = of_modules
                        .entry(*module)
                        .or_insert_with(|| count(&program.visible_from(*module)));
                    let message = || any_name(program, source.as_deref().copied());
                    add(place(), "unknown-goal", &message, Some(*touched));
                }
                EventKind::ReachesNames { targets, .. } => {
                    let touched = of_targets
                        .entry(Arc::as_ptr(targets))
                        .or_insert_with(|| count(&targets.predicates));
                    let message = || {
                        match targets.is_from_text || targets.is_mixed || !targets.opened.is_empty() {
                        true => any_name(program, targets.source),
                        false => "this calls a goal that is passed around as a term, so what it may name counts as called with anything; passing it as a declared meta-argument would help".into(),
                    }
                    };
                    add(place(), "unknown-goal", &message, Some(*touched));
                }
                EventKind::Writes if context.mutable => {
                    let message = || {
                        "this changes a term in place, so little is known of the terms that can hold it; keeping that term local, or writing only ground values, would help".into()
                    };
                    let touched =
                        changed.get_or_insert_with(|| changed_together(program, contexts));
                    add(place(), "change-in-place", &message, Some(touched[id]));
                }
                EventKind::Undefined { name, arity, .. } => {
                    let message = || {
                        format!(
                            "{}/{arity} is not defined, so it may bind its arguments to anything; naming the file that defines it would help",
                            quote_atom(name)
                        )
                    };
                    add(place(), "unknown-predicate", &message, None);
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
                    add(place(), "unknown-predicate", &message, None);
                }
                EventKind::Calls { callee, .. } => {
                    let (success, callee) =
                        (&contexts[*callee].success, contexts[*callee].predicate);
                    let callee = program.predicate(callee);
                    let is_vague = success
                        .as_ref()
                        .is_some_and(|own| own.ground.len() < callee.arity);
                    if callee.dynamic && is_vague {
                        let message = || {
                            format!(
                                "{}/{} is dynamic, so it may give any answer; type tests or must_be/2 after its calls would help",
                                quote_atom(&callee.name),
                                callee.arity
                            )
                        };
                        add(callee.place, "dynamic-predicate", &message, None);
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
            predicates: match touched {
                Touched::Each(all) => all.len(),
                Touched::Counted(count) => count,
            },
        })
        .collect()
}

fn is_reported(program: &Program, id: PredId) -> bool {
    let predicate = program.predicate(id);
    predicate.origin == Origin::Project && !predicate.hidden
}

fn place_of(program: &Program, context: &Context, event: &Event) -> Place {
    program.predicate(context.predicate).clauses[event.clause as usize].place_of(event.goal)
}

fn any_name(program: &Program, source: Option<FlowSite>) -> String {
    let whence = source.map_or_else(String::new, |site| {
        let place = site.place(program);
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

/// For each context whose terms can change, how many predicates the calls among such contexts
/// connect it with.
fn changed_together(program: &Program, contexts: &Contexts) -> IndexVec<ContextId, usize> {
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
    let groups = joined.into_labeling();
    let reported = mutable().filter(|(_, own)| is_reported(program, own.predicate));
    let members: FxHashSet<_> = reported
        .map(|(id, own)| (groups[id.index()], own.predicate))
        .collect();
    let mut sizes = vec![0; groups.len()];
    members.into_iter().for_each(|(group, _)| sizes[group] += 1);
    groups.iter().map(|&group| sizes[group]).collect()
}
