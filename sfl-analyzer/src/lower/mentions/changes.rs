//! The goals that change the program while it runs: they assert, declare or load.
//!
//! What such a goal is given is often computed, as in `forall(member(F, [a, b]), consult(F))`. The
//! goals before it are then solved for the forms that it can have, and each is taken as written.

use rustc_hash::FxHashMap;

use crate::builtins::{self, Traits};
use crate::lower::clauses;
use crate::lower::items::{ItemKind, Property};
use crate::lower::lowering::Lowering;
use crate::program::builder::Builder;
use crate::program::form::Construct;
use crate::program::shapes::{self, Focus, Shape};
use crate::program::terms::{self, Listed, atom, functors, listed, shape, unqualified};
use crate::program::{Clause, Key, ModuleId, Place, UnseenCause, UnseenNames};
use crate::source::names::FileName;
use crate::syntax::{Atom, NodeId, Term};

/// How many of the goals before a change are looked at.
const MAX_EARLIER_GOALS: usize = 32;

/// What a file says that only the linker can weigh.
#[derive(Clone, Debug)]
pub(crate) enum Change {
    Unseen(UnseenCause, UnseenNames),
    /// A file was not found.
    Missing {
        name: FileName,
        is_in_submodule: bool,
    },
    /// A clause of `within` asserts one whose head it does not show.
    ComputedClause {
        within: Key,
    },
    /// Predicates that a goal does not show get this property. Its clause mentions `names`.
    ComputedDeclaration {
        property: Property,
        names: Vec<Key>,
    },
    /// A clause of an expansion is asserted.
    Expansion(Clause),
}

#[derive(Clone, Debug)]
pub(crate) struct PlacedChange {
    /// The position of the next item of its file.
    pub before: usize,
    pub place: Place,
    /// The module that it is for, if the source names one.
    pub module: Option<Atom>,
    /// A run may pass over it.
    pub conditional: bool,
    pub change: Change,
}

/// A goal that may change the program.
#[derive(Clone, Copy)]
pub(super) struct ChangingGoal<'a> {
    pub module: Option<Atom>,
    pub term: Term<'a>,
    /// It is called where it stands, and is not an argument.
    pub is_goal: bool,
}

impl ChangingGoal<'_> {
    pub fn may_change(self) -> bool {
        match shape(self.term).unwrap_or_default() {
            form if adds(form) || removes(form) || is_load(form) => true,
            _ if !self.is_goal => false,
            ("import" | "compile_aux_clauses" | "current_predicate", 1)
            | ("dynamic" | "thread_local" | "multifile" | "table", 1)
            | ("dynamic" | "current_predicate" | "predicate_property" | "[|]", 2)
            | ("copy_predicate_clauses", 2)
            | ("load_foreign_library" | "use_foreign_library", 1 | 2)
            | ("add_import_module", 3) => true,
            _ => self.closure().is_some(),
        }
    }

    /// The name of the changing predicate that the goal is given as its closure.
    fn closure(self) -> Option<Atom> {
        let (name, 2..) = shape(self.term)? else {
            return None;
        };
        let closure = atom(unqualified(self.term.arg(0)).1)?;
        let is_change = match closure.as_str() {
            called if is_load((called, 1)) => {
                name.starts_with(char::is_alphabetic) && name != "debug"
            }
            called => {
                (adds((called, 1)) || matches!(called, "dynamic" | "thread_local" | "multifile"))
                    && matches!(name, "maplist" | "call")
            }
        };
        is_change.then_some(closure)
    }
}

/// With no argument it is a closure.
fn adds((name, arity): (&str, usize)) -> bool {
    builtins::has(name, arity.max(1), Traits::ADDS_CLAUSES)
}

fn removes((name, arity): (&str, usize)) -> bool {
    builtins::has(name, arity, Traits::REMOVES_CLAUSES)
}

fn is_load((name, arity): (&str, usize)) -> bool {
    builtins::has(name, arity, Traits::LOADS)
}

