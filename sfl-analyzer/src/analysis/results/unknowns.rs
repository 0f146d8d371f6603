//! What the solver called without knowing it: undefined predicates, and the assumptions about
//! those and about unknown goals.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::Undefined;
use crate::analysis::budgets::MAX_SEARCHED;
use crate::analysis::results::{Callers, ContextId, Contexts, Event, EventKind};
use crate::diagnostic::Premise;
use crate::program::{ModuleId, Origin, Place, Program};
use crate::syntax::{Atom, quote_atom};

/// Both lists are sorted, and hold places in the project only.
pub(crate) fn list(program: &Program, contexts: &Contexts) -> (Vec<Undefined>, Vec<Premise>) {
    let search = Search {
        program,
        contexts,
        callers: OnceCell::new(),
    };
    let (mut undefined, mut assumed) = (Vec::new(), Vec::new());
    for (at, context) in contexts.iter_enumerated() {
        for event in &context.events {
            match event.kind {
                EventKind::Undefined {
                    module,
                    name,
                    arity,
                } => {
                    for place in search.places_of(name, at, event) {
                        undefined.extend(
                            (!(event.setting.caught && event.setting.tested)).then_some(
                                Undefined {
                                    place,
                                    name,
                                    arity,
                                    module,
                                },
                            ),
                        );
                        assumed.push((place, name, arity, None));
                    }
                }
                EventKind::UnreadLibrary {
                    name,
                    arity,
                    library,
                } => {
                    let places = search.places_of(name, at, event).into_iter();
                    assumed.extend(places.map(|place| (place, name, arity, Some(library))));
                }
                _ => {}
            }
        }
    }
    undefined.sort_unstable();
    undefined.dedup();
    // Each predicate is named once in a file.
    assumed.sort_unstable_by_key(|&(place, name, arity, _)| (place.file, name, arity, place.span));
    assumed.dedup_by_key(|&mut (place, name, arity, _)| (place.file, name, arity));
    let mut assumptions = unknown_goals(program, contexts);
    for (place, name, arity, library) in assumed {
        let name = quote_atom(&name);
        let whence = library.map_or("is not defined".into(), |library| {
            format!("is in library({library}), which was not read")
        });
        assumptions.push(Premise {
            place,
            kind: "unknown-predicate",
            message: format!(
                "{name}/{arity} {whence}; it is taken to do no more than bind its arguments and \
                 call the goals in them"
            ),
        });
    }
    assumptions.sort_unstable();
    (undefined, assumptions)
}

struct Search<'a> {
    program: &'a Program,
    contexts: &'a Contexts,
    /// The calls of each context, once they are needed.
    callers: OnceCell<Callers>,
}

impl<'a> Search<'a> {
    /// Where the project names what `event` calls. A closure is named by a caller.
    fn places_of(&self, name: Atom, context: ContextId, event: &'a Event) -> Vec<Place> {
        let (mut places, mut nearest) = (Vec::new(), None);
        let (mut pending, mut seen) = (vec![(context, event)], FxHashSet::default());
        while let Some((context, event)) = pending.pop() {
            let clause = &self
                .program
                .predicate(self.contexts[context].predicate)
                .clauses[event.clause as usize];
            let is_own = self.program.files[clause.place.file].origin == Origin::Project;
            nearest = nearest.or(is_own.then(|| clause.place_of(event.goal)));
            let mut parts = clause.tree.term(event.goal).subterms();
            if let Some(named) = parts.find(|part| part.functor().is_some_and(|own| own.0 == name))
            {
                if !is_own && seen.is_empty() {
                    return Vec::new();
                }
                places.extend(is_own.then(|| clause.place_of(named.id())));
            } else if seen.len() < MAX_SEARCHED && seen.insert(context) {
                let callers = self.callers.get_or_init(|| Callers::new(self.contexts));
                let calls = callers.of(context).iter();
                pending.extend(calls.map(|call| (call.context, call.of(self.contexts))));
            }
        }
        if places.is_empty() {
            places.extend(nearest);
        }
        places
    }
}

/// One assumption of each kind for each module, at the first goal of the project that needs it.
fn unknown_goals(program: &Program, contexts: &Contexts) -> Vec<Premise> {
    let mut first = BTreeMap::<(ModuleId, bool), Place>::new();
    for context in contexts {
        let predicate = program.predicate(context.predicate);
        for event in (context.events.iter()).filter(|_| predicate.origin == Origin::Project) {
            let key = match &event.kind {
                EventKind::UnknownCall { module, .. } => (*module, false),
                EventKind::ReachesNames { targets, .. } if targets.is_from_text => {
                    (predicate.module, false)
                }
                EventKind::ReachesNames { targets, .. } if targets.is_mixed => {
                    (predicate.module, true)
                }
                _ => continue,
            };
            let place = predicate.clauses[event.clause as usize].place_of(event.goal);
            let known = first.entry(key).or_insert(place);
            *known = place.min(*known);
        }
    }
    let premise = |((module, is_mixed), place): ((ModuleId, bool), Place)| {
        Premise {
        place,
        kind: "unknown-goal",
        message: match is_mixed {
            true => "this calls a goal that is not known, among terms that may be read or made from text; its name is taken to be one that the program holds as data, or joins from a constant part".into(),
            false => format!(
                "this calls a goal that is not known; it is taken to call, with anything, only what module {} and its callers can see",
                quote_atom(&program.module(module).name)
            ),
        },
    }
    };
    first.into_iter().map(premise).collect()
}
