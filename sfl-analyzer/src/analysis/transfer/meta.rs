//! Goals that are terms on the heap.

use smallvec::SmallVec;

use super::Transfer;
use crate::analysis::budgets::MAX_META_NESTING;
use crate::analysis::domain::Kinds;
use crate::analysis::domain::SharingDomain;
use crate::analysis::results::EventKind;
use crate::analysis::state::{Cell, CellId, Cells, Constant, Frame};
use crate::analysis::step::{Step, Stop, ensure};
use crate::builtins::Need;
use crate::program::form::{Construct, ResolvedForm};
use crate::program::{MAX_MISSING_ARGS, ModuleId, Origin, Target};
use crate::syntax::{Atom, Kind, NodeId, Span, Tree};

/// Where a goal is looked up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Home {
    Module(ModuleId),
    /// The goal is that of a caller outside the project.
    Outside,
    Unknown,
}

impl<'r, D: SharingDomain> Transfer<'_, 'r, D> {
    /// Takes the modules off a goal.
    pub(super) fn unqualified(
        &self,
        frame: &Frame<'r, D>,
        mut goal: CellId,
        module: ModuleId,
    ) -> (Home, CellId) {
        let mut home = Home::Module(module);
        while let Some(qualifier) = frame.pair(goal, self.env.names.colon) {
            home = self.home_of(frame.cell(qualifier), module);
            goal = qualifier + 1;
        }
        (home, goal)
    }

    fn home_of(&self, qualifier: Cell, from: ModuleId) -> Home {
        match qualifier {
            Cell::Const(Constant::Module(module)) => Home::Module(module),
            Cell::Const(Constant::Outside) => Home::Outside,
            Cell::Const(Constant::Atom(name)) => {
                (self.env.module_named(from, name)).map_or(Home::Unknown, Home::Module)
            }
            _ => Home::Unknown,
        }
    }

    /// `call/N`.
    pub(super) fn call_term(
        &mut self,
        frame: &mut Frame<'r, D>,
        closure: CellId,
        extra: &[CellId],
        module: ModuleId,
    ) -> Step {
        self.note_dispatch(frame, closure, extra, module);
        if let Some(cases) = self.closure_cases(frame, closure, extra.len(), module) {
            return self.by_cases(frame, cases, |run, branch| {
                run.call_term(branch, closure, extra, module)
            });
        }
        let (home, goal) = self.unqualified(frame, closure, module);
        self.require(frame, &[&[Need::Nonvar]], &[goal])?;
        let Some((name, own)) = frame
            .functor(goal)
            .filter(|_| self.fuel > 0 && self.nesting < MAX_META_NESTING)
        else {
            ensure(
                frame
                    .kinds(goal)
                    .meets(Kinds::ATOM | Kinds::COMPOUND | Kinds::OTHER_ATOMIC | Kinds::NIL),
            )?;
            return self.call_unknown(frame, goal, extra, home);
        };
        self.fuel -= 1;
        let args: Cells = own.chain(extra.iter().copied()).collect();
        let program = self.env.to_look_up(name);
        let mut targets = SmallVec::<[Target; 2]>::new();
        let module = match home {
            Home::Module(module) => {
                let (target, builtin) = Target::resolve(program, module, name, args.len());
                targets.extend(std::iter::once(target).chain(builtin));
                module
            }
            _ => {
                let definitions = self.facts.definitions(program, module, name, args.len());
                targets.extend(definitions.into_iter().map(Target::Predicate));
                let builtin = Target::provided(program, module, name, args.len());
                let Some(builtin) = builtin else {
                    let mut joined =
                        self.aside(frame, |run, branch| run.call_unseen(branch, &args, module))?;
                    return self.call_any(frame, &mut joined, &targets, name, &args, module);
                };
                targets.push(builtin);
                module
            }
        };
        match targets[..] {
            [target] => self.invoke(frame, target, name, args, module),
            _ => self.call_any(frame, &mut None, &targets, name, &args, module),
        }
    }

    /// A goal that may reach any of several `targets`, or else end as `joined`.
    fn call_any(
        &mut self,
        frame: &mut Frame<'r, D>,
        joined: &mut Option<Frame<'r, D>>,
        targets: &[Target],
        name: Atom,
        args: &Cells,
        module: ModuleId,
    ) -> Step {
        for &target in targets {
            let invoke = |run: &mut Self, branch: &mut _| {
                run.invoke(branch, target, name, args.clone(), module)
            };
            let exit = self.aside(frame, invoke)?;
            self.join_exit(joined, exit, self.position.saturating_sub(1))?;
        }
        *frame = joined.take().ok_or(Stop::Fail)?;
        frame.guard.may_fail();
        Ok(())
    }

    /// Calls a closure, perhaps at another time, with `lacks` more arguments of which nothing is
    /// known. What it binds is not kept.
    pub(super) fn call_aside(
        &mut self,
        frame: &Frame<'r, D>,
        closure: CellId,
        lacks: usize,
        module: ModuleId,
    ) -> Step {
        self.aside(frame, |run, branch| {
            let mut terms = branch.any_terms(std::iter::repeat_n(Kinds::ALL, lacks), false)?;
            terms.push(closure);
            branch.havoc(&terms)?;
            run.call_term(branch, closure, &terms[..lacks], module)
        })?;
        Ok(())
    }

    /// Notes the predicates that the terms name: any in `module`, and those that are qualified.
    pub(super) fn let_escape(
        &mut self,
        frame: &Frame<'r, D>,
        terms: &[CellId],
        module: Option<ModuleId>,
    ) {
        let own = self.code.source.module;
        let mut named = Vec::new();
        let mut add = |module: ModuleId, term: CellId| {
            named.extend(
                frame
                    .functor(term)
                    .map(|(name, args)| (module, name, args.len())),
            );
        };
        frame.walk(terms, |id, _| match self.unqualified(frame, id, own) {
            (Home::Module(home), goal) if goal != id => frame.walk(&[goal], |id, _| add(home, id)),
            _ => module.into_iter().for_each(|module| add(module, id)),
        });
        named.sort_unstable();
        named.dedup();
        for (module, name, arity) in named {
            let program = self.env.to_look_up(name);
            for arity in arity..=arity + MAX_MISSING_ARGS {
                if let Some(id) = program.resolve(module, name, arity)
                    && program.predicate(id).origin != Origin::Model
                {
                    self.note(EventKind::Escapes {
                        predicate: id,
                        volatile: self.written_into_goal(),
                    });
                }
            }
        }
    }

    /// Runs a control construct whose parts are on the heap, by lowering its top.
    pub(super) fn call_construct(
        &mut self,
        frame: &mut Frame<'r, D>,
        name: Atom,
        args: &[CellId],
        module: ModuleId,
    ) -> Step {
        let construct = Construct::named(&name, args.len());
        if construct == Some(Construct::Qualified) {
            let goal = frame.compound(name, args)?;
            return self.call_term(frame, goal, &[], module);
        }
        let first = frame.variable_count();
        let mut tree = Tree::default();
        let mut parts = SmallVec::<[NodeId; 4]>::new();
        for (at, &arg) in args.iter().enumerate() {
            let is_condition = |(name, args): &(Atom, std::ops::Range<CellId>)| {
                construct == Some(Construct::Or)
                    && at == 0
                    && matches!(
                        Construct::named(name, args.len()),
                        Some(Construct::IfThen { .. })
                    )
            };
            let condition = frame.functor(arg).filter(is_condition);
            let mut variable = |tree: &mut Tree, cell| {
                tree.leaf(Kind::Var(frame.add_variable(cell)), Span::default())
            };
            parts.push(match condition {
                Some((arrow, sides)) => {
                    let sides: SmallVec<[NodeId; 2]> =
                        sides.map(|side| variable(&mut tree, side)).collect();
                    tree.compound(arrow, &sides, Span::default())
                }
                None => variable(&mut tree, arg),
            });
        }
        let summary = tree.compound(name, &parts, Span::default());
        let form = ResolvedForm::of_construct(module, tree.term(summary));
        self.nesting += 1;
        let result = self.goals(frame, form.body(&tree).conjuncts());
        self.nesting -= 1;
        frame.remove_variables(first);
        result
    }
}
