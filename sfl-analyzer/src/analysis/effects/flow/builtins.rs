//! How the built-ins move terms between classes.

use super::classes::{ClassFlags, ClassId, ClassIds, Label};
use super::inference::Inference;
use crate::analysis::effects::ground_writes::writes_ground_value;
use crate::analysis::effects::links_only_a_variable;
use crate::analysis::environment::NAMES;
use crate::builtins::{self, ArgEffect, ArgRole, Primitive, Provenance, Record, Traits};
use crate::program::form::Construct;
use crate::program::terms::{is_void, written_text};
use crate::program::{Key, ModuleId, Origin, Target};
use crate::syntax::{Atom, Kind, Term};

impl Inference<'_, '_> {
    /// A call of `target`. `source` is the goal, if it is written out.
    pub fn apply(
        &mut self,
        target: Target,
        name: Atom,
        args: &[ClassId],
        module: ModuleId,
        source: Option<Term>,
    ) {
        let is_model = |id| self.program.predicate(id).origin == Origin::Model;
        let record = match target {
            Target::Signature(record) => Some(record),
            Target::Predicate(id) if is_model(id) => builtins::of_model(&name, args.len()),
            _ => None,
        };
        if self.printing.writes_arguments && record.is_some_and(|it| it.has(Traits::PRINTS)) {
            for &arg in args {
                self.write_anywhere(arg, self.printing.writes_variables);
                self.classes.flag(arg, ClassFlags::STORED);
            }
        }
        for embedding in record.into_iter().flat_map(Record::embeddings) {
            self.embedded_goals(embedding, args, module, source);
        }
        match target {
            Target::Predicate(id) => self.call_predicate(id, args, module),
            Target::Primitive(primitive) => self.primitive(primitive, name, args, module, source),
            Target::Signature(signature) => self.signature(signature, args, module, source),
            Target::Unknown => {
                self.unify_with_database((name, args.len()), args);
                for &arg in args {
                    self.classes
                        .flag(arg, ClassFlags::MIXED | ClassFlags::ESCAPES);
                }
            }
        }
    }

    /// The goals that a built-in finds within the argument `at`.
    fn embedded_goals(
        &mut self,
        (at, how): (usize, ArgRole),
        args: &[ClassId],
        module: ModuleId,
        source: Option<Term>,
    ) {
        let format = || written_text(source?.arg(at.checked_sub(1)?));
        match (how, format()) {
            (ArgRole::FormatArguments, Some(text)) if !text.contains(['@', 'W']) => {}
            (ArgRole::Options(names), _) => {
                let element = self.classes.fresh();
                let list = self.list_of(element);
                self.classes.unify(list, args[at]);
                for &(name, missing) in names {
                    let goal = self.classes.fresh();
                    self.classes
                        .add(element, Label::Functor(name.into()), &[goal]);
                    self.call_with_any(goal, missing, module);
                }
            }
            _ => {
                self.call(args[at], Label::Searched, &[], module);
                self.classes.flag(args[at], ClassFlags::ESCAPES);
            }
        }
    }

    fn call_with_any(&mut self, goal: ClassId, missing: usize, module: ModuleId) {
        let extra: ClassIds = (0..missing).map(|_| self.classes.fresh()).collect();
        extra
            .iter()
            .for_each(|&own| self.classes.flag(own, ClassFlags::ANY));
        self.call(goal, Label::Called, &extra, module);
    }

    /// A construct that is a term.
    fn construct(&mut self, name: Atom, args: &[ClassId], module: ModuleId) {
        let construct = Construct::named(&name, args.len());
        for &at in construct.map_or(&[][..], Construct::parts) {
            self.call(args[at], Label::Called, &[], module);
        }
        match construct {
            Some(Construct::Qualified) => self.classes.flag(args[1], ClassFlags::ANYWHERE),
            Some(Construct::Catch) => self.classes.flag(args[1], ClassFlags::ANY),
            Some(Construct::Findall | Construct::Bagof) => {
                let list = self.list_of(args[0]);
                args[2..]
                    .iter()
                    .for_each(|&arg| self.classes.unify(list, arg));
            }
            _ => {}
        }
    }

