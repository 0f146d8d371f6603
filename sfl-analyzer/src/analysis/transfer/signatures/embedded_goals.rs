//! Goals that a built-in finds within an argument: in a format's arguments, in options, or
//! anywhere in a `:` argument.
//!
//! What has a known functor is followed. What has none may be any name that flows there, but in
//! a format or in options only if the program has the marker of such a goal. Otherwise each
//! `format/2` in a wrapper would hide one.

use smallvec::SmallVec;

use crate::analysis::domain::{Kinds, SharingDomain};
use crate::analysis::effects::markers::{CALL_DIRECTIVE, FORMAT_PREDICATE};
use crate::analysis::results::EventKind;
use crate::analysis::state::{CellId, Frame};
use crate::analysis::step::Step;
use crate::analysis::transfer::Transfer;
use crate::builtins::{self, ArgRole, FormatUse, Record, format_uses, write_options};
use crate::program::terms::written_text;
use crate::program::{MAX_MISSING_ARGS, ModuleId, Origin, PredId};
use crate::syntax::{Atom, Kind, Term};

/// The parts of one argument that are looked at. The rest counts as opaque.
const MAX_PARTS: usize = 512;

/// A term of the present goal. The source keeps the text and the ground lists that the heap drops.
#[derive(Clone, Copy)]
enum Part<'t> {
    Source(Term<'t>),
    Heap(CellId),
}

type Parts<'t> = SmallVec<[Part<'t>; 4]>;

impl<'t> Part<'t> {
    fn functor<D: SharingDomain>(self, frame: &Frame<D>) -> Option<(Atom, Parts<'t>)> {
        match self {
            Self::Source(term) => match term.kind() {
                Kind::Var(var) => Self::Heap(frame.met_variable(var)?).functor(frame),
                _ => Some((term.functor()?.0, term.args().map(Self::Source).collect())),
            },
            Self::Heap(cell) => {
                (frame.functor(cell)).map(|(name, args)| (name, args.map(Self::Heap).collect()))
            }
        }
    }

    fn text<D: SharingDomain>(self, frame: &Frame<D>) -> Option<Atom> {
        match self {
            Self::Source(term) if matches!(term.kind(), Kind::Text(_)) => written_text(term),
            _ => self
                .functor(frame)
                .filter(|it| it.1.is_empty())
                .map(|it| it.0),
        }
    }

    fn cell<D: SharingDomain>(self, frame: &mut Frame<D>) -> Step<CellId> {
        match self {
            Self::Source(term) => frame.build(term),
            Self::Heap(cell) => Ok(cell),
        }
    }

    /// The elements that are known, and what follows them unless the list ends there.
    fn elements<D: SharingDomain>(mut self, frame: &Frame<D>) -> (Parts<'t>, Option<Self>) {
        let mut elements = Parts::new();
        loop {
            match self.functor(frame) {
                Some((name, parts)) if name == "[|]" && parts.len() == 2 => {
                    elements.push(parts[0]);
                    self = parts[1];
                }
                Some((name, _)) if name == "[]" => return (elements, None),
                _ => return (elements, Some(self)),
            }
        }
    }
}

