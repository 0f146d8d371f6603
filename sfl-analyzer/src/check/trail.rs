//! The solver's contexts, with the ways between them that the checks follow.

use rustc_hash::FxHashMap;

use crate::fixpoint::{Context, Event, Evidence, Happening, Positions};
use crate::program::{Clause, Origin, Place, PredId, Predicate, Program};
use crate::syntax::{Term, quote_atom};

/// The most calls that are shown on the way from an entry.
const MAX_SHOWN_CALLS: usize = 8;

/// An event, by its context and its index there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct At {
    pub context: u32,
    pub index: u32,
}

#[derive(Debug)]
pub(super) struct Trail<'a> {
    pub program: &'a Program,
    pub contexts: &'a [Context],
    /// The calls of each context.
    callers: Vec<Vec<At>>,
    /// The last call on a shortest way from a root to each context.
    nearest: Vec<Option<At>>,
    /// For each clause, the goals that may succeed in some context.
    passed: FxHashMap<(PredId, u32), Positions>,
}

impl<'a> Trail<'a> {
    pub fn new(program: &'a Program, contexts: &'a [Context]) -> Self {
        let mut trail = Self {
            program,
            contexts,
            callers: vec![Vec::new(); contexts.len()],
            nearest: vec![None; contexts.len()],
            passed: FxHashMap::default(),
        };
        let is_root = |&id: &u32| contexts[id as usize].root.is_some();
        let mut queue: Vec<u32> = (0..contexts.len() as u32).filter(is_root).collect();
        let mut next = 0;
        while let Some(&context) = queue.get(next) {
            next += 1;
            let own = &contexts[context as usize];
            for (event, index) in own.events.iter().zip(0..) {
                let at = At { context, index };
                match event.what {
                    Happening::Calls(callee) => {
                        trail.callers[callee as usize].push(at);
                        let nearest = &mut trail.nearest[callee as usize];
                        if nearest.is_none() && !is_root(&callee) {
                            *nearest = Some(at);
                            queue.push(callee);
                        }
                    }
                    Happening::Evidence(Evidence::Passes(passed)) => {
                        let clause = (own.predicate, event.clause);
                        trail.passed.entry(clause).or_default().add(passed);
                    }
                    _ => {}
                }
            }
        }
        trail
    }

    /// Every piece of evidence, with its place.
    pub fn evidence(&self) -> impl Iterator<Item = (At, &'a Evidence)> + use<'a> {
        self.contexts.iter().zip(0..).flat_map(|(own, context)| {
            (own.events.iter().zip(0..)).filter_map(move |(event, index)| match &event.what {
                Happening::Evidence(evidence) => Some((At { context, index }, evidence)),
                _ => None,
            })
        })
    }

    pub fn context(&self, id: u32) -> &'a Context {
        &self.contexts[id as usize]
    }

    pub fn callers(&self, context: u32) -> &[At] {
        &self.callers[context as usize]
    }

    pub fn event(&self, at: At) -> &'a Event {
        &self.context(at.context).events[at.index as usize]
    }

    /// The events of the same goal that come before this one, the latest first.
    pub fn earlier(&self, at: At) -> impl Iterator<Item = &'a Happening> + use<'a> {
        let own = self.event(at);
        let before = self.context(at.context).events[..at.index as usize]
            .iter()
            .rev();
        (before.take_while(|event| (event.clause, event.position) == (own.clause, own.position)))
            .map(|event| &event.what)
    }

    pub fn predicate(&self, context: u32) -> &'a Predicate {
        self.program.predicate(self.context(context).predicate)
    }

    pub fn clause(&self, at: At) -> &'a Clause {
        &self.predicate(at.context).clauses[self.event(at).clause as usize]
    }

    pub fn place(&self, at: At) -> Place {
        self.clause(at).place_of(self.event(at).goal)
    }

    /// The head or the goal.
    pub fn goal(&self, at: At) -> Term<'a> {
        self.clause(at).tree.term(self.event(at).goal)
    }

    /// Whether the user wrote the goal.
    pub fn is_own(&self, at: At) -> bool {
        let clause = self.clause(at);
        !clause.synthetic
            && self.program.files[clause.place.file.0 as usize].origin == Origin::Project
    }

    /// Whether the goal may succeed in some context.
    pub fn ever_passes(&self, at: At) -> bool {
        let event = self.event(at);
        let clause = (self.context(at.context).predicate, event.clause);
        (self.passed.get(&clause)).is_some_and(|passed| passed.contains(event.position))
    }

    /// `name/arity` of the context's predicate.
    pub fn name(&self, context: u32) -> String {
        let predicate = self.predicate(context);
        format!("{}/{}", quote_atom(&predicate.name), predicate.arity)
    }

    /// `name/arity` of what the goal calls.
    pub fn callee_name(&self, at: At) -> String {
        let (name, arity) = self.goal(at).functor().unwrap_or(("call".into(), 1));
        format!("{}/{arity}", quote_atom(&name))
    }

    /// Notes for the user's calls that lead from an entry to the context, the last one first.
    pub fn way_in(&self, context: u32) -> Vec<(Place, String)> {
        let first = self.nearest[context as usize];
        let calls = std::iter::successors(first, |call| self.nearest[call.context as usize]);
        let note = |call: At| {
            let callee = self.callee_name(call);
            let message = if self.predicate(call.context).hidden {
                format!("{callee} is called when the file is loaded or tested")
            } else if self.context(call.context).root.is_some() {
                format!(
                    "{callee} is called by {}, where a run may start",
                    self.name(call.context)
                )
            } else {
                format!("{callee} is called by {}", self.name(call.context))
            };
            (self.place(call), message)
        };
        // The bound keeps many findings in a long chain of calls from taking quadratic time.
        let near = calls.take(8 * MAX_SHOWN_CALLS);
        near.filter(|&call| self.is_own(call))
            .take(MAX_SHOWN_CALLS)
            .map(note)
            .collect()
    }
}
