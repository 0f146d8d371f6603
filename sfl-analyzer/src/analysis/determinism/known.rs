//! The determinism of built-ins and of the library predicates that have a model.
//!
//! A model has every answer of its predicate, but says nothing of their number. So both kinds take
//! it from the modes of their records.

use super::tally::Tally;
use crate::analysis::results::{ArgumentStates, ChoiceCause, Surplus};
use crate::builtins::{Given, Mode, Record};

fn fits(mode: &Mode, args: ArgumentStates) -> bool {
    mode.given
        .iter()
        .enumerate()
        .all(|(at, given)| match given {
            Given::Anything => true,
            Given::Bound => args.bound.contains(at),
            Given::Ground => args.ground.contains(at),
            Given::List => args.list.contains(at),
            Given::GroundOrList => args.list.contains(at) || args.ground.contains(at),
            Given::Free => args.free.contains(at),
        })
}

/// What all the modes that fit say, of the predicate itself and not of goals that it is given.
pub(super) fn tally(record: Option<&Record>, args: ArgumentStates, cause: ChoiceCause) -> Tally {
    let modes = record.into_iter().flat_map(|record| record.modes());
    let mut tally = Tally::UNKNOWN;
    let mut enumerates = false;
    for mode in modes.filter(|mode| fits(mode, args)) {
        tally.may_fail &= mode.may_fail;
        enumerates |= mode.enumerates;
        if !mode.enumerates {
            tally.second_answer = Surplus::Never;
            if !mode.may_leave_choice {
                tally.choice_point = Surplus::Never;
            }
        }
    }
    if enumerates && tally.second_answer != Surplus::Never {
        (tally.second_answer, tally.choice_point) = (Surplus::Can(cause), Surplus::Can(cause));
    }
    tally
}