/// The terms that a clause's nodes are arguments of.
struct Parents<'a>(FxHashMap<NodeId, Term<'a>>);

impl<'a> Parents<'a> {
    fn new(clause: &'a Clause) -> Self {
        let parts = clause.goals().flat_map(Term::subterms);
        Self(
            parts
                .flat_map(|parent| parent.args().map(move |arg| (arg.id(), parent)))
                .collect(),
        )
    }

    /// Each term around `node`, from the inside out, with its argument that holds `node`.
    fn around(&self, node: NodeId) -> impl Iterator<Item = (Term<'a>, NodeId)> {
        let step = |node| Some((*self.0.get(&node)?, node));
        std::iter::successors(step(node), move |(parent, _)| step(parent.id()))
    }

    /// The goals that have succeeded whenever `node` is reached, in order.
    fn earlier(&self, node: NodeId) -> Vec<NodeId> {
        let earlier = self.around(node).filter_map(|(parent, child)| {
            let is_sequence = parent.is("foreach", 2)
                || Construct::of(parent)
                    .is_some_and(|it| it.is_sequence() || it == Construct::Forall);
            (is_sequence && parent.arg(0).id() != child).then(|| parent.arg(0).id())
        });
        let mut earlier: Vec<_> = earlier.take(MAX_EARLIER_GOALS).collect();
        earlier.reverse();
        earlier
    }

    /// Whether `node` is an argument that is likely to be called.
    fn is_called(&self, node: NodeId) -> bool {
        let mut forms = self.around(node).filter_map(|(parent, _)| shape(parent));
        let outer = forms
            .find(|&(name, arity)| name != ":" && terms::goal_positions(name, arity).is_empty());
        outer.is_some_and(|(name, arity)| {
            let record = builtins::of_model(name, arity).or(builtins::lookup(name, arity));
            name == ">>" || record.is_some_and(|record| record.calls_goals())
        })
    }
}

