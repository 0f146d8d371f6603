//! Where the functors of a class meet its uses: calls, arguments and the database.

use rustc_hash::FxHashSet;

use super::classes::{ClassFlags, ClassId, ClassIds, Label, Record, RecordId};
use super::inference::Inference;
use super::names::NameScope;
use crate::analysis::budgets::MAX_LINKED_CALLS;
use crate::analysis::effects::Reachable;
use crate::analysis::environment::NAMES;
use crate::program::form::GrammarPart;
use crate::program::terms::goal_positions;
use crate::program::{ModuleId, PredId, Target};
use crate::syntax::{Atom, DICT};

/// A class with no more is cheap to link, also again.
const FEW_FUNCTORS: usize = 16;

impl Inference<'_, '_> {
    /// Links what is the own of the component in hand. Goals that make ever more goals are shared
    /// in the end, and so get one instance of each predicate.
    pub fn link_unshared(&mut self) {
        let first = self.linked.len();
        while let Some(class) = self.classes.pending.pop() {
            if self.linked.len() - first > MAX_LINKED_CALLS && self.classes.runs_goals(class) {
                self.classes.flag(class, ClassFlags::SHARED);
            }
            if self.classes.has(class, ClassFlags::SHARED) {
                self.deferred.push(class);
            } else if self.classes.take_pending(class) {
                self.link(class);
            }
        }
        self.called.clear();
    }

    /// Links all that is left, once every predicate is done.
    pub fn link_shared(&mut self) {
        let mut seen = FxHashSet::default();
        loop {
            self.link_unshared();
            if self.deferred.is_empty() {
                self.enter_what_is_reached(&mut seen);
                self.merge_unkeyed_store();
                self.link_unshared();
            }
            if self.deferred.is_empty() {
                return;
            }
            for class in std::mem::take(&mut self.deferred) {
                if self.classes.take_pending(class) {
                    self.link(class);
                }
            }
        }
    }

    fn link(&mut self, class: ClassId) {
        let own = self.classes.class(class);
        let scope = NameScope::of(&self.classes, own);
        let records = own.records.iter().map(|&id| (id, self.classes.record(id)));
        let (uses, functors): (Vec<_>, Vec<_>) = records.partition(|(_, own)| own.label.is_use());
        // The names of a class that may hold any are called with anything, so only their changes in
        // place are followed and, where they are few, the goals within their control constructs.
        let is_followed =
            |own: Record| self.may_write(own) || functors.len() <= FEW_FUNCTORS && is_control(own);
        let followed: Vec<_> = functors
            .iter()
            .copied()
            .filter(|&(_, own)| (scope.is_open || scope.is_mixed) && is_followed(own))
            .collect();
        let root = self.classes.find(class);
        // A class only gains records, so those that a use has met come first.
        let not_yet_met = |this: &mut Self, used: RecordId| match functors.len() > FEW_FUNCTORS {
            true => {
                &functors[this
                    .met
                    .insert((root, used, scope.extent()), functors.len())
                    .unwrap_or(0)..]
            }
            false => &functors[..],
        };
        for &(use_id, used) in &uses {
            let children = ClassIds::from_slice(self.classes.children(used));
            if let Label::Argument(position) | Label::Written(position) = used.label {
                for &(_, other) in not_yet_met(self, use_id).iter().chain(&uses) {
                    self.link_argument(position, children[0], other);
                }
                continue;
            }
            if used.label == Label::Searched {
                continue;
            }
            if scope.is_open || scope.is_text {
                self.link_any_name(class, &scope, used.label, &children);
            }
            if scope.is_mixed && used.label != Label::Asserted {
                for &own in children.iter().chain([&class]) {
                    self.classes.flag(own, ClassFlags::MIXED);
                }
            }
            let is_unlinked = (scope.is_open || scope.is_mixed) && used.label.is_call();
            let unmet = if is_unlinked {
                &followed
            } else {
                not_yet_met(self, use_id)
            };
            for &(functor_id, functor) in unmet {
                self.link_functor(
                    class,
                    &scope,
                    (functor_id, functor),
                    (use_id, used.label),
                    &children,
                );
            }
        }
    }

