//! The types of a pattern, which are written as `is_of_type/2` takes them.

/// The types whose terms hold no variable.
const GROUND: [&str; 16] = [
    "atom", "atomic", "between", "boolean", "char", "chars", "code", "codes", "float", "ground",
    "integer", "nonneg", "number", "oneof", "rational", "string",
];

/// The types that are joined by `;` in `name`.
pub(super) fn alternatives(name: &str) -> Vec<&str> {
    let (mut parts, mut start) = (Vec::new(), 0);
    let (mut depth, mut quote) = (0, None);
    let mut chars = name.char_indices();
    while let Some((at, char)) = chars.next() {
        match (quote, char) {
            (Some(_), '\\') => drop(chars.next()),
            (Some(open), _) => quote = quote.filter(|_| char != open),
            (None, '\'' | '"') => quote = Some(char),
            (None, '(' | '[') => depth += 1,
            (None, ')' | ']') => depth -= 1,
            (None, ';') if depth == 0 => {
                parts.push(name[start..at].trim());
                start = at + 1;
            }
            _ => {}
        }
    }
    parts.push(name[start..].trim());
    parts
}

/// `T`, if `name` is `wrapper(T)`.
pub(super) fn argument<'a>(name: &'a str, wrapper: &str) -> Option<&'a str> {
    let inner = name.strip_prefix(wrapper)?.strip_prefix('(')?;
    inner.strip_suffix(')')
}

pub(super) fn is_ground(name: &str) -> bool {
    alternatives(name).into_iter().all(|one| {
        let functor = one.split('(').next().unwrap_or_default();
        GROUND.contains(&functor) || argument(one, "list").is_some_and(is_ground)
    })
}

pub(super) fn is_nonvar(name: &str) -> bool {
    let may_be_var = |one: &str| ["any", "var"].contains(&one) || one.contains("partial_list");
    !alternatives(name).into_iter().any(may_be_var)
}

/// Whether the alternative `wide` surely has all the terms of `narrow`.
pub(super) fn covers(wide: &str, narrow: &str) -> bool {
    let is_list = narrow == "list" || narrow == "oneof([[]])" || narrow.starts_with("list(");
    let is_number = ["integer", "float", "rational", "number"].contains(&narrow);
    let is_atom = ["atom", "boolean"].contains(&narrow)
        || narrow.starts_with("oneof(") && !narrow.contains("[]");
    match wide {
        _ if wide == narrow => true,
        "any" => true,
        "nonvar" => is_nonvar(narrow) && !narrow.starts_with("rec("),
        "ground" => is_ground(narrow),
        "atomic" => is_number || is_atom || narrow == "string" || narrow.starts_with("oneof("),
        "number" => is_number,
        "atom" => is_atom,
        "list" => is_list,
        "list_or_partial_list" => is_list || narrow == "var",
        _ => argument(wide, "list").is_some_and(|elements| {
            let is_covered =
                |own: &str| alternatives(elements).iter().any(|wide| covers(wide, own));
            narrow == "oneof([[]])"
                || argument(narrow, "list")
                    .is_some_and(|own| alternatives(own).into_iter().all(is_covered))
        }),
    }
}

/// `name` with `ground` for `any`, for a term that is known to be ground.
pub(super) fn grounded(name: &str) -> String {
    let each = alternatives(name).into_iter().map(|one| match one {
        "any" | "nonvar" => "ground".to_owned(),
        "list" | "list_or_partial_list" => "list(ground)".to_owned(),
        _ => argument(one, "list").map_or(one.into(), |of| format!("list({})", grounded(of))),
    });
    Vec::from_iter(each).join(";")
}

/// `name` as the operand of a mode's mark, and empty if it says nothing.
pub(super) fn operand(name: &str) -> String {
    match name {
        "any" => String::new(),
        "list(any)" => "list".to_owned(),
        _ if alternatives(name).len() > 1 => format!("({name})"),
        _ => name.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_semicolon_at_the_top_separates() {
        let name = r"list(atom;integer); oneof([';)','\';']);float";
        let expected = ["list(atom;integer)", r"oneof([';)','\';'])", "float"];
        assert_eq!(alternatives(name), expected);
    }

    #[test]
    fn a_type_covers_only_narrower_ones() {
        for (wide, narrow) in [
            ("atomic", "oneof([a,[]])"),
            ("list(ground)", "list(integer;atom)"),
            ("list(atom)", "oneof([[]])"),
            ("list_or_partial_list", "list"),
        ] {
            assert!(covers(wide, narrow) && !covers(narrow, wide), "{wide}");
        }
        assert!(!covers("atom", "oneof([a,[]])") && !covers("ground", "compound"));
    }

    #[test]
    fn groundness_reaches_the_elements_of_lists_alone() {
        assert!(is_ground("list(list(integer);atom)") && !is_ground("atom;list(any)"));
        assert_eq!(grounded("list(any);compound"), "list(ground);compound");
        assert!(!is_ground(&grounded("compound")));
    }
}