    fn primitive(
        &mut self,
        primitive: Primitive,
        name: Atom,
        args: &[ClassId],
        module: ModuleId,
        source: Option<Term>,
    ) {
        use Primitive as P;
        let position = || source.and_then(|goal| small_number(goal.arg(0)));
        match primitive {
            P::Construct => self.construct(name, args, module),
            P::Later => {
                self.call(args[0], Label::Called, &[], module);
                self.classes.flag(args[0], ClassFlags::STORED);
            }
            P::Call => self.call(args[0], Label::Called, &args[1..], module),
            P::Phrase => {
                let rest = args.get(2).copied().unwrap_or(args[1]);
                self.call(args[0], Label::Parsed, &[args[1], rest], module);
            }
            P::Unify | P::UnifyWithOccursCheck | P::CopyTerm => {
                self.classes.unify(args[0], args[1])
            }
            P::Sort => {
                let element = self.classes.fresh();
                let list = self.list_of(element);
                args.iter().for_each(|&arg| self.classes.unify(list, arg));
            }
            P::Compare => self.classes.flag(args[0], ClassFlags::TEXT),
            P::StripModule => {
                self.classes.unify(args[0], args[2]);
                self.classes.add_home(args[0], module);
                self.classes.flag(args[1], ClassFlags::TEXT);
            }
            P::Functor => self.functor(args, source),
            P::Arg => self
                .classes
                .add(args[1], Label::Argument(position()), &args[2..]),
            P::Univ => self.univ(args, source),
            P::TermVariables => {
                let list = self.list_of(args[0]);
                self.collapse(&args[..1]);
                self.classes.unify(list, args[1]);
            }
            P::Part => self.collapse(args),
            P::Assert => self.call(args[0], Label::Asserted, &[], module),
            P::Clause => {
                let body = args.get(1).copied().unwrap_or_else(|| self.classes.fresh());
                self.classes.add(args[0], Label::Inspected, &[body]);
                self.classes.add_home(args[0], module);
            }
            P::SetArg | P::SetArgForGood => {
                let mut value = args[2];
                let is_ground = source.and(self.goal).is_some_and(writes_ground_value);
                if !is_ground {
                    self.link_for_good(
                        value,
                        links_only_a_variable(name, args.len()),
                        source.map(|goal| goal.arg(2)),
                    );
                }
                // It writes a duplicate, which no later change of the term can reach back from.
                if name == "nb_setarg" {
                    value = self.classes.fresh();
                    self.classes.flag(value, ClassFlags::ANY);
                }
                if !is_ground {
                    self.classes.flag(value, ClassFlags::WRITTEN_OPEN);
                }
                self.classes
                    .add(args[1], Label::Written(position()), &[value]);
            }
            _ => {}
        }
    }

    fn link_for_good(&mut self, value: ClassId, only_a_variable: bool, source: Option<Term>) {
        if !only_a_variable {
            self.collapse(&[value]);
        }
        if !only_a_variable || source.is_none_or(|value| value.is_var() && !is_void(value)) {
            self.classes.flag(value, ClassFlags::LINKED);
        }
    }

    /// Code that is not followed may change any part of the term in place.
    pub fn write_anywhere(&mut self, class: ClassId, with_variables: bool) {
        self.collapse(&[class]);
        self.classes.add(class, Label::Written(None), &[class]);
        if with_variables {
            self.classes.flag(class, ClassFlags::WRITTEN_OPEN);
        }
    }

    /// Any of the terms may be any part of another.
    pub fn collapse(&mut self, classes: &[ClassId]) {
        for &class in classes {
            self.classes.unify(classes[0], class);
        }
        if let [class, ..] = *classes {
            self.classes.add(class, Label::Argument(None), &[class]);
        }
    }

