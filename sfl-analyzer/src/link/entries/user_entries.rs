//! The entries that the user gives.

use std::sync::Arc;

use crate::link::linker::{Linker, is_built_in};
use crate::lower::files::LoweredFiles;
use crate::lower::library_operators;
use crate::lower::mentions::Mentions;
use crate::lower::read_syntax::ReadSyntax;
use crate::program::builder::Builder;
use crate::program::terms::{Listed, goals, shape, unqualified};
use crate::program::{
    Clause, Entry, EntryKind, File, FileId, Key, LoadError, Mark, ModuleId, Origin, Place,
};
use crate::program::{PredId, suggest};
use crate::source::texts::Source;
use crate::syntax::{Atom, NodeId, Tree, quote_atom};

pub(crate) struct UserEntry {
    text: String,
    /// Its head has the marked arguments.
    clause: Clause,
    marks: Vec<Mark>,
    pub autoloadable: Vec<(Key, Arc<Source>)>,
}

impl UserEntry {
    pub fn parse(text: &str, project: &LoweredFiles<'_>) -> Result<Self, LoadError> {
        let malformed = |cause: String| LoadError::MalformedEntry {
            entry: text.into(),
            cause,
        };
        let mut dialect = ReadSyntax::default();
        let roots = &project.units[..project.sources.roots.len()];
        let own = roots.iter().flat_map(|unit| unit.operators.iter().copied());
        own.chain(library_operators::of_marks())
            .for_each(|operator| dialect.declare(operator));
        let read = (ReadSyntax::default().parse(text))
            .or_else(|_| dialect.parse(text))
            .map_err(|error| malformed(error.message.to_string()))?;
        if goals(read.term())
            .iter()
            .any(|goal| goal.term.functor().is_none())
        {
            return Err(malformed(
                "a goal must be an atom or a compound term".into(),
            ));
        }
        let place = Place {
            file: FileId::new(0),
            span: read.term().span(),
        };
        let mut tree = read.tree;
        let mut marked = Vec::new();
        let mut conjuncts = Vec::new();
        let mut rest = read.root;
        while let (true, &[first, next]) = (tree.term(rest).is(",", 2), tree.term(rest).arg_ids()) {
            conjuncts.push(unmarked(&mut tree, first, &mut marked));
            rest = next;
        }
        conjuncts.push(unmarked(&mut tree, rest, &mut marked));
        let mut builder = Builder::new(&mut tree, place.span);
        let (args, marks): (Vec<_>, Vec<_>) = marked.into_iter().unzip();
        let (head, body) = (builder.term("$entry", &args), builder.and(&conjuncts));
        let clause = Clause::new(place, tree, head, Some(body));
        let mut mentions = Mentions::default();
        mentions.scan(&clause, |_, _, _| {});
        Ok(Self {
            text: text.into(),
            autoloadable: mentions.autoloadable(project.sources, &project.sources.roots[0]),
            clause,
            marks,
        })
    }
}

/// `goal` with a variable for each marked argument. `Name/Arity` is a goal with any arguments.
fn unmarked(tree: &mut Tree, goal: NodeId, marked: &mut Vec<(NodeId, Mark)>) -> NodeId {
    let (module, term) = unqualified(tree.term(goal));
    let span = term.span();
    let listed = Listed {
        module,
        term,
        options: None,
    };
    let (module, name, args): (_, _, Vec<_>) = match (listed.indicator(), term.functor()) {
        (Some((module, (name, arity))), _) => (module, name, vec![(None, Some(Mark::Any)); arity]),
        (None, Some((name, 1..))) => {
            let args = term.args().map(|arg| match shape(arg) {
                Some((symbol, 0)) if mark(symbol).is_some() => (None, mark(symbol)),
                Some((symbol, 1)) if arg.arg(0).is_var() && mark(symbol).is_some() => {
                    (Some(arg.arg(0).id()), mark(symbol))
                }
                _ => (Some(arg.id()), None),
            });
            (module, name, args.collect())
        }
        _ => return goal,
    };
    let mut builder = Builder::new(tree, span);
    let mut plain = Vec::new();
    for (arg, mark) in args {
        let arg = arg.unwrap_or_else(|| builder.var());
        marked.extend(mark.map(|mark| (arg, mark)));
        plain.push(arg);
    }
    let goal = builder.term(name, &plain);
    builder.qualified(module, goal)
}

fn mark(symbol: &str) -> Option<Mark> {
    match symbol {
        "++" => Some(Mark::Ground),
        "--" => Some(Mark::Fresh),
        "+" => Some(Mark::Nonvar),
        "-" | "?" | "@" => Some(Mark::Any),
        _ => None,
    }
}

