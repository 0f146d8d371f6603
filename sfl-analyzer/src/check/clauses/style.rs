//! Where the source turns a check of its style off, as in `:- style_check(-singleton)`.

use rustc_hash::FxHashMap;

use crate::program::terms::{goals, listed, shape};
use crate::program::{FileId, Place, Program};
use crate::syntax::Term;

/// For each file, the offsets at which one check is turned on or off.
pub(super) struct StyleSwitches(FxHashMap<FileId, Vec<(u32, bool)>>);

impl StyleSwitches {
    /// `names` are what the systems call the check, as a style and as a flag.
    pub fn new(program: &Program, names: &[&str]) -> Self {
        let is_named = |term: Term<'_>| names.iter().any(|name| term.is(name, 0));
        let switch = |goal: Term<'_>| match shape(goal)? {
            ("style_check", 1) => listed(goal.arg(0))
                .iter()
                .find_map(|it| match shape(it.term)? {
                    (sign @ ("+" | "-"), 1) if is_named(it.term.arg(0)) => Some(sign == "+"),
                    _ => None,
                }),
            ("no_style_check", 1) if is_named(goal.arg(0)) || goal.arg(0).is("all", 0) => {
                Some(false)
            }
            ("set_prolog_flag", 2) if is_named(goal.arg(0)) => Some(goal.arg(1).is("on", 0)),
            _ => None,
        };
        let mut switches = FxHashMap::<_, Vec<_>>::default();
        for source in &program.source_terms {
            let (term, place) = (source.term(program), source.clause(program).place);
            if term.is(":-", 1) || term.is("?-", 1) {
                for is_on in goals(term.arg(0)).iter().filter_map(|it| switch(it.term)) {
                    (switches.entry(place.file).or_default()).push((place.span.start, is_on));
                }
            }
        }
        switches
            .values_mut()
            .for_each(|all| all.sort_by_key(|it| it.0));
        Self(switches)
    }

    pub fn is_on(&self, place: Place) -> bool {
        let all = self.0.get(&place.file).map_or(&[][..], Vec::as_slice);
        let before = all.partition_point(|it| it.0 < place.span.start);
        all[..before].last().is_none_or(|it| it.1)
    }
}