    /// A name is in the class of the terms that have it.
    fn functor(&mut self, args: &[ClassId], source: Option<Term>) {
        let (term, name) = (args[0], args[1]);
        if let Some(goal) = source {
            if let (Kind::Atom(own), Some(arity)) = (goal.arg(1).kind(), small_number(goal.arg(2)))
            {
                let children: ClassIds = (0..arity).map(|_| self.classes.fresh()).collect();
                return self.classes.add(term, Label::Functor(own), &children);
            }
            if is_void(goal.arg(1)) {
                return;
            }
        }
        self.classes.unify(term, name);
        self.classes.flag(term, self.rebuilding(source));
    }

    /// The flags of the term that a goal takes apart, or puts together.
    fn rebuilding(&self, goal: Option<Term>) -> ClassFlags {
        let arity = goal.and_then(written_arity);
        let resized = ClassFlags::REBUILT | arity.map_or(ClassFlags::RESIZED, ClassFlags::of_arity);
        let (Some(goal), Some(name), Some(clause)) =
            (goal, goal.and_then(name_position), self.clause)
        else {
            return ClassFlags::REBUILT | ClassFlags::RESIZED | ClassFlags::NAMED;
        };
        match name.kind() {
            Kind::Atom(own) if !self.scope.may_name_goal(own, 0) => return ClassFlags::REBUILT,
            Kind::Var(_) => {}
            _ => return resized,
        }
        let terms = || clause.subterms();
        let is_name = |term: &Term| term.kind() == name.kind();
        let namers = || terms().filter(|own| name_position(*own).as_ref().is_some_and(is_name));
        let is_only_copied = terms().filter(is_name).count() == namers().count();
        // With a name that is still unbound, the goal can only take a term apart.
        let takes_apart = terms()
            .find(is_name)
            .is_some_and(|first| first.id() == name.id());
        let has_same_arity = |other: Term| {
            other.arity() == 3
                && goal.arity() == 3
                && other.arg(2).is_var()
                && other.arg(2).kind() == goal.arg(2).kind()
        };
        match (takes_apart, is_only_copied) {
            (true, true) => ClassFlags::REBUILT,
            (true, false) => ClassFlags::REBUILT | ClassFlags::of_arity(0),
            (false, true) if namers().all(has_same_arity) => ClassFlags::REBUILT,
            (false, true) => resized,
            (false, false) => resized | ClassFlags::NAMED | ClassFlags::of_arity(0),
        }
    }

    fn univ(&mut self, args: &[ClassId], source: Option<Term>) {
        let term = args[0];
        let element = self.classes.fresh();
        self.classes.add(term, Label::Argument(None), &[element]);
        let elements = self.list_of(element);
        let is_nameless =
            source.is_some_and(|goal| goal.arg(1).is("[|]", 2) && is_void(goal.arg(1).arg(0)));
        let name = if is_nameless {
            self.classes.fresh()
        } else {
            term
        };
        self.classes.flag(name, self.rebuilding(source));
        (self.classes).add(args[1], Label::Functor(NAMES.cons), &[name, elements]);
    }

    fn signature(
        &mut self,
        signature: &Record,
        args: &[ClassId],
        module: ModuleId,
        source: Option<Term>,
    ) {
        let mut aliased = ClassIds::new();
        for (at, (&effect, &arg)) in signature.effects().iter().zip(args).enumerate() {
            self.classes.flag(arg, origin(signature, at));
            if let Some(goal) = source.filter(|_| origin(signature, at) == ClassFlags::TEXT) {
                self.made_from_text.entry(arg).or_insert(goal.arg(at).id());
            }
            match effect {
                ArgEffect::Goal(missing) => self.call_with_any(arg, missing.into(), module),
                ArgEffect::Havoc => aliased.push(arg),
                ArgEffect::Store if signature.name.starts_with("$sfl") => {
                    self.classes.flag(arg, ClassFlags::STORED);
                }
                ArgEffect::Store => {
                    let mut keys = signature
                        .effects()
                        .iter()
                        .zip(source.iter().flat_map(|goal| goal.args()));
                    let key = keys.find_map(|(effect, arg)| match arg.kind() {
                        Kind::Atom(key) if *effect != ArgEffect::Store => Some(key),
                        _ => None,
                    });
                    let stored = self.stored(key, args.len() - 1 - at);
                    self.classes.unify(stored, arg);
                }
                _ => {}
            }
        }
        if aliased.len() > 1 {
            self.collapse(&aliased);
        }
    }

