//! The classes of each predicate, from its callees up.

use std::ops::{Index, IndexMut};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::FlowSite;
use super::classes::{ClassFlags, ClassId, ClassIds, Classes, Label, RecordId};
use super::data_names::DataNames;
use super::names::NameIndex;
use crate::analysis::budgets::MAX_INTERFACE_SIZE;
use crate::analysis::effects::overwritten::overwritten_globals;
use crate::analysis::effects::{
    IslandScope, Reachable, StaticFacts, StaticGraph, WRITING_BUILT_INS,
};
use crate::analysis::environment::NAMES;
use crate::analysis::ir::Code;
use crate::builtins::Primitive;
use crate::program::form::{Goal, GoalKind};
use crate::program::{Clause, Entry, EntryKind, Key, MetaArg, ModuleId, PredId, Program, Target};
use crate::syntax::{Atom, Kind, NodeId, Term};

/// The classes of one goal of the source.
#[derive(Debug)]
pub(super) struct GoalClasses {
    pub node: NodeId,
    pub args: SmallVec<[ClassId; 4]>,
    /// Those that the goal, or a predicate that it calls, runs as goals.
    pub called: SmallVec<[ClassId; 4]>,
}

#[derive(Debug, Default)]
pub(super) struct ClauseClasses {
    pub variables: Vec<ClassId>,
    pub goals: Vec<GoalClasses>,
}

#[derive(Debug, Default)]
pub(super) struct PredicateClasses {
    pub formals: SmallVec<[ClassId; 4]>,
    /// What each call gets a copy of, once the predicate is done.
    pub interface: Option<Vec<ClassId>>,
    pub is_started: bool,
    pub clauses: Vec<ClauseClasses>,
}

/// Those of each predicate in an island's scope.
#[derive(Debug)]
pub(super) struct ClassesByPredicate(pub FxHashMap<PredId, PredicateClasses>);

impl Index<PredId> for ClassesByPredicate {
    type Output = PredicateClasses;

    fn index(&self, id: PredId) -> &PredicateClasses {
        &self.0[&id]
    }
}

impl IndexMut<PredId> for ClassesByPredicate {
    fn index_mut(&mut self, id: PredId) -> &mut PredicateClasses {
        self.0.entry(id).or_default()
    }
}

pub(super) struct Inference<'a, 'p> {
    pub program: &'p Program,
    pub code: &'a Code<'p>,
    pub graph: &'a StaticGraph,
    pub scope: &'a IslandScope,
    pub names: &'a NameIndex,
    pub classes: Classes,
    pub predicates: ClassesByPredicate,
    /// Each class of an interface, and a copy that a call has made of it.
    pub copies: Vec<(ClassId, ClassId)>,
    /// The arguments and the body of what the database holds under a name.
    pub database: FxHashMap<Key, ClassIds>,
    /// The predicates whose clauses are in `database` as terms.
    pub reified: FxHashSet<PredId>,
    /// What global variables and attributes hold, by their key and the position from the end.
    pub store: FxHashMap<(Option<Atom>, usize), ClassId>,
    /// The functors and uses that have met, with how far the class's goals reached then.
    pub linked: FxHashSet<(RecordId, RecordId, usize)>,
    /// For a large class, one of its uses and that extent: how many functors the use has met.
    pub met: FxHashMap<(ClassId, RecordId, usize), usize>,
    /// The one instance of a predicate that all shared goals call.
    pub shared_instances: FxHashMap<PredId, ClassIds>,
    /// The pending classes that are shared. They wait until every predicate is done.
    pub deferred: Vec<ClassId>,
    /// The predicates that were called with terms of these kinds.
    pub entered: FxHashSet<(PredId, u32)>,
    /// [`GoalClasses::called`] of the goal in hand.
    pub called: SmallVec<[ClassId; 4]>,
    pub data_names: DataNames,
    /// The names of what may change its arguments in place.
    pub writers: FxHashSet<Atom>,
    /// What the hooks of the project may do to a term that is printed.
    pub printing: Reachable,
    /// The clause in hand.
    pub clause: Option<&'p Clause>,
    /// The call in hand.
    pub goal: Option<Goal<'p>>,
    /// Its predicate and its index there.
    position: (PredId, u32),
    /// The classes of the variables of the clause in hand.
    pub variables: Vec<ClassId>,
    /// The first argument of each class that a goal so far has made from text.
    pub made_from_text: FxHashMap<ClassId, NodeId>,
}