impl<'r, D: SharingDomain> Transfer<'_, 'r, D> {
    /// Before a call of `predicate`. A model is not given the source, nor the caller's module.
    pub(in crate::analysis::transfer) fn call_goals_of_model(
        &mut self,
        frame: &mut Frame<'r, D>,
        predicate: PredId,
        args: &[CellId],
        module: ModuleId,
    ) -> Step {
        let predicate = self.env.predicate(predicate);
        if predicate.origin == Origin::Model
            && let Some(record) = builtins::of_model(&predicate.name, args.len())
        {
            self.call_embedded_goals(frame, record, args, module)?;
        }
        Ok(())
    }

    pub(super) fn call_embedded_goals(
        &mut self,
        frame: &mut Frame<'r, D>,
        record: &Record,
        args: &[CellId],
        module: ModuleId,
    ) -> Step {
        if record.position(ArgRole::Message).is_some() && self.has_marker(CALL_DIRECTIVE) {
            self.call_in_message(module);
        }
        if record.embeddings().next().is_none() {
            return Ok(());
        }
        if let Some(at) = record.position(ArgRole::FormatArguments)
            && !frame.is_ground(args[at])
            && self.has_marker(FORMAT_PREDICATE)
        {
            frame.havoc(&args[at..=at])?;
        }
        let frame = &*frame;
        let goal = self.code.source.tree.term(self.node);
        let is_written = self.nesting == 0 && goal.is(record.name, args.len());
        let part = |at| match is_written {
            true => Part::Source(goal.arg(at)),
            false => Part::Heap(args[at]),
        };
        self.nesting += 1;
        let result = record.embeddings().try_for_each(|(at, how)| match how {
            ArgRole::FormatArguments => self.call_formatted(frame, part(at - 1), part(at), module),
            ArgRole::Options(names) => self.call_options(frame, part(at), names, module),
            _ => self.call_anywhere(frame, part(at), module),
        });
        self.nesting -= 1;
        result
    }

    fn call_formatted(
        &mut self,
        frame: &Frame<'r, D>,
        format: Part,
        arguments: Part,
        module: ModuleId,
    ) -> Step {
        let Some(format) = format.text(frame) else {
            if self.has_marker(CALL_DIRECTIVE) {
                self.call_anywhere(frame, arguments, module)?;
            }
            return self.call_options(frame, arguments, write_options(), module);
        };
        if !format.contains(['@', 'W']) {
            return Ok(());
        }
        let (mut elements, mut rest) = arguments.elements(frame);
        // A single argument needs no list.
        if elements.is_empty() && arguments.functor(frame).is_some() {
            elements.extend(rest.take());
        }
        for (at, usage) in format_uses(&format).into_iter().enumerate() {
            match (usage, elements.get(at).copied(), rest) {
                (FormatUse::Goal, Some(goal), _) => self.call_whole(frame, goal, 0, module)?,
                (FormatUse::Goal, None, Some(rest)) => _ = self.call_opaque(frame, rest),
                (FormatUse::WriteOptions, Some(options), _)
                | (FormatUse::WriteOptions, None, Some(options)) => {
                    self.call_options(frame, options, write_options(), module)?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// The lines of a message are formats with their arguments, and a hook may supply them.
    fn call_in_message(&mut self, module: ModuleId) {
        let volatile = self.written_into_goal();
        for &name in self.facts.markers() {
            let (program, facts) = (self.env.to_look_up(name), self.facts);
            let found = (0..=MAX_MISSING_ARGS)
                .flat_map(|arity| facts.called_in_messages(program, module, name, arity));
            for predicate in found.filter(|&id| program.predicate(id).origin != Origin::Model) {
                self.note(EventKind::Escapes {
                    predicate,
                    volatile,
                });
            }
        }
    }

    fn has_marker(&self, marker: &str) -> bool {
        self.facts.markers().iter().any(|&it| it == marker)
    }

    fn call_options(
        &mut self,
        frame: &Frame<'r, D>,
        options: Part,
        names: &[(&str, usize)],
        module: ModuleId,
    ) -> Step {
        if !names.iter().any(|(name, _)| self.has_marker(name)) {
            return Ok(());
        }
        let lacks = |name: Atom| names.iter().find(|it| name == it.0).map(|it| it.1);
        self.each_part(frame, options, module, |run, _, name, parts, module| {
            let option = match *parts {
                [goal] => Some((name, goal)),
                [key, goal] if name == "=" => key.text(frame).map(|key| (key, goal)),
                _ => None,
            };
            match option.and_then(|(name, goal)| Some((goal, lacks(name)?))) {
                Some((goal, lacks)) => run.call_whole(frame, goal, lacks, module),
                None => Ok(()),
            }
        })
    }

    fn call_anywhere(&mut self, frame: &Frame<'r, D>, whole: Part, module: ModuleId) -> Step {
        self.each_part(frame, whole, module, |run, part, name, parts, module| {
            let program = run.env.to_look_up(name);
            for lacks in 0..=MAX_MISSING_ARGS {
                let found = program.resolve(module, name, parts.len() + lacks);
                if found.is_some_and(|id| program.predicate(id).origin != Origin::Model) {
                    run.call_part(frame, part, lacks, module)?;
                }
            }
            Ok(())
        })
    }

    /// Shows `visit` each part that has a functor, with its module. The others are opaque.
    fn each_part<'t>(
        &mut self,
        frame: &Frame<'r, D>,
        whole: Part<'t>,
        module: ModuleId,
        mut visit: impl FnMut(&mut Self, Part<'t>, Atom, &[Part<'t>], ModuleId) -> Step,
    ) -> Step {
        let mut pending = vec![(whole, module)];
        let mut has_escaped = false;
        for _ in 0..MAX_PARTS {
            let Some((part, mut module)) = pending.pop() else {
                return Ok(());
            };
            let Some((name, parts)) = part.functor(frame) else {
                has_escaped = has_escaped || self.call_opaque(frame, part);
                continue;
            };
            visit(self, part, name, &parts, module)?;
            if let [qualifier, _] = parts[..]
                && name == ":"
            {
                let named = qualifier.text(frame);
                match named.and_then(|name| self.env.module_named(module, name)) {
                    Some(named) => module = named,
                    None => has_escaped = has_escaped || self.call_opaque(frame, part),
                }
            }
            pending.extend(parts.into_iter().map(|part| (part, module)));
        }
        self.call_opaque(frame, whole);
        Ok(())
    }

    fn call_part(
        &mut self,
        frame: &Frame<'r, D>,
        goal: Part,
        lacks: usize,
        module: ModuleId,
    ) -> Step {
        let mut branch = frame.branch();
        let goal = goal.cell(&mut branch)?;
        self.call_possible(&branch, goal, lacks, module)
    }

    /// A part that is surely meant as a goal. It may run those that it holds.
    fn call_whole(
        &mut self,
        frame: &Frame<'r, D>,
        goal: Part,
        lacks: usize,
        module: ModuleId,
    ) -> Step {
        if goal.functor(frame).is_some() {
            self.call_part(frame, goal, lacks, module)?;
        }
        self.call_anywhere(frame, goal, module)
    }

    /// Any name that flows into the part may be called. Says whether it can hold one.
    fn call_opaque(&mut self, frame: &Frame<'r, D>, part: Part) -> bool {
        let cell = match part {
            Part::Heap(cell) => Some(cell),
            Part::Source(term) => match term.kind() {
                Kind::Var(var) => frame.met_variable(var),
                Kind::Number(_) | Kind::Text(_) => return false,
                _ => None,
            },
        };
        let has_names = cell.is_none_or(|cell| {
            frame
                .present_kinds(cell)
                .meets(Kinds::ATOM | Kinds::COMPOUND)
        });
        if has_names {
            self.lose_goal();
        }
        has_names
    }

    /// The term need not be meant as a goal, so what goes wrong in it is no finding.
    fn call_possible(
        &mut self,
        frame: &Frame<'r, D>,
        goal: CellId,
        lacks: usize,
        module: ModuleId,
    ) -> Step {
        let before = self.setting;
        (self.setting.caught, self.setting.tested) = (true, true);
        let result = self.call_aside(frame, goal, lacks, module);
        self.setting = before;
        result
    }
}
