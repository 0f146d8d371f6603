//! Types as Prolog terms.

use std::fmt;

use super::{Kinds, Precision, Type};
use crate::analysis::environment::NAMES;
use crate::syntax::{Atom, DICT, quote_atom};

/// A longer description of a type is of no use to a reader.
const MAX_DESCRIPTION: usize = 400;

/// The names that cover a set of kinds whatever the arguments are, the narrowest first.
const COVERS: [(Kinds, &str); 9] = [
    (Kinds::VAR, "var"),
    (Kinds::INTEGER, "integer"),
    (Kinds::FLOAT, "float"),
    (Kinds::INTEGER.union(Kinds::FRACTION), "rational"),
    (Kinds::NUMBER, "number"),
    (Kinds::ATOM, "atom"),
    (Kinds::STRING, "string"),
    (Kinds::ATOMIC, "atomic"),
    (Kinds::COMPOUND, "compound"),
];

/// Types that `is_of_type/2` accepts, joined by `;`. They may cover more terms than the type has.
impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list_or_partial = Kinds::LIST | Kinds::OPEN_ENDED;
        let is_vague = self.has_other_records() && self.kinds.contains(Kinds::ATOMIC);
        if is_vague || self.kinds.within(list_or_partial) && self.kinds.meets(Kinds::PARTIAL_LIST) {
            return out.write_str(&self.single_name());
        }
        let mut names = self.atomic_names(self.kinds.meets(Kinds::FULL_LIST));
        let compound = self.kinds & Kinds::COMPOUND;
        if compound.meets(Kinds::FULL_LIST) {
            names.push(self.meet(Self::of(Kinds::LIST)).single_name());
        }
        if !compound.within(Kinds::FULL_LIST) {
            names.push(
                self.meet(Self::of(compound - Kinds::FULL_LIST))
                    .single_name(),
            );
        }
        out.write_str(&alternatives(&names))
    }
}

impl fmt::Debug for Type {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.described(&mut { usize::MAX }))
    }
}

impl Type {
    /// The type with its functors, in the notation of `docs/types.md`.
    pub fn description(self) -> String {
        let tried = [self, self.widened(Precision::Coarse)].into_iter();
        let mut texts = tried.map(|own| own.described(&mut { MAX_DESCRIPTION }));
        (texts.find(|text| text.len() <= MAX_DESCRIPTION)).unwrap_or_else(|| self.to_string())
    }

    /// The narrowest single type of `is_of_type/2` that covers this one.
    fn single_name(self) -> String {
        let only = |name: &dyn Fn(Atom, usize) -> bool| {
            self.kinds == Kinds::RECORD
                && (self.records()).is_some_and(|mut all| all.all(|(own, arity)| name(own, arity)))
        };
        if self.kinds.within(Kinds::ATOMIC | Kinds::VAR)
            && let [name] = &self.atomic_names(false)[..]
        {
            return name.clone();
        }
        let name = match COVERS.iter().find(|(kinds, _)| self.kinds.within(*kinds)) {
            _ if self.kinds.within(Kinds::LIST) => match self.element().single_name().as_str() {
                "any" => "list",
                element => return format!("list({element})"),
            },
            _ if self.kinds.within(Kinds::LIST | Kinds::OPEN_ENDED) => "list_or_partial_list",
            _ if only(&|name, arity| name == "-" && arity == 2) => "pair",
            _ if only(&|name, _| name == DICT) => "dict",
            Some((_, name)) => name,
            None if self.is_ground() => "ground",
            None if self.kinds.meets(Kinds::VAR) => "any",
            None => "nonvar",
        };
        name.into()
    }

    /// The names for variables and atomic terms. With `has_list`, `[]` needs none.
    fn atomic_names(self, has_list: bool) -> Vec<String> {
        let mut names = Vec::new();
        let mut left = self.kinds - Kinds::COMPOUND;
        if has_list {
            left -= Kinds::NIL;
        }
        if left.meets(Kinds::BLOB) {
            left = left & Kinds::VAR | Kinds::ATOMIC;
        }
        let mut constants = Vec::new();
        if !left.meets(Kinds::BLOB) {
            constants.extend(self.atoms().into_iter().flatten().map(|&atom| quoted(atom)));
            if !constants.is_empty() {
                left -= Kinds::ATOM;
            }
            constants.extend(left.meets(Kinds::NIL).then(|| "[]".into()));
        }
        let groups = match left.meets(Kinds::BLOB) {
            true => &[Kinds::VAR, Kinds::ATOMIC][..],
            false => &[Kinds::VAR, Kinds::NUMBER, Kinds::ATOM, Kinds::STRING],
        };
        for kinds in groups
            .iter()
            .map(|&group| group & left)
            .filter(|kinds| !kinds.is_empty())
        {
            let cover = COVERS.iter().find(|(cover, _)| kinds.within(*cover));
            names.extend(cover.map(|(_, name)| name.to_string()));
        }
        match &constants[..] {
            [] => {}
            [no, yes] if no == "false" && yes == "true" => names.push("boolean".into()),
            _ => names.push(format!("oneof([{}])", constants.join(","))),
        }
        names
    }

    /// Stops opening functors when `room` for them has run out, since types share their parts.
    fn described(self, room: &mut usize) -> String {
        if self.functors().is_empty() || *room == 0 {
            return self.to_string();
        }
        *room -= 1;
        let is_proper = (self.kinds & Kinds::CONS) == Kinds::FULL_LIST;
        let mut names = self.atomic_names(is_proper);
        let mut is_recursive = false;
        let mut argument = |arg: Self| match arg == self {
            true => {
                is_recursive = true;
                "self".into()
            }
            false => arg.described(room),
        };
        for (name, arity) in Self::functor_keys(&[self]) {
            if is_proper && (name, arity) == (NAMES.cons, 2) {
                names.push(format!("list({})", argument(self.element())));
                continue;
            }
            let args = self.stated_arguments((name, arity)).unwrap_or_default();
            let keys = args.iter().skip(2).step_by(2).map(|key| key.sole_atom());
            names.push(match keys.collect::<Option<Vec<Atom>>>() {
                Some(keys) if name == DICT => {
                    let values = args.iter().skip(1).step_by(2);
                    let pairs = (keys.iter().zip(values))
                        .map(|(&key, &value)| format!("({})-({})", quoted(key), argument(value)));
                    format!("dict([{}])", pairs.collect::<Vec<_>>().join(","))
                }
                None if name == DICT => "dict".into(),
                _ => {
                    let args: Vec<String> = args.into_iter().map(&mut argument).collect();
                    format!("term({}({}))", quoted(name), args.join(","))
                }
            });
        }
        if self.has_other_records() {
            names.push(
                if self.rest_is_ground {
                    "ground"
                } else {
                    "compound"
                }
                .into(),
            );
        }
        match is_recursive {
            true => format!("rec({})", alternatives(&names)),
            false => alternatives(&names),
        }
    }
}

/// No term is one of no constants.
fn alternatives(names: &[String]) -> String {
    match names {
        [] => "oneof([])".into(),
        _ => names.join(";"),
    }
}

/// Symbols are quoted too, so that none joins the text beside it.
fn quoted(name: Atom) -> String {
    if name.starts_with(|first: char| first.is_ascii_lowercase()) && quote_atom(&name) == *name {
        return name.to_string();
    }
    let letters = name.chars().map(|letter| match letter {
        '\\' | '\'' => format!("\\{letter}"),
        _ if letter.is_control() => format!("\\u{:04x}", u32::from(letter)),
        _ => letter.into(),
    });
    format!("'{}'", letters.collect::<String>())
}