impl Lowering<'_> {
    pub(in crate::lower) fn change(&mut self, module: Option<Atom>, change: Change) {
        let placed = PlacedChange {
            before: self.unit.items.len(),
            place: self.place,
            module: module.or(self.qualifier),
            conditional: self.is_conditional(),
            change,
        };
        self.mentions.changes.push(placed);
    }

    /// The module may have any predicate, for this cause.
    pub(in crate::lower) fn unseen(&mut self, cause: UnseenCause) {
        self.change(None, Change::Unseen(cause, UnseenNames::Any));
    }

    /// Allows for `found`, which are parts of `clause`.
    pub(super) fn changes(&mut self, clause: &Clause, found: &[ChangingGoal<'_>]) {
        let parents = std::cell::LazyCell::new(|| Parents::new(clause));
        let closures = found.iter().filter(|goal| goal.closure().is_some());
        let closures: Vec<_> = closures
            .map(|goal| unqualified(goal.term.arg(0)).1.id())
            .collect();
        let outer = (std::mem::replace(&mut self.nested, true), self.qualifier);
        for &goal in found {
            let (term, form) = (goal.term, shape(goal.term).unwrap_or_default());
            if closures.contains(&term.id())
                || !goal.is_goal && is_load(form) && !parents.is_called(term.id())
            {
                continue;
            }
            self.qualifier = goal.module;
            if goal.closure().is_none() && is_written_out(term) {
                self.apply_change(clause, term, &[]);
                continue;
            }
            for shape in self.forms_of(clause, goal, &parents) {
                let (module, term) = unqualified(shape.term(0));
                self.qualifier = module.or(goal.module);
                self.apply_change(clause, term, &shape.unsolved_goals().collect::<Vec<_>>());
            }
        }
        (self.nested, self.qualifier) = outer;
    }

    /// The forms that `goal` can have when it is called.
    fn forms_of(
        &self,
        clause: &Clause,
        goal: ChangingGoal<'_>,
        parents: &Parents<'_>,
    ) -> Vec<Shape> {
        let mut earlier = parents.earlier(goal.term.id());
        let (mut tree, mut wanted) = (std::borrow::Cow::Borrowed(&**clause.tree), goal.term.id());
        if let Some(closure) = goal.closure() {
            let mut builder = Builder::new(tree.to_mut(), goal.term.span());
            let (arg, given) = (builder.var(), goal.term.arg(1).id());
            match shape(goal.term).unwrap_or_default() {
                ("maplist", 2) => earlier.push(builder.term("member", &[arg, given])),
                ("call", 2) => earlier.push(builder.unify(arg, given)),
                _ => {}
            }
            let call = builder.term(closure, &[arg]);
            wanted = builder.qualified(unqualified(goal.term.arg(0)).0, call);
        }
        // A directive runs before the rest of the file is read, so it sees only the clauses above.
        let known = match clause.is_directive() {
            true => self.clauses_so_far(),
            false => FxHashMap::default(),
        };
        let definitions = |_, qualifier: Option<Atom>, key| {
            known.get(&key).filter(|_| qualifier.is_none()).cloned()
        };
        let earlier: Vec<_> = earlier.into_iter().map(|id| tree.term(id)).collect();
        let module = ModuleId::new(0);
        shapes::shapes(
            &[tree.term(wanted)],
            &earlier,
            module,
            Focus::Everything,
            &definitions,
        )
    }

    /// The predicates whose every clause has been read.
    fn clauses_so_far(&self) -> FxHashMap<Key, Vec<&Clause>> {
        let mut known = FxHashMap::<_, Vec<_>>::default();
        let mut changing = Vec::new();
        for item in &self.unit.items {
            match &item.kind {
                ItemKind::Clause { key, clause, .. } if item.module.is_none() => {
                    known.entry(*key).or_default().push(clause);
                }
                ItemKind::Clause { key, .. }
                | ItemKind::Asserted(key)
                | ItemKind::Declare(key, _) => {
                    changing.push(key);
                }
                _ => {}
            }
        }
        changing.into_iter().for_each(|key| drop(known.remove(key)));
        known
    }

    /// `earlier` are goals that may have computed the variables of `goal`.
    fn apply_change(&mut self, clause: &Clause, goal: Term<'_>, earlier: &[Term<'_>]) {
        let within = clause.key();
        match shape(goal).unwrap_or_default() {
            (_, 0) => self.change(None, Change::ComputedClause { within }),
            ("import", _) => self.import(goal.arg(0)),
            ("add_import_module", _) => self.inherit(goal.arg(1)),
            form if adds(form) => self.added(within, goal.arg(0)),
            form if removes(form) => {
                if let (module, Some(key), _) = head_of(goal.arg(0)) {
                    self.push(module, ItemKind::Asserted(key));
                }
            }
            ("compile_aux_clauses", _) => self.compiled(clause, goal.arg(0)),
            ("dynamic" | "thread_local", _) => {
                self.declared(clause, goal.arg(0), Property::Dynamic)
            }
            ("copy_predicate_clauses", _) => self.declared(clause, goal.arg(1), Property::Dynamic),
            ("multifile", _) => self.declared(clause, goal.arg(0), Property::Multifile),
            ("table", _) => self.declared(clause, goal.arg(0), Property::Open),
            ("current_predicate" | "predicate_property", _) => self.tested(goal),
            ("load_foreign_library" | "use_foreign_library", _) => self.foreign(),
            _ => self.load_when_run(goal, earlier, clause.is_directive()),
        }
    }

    fn added(&mut self, within: Key, term: Term<'_>) {
        let (module, key, is_module_computed) = head_of(term);
        let Some(key) = key else {
            let module = if is_module_computed {
                Some("user".into())
            } else {
                module
            };
            return self.change(module, Change::ComputedClause { within });
        };
        self.push(module, ItemKind::Asserted(key));
        // Every module inherits from `user`, so this covers whichever is meant.
        if is_module_computed {
            let unseen = Change::Unseen(UnseenCause::ComputedClause, UnseenNames::keys([key]));
            self.change(Some("user".into()), unseen);
        }
        if terms::is_expansion(key)
            && let Ok(parsed) =
                clauses::parse(&mut term.tree().clone(), term.id(), self.place, false)
        {
            self.change(module, Change::Expansion(parsed.clause));
        }
    }

    /// Clauses that are added to static predicates, as if the file had them.
    fn compiled(&mut self, clause: &Clause, added: Term<'_>) {
        let (mut members, rest) = terms::list(added);
        members.extend(Some(rest).filter(|rest| !rest.is("[]", 0)));
        for member in members {
            match head_of(member) {
                (module, Some(key), false) => self.declare(module, key, Property::Open),
                _ => {
                    self.change(
                        None,
                        Change::ComputedClause {
                            within: clause.key(),
                        },
                    );
                    self.computed_declaration(clause, Property::Open);
                }
            }
            if !member.is_ground() || unqualified(member).1.is(":-", 2) {
                self.push(None, ItemKind::Mentioned(functors(member).collect()));
            }
        }
    }

    fn declared(&mut self, clause: &Clause, indicators: Term<'_>, property: Property) {
        for item in listed(indicators) {
            let is_anywhere = item.term.is(":", 2);
            let term = if is_anywhere {
                item.term.arg(1)
            } else {
                item.term
            };
            let keys: Vec<_> = listed(term).into_iter().map(Listed::indicator).collect();
            for key in keys {
                match key {
                    Some((module, key)) => {
                        self.declare(module.or(item.module), key, property.clone());
                        let names = UnseenNames::keys([key]);
                        if is_anywhere {
                            self.change(
                                Some("user".into()),
                                Change::Unseen(UnseenCause::ComputedClause, names),
                            );
                        }
                    }
                    None if term.is_ground() => {}
                    None => self.computed_declaration(clause, property.clone()),
                }
            }
        }
    }

    fn computed_declaration(&mut self, clause: &Clause, property: Property) {
        let names = clause.goals().flat_map(functors).collect();
        self.change(None, Change::ComputedDeclaration { property, names });
    }

    /// A program that asks whether a predicate exists does not count on it.
    fn tested(&mut self, goal: Term<'_>) {
        let mut asked = goal.arg(usize::from(goal.is("current_predicate", 2)));
        let module = unqualified(asked).0;
        while asked.is(":", 2) {
            asked = asked.arg(1);
        }
        let indicator = Listed {
            module,
            term: asked,
            options: None,
        }
        .indicator();
        let (module, names) = match (indicator, asked.functor()) {
            (Some((module, key)), _) => (module, UnseenNames::keys([key])),
            (None, _) if asked.is("/", 2) => {
                let name = atom(unqualified(asked.arg(0)).1);
                (
                    module,
                    UnseenNames::Names(std::sync::Arc::new(name.into_iter().collect())),
                )
            }
            (None, Some(key)) => (module, UnseenNames::keys([key])),
            (None, None) => return,
        };
        self.change(module, Change::Unseen(UnseenCause::Tested, names));
    }
}

/// Whether a changing goal shows what it changes.
fn is_written_out(goal: Term<'_>) -> bool {
    match shape(goal).unwrap_or_default() {
        (_, 0) | ("current_predicate" | "predicate_property", _) => true,
        form if removes(form) => true,
        form if adds(form) => head_of(goal.arg(0)).1.is_some(),
        _ => goal.is_ground(),
    }
}

/// The module and the predicate of a clause, and whether its module is a variable.
fn head_of(clause: Term<'_>) -> (Option<Atom>, Option<Key>, bool) {
    let (mut module, mut head, mut is_computed) = (None, clause, false);
    while head.is(":", 2) || head.is(":-", 2) {
        if head.is(":", 2) {
            (module, is_computed) = (atom(head.arg(0)), head.arg(0).is_var());
        }
        head = head.arg(usize::from(head.is(":", 2)));
    }
    (
        module,
        head.functor().filter(|key| key.0 != ":-"),
        is_computed,
    )
}