    fn may_write(&self, functor: Record) -> bool {
        matches!(functor.label, Label::Functor(name) if self.writers.contains(&name))
    }

    fn link_argument(&mut self, position: Option<u16>, child: ClassId, other: Record) {
        let children = self.classes.children(other);
        let reached = match (other.label, position) {
            // The order of the keys of a dict is the system's.
            (Label::Functor(name), _) if name == DICT => children,
            (Label::Functor(_), None) => children,
            (Label::Functor(_), Some(at)) => {
                let at = usize::from(at);
                children.get(at.wrapping_sub(1)..at).unwrap_or_default()
            }
            (Label::Argument(own) | Label::Written(own), _)
                if position.is_none() || own == position =>
            {
                children
            }
            _ => &[],
        };
        for reached in ClassIds::from_slice(reached) {
            self.classes.unify(child, reached);
        }
    }

    /// A name that may be any does what a predicate of its modules can.
    fn link_any_name(
        &mut self,
        class: ClassId,
        scope: &NameScope,
        label: Label,
        children: &[ClassId],
    ) {
        let mut given = ClassIds::from_slice(children);
        given.extend(scope.is_open.then_some(class));
        self.classes.source = self.classes.class(class).source;
        let names = if scope.is_open {
            ClassFlags::ANY
        } else {
            ClassFlags::MIXED
        };
        given.iter().for_each(|&own| self.classes.flag(own, names));
        if label == Label::Asserted && scope.is_open {
            self.classes.add(class, Label::Called, &[]);
        }
        let homes = scope.homes.iter().map(|&home| self.graph.reachable[home]);
        let reachable = homes.fold(Reachable::default(), Reachable::with);
        // An atom has no argument to change, and a class that held its own parts would hide it.
        given
            .retain(|&mut own| scope.is_open || self.classes.find(own) != self.classes.find(class));
        for own in given
            .into_iter()
            .filter(|_| label.is_call() && reachable.writes_arguments)
        {
            self.write_anywhere(own, reachable.writes_variables);
        }
    }

    fn link_functor(
        &mut self,
        class: ClassId,
        scope: &NameScope,
        (functor_id, functor): (RecordId, Record),
        (use_id, label): (RecordId, Label),
        extra: &[ClassId],
    ) {
        let Label::Functor(name) = functor.label else {
            return;
        };
        if name == NAMES.colon && functor.arity == 2
            || !self.linked.insert((functor_id, use_id, scope.extent()))
        {
            return;
        }
        let own = ClassIds::from_slice(self.classes.children(functor));
        match (label, name.as_str(), &own[..]) {
            (Label::Parsed, ..)
                if matches!(
                    GrammarPart::named(&name, own.len()),
                    GrammarPart::Construct(_)
                ) =>
            {
                self.classes.unify(extra[0], extra[1]);
                own.iter()
                    .for_each(|&part| self.pass_on(scope, part, label, extra));
            }
            (Label::Parsed, "{}", &[goal]) => {
                self.classes.unify(extra[0], extra[1]);
                self.pass_on(scope, goal, Label::Called, &[]);
            }
            (Label::Parsed, "[|]", [_, _]) => {
                extra
                    .iter()
                    .for_each(|&list| self.classes.unify(list, class));
            }
            (Label::Asserted | Label::Inspected, ":-" | "=>" | "?=>" | "-->", &[head, body]) => {
                self.pass_on(scope, head, Label::Inspected, &[body]);
                if label == Label::Asserted {
                    self.pass_on(scope, head, Label::Asserted, &[]);
                    self.pass_on(scope, body, Label::Called, &[]);
                    // The body runs whenever the predicate is called, as a delayed goal would.
                    self.classes.flag(body, ClassFlags::STORED);
                }
            }
            (Label::Asserted, ",", &[head, guard]) => {
                self.pass_on(scope, head, label, extra);
                self.pass_on(scope, guard, Label::Called, &[]);
            }
            (Label::Asserted | Label::Inspected, ..) => {
                self.link_clause(class, scope, name, &own, extra.first().copied())
            }
            _ => self.link_call(class, scope, name, &own, extra),
        }
    }

