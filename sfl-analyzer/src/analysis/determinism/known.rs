//! The determinism of built-ins and of the library predicates that have a model.
//!
//! A model has every answer of its predicate, but says nothing of their number. So both kinds are
//! listed in `known.txt`, which explains its own format.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::tally::Tally;
use crate::analysis::results::{ArgumentStates, ChoiceCause, Surplus};

#[derive(Clone, Copy, Debug)]
struct KnownMode {
    letters: &'static str,
    may_fail: bool,
    /// It is known to enumerate, where the other rows bound the answers from above.
    enumerates: bool,
    may_leave_choice: bool,
}

type KnownModes = FxHashMap<(&'static str, usize), SmallVec<[KnownMode; 2]>>;

static KNOWN: LazyLock<KnownModes> = LazyLock::new(|| {
    let mut known = KnownModes::default();
    let mut heading = "";
    let lines = include_str!("known.txt").lines();
    for word in (lines.filter(|line| !line.starts_with('%'))).flat_map(str::split_ascii_whitespace)
    {
        let Some((name, letters)) = word.rsplit_once('/') else {
            heading = word;
            continue;
        };
        known
            .entry((name, letters.len()))
            .or_default()
            .push(KnownMode {
                letters,
                may_fail: !matches!(heading, "[det]" | "[det,choice]" | "[multi]"),
                enumerates: matches!(heading, "[multi]" | "[nondet]"),
                may_leave_choice: heading.ends_with(",choice]"),
            });
    }
    known
});

impl KnownMode {
    fn fits(&self, args: ArgumentStates) -> bool {
        self.letters
            .bytes()
            .enumerate()
            .all(|(at, letter)| match letter {
                b'?' => true,
                b'+' => args.bound.contains(at),
                b'g' => args.ground.contains(at),
                b'l' => args.list.contains(at),
                b'c' => args.list.contains(at) || args.ground.contains(at),
                b'-' => args.free.contains(at),
                _ => false,
            })
    }
}

/// What all the rows that fit say, of the predicate itself and not of goals that it is given.
pub(super) fn tally(name: &str, arity: usize, args: ArgumentStates, cause: ChoiceCause) -> Tally {
    let modes = KNOWN.get(&(name, arity)).into_iter().flatten();
    let mut tally = Tally::UNKNOWN;
    let mut enumerates = false;
    for mode in modes.filter(|mode| mode.fits(args)) {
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

/// Whether the predicate prunes the choices of the goals that it is given, and survives their
/// failure. Their determinism is then none of its own.
pub(super) fn contains_its_goals(name: &str, arity: usize) -> bool {
    matches!(
        (name, arity),
        ("aggregate_all" | "findall", 3 | 4)
            | ("include" | "exclude" | "convlist", 3)
            | ("partition", 4)
            | ("assertion" | "assert" | "asserta" | "assertz", 1)
            | ("assert" | "asserta" | "assertz", 2)
    )
}