impl Linker {
    /// Enters `given` in every program that defines its goals.
    pub(crate) fn add_given(&mut self, given: UserEntry) -> Result<(), LoadError> {
        let calls = given.clause.goals().flat_map(goals);
        let calls: Vec<_> = calls
            .filter_map(|it| Some((it.module, it.term.functor()?)))
            .collect();
        let contexts = self.contexts(&calls);
        if contexts.is_empty() {
            return Err(self.refusal(&given.text, &calls));
        }
        let file = FileId::new(self.program.files.len());
        self.program.files.push(File {
            name: "--entry".into(),
            text: given.text,
            origin: Origin::Library,
            comments: Vec::new(),
            notations: Default::default(),
        });
        for module in contexts {
            let mut clause = given.clause.clone();
            clause.place.file = file;
            let predicate = self.add_goal(module, clause);
            self.predicate(predicate).origin = Origin::Project;
            self.program.entries.push(Entry {
                predicate,
                args: given.marks.clone(),
                kind: EntryKind::Given,
            });
        }
        Ok(())
    }

    fn candidates(&self) -> impl Iterator<Item = ModuleId> {
        self.module_ids().filter(|&module| {
            self.program.module(module).origin == Origin::Project
                && self.program.scope(module).programs.len() <= 1
        })
    }

    /// What a goal calls in `context`: `Some(None)` for a built-in, and `None` for nothing.
    fn meaning(
        &self,
        context: ModuleId,
        (module, key): (Option<Atom>, Key),
    ) -> Option<Option<PredId>> {
        let module = module.map_or(Some(context), |name| {
            self.program.module_named(context, name)
        });
        let found = module.and_then(|module| self.program.resolve(module, key.0, key.1));
        (found.is_some() || is_built_in(&self.program, key)).then_some(found)
    }

    /// The modules to run `calls` in: where they are public, or else where they are private.
    fn contexts(&self, calls: &[(Option<Atom>, Key)]) -> Vec<ModuleId> {
        let mut ranked = Vec::new();
        for context in self.candidates() {
            let meanings = calls.iter().map(|&call| self.meaning(context, call));
            let Some(meanings) = meanings.collect::<Option<Vec<_>>>() else {
                continue;
            };
            let interface = &self.interfaces[context];
            let is_user = !self.program.scope(context).programs.is_empty();
            let own = meanings
                .iter()
                .flatten()
                .map(|&id| self.program.predicate(id));
            let own: Vec<_> = own.filter(|it| it.origin == Origin::Project).collect();
            let is_exported = |key| interface.exports.iter().any(|export| export.0 == key);
            let rank = match own[..] {
                [] if is_user || interface.is_root => 2,
                [] => continue,
                _ if is_user || own.iter().all(|own| is_exported(own.key())) => 0,
                _ => 1,
            };
            ranked.push((rank, meanings, context));
        }
        let best = ranked.iter().map(|candidate| candidate.0).min();
        ranked.retain(|candidate| Some(candidate.0) == best);
        // With no predicate of the project among the goals, their closures may still differ.
        if best != Some(2) {
            ranked.sort();
            ranked.dedup_by(|later, first| later.1 == first.1);
        }
        ranked.into_iter().map(|candidate| candidate.2).collect()
    }

    fn refusal(&self, text: &str, calls: &[(Option<Atom>, Key)]) -> LoadError {
        let is_undefined =
            |&&call: &&_| self.candidates().all(|it| self.meaning(it, call).is_none());
        let Some(&(module, (name, arity))) = calls.iter().find(is_undefined) else {
            return LoadError::MalformedEntry {
                entry: text.into(),
                cause: "no one program or module sees all of its goals".into(),
            };
        };
        let show = |name: Atom, arity| format!("{}/{arity}", quote_atom(&name));
        let own = self.program.predicates.iter();
        let own = own.filter(|it| it.origin == Origin::Project && !it.hidden);
        let near = suggest::nearest((name, arity), own.clone().map(|it| it.key()));
        let near = own.clone().find(|it| Some(it.key()) == near);
        let qualified = |module: Option<Atom>, shown: String| match module {
            Some(module) => format!("{}:{shown}", quote_atom(&module)),
            None => shown,
        };
        LoadError::UndefinedEntry {
            predicate: qualified(module, show(name, arity)),
            near: near.map(|near| {
                let home = module.map(|_| self.program.module(near.module).name);
                qualified(home, show(near.name, near.arity))
            }),
        }
    }
}