    /// A part of a goal is used in the same modules.
    fn pass_on(&mut self, scope: &NameScope, part: ClassId, label: Label, extra: &[ClassId]) {
        self.classes.add(part, label, extra);
        self.inherit_scope(scope, part);
    }

    fn inherit_scope(&mut self, scope: &NameScope, part: ClassId) {
        scope
            .homes
            .iter()
            .for_each(|&home| self.classes.add_home(part, home));
        if scope.is_anywhere {
            self.classes.flag(part, ClassFlags::ANYWHERE);
        }
    }

    /// The arguments of a term whose name was given `arity` of them.
    fn arguments(
        &mut self,
        class: ClassId,
        scope: &NameScope,
        own: &[ClassId],
        arity: usize,
    ) -> ClassIds {
        if !scope.is_rebuilt {
            return own.into();
        }
        let any = self.classes.fresh();
        self.classes.add(class, Label::Argument(None), &[any]);
        std::iter::repeat_n(any, arity).collect()
    }

    fn link_call(
        &mut self,
        class: ClassId,
        scope: &NameScope,
        name: Atom,
        own: &[ClassId],
        extra: &[ClassId],
    ) {
        for goal in self
            .names
            .goals(self.program, scope, (name, own.len()), extra.len())
        {
            let mut args = self.arguments(class, scope, own, goal.arity - extra.len());
            args.extend_from_slice(extra);
            match goal.target {
                // It is linked again, as a shared class, when the predicate is there.
                Target::Predicate(id) if self.scope.has(id) && !self.predicates[id].is_started => {
                    self.classes.flag(class, ClassFlags::SHARED);
                }
                Target::Predicate(id) if scope.is_shared => {
                    self.call_shared_instance(id, &args, goal.module);
                }
                target => self.apply(target, name, &args, goal.module, None),
            }
            let takes_goals = match goal.target {
                Target::Predicate(id) => self.program.predicate(id).meta.is_some(),
                _ => true,
            };
            if takes_goals {
                args.iter().for_each(|&arg| self.inherit_scope(scope, arg));
            }
        }
    }

    fn call_shared_instance(&mut self, id: PredId, args: &[ClassId], module: ModuleId) {
        match self.shared_instances.get(&id).cloned() {
            Some(known) => {
                (known.iter().zip(args)).for_each(|(&known, &arg)| self.classes.unify(known, arg))
            }
            None => {
                self.shared_instances.insert(id, args.into());
                self.call_predicate(id, args, module);
            }
        }
    }

    /// `body` is that of a clause that is looked for. Such a clause may be one of the source.
    fn link_clause(
        &mut self,
        class: ClassId,
        scope: &NameScope,
        name: Atom,
        own: &[ClassId],
        body: Option<ClassId>,
    ) {
        let named = self.names.named(self.program, name);
        let arity_of = |id: PredId| self.program.predicate(id).arity;
        let defined: Vec<_> = named
            .filter(|&id| scope.may_resize(own.len(), arity_of(id)))
            .collect();
        let mut arities: Vec<_> = defined
            .iter()
            .map(|&id| arity_of(id))
            .chain([own.len()])
            .collect();
        arities.sort_unstable();
        arities.dedup();
        for arity in arities {
            let mut args = self.arguments(class, scope, own, arity);
            args.extend(body);
            self.unify_with_database((name, arity), &args);
        }
        for id in defined
            .into_iter()
            .filter(|_| body.is_some() && !scope.is_mixed)
        {
            self.reify(id);
        }
    }

