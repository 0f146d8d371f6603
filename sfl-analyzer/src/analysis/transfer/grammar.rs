//! `phrase/2,3`, on a grammar body that is a term on the heap.

use super::Transfer;
use super::meta::Home;
use crate::analysis::domain::Kinds;
use crate::analysis::domain::SharingDomain;
use crate::analysis::state::{Cell, CellId, Cells, Frame};
use crate::analysis::step::Step;
use crate::program::ModuleId;
use crate::program::form::Construct;

/// A body may be cyclic.
const MAX_VANISHING_DEPTH: usize = 8;

fn is_sequence(name: &str, arity: usize) -> bool {
    Construct::named(name, arity).is_some_and(Construct::is_sequence)
}

/// Whether `body` is made of `{}` alone. The lists around it are then unified before anything runs.
fn vanishes<D: SharingDomain>(frame: &Frame<'_, D>, body: CellId, depth: usize) -> bool {
    frame
        .functor(body)
        .is_some_and(|(name, mut args)| match (name.as_str(), args.len()) {
            ("{}", 0) => true,
            (name, arity) if is_sequence(name, arity) => {
                depth > 0 && args.all(|part| vanishes(frame, part, depth - 1))
            }
            _ => false,
        })
}

impl<'r, D: SharingDomain> Transfer<'_, 'r, D> {
    /// Translates the top of `body`, and leaves its parts to further calls of `phrase/3`.
    pub(super) fn phrase(
        &mut self,
        frame: &mut Frame<'r, D>,
        [body, input, rest]: [CellId; 3],
        module: ModuleId,
    ) -> Step {
        let names = self.env.names;
        let (home, inner) = self.unqualified(frame, body, module);
        let kinds = frame.kinds(inner);
        if !kinds.meets(Kinds::VAR | Kinds::RECORD)
            && kinds.meets(Kinds::LIST | Kinds::OTHER_ATOMIC)
        {
            return self.terminals(frame, inner, input, rest);
        }
        let (Home::Module(module), Some((name, args))) = (home, frame.functor(inner)) else {
            return self.call_term(frame, body, &[input, rest], module);
        };
        let part = |frame: &mut Frame<'r, D>, at: CellId, from: CellId, to: CellId| {
            frame.compound("phrase".into(), &[args.start + at, from, to])
        };
        let goal = match (name.as_str(), args.len()) {
            (name, arity) if is_sequence(name, arity) => {
                let middle = match vanishes(frame, args.start + 1, MAX_VANISHING_DEPTH) {
                    true => rest,
                    false => frame.push(Cell::FRESH),
                };
                let parts = [
                    part(frame, 0, input, middle)?,
                    part(frame, 1, middle, rest)?,
                ];
                frame.compound(names.comma, &parts)?
            }
            (";" | "|", 2) => {
                let parts = [part(frame, 0, input, rest)?, part(frame, 1, input, rest)?];
                frame.compound(name, &parts)?
            }
            ("\\+", 1) | ("{}", 1) => {
                let first = if name == "{}" {
                    args.start
                } else {
                    let end = frame.push(Cell::FRESH);
                    let tried = part(frame, 0, input, end)?;
                    frame.compound(name, &[tried])?
                };
                let same = frame.compound(names.equals, &[input, rest])?;
                frame.compound(names.comma, &[first, same])?
            }
            ("!" | "{}", 0) => return frame.unify(input, rest),
            _ => return self.call_term(frame, inner, &[input, rest], module),
        };
        self.call_term(frame, goal, &[], module)
    }

    /// A list or a text, followed by `rest`.
    fn terminals(
        &mut self,
        frame: &mut Frame<'r, D>,
        list: CellId,
        input: CellId,
        rest: CellId,
    ) -> Step {
        let whole = match frame.elements(list) {
            Some(elements) => {
                let mut elements = Cells::into_iter(elements).rev();
                elements.try_fold(rest, |tail, head| {
                    frame.compound(self.env.names.cons, &[head, tail])
                })?
            }
            None => {
                // A partial list is closed.
                let end = frame.list_end(list);
                if !frame.kinds(end).within(Kinds::LIST) {
                    frame.instantiate(&[end], true)?;
                }
                frame.alike(&[list, rest], Kinds::ALL)?
            }
        };
        frame.unify(input, whole)
    }
}