impl<'a, 'p> Inference<'a, 'p> {
    pub fn run(facts: StaticFacts<'p>, names: &'a NameIndex) -> Self {
        let (code, graph, scope) = (facts.code, facts.whole.graph(), facts.scope());
        let program = code.program;
        let predicates = scope
            .predicates
            .iter()
            .map(|&id| (id, PredicateClasses::default()));
        let predicates = ClassesByPredicate(predicates.collect());
        let mut inference = Self {
            program,
            code,
            graph,
            scope,
            names,
            classes: Classes::default(),
            predicates,
            copies: Vec::new(),
            database: FxHashMap::default(),
            reified: FxHashSet::default(),
            store: FxHashMap::default(),
            linked: FxHashSet::default(),
            met: FxHashMap::default(),
            shared_instances: FxHashMap::default(),
            deferred: Vec::new(),
            entered: FxHashSet::default(),
            called: SmallVec::new(),
            data_names: DataNames::default(),
            printing: facts.whole.printing(),
            writers: (scope.predicates.iter().chain(&scope.beyond))
                .filter(|&&id| graph.reached[id].writes_arguments)
                .map(|&id| program.predicate(id).name)
                .chain(WRITING_BUILT_INS.map(Atom::from))
                .collect(),
            clause: None,
            goal: None,
            position: (PredId::new(0), 0),
            variables: Vec::new(),
            made_from_text: FxHashMap::default(),
        };
        for component in graph.components(&scope.predicates) {
            inference.component(&component);
        }
        inference
            .data_names
            .complete(program, names, inference.classes.all_functors());
        for key in overwritten_globals(scope.predicates.iter().map(|&id| program.predicate(id))) {
            inference.overwrite_global(key);
        }
        inference.enter_from_outside(&facts.whole.islands().entries(program, facts.island));
        inference.link_shared();
        inference
    }

    /// Predicates that call each other have one class for each argument among them.
    fn component(&mut self, members: &[PredId]) {
        for &id in members {
            let formals = (0..self.program.predicate(id).arity).map(|_| self.classes.fresh());
            self.predicates[id].formals = formals.collect();
            self.predicates[id].is_started = true;
        }
        for &id in members {
            for (clause, at) in self.code.of(id).clauses.iter().zip(0..) {
                (self.clause, self.position) = (Some(clause.source), (id, at));
                self.start_clause(clause.source.tree.var_names().len());
                for (at, arg) in clause.head().args().enumerate() {
                    self.add_term(self.predicates[id].formals[at], arg);
                }
                let sites = clause.source.lowered().sites();
                let goals = sites.filter_map(|site| self.site(site)).collect();
                let variables = std::mem::take(&mut self.variables);
                (self.predicates[id].clauses).push(ClauseClasses { variables, goals });
            }
        }
        self.made_from_text.clear();
        self.link_unshared();
        for &id in members {
            for &formal in &self.predicates[id].formals {
                if (self.classes.unshared_below(&[formal], MAX_INTERFACE_SIZE)).is_none() {
                    self.classes.flag(formal, ClassFlags::SHARED);
                }
            }
        }
        for &id in members {
            let interface = (self.classes).unshared_below(&self.predicates[id].formals, usize::MAX);
            for &class in interface.iter().flatten() {
                self.classes.flag(class, ClassFlags::EXPOSED);
            }
            self.predicates[id].interface = interface;
        }
    }

    pub fn start_clause(&mut self, variables: usize) {
        self.made_from_text.clear();
        self.variables = (0..variables).map(|_| self.classes.fresh()).collect();
    }

