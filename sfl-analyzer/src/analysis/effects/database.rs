//! The dynamic predicates that get clauses only from goals that write a fact of theirs out.

use rustc_hash::{FxHashMap, FxHashSet};

use super::StaticFacts;
use crate::builtins::Primitive;
use crate::program::terms::unqualified;
use crate::program::{Clause, Origin, PredId, Program, Target};
use crate::syntax::{Atom, NodeId, Term};

impl StaticFacts<'_> {
    /// Those of `candidates` whose names are never data, and that no caller outside can reach.
    pub fn with_known_facts(&self, mut candidates: Vec<PredId>) -> Vec<PredId> {
        let program = self.code.program;
        let entered: FxHashSet<PredId> = program.entries.iter().map(|own| own.predicate).collect();
        candidates.retain(|id| is_private(program, *id) && !entered.contains(id));
        let mut is_data: FxHashMap<Atom, bool> = (candidates
            .iter()
            .map(|&id| (program.predicate(id).name, false)))
        .collect();
        for predicate in &program.predicates {
            let clauses = predicate.clauses.iter();
            for clause in
                clauses.filter(|_| predicate.origin != Origin::Model && !candidates.is_empty())
            {
                let head = clause.tree.term(clause.head);
                let parts = head.args().chain(clause.goals()).flat_map(Term::subterms);
                let mut uses = None;
                for part in parts {
                    if let Some(is_data) =
                        part.functor().and_then(|(name, _)| is_data.get_mut(&name))
                    {
                        let uses = uses.get_or_insert_with(|| plain_uses(clause));
                        *is_data |=
                            predicate.origin != Origin::Project || !uses.contains(&part.id());
                    }
                }
            }
        }
        candidates.retain(|&id| !is_data[&program.predicate(id).name]);
        if !candidates.is_empty() && self.flow().asserts_unknown_names() {
            candidates.clear();
        }
        candidates
    }
}

fn is_private(program: &Program, id: PredId) -> bool {
    let predicate = program.predicate(id);
    let key = (predicate.name, predicate.arity);
    predicate.origin == Origin::Project
        && !predicate.open
        && program.may_define_unseen(predicate.module, key).is_none()
}

/// The goals, and the heads that they add, look for or remove.
fn plain_uses(clause: &Clause) -> FxHashSet<NodeId> {
    let mut uses = FxHashSet::default();
    for (call, target) in clause.lowered().calls() {
        let goal = call.term();
        uses.insert(goal.id());
        let takes_head = match target {
            Target::Primitive(Primitive::Assert) => true,
            Target::Primitive(Primitive::Clause) => goal.is("retract", 1),
            Target::Signature(_) => goal.is("retractall", 1),
            _ => false,
        };
        uses.extend(takes_head.then(|| unqualified(goal.arg(0)).1.id()));
    }
    uses
}
