//! The types of a stored report, which has only their names. No other report is read from text.

use std::sync::LazyLock;

use crate::analysis::{Kinds, Type};
use crate::program::terms::{atom, list};
use crate::syntax::{Flags, Operators, Term, parse_term};

/// Far deeper than a type is inferred.
const MAX_LISTS: usize = 64;

/// A type that is written as `text`, or `any` for a name that a later release has added.
///
/// The formats only name it, so it stands for all the types of that name, and may lack some of
/// their terms.
pub(super) fn read(text: &str) -> Type {
    static OPERATORS: LazyLock<Operators> = LazyLock::new(Operators::default);
    let Ok(read) = parse_term(text, &OPERATORS, Flags::default()) else {
        return Type::ANY;
    };
    let (mut rest, mut all) = (read.term(), Type::NONE);
    let is_alone = !rest.is(";", 2);
    let alternative = |name: Term<'_>| match named(name, MAX_LISTS) {
        // Beside others it names the partial lists, since the rest have names of their own.
        _ if !is_alone && name.is("list_or_partial_list", 0) => Type::of(Kinds::PARTIAL_LIST),
        known => known,
    };
    while rest.is(";", 2) {
        all = all.join(alternative(rest.arg(0)));
        rest = rest.arg(1);
    }
    all.join(alternative(rest))
}

fn named(name: Term<'_>, depth: usize) -> Type {
    match atom(name) {
        // The lattice has one list cell, so all compound terms would swallow a `list(T)`.
        Some(word) if word == "compound" => Type::compound(word, &[Type::ANY]),
        Some(word) => Type::named(&word).unwrap_or(Type::ANY),
        None if name.is("list", 1) && depth > 0 => Type::list(named(name.arg(0), depth - 1)),
        None if name.is("oneof", 1) => {
            let constants = list(name.arg(0)).0.into_iter();
            let each = constants.map(|constant| atom(constant).map_or(Type::ANY, Type::atom));
            each.fold(Type::NONE, Type::join)
        }
        None => Type::ANY,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_name_is_written_as_it_was_stored() {
        for text in [
            "any",
            "var;number;oneof([dynamic,[]])",
            r"oneof(['\u000a','\';',';)'])",
            "boolean;list(list(pair))",
            "atom;string;list(ground)",
            "atomic;compound",
            "list(integer);compound",
            "list_or_partial_list",
            "integer;list_or_partial_list",
            "list(dict);dict",
        ] {
            assert_eq!(read(text).to_string(), text);
        }
    }

    #[test]
    fn what_cannot_be_read_says_nothing() {
        for text in ["", "tree", "list(", "X", "integer;oneof([f(x)])"] {
            assert_eq!(read(text), Type::ANY, "{text}");
        }
        let deep = format!("{}atom{}", "list(".repeat(5000), ")".repeat(5000));
        assert!(read(&deep).to_string().starts_with("list(list("));
    }
}
