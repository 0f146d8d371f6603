//! The dynamic predicates that get clauses only from goals that write a fact of theirs out.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{IslandId, ProgramFacts};
use crate::builtins::Primitive;
use crate::program::terms::unqualified;
use crate::program::{Clause, Origin, PredId, Program, Target};
use crate::syntax::{Atom, NodeId, Term};

impl ProgramFacts<'_> {
    /// Those of `candidates` whose names are never data, and that no caller outside can reach.
    pub fn with_known_facts(self, mut candidates: Vec<PredId>) -> Vec<PredId> {
        let (program, islands) = (self.code.program, self.islands());
        let entered: FxHashSet<PredId> = program.entries.iter().map(|it| it.predicate).collect();
        candidates.retain(|id| is_private(program, *id) && !entered.contains(id));
        if candidates.is_empty() {
            return candidates;
        }
        // With a computed module, the names of one island may be those of any.
        let island_of = |id: PredId| islands.of(program.predicate(id).module);
        let tied = program
            .predicates
            .indices()
            .filter(|&id| islands.is_tied(id));
        let computing = tied.filter(|&id| self.references(id).computes_module);
        let computing: FxHashSet<IslandId> = computing.map(island_of).collect();
        let members = computing
            .into_iter()
            .flat_map(|island| islands.members(island));
        self.keep_if_never_data(&mut candidates, members);

        let mut by_island = FxHashMap::<IslandId, Vec<PredId>>::default();
        for id in candidates {
            by_island.entry(island_of(id)).or_default().push(id);
        }
        by_island.retain(|_, candidates| {
            let facts = self.within(program.predicate(candidates[0]).module);
            self.keep_if_never_data(candidates, facts.scope().predicates.iter());
            !candidates.is_empty() && !facts.flow().asserts_unknown_names()
        });
        by_island.into_values().flatten().collect()
    }

    fn keep_if_never_data<'a>(
        self,
        candidates: &mut Vec<PredId>,
        holders: impl Iterator<Item = &'a PredId>,
    ) {
        let program = self.code.program;
        let mut names: FxHashSet<Atom> = candidates
            .iter()
            .map(|&id| program.predicate(id).name)
            .collect();
        for &id in holders.filter(|&&id| program.predicate(id).origin != Origin::Model) {
            let predicate = program.predicate(id);
            for clause in &predicate.clauses {
                let head = clause.tree.term(clause.head);
                let mut uses = None;
                for part in head.args().chain(clause.goals()).flat_map(Term::subterms) {
                    if let Some((name, _)) = part.functor().filter(|it| names.contains(&it.0)) {
                        let uses = uses.get_or_insert_with(|| plain_uses(clause));
                        if predicate.origin != Origin::Project || !uses.contains(&part.id()) {
                            names.remove(&name);
                        }
                    }
                }
            }
        }
        candidates.retain(|&id| names.contains(&program.predicate(id).name));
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
