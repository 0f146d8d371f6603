//! What declarations, and the goals that change the database, say of predicates.

use crate::builtins::{self, Traits};
use crate::link::linker::{Deferred, Linker, is_built_in};
use crate::lower::items::Property;
use crate::program::{Clause, DeclaredAs, Key, MetaArg, ModuleId, Origin, Place};

impl Linker {
    /// Applies the declarations to the modules' own predicates. Imports must not be there yet.
    pub(crate) fn declare_all(&mut self) {
        for (module, place, deferred) in std::mem::take(&mut self.deferred) {
            match deferred {
                Deferred::Property(key, property, is_optional)
                    if self.module(module).visible.contains_key(&key) =>
                {
                    self.declare(module, key, property, place, is_optional);
                }
                deferred => self.deferred.push((module, place, deferred)),
            }
        }
    }

    fn declare(
        &mut self,
        module: ModuleId,
        key: Key,
        property: Property,
        place: Place,
        is_optional: bool,
    ) {
        let id = self.define(module, key, place);
        let predicate = &mut self.program.predicates[id];
        let call = |builder: &mut crate::program::builder::Builder<'_>, goal: &str| {
            let args = builder.vars(key.1);
            let head = builder.term(key.0, &args);
            (head, vec![builder.term(goal, &[head])])
        };
        match property {
            Property::Dynamic => {
                predicate.dynamic = true;
                predicate.declared |= DeclaredAs::DYNAMIC;
            }
            Property::Multifile => {
                predicate.declared |= DeclaredAs::MULTIFILE;
                predicate.open = true;
                self.multifile.push(id);
            }
            Property::Open => {
                predicate.open = true;
                self.opaque.insert(id);
            }
            Property::Tabled(table) => {
                predicate.tabled = true;
                predicate.supplement(table.clauses(key, place, module));
            }
            Property::Meta(mut args) => {
                let other = predicate.meta.take().filter(|other| *other != args);
                predicate.meta_is_optional |= is_optional || other.is_some();
                for (arg, other) in args.iter_mut().zip(other.into_iter().flatten()) {
                    if *arg == MetaArg::Plain {
                        *arg = other;
                    }
                }
                predicate.meta = Some(args);
            }
            Property::Transparent => predicate.transparent = true,
            Property::Hook => self.hooks.push(id),
            Property::Public => self.public.push(id),
            Property::Blocking => {
                let later = Clause::synthetic(place, module, |it| call(it, "$sfl_later"));
                predicate.supplement([later]);
            }
            Property::Constraint => {
                let stored = Clause::synthetic(place, module, |it| call(it, "$sfl_store"));
                predicate.supplement([stored]);
            }
            Property::Defined => {}
            Property::Discontiguous => predicate.declared |= DeclaredAs::DISCONTIGUOUS,
            Property::Det => predicate.declared_det = Some(place),
        }
    }

    /// Settles what had to wait for the imports.
    pub(crate) fn settle(&mut self) {
        for (module, place, deferred) in std::mem::take(&mut self.deferred) {
            match deferred {
                Deferred::Asserted(key) => self.asserted(module, key, place),
                Deferred::Tested(keys) => {
                    for key in keys {
                        if !self.is_known(module, key) {
                            self.add_opaque(module, key, place);
                        }
                    }
                }
                Deferred::Mentioned(keys) => self.mentioned.push((module, place, keys)),
                // It is about a predicate that the module does not define, or not where we see it.
                Deferred::Property(key, property, is_optional) => {
                    let known = self.module(module).visible.get(&key).copied();
                    if known.is_some_and(|id| self.predicate(id).module == module) {
                        self.declare(module, key, property, place, is_optional);
                    } else if matches!(property, Property::Hook) {
                        self.hooks.extend(known);
                    }
                }
            }
        }
    }

    /// A predicate comes to be when a clause of it is asserted.
    fn asserted(&mut self, module: ModuleId, key: Key, place: Place) {
        let found = self.program.resolve(module, key.0, key.1);
        if let Some(id) = found.filter(|&id| self.program.predicate(id).origin != Origin::Model) {
            let is_own = self.module(module).visible.contains_key(&key);
            let is_inherited = self.program.scopes.autoloaded.get(&key) != Some(&id);
            if is_own || is_inherited {
                return self.predicate(id).dynamic = true;
            }
        }
        let imported = self.module(module).visible.get(&key).copied();
        let stand_in = imported.filter(|&id| self.predicate(id).export.is_some());
        if stand_in.is_some() {
            self.module(module).visible.remove(&key);
        }
        let found = found.or(stand_in);
        if is_protected(key) || self.module(module).visible.contains_key(&key) {
            return;
        }
        let id = self.define(module, key, place);
        self.predicate(id).dynamic = true;
        // Until the first clause is added, the name means the predicate of whichever program
        // has loaded the module.
        for user in self.program.programs_of(module).to_vec() {
            if let Some(&theirs) = self.module(user).visible.get(&key).filter(|&&it| it != id) {
                self.forward(id, theirs);
                if self.predicate(theirs).dynamic {
                    self.forward(theirs, id);
                }
            }
        }
        // Or else it means the library's.
        match found {
            Some(library) => self.forward(id, library),
            None => self.predicate(id).redefines_builtin = is_built_in(&self.program, key),
        }
    }

    /// Marks the definitions that a run may pass over in favour of the system's own.
    pub(crate) fn compare_with_built_ins(&mut self) {
        for id in self.predicate_ids() {
            let predicate = self.program.predicate(id);
            let (key, place) = (predicate.key(), predicate.place);
            if predicate.hidden || predicate.origin == Origin::Model {
                continue;
            }
            let is_doubtful = predicate.clauses.iter().all(|clause| clause.optional)
                && predicate.clauses.iter().any(|clause| !clause.synthetic);
            if is_protected(key) {
                self.predicate(id).redefines_builtin = true;
                let message = format!(
                    "{}/{} is built in, and not every system lets a program define it; a call is \
                     taken to reach either definition",
                    crate::syntax::quote_atom(&key.0),
                    key.1
                );
                self.assume(place, "redefined-builtin", message);
            } else if is_inlined(key) {
                self.predicate(id).redefines_builtin = true;
            } else if !is_doubtful {
            } else if let Some(&library) = self.program.scopes.autoloaded.get(&key) {
                if library != id {
                    self.forward(id, library);
                }
            } else if builtins::signature(self.program.dialect, &key.0, key.1).is_some() {
                self.predicate(id).redefines_builtin = true;
            } else if is_built_in(&self.program, key) {
                self.predicate(id).open = true;
            }
        }
    }
}

fn is_protected((name, arity): Key) -> bool {
    builtins::primitive(None, &name, arity).is_some()
        || builtins::has(&name, arity, Traits::STANDARD | Traits::PROTECTED)
}

/// Whether SWI-Prolog compiles a goal in line, and so passes over the program's own definition
/// without a word.
fn is_inlined((name, arity): Key) -> bool {
    builtins::has(&name, arity, Traits::INLINED) || name == "call" && arity > 8
}
