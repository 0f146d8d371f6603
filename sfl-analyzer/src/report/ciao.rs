//! The table as Ciao assertions.

use std::collections::BTreeSet;
use std::io::{self, Write};

use super::words::{indicator, printable};
use super::{Pattern, Predicate, Report};
use crate::analysis::{Determinism, Kinds, Type};

/// A larger clique is not spelt out as its subsets.
const MAX_EXPANDED: usize = 5;

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "% Inferred by sfl. Needs the packages assertions and nativeprops."
    )?;
    let predicates = report.predicates();
    report.write_each(out, predicates, |out, index, predicate| {
        if index == 0 || predicates[index - 1].file != predicate.file {
            writeln!(out, "\n% {}", printable(&predicate.file))?;
        }
        write_assertion(out, predicate)
    })
}

/// Only the joins are stated. A variant's success need not hold of every call that fits its
/// pattern, since the solver tells calls apart by more than the pattern shows.
fn write_assertion(out: &mut Vec<u8>, predicate: &Predicate) -> io::Result<()> {
    let Some(call) = predicate.call() else {
        return writeln!(out, "\n% {} is never called.", indicator(predicate));
    };
    let arity = predicate.arity;
    write!(out, "\n:- true pred {}", atom(&predicate.name))?;
    if arity > 0 {
        write!(out, "({})", variables(1..=arity))?;
        write!(out, "\n   : ( {} )", properties(call, arity))?;
    }
    if let Some(success) = predicate.success().filter(|_| arity > 0) {
        write!(out, "\n   => ( {} )", properties(success, arity))?;
    }
    match (predicate.success(), predicate.determinism()) {
        (None, _) | (_, Some(Determinism::Failure)) => write!(out, "\n   + fails")?,
        (_, None | Some(Determinism::Nondet)) => {}
        // Ciao has the same words for the others.
        (_, Some(determinism)) => write!(out, "\n   + {determinism}")?,
    }
    writeln!(out, ".")
}

fn properties(pattern: &Pattern, arity: usize) -> String {
    let among = |list: &[usize], position: usize| list.binary_search(&position).is_ok();
    let mut properties = Vec::new();
    if !pattern.ground().is_empty() {
        let ground = variables(pattern.ground().iter().copied());
        properties.push(format!("ground([{ground}])"));
    }
    let open: Vec<_> = (1..=arity)
        .filter(|&at| !among(pattern.ground(), at))
        .collect();
    // CiaoPP's linearity domain wants a list. A longer one would also claim independence.
    for (before, list, after) in [
        ("var(", pattern.free(), ")"),
        ("nonvar(", pattern.nonvar(), ")"),
        ("linear([", pattern.linear(), "])"),
    ] {
        let positions = open.iter().filter(|&&at| among(list, at));
        properties.extend(positions.map(|&at| format!("{before}{}{after}", variable(at))));
    }
    if !open.is_empty() {
        properties.extend(sharing(pattern, &open));
    }
    properties.extend((1..=arity).filter_map(|at| typed(pattern.type_at(at), &variable(at))));
    if properties.is_empty() {
        return format!("term({})", variable(1));
    }
    properties.join(", ")
}

/// The property that says that `variable` has this type, or a wider one that Ciao knows.
fn typed(known: Type, variable: &str) -> Option<String> {
    // A stored report has no more than the names say.
    let known = known.named_parts().into_iter().fold(Type::NONE, Type::join);
    let property = regular_type(known)?;
    Some(match property.strip_suffix(')') {
        Some(open) => format!("{open},{variable})"),
        None => format!("{property}({variable})"),
    })
}

fn regular_type(known: Type) -> Option<String> {
    // A string is a list there, so `atomic` has no counterpart.
    let basic = [
        (Kinds::INTEGER, "int"),
        (Kinds::FLOAT, "flt"),
        (Kinds::NUMBER, "num"),
        (Kinds::ATOM, "atm"),
        (Kinds::NUMBER | Kinds::ATOM | Kinds::NIL, "constant"),
        (Kinds::COMPOUND, "struct"),
    ];
    let kinds = known.kinds();
    if kinds.within(Kinds::LIST) && kinds.meets(Kinds::FULL_LIST) {
        return Some(
            regular_type(known.element()).map_or("list".into(), |of| format!("list({of})")),
        );
    }
    let found = basic.iter().find(|(cover, _)| kinds.within(*cover));
    found.map(|(_, name)| (*name).to_owned())
}

/// `mshare/1` claims to list every group, so a large clique leaves only the independent pairs.
fn sharing(pattern: &Pattern, open: &[usize]) -> Vec<String> {
    if pattern.cliques().iter().any(|own| own.len() > MAX_EXPANDED) {
        let pairs = (open.iter().enumerate()).flat_map(|(index, &first)| {
            open[index + 1..].iter().map(move |&second| [first, second])
        });
        return pairs
            .filter(|&[first, second]| !pattern.may_share(first, second))
            .map(|pair| format!("indep({})", variables(pair)))
            .collect();
    }
    let mut groups: BTreeSet<_> = pattern.sharing().iter().cloned().collect();
    for clique in pattern.cliques() {
        groups.extend((1..1_usize << clique.len()).map(|subset| {
            let members = (0..clique.len()).filter(|bit| subset >> bit & 1 == 1);
            members.map(|bit| clique[bit]).collect()
        }));
    }
    let groups = groups
        .into_iter()
        .map(|own| format!("[{}]", variables(own)));
    vec![format!(
        "mshare([{}])",
        groups.collect::<Vec<_>>().join(",")
    )]
}

fn variable(position: usize) -> String {
    format!("A{position}")
}

fn variables(positions: impl IntoIterator<Item = usize>) -> String {
    let names: Vec<_> = positions.into_iter().map(variable).collect();
    names.join(",")
}

/// Quotes all but plain ASCII words, with ISO's escapes: Ciao reads fewer bare atoms than we do.
fn atom(name: &str) -> String {
    let in_word = |char: char| char.is_ascii_alphanumeric() || char == '_';
    if name.starts_with(|char: char| char.is_ascii_lowercase()) && name.chars().all(in_word) {
        return name.to_owned();
    }
    let escape = |char: char| match char {
        '\'' | '\\' => format!("\\{char}"),
        _ if char.is_ascii_control() => format!("\\x{:x}\\", u32::from(char)),
        _ => char.to_string(),
    };
    format!("'{}'", name.chars().map(escape).collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_type_becomes_the_least_that_ciao_can_say() {
        let integer = Type::of(Kinds::INTEGER);
        for (known, expected) in [
            (Type::list(Type::list(integer)), Some("list(list(int),X)")),
            (
                Type::list(Type::of(Kinds::COMPOUND)),
                Some("list(struct,X)"),
            ),
            (Type::list(Type::ANY), Some("list(X)")),
            (Type::of(Kinds::INTEGER | Kinds::FLOAT), Some("num(X)")),
            (Type::atom("a".into()), Some("atm(X)")),
            (Type::atom("a".into()).join(integer), Some("constant(X)")),
            (Type::of(Kinds::ATOM | Kinds::RECORD), None),
            (Type::of(Kinds::STRING), None),
            (Type::ANY, None),
        ] {
            assert_eq!(typed(known, "X").as_deref(), expected, "{known}");
        }
    }
}