    /// What the store holds under a key. A copy may have been put there, so its names are not known.
    pub fn stored(&mut self, key: Option<Atom>, position: usize) -> ClassId {
        *self.store.entry((key, position)).or_insert_with(|| {
            let class = self.classes.fresh();
            (self.classes).flag(
                class,
                ClassFlags::SHARED | ClassFlags::STORED | ClassFlags::ANY,
            );
            class
        })
    }

    /// The value of the global variable is changed like an argument of a term in the store.
    pub fn overwrite_global(&mut self, key: Atom) {
        let (holder, value) = (self.classes.fresh(), self.stored(Some(key), 0));
        self.classes.flag(holder, ClassFlags::STORED);
        self.classes.flag(value, ClassFlags::WRITTEN_OPEN);
        self.classes.add(holder, Label::Written(None), &[value]);
    }

    /// The classes of the arguments of a predicate's added clauses, and then that of their bodies.
    pub fn database_of(&mut self, key: Key) -> ClassIds {
        let shared = |_| {
            let class = self.classes.fresh();
            self.classes.flag(class, ClassFlags::SHARED);
            class
        };
        let classes = self
            .database
            .entry(key)
            .or_insert_with(|| (0..=key.1).map(shared).collect());
        classes.clone()
    }

    pub fn unify_with_database(&mut self, key: Key, args: &[ClassId]) {
        for (stored, &arg) in self.database_of(key).into_iter().zip(args) {
            self.classes.unify(stored, arg);
        }
    }
}

/// Where the names come from that a built-in may put into an argument.
fn origin(signature: &Record, position: usize) -> ClassFlags {
    let effect = signature.effects()[position];
    match signature.provenance(position) {
        Provenance::Nothing | Provenance::Numbers => ClassFlags::empty(),
        Provenance::Fixed => ClassFlags::UNRESOLVED,
        Provenance::Text => ClassFlags::TEXT,
        _ if effect == ArgEffect::Store && signature.name.starts_with("$sfl") => {
            ClassFlags::OUTSIDE
        }
        Provenance::Arguments => ClassFlags::OUTSIDE,
        Provenance::Read if matches!(effect, ArgEffect::Goal(_)) => ClassFlags::empty(),
        Provenance::Read if signature.library.is_some() && !signature.has(Traits::READS) => {
            ClassFlags::MIXED
        }
        Provenance::Read => ClassFlags::ANY,
    }
}

/// The name in a goal that takes a term apart or puts one together.
fn name_position(goal: Term<'_>) -> Option<Term<'_>> {
    match goal.functor()? {
        (name, 3) if name == "functor" || name == "compound_name_arity" => Some(goal.arg(1)),
        (name, 2) if name == "=.." && goal.arg(1).is("[|]", 2) => Some(goal.arg(1).arg(0)),
        _ => None,
    }
}

/// The number of arguments in such a goal, if it is written out.
fn written_arity(goal: Term) -> Option<usize> {
    if goal.arity() == 3 {
        return small_number(goal.arg(2)).map(usize::from);
    }
    let (mut rest, mut length) = (goal.arg(1), 0_usize);
    while rest.is("[|]", 2) {
        (rest, length) = (rest.arg(1), length + 1);
    }
    length.checked_sub(1).filter(|_| rest.is("[]", 0))
}

fn small_number(term: Term) -> Option<u16> {
    match term.kind() {
        Kind::Number(text) => text.parse::<u8>().ok().map(u16::from),
        _ => None,
    }
}