    fn site(&mut self, site: Goal<'p>) -> Option<GoalClasses> {
        let term = site.term();
        let args: ClassIds = match site.kind() {
            GoalKind::Call(target) => {
                let args: ClassIds = term.args().map(|arg| self.term(arg)).collect();
                let name = term.functor().unwrap_or_default().0;
                self.blame(term);
                self.data_names.add_affixes(name, term);
                self.goal = Some(site);
                self.apply(target, name, &args, site.module(), Some(term));
                args
            }
            GoalKind::Meta => {
                let class = self.term(term);
                self.call(class, Label::Called, &[], site.module());
                smallvec::smallvec![class]
            }
            GoalKind::Collect { .. } => {
                let template = self.term(term.arg(0));
                let list = self.list_of(template);
                (term.args().skip(2)).for_each(|result| self.add_term(list, result));
                return None;
            }
            GoalKind::Catcher => {
                let ball = self.term(term);
                self.blame(term);
                self.classes.flag(ball, ClassFlags::ANY);
                return None;
            }
            _ => return None,
        };
        Some(GoalClasses {
            node: term.id(),
            args: args[..].into(),
            called: std::mem::take(&mut self.called),
        })
    }

    fn blame(&mut self, goal: Term) {
        let (predicate, clause) = self.position;
        self.classes
            .blame(FlowSite::goal(predicate, clause, goal.id()));
    }

    pub fn term(&mut self, term: Term) -> ClassId {
        if let Kind::Var(var) = term.kind() {
            return self.variables[var as usize];
        }
        let class = self.classes.fresh();
        self.add_term(class, term);
        class
    }

    /// `Module:Term` is in the class of `Term`, since the system adds modules and takes them off.
    pub fn add_term(&mut self, class: ClassId, term: Term) {
        let mut open: SmallVec<[_; 8]> = smallvec::smallvec![(class, term)];
        while let Some((class, term)) = open.pop() {
            match term.kind() {
                Kind::Var(var) => self.classes.unify(class, self.variables[var as usize]),
                Kind::Number(_) => {}
                Kind::Atom(name) if name == NAMES.nil => {}
                Kind::Atom(name) if self.scope.may_name_goal(name, 0) => {
                    self.data_names.add(self.program, self.clause, term);
                    self.classes.add(class, Label::Functor(name), &[]);
                }
                Kind::Text(text) => {
                    self.data_names.add_text(text);
                    self.classes.flag(class, ClassFlags::UNRESOLVED);
                }
                Kind::Atom(_) => self.classes.flag(class, ClassFlags::UNRESOLVED),
                Kind::Compound(name) => {
                    self.data_names.add(self.program, self.clause, term);
                    self.data_names.add_affixes(name, term);
                    let is_folded = term.arity() == 2
                        && (name == NAMES.colon || name == NAMES.cons && term.is_ground());
                    let mut children = ClassIds::new();
                    for (at, arg) in term.args().enumerate() {
                        let child = match arg.kind() {
                            _ if is_folded && at == 1 => class,
                            Kind::Var(var) => {
                                children.push(self.variables[var as usize]);
                                continue;
                            }
                            _ => self.classes.fresh(),
                        };
                        children.push(child);
                        open.push((child, arg));
                    }
                    self.classes.add(class, Label::Functor(name), &children);
                }
            }
        }
    }

    pub fn list_of(&mut self, element: ClassId) -> ClassId {
        let list = self.classes.fresh();
        (self.classes).add(list, Label::Functor(NAMES.cons), &[element, list]);
        list
    }

    /// The terms of `goal` are run in `module`.
    pub fn call(&mut self, goal: ClassId, label: Label, extra: &[ClassId], module: ModuleId) {
        self.classes.add(goal, label, extra);
        self.classes.add_home(goal, module);
        self.called.push(goal);
        // Its class may mix it with so much else that it would not be taken for a name.
        if label.is_call()
            && self
                .made_from_text
                .get(&goal)
                .is_some_and(|&node| self.is_first_use(node))
        {
            let name = self.classes.fresh();
            self.classes.flag(name, ClassFlags::TEXT);
            self.call(name, label, extra, module);
        }
    }

    /// Whether the node is a variable that the clause in hand has not written before.
    fn is_first_use(&self, node: NodeId) -> bool {
        self.clause.is_some_and(|clause| {
            let term = clause.tree.term(node);
            let first = clause.subterms().find(|part| part.kind() == term.kind());
            term.is_var() && first.is_some_and(|first| first.id() == node)
        })
    }

