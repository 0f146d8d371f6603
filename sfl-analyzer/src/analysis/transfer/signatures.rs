//! Built-ins that a row of the table describes.

use sfl_unify::Kind;

use super::Transfer;
use crate::analysis::domain::Kinds;
use crate::analysis::domain::SharingDomain;
use crate::analysis::state::{CellId, Cells, Frame};
use crate::analysis::step::Step;
use crate::builtins::Builtin;

use crate::program::ModuleId;

impl<'r, D: SharingDomain> Transfer<'_, 'r, D> {
    pub(super) fn row(
        &mut self,
        frame: &mut Frame<'r, D>,
        row: &Builtin,

        args: &[CellId],
        module: ModuleId,
    ) -> Step {
        if args.iter().all(|&arg| frame.is_ground(arg))
            && !row
                .effects
                .contains(|letter: char| letter == 'w' || letter.is_ascii_digit())
        {
            return Ok(());
        }
        self.need(frame, row.needs, args)?;
        // Arithmetic, which is most of what programs call.
        match (row.effects, args) {
            ("GG", _) => return frame.assume_ground(args),
            ("gG", &[result, value]) => {
                frame.assume_ground(&[value])?;
                return frame.make_ground(&[result]);
            }
            _ => {}
        }
        let letters = || row.effects.bytes().zip(args.iter().copied());
        let with = |wanted: fn(u8) -> bool| -> Cells {
            letters()
                .filter(|&(letter, _)| wanted(letter))
                .map(|(_, arg)| arg)
                .collect()
        };
        frame.assume_ground(&with(|letter| letter == b'G'))?;
        // A goal among the arguments sees the others before they are bound.
        let havocked = with(|letter| letter == b's' || letter.is_ascii_digit());
        frame.havoc(&havocked)?;
        let stored = with(|letter| letter == b'w');
        if !stored.is_empty() {
            self.effects.stores = true;
            self.let_escape(frame, &stored, None);
            frame.havoc_with_store(&stored)?;
        }
        let mut calls_goals = false;
        for (letter, arg) in letters().filter(|(letter, _)| letter.is_ascii_digit()) {
            self.call_aside(frame, arg, usize::from(letter - b'0'), module)?;
            calls_goals = true;
        }
        if calls_goals && self.may_use_store() {
            frame.havoc_with_store(&havocked)?;
        }
        frame.make_ground(&with(|letter| letter == b'g'))?;
        for (letter, arg) in letters() {
            let kind = match letter {
                b'l' => Kind::Linear,
                b'a' => Kind::Any,
                _ => continue,
            };
            let term = frame.new_term(kind, Kinds::ALL)?;
            frame.unify(arg, term)?;
        }
        with(|letter| letter == b'N')
            .into_iter()
            .try_for_each(|arg| frame.narrow(arg, Kinds::NONVAR))
    }
}