    /// Puts the clauses of the source in the database, as terms.
    fn reify(&mut self, id: PredId) {
        let predicate = self.program.predicate(id);
        if !self.reified.insert(id) {
            return;
        }
        let classes = self.database_of((predicate.name, predicate.arity));
        for clause in &predicate.clauses {
            self.start_clause(clause.tree.var_names().len());
            let body = clause.body.map(|body| clause.tree.term(body));
            for (&class, term) in classes
                .iter()
                .zip(clause.tree.term(clause.head).args().chain(body))
            {
                self.add_term(class, term);
            }
        }
        // The system may have compiled a body to other goals, and gives `true` for a fact.
        self.classes
            .flag(classes[predicate.arity], ClassFlags::UNRESOLVED);
    }

    /// What unknown names and unseen code call is given terms that we have not followed.
    fn enter_what_is_reached(&mut self, seen: &mut FxHashSet<(ModuleId, Label, u16, u16)>) {
        let (program, names) = (self.program, self.names);
        let mut reached: Vec<(PredId, ClassFlags)> = Vec::new();
        for id in self.classes.roots() {
            let escapes = self.classes.has(id, ClassFlags::ESCAPES);
            let is_unknown = self
                .classes
                .has(id, ClassFlags::ANY | ClassFlags::TEXT | ClassFlags::MIXED)
                && self.classes.runs_goals(id);
            if !escapes && !is_unknown {
                continue;
            }
            let scope = NameScope::of(&self.classes, self.classes.class(id));
            let is_unlinked = is_unknown && (scope.is_open || scope.is_mixed);
            let given = if scope.is_open {
                ClassFlags::ANY
            } else {
                ClassFlags::MIXED
            };
            for (name, _) in self.classes.functors(id).filter(|_| escapes || is_unlinked) {
                let flags = if is_unlinked {
                    given
                } else {
                    ClassFlags::OUTSIDE
                };
                let named = names
                    .named(program, name)
                    .filter(|&id| !scope.is_mixed || self.data_names.is_named(id));
                reached.extend(named.map(|id| (id, flags)));
            }
            let uses = self
                .classes
                .records(id)
                .filter(|own| own.label.is_call() || own.label == Label::Asserted);
            for used in uses.filter(|_| is_unknown) {
                let kind = u16::from(scope.is_open)
                    + 2 * u16::from(scope.is_mixed)
                    + 4 * u16::from(scope.is_text);
                for &home in scope
                    .homes
                    .iter()
                    .filter(|&&home| seen.insert((home, used.label, used.arity, kind)))
                {
                    let found = match used.label {
                        Label::Asserted if scope.is_open || scope.is_mixed => {
                            let mut visible = program.visible_from(home);
                            visible.retain(|&id| program.predicate(id).dynamic);
                            visible
                        }
                        Label::Asserted => Vec::new(),
                        _ => scope.unfollowed(program, &self.data_names, home, used.arity.into()),
                    };
                    reached.extend(found.into_iter().map(|id| (id, given)));
                }
            }
        }
        for (id, flags) in reached {
            self.enter(id, flags);
        }
    }

    /// A key that is computed may be any key. That matters only where terms are changed in place.
    fn merge_unkeyed_store(&mut self) {
        let mut classes: Vec<ClassId> = self.store.values().copied().collect();
        let is_written = |id| {
            self.classes
                .records(id)
                .any(|own| matches!(own.label, Label::Written(_)))
        };
        if self.store.keys().any(|(key, _)| key.is_none())
            && self
                .classes
                .parts(&classes, usize::MAX)
                .into_iter()
                .flatten()
                .any(is_written)
        {
            classes.sort_unstable();
            self.collapse(&classes);
        }
    }
}

fn is_control(functor: Record) -> bool {
    matches!(functor.label, Label::Functor(name)
        if name == "call" || !goal_positions(&name, functor.arity.into()).is_empty())
}
