//! The table as Ciao assertions.

use std::collections::BTreeSet;
use std::io::{self, Write};

use super::words::{indicator, printable, type_of};
use super::{Pattern, Predicate, Report, type_names};
use crate::Determinism;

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
    properties.extend((1..=arity).filter_map(|at| typed(type_of(pattern, at), &variable(at))));
    if properties.is_empty() {
        return format!("term({})", variable(1));
    }
    properties.join(", ")
}

/// The property that says that `variable` has the type `name`, or a wider one that Ciao knows.
fn typed(name: &str, variable: &str) -> Option<String> {
    let property = regular_type(name)?;
    Some(match property.strip_suffix(')') {
        Some(open) => format!("{open},{variable})"),
        None => format!("{property}({variable})"),
    })
}

fn regular_type(name: &str) -> Option<String> {
    let one = |name: &str| {
        if let Some(element) = type_names::argument(name, "list") {
            return Some(regular_type(element).map_or("list".into(), |of| format!("list({of})")));
        }
        let known = match name.split('(').next()? {
            "integer" | "nonneg" | "between" | "code" => "int",
            "float" => "flt",
            "number" => "num",
            "atom" | "boolean" | "char" => "atm",
            // A string is a list there, so `atomic` has no counterpart.
            "oneof" if !name.contains('"') => "constant",
            "compound" => "struct",
            "list" => "list",
            _ => return None,
        };
        Some(known.to_owned())
    };
    let all: BTreeSet<_> =
        (type_names::alternatives(name).into_iter().map(one)).collect::<Option<_>>()?;
    let is_within = |names: &[&str]| all.iter().all(|own| names.contains(&own.as_str()));
    match all.len() {
        1 => all.first().cloned(),
        _ if is_within(&["int", "flt", "num"]) => Some("num".into()),
        _ => is_within(&["int", "flt", "num", "atm", "constant"]).then(|| "constant".into()),
    }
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
        for (name, expected) in [
            ("list(list(integer))", Some("list(list(int),X)")),
            ("list(any)", Some("list(X)")),
            ("integer;float", Some("num(X)")),
            ("atom;integer", Some("constant(X)")),
            ("atom;compound", None),
            ("string", None),
            ("any", None),
        ] {
            assert_eq!(typed(name, "X").as_deref(), expected, "{name}");
        }
    }
}