    /// A call of a predicate that is done, or is in the component in hand.
    pub fn call_predicate(&mut self, id: PredId, args: &[ClassId], module: ModuleId) {
        let predicate = self.program.predicate(id);
        if !self.scope.has(id) {
            return self.call_beyond(id, args, module);
        }
        if predicate.name == "$sfl_rebuilt" {
            let part = Target::Primitive(Primitive::Part);
            return self.apply(part, predicate.name, args, module, None);
        }
        if predicate.dynamic {
            self.unify_with_database((predicate.name, predicate.arity), args);
        }
        let is_unseen = predicate.open && predicate.clauses.is_empty();
        for (at, &arg) in args.iter().enumerate() {
            if predicate.open {
                let escapes = if is_unseen {
                    ClassFlags::ESCAPES
                } else {
                    ClassFlags::empty()
                };
                self.classes.flag(arg, ClassFlags::OUTSIDE | escapes);
            }
            if predicate.inherits_module() {
                self.classes.flag(arg, ClassFlags::ANYWHERE);
            }
            if (predicate.meta.as_ref()).is_some_and(|specs| specs[at] != MetaArg::Plain) {
                self.classes.add_home(arg, module);
            }
        }
        let PredicateClasses {
            formals, interface, ..
        } = &self.predicates[id];
        let Some(interface) = interface else {
            self.called.extend_from_slice(args);
            let pairs = formals.iter().zip(args);
            return pairs.for_each(|(&formal, &arg)| self.classes.unify(formal, arg));
        };
        let first = self.classes.copy(interface);
        for (offset, &original) in interface.iter().enumerate() {
            self.copies.push((original, first + offset));
            if self.classes.runs_goals(original) {
                self.called.push(first + offset);
            }
        }
        let images: ClassIds = (formals.iter())
            .map(|&formal| self.classes.image(formal, interface, first))
            .collect();
        (images.iter().zip(args)).for_each(|(&image, &arg)| self.classes.unify(image, arg));
    }

    /// A predicate of another island is code that we do not see, but for whether it writes.
    fn call_beyond(&mut self, id: PredId, args: &[ClassId], module: ModuleId) {
        let reached = self.graph.reached[id];
        self.apply(
            Target::Unknown,
            self.program.predicate(id).name,
            args,
            module,
            None,
        );
        for &arg in args.iter().filter(|_| reached.writes_arguments) {
            self.write_anywhere(arg, reached.writes_variables);
        }
    }

    /// A call whose arguments have `flags`, of which only the shared classes keep anything.
    pub fn enter(&mut self, id: PredId, flags: ClassFlags) {
        if self.scope.has(id) && self.entered.insert((id, flags.bits())) {
            let predicate = self.program.predicate(id);
            let args: ClassIds = (0..predicate.arity).map(|_| self.classes.fresh()).collect();
            self.call_predicate(id, &args, predicate.module);
            args.iter().for_each(|&arg| self.classes.flag(arg, flags));
            self.called.clear();
        }
    }

    fn enter_from_outside(&mut self, entries: &[&Entry]) {
        for entry in entries {
            let predicate = self.program.predicate(entry.predicate);
            self.classes.blame(FlowSite::whole(entry.predicate));
            let is_expansion =
                matches!(predicate.name.as_str(), "term_expansion" | "goal_expansion");
            if entry.kind == EntryKind::Hook && is_attribute_hook(predicate.name) {
                self.enter_attribute_hook(entry.predicate);
            } else if is_expansion {
                self.enter(entry.predicate, ClassFlags::MIXED);
            } else if entry.kind == EntryKind::Given {
                self.enter(entry.predicate, ClassFlags::ANY);
            } else {
                self.enter(entry.predicate, ClassFlags::OUTSIDE);
            }
        }
    }

    /// `attr_unify_hook(Value, Other)` gets what `put_attr(Other, Module, Value)` has stored.
    fn enter_attribute_hook(&mut self, id: PredId) {
        let predicate = self.program.predicate(id);
        let key = Some(self.program.module(predicate.module).name);
        let [value, variable] = [0, 2].map(|position| self.stored(key, position));
        let mut args: ClassIds = std::iter::repeat_n(variable, predicate.arity).collect();
        if predicate.name != "verify_attributes" {
            args[0] = value;
        }
        self.call_predicate(id, &args, predicate.module);
    }
}

fn is_attribute_hook(name: Atom) -> bool {
    matches!(
        name.as_str(),
        "attr_unify_hook" | "attr_portray_hook" | "verify_attributes"
    )
}
