//! A PlDoc header whose arity is not that of the clauses below it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{head, indicator, is_nonterminal};
use crate::diagnostic::Finding;
use crate::program::modes::{Header, headers};
use crate::program::{Clause, FileId, Program};

pub(super) fn check(program: &Program) -> Vec<Finding> {
    let headers: Vec<Header> = headers(program)
        .filter(|header| header.module.is_none())
        .collect();
    let key = |header: &Header| (header.mode.place.file, header.name, header.mode.args.len());
    let documented = FxHashSet::from_iter(headers.iter().map(key));
    let mut clauses = FxHashMap::<FileId, Vec<&Clause>>::from_iter(
        documented.iter().map(|it| (it.0, Vec::new())),
    );
    for clause in program
        .source_terms
        .iter()
        .map(|source| source.clause(program))
    {
        if let Some(of_file) = clauses
            .get_mut(&clause.place.file)
            .filter(|_| !clause.is_directive())
        {
            of_file.push(clause);
        }
    }
    clauses
        .values_mut()
        .for_each(|of_file| of_file.sort_by_key(|clause| clause.place));
    let misfit = |header: &Header| {
        let (file, name, arity) = key(header);
        let of_file = &clauses[&file];
        let next =
            *of_file.get(of_file.partition_point(|clause| clause.place < header.mode.place))?;
        let is_misfit = next.key().0 == name
            && !documented.contains(&(file, name, next.key().1))
            && program.resolve(next.module, name, arity).is_none()
            && !header.is_variadic
            // Many leave out the `//` of a nonterminal, and no reader is misled.
            && !(arity + 2 == next.key().1 && is_nonterminal(program, next, head(next)));
        is_misfit.then(|| {
            let (written, defined) = (indicator((name, arity)), indicator(next.key()));
            Finding::warning(
                header.mode.place,
                "doc",
                format!("this documents {written}, but the predicate is {defined}"),
            )
            .label(format!("there is no {written}"))
            .related([(next.place_of(next.head), "the first clause".to_owned())])
            .help("list the arguments that the clauses have")
        })
    };
    headers.iter().filter_map(misfit).collect()
}
