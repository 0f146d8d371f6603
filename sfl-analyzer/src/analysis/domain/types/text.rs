//! Types as Prolog terms.

use std::fmt;
use std::sync::LazyLock;

use super::{Kinds, Precision, Type, Types};
use crate::analysis::environment::NAMES;
use crate::syntax::{Atom, DICT, quote_atom};

/// A longer description of a type is of no use to a reader.
const MAX_DESCRIPTION: usize = 400;

/// The words of `is_of_type/2` with their terms, each before those that cover it.
static WORDS: LazyLock<[(&str, Type); 17]> = LazyLock::new(|| {
    let boolean = Type::atom("false".into()).join(Type::atom("true".into()));
    [
        ("var", Type::VAR),
        ("integer", Type::of(Kinds::INTEGER)),
        ("float", Type::of(Kinds::FLOAT)),
        ("rational", Type::of(Kinds::INTEGER | Kinds::FRACTION)),
        ("number", Type::of(Kinds::NUMBER)),
        ("boolean", boolean),
        ("atom", Type::of(Kinds::ATOM)),
        ("string", Type::of(Kinds::STRING)),
        ("atomic", Type::of(Kinds::ATOMIC)),
        ("list", Type::of(Kinds::LIST)),
        (
            "list_or_partial_list",
            Type::of(Kinds::LIST | Kinds::OPEN_ENDED),
        ),
        ("pair", Type::compound("-".into(), &[Type::ANY; 2])),
        // No type has just the dicts, whose arities differ. The one without keys stands for all.
        ("dict", Type::compound(DICT.into(), &[Type::ANY])),
        ("compound", Type::of(Kinds::COMPOUND)),
        ("ground", Type::GROUND),
        ("nonvar", Type::NONVAR),
        ("any", Type::ANY),
    ]
});

/// Types that `is_of_type/2` accepts, joined by `;`. They may cover more terms than the type has.
impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&alternatives(&names(&self.named_parts())))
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

    /// The terms of a word of `is_of_type/2`, such as `integer`.
    pub fn named(word: &str) -> Option<Self> {
        let found = WORDS.iter().find(|(name, _)| *name == word);
        found.map(|&(_, terms)| terms)
    }

    /// What its written form says: for each name in that, all the terms of the name.
    pub fn named_parts(self) -> Types {
        let list_or_partial = Kinds::LIST | Kinds::OPEN_ENDED;
        let is_vague = self.has_other_records() && self.kinds.contains(Kinds::ATOMIC);
        if is_vague || self.kinds.within(list_or_partial) && self.kinds.meets(Kinds::PARTIAL_LIST) {
            return smallvec::smallvec![self.named_cover()];
        }
        let mut parts = self.atomic_parts(self.kinds.meets(Kinds::FULL_LIST));
        for kinds in [Kinds::LIST, Kinds::COMPOUND - Kinds::FULL_LIST] {
            if self.kinds.meets(kinds & Kinds::COMPOUND) {
                parts.push(self.meet(Self::of(kinds)).named_cover());
            }
        }
        parts
    }

    /// The type as the operand of a mode's mark, and empty if it says nothing. Where the mark
    /// `says_ground`, the type does not repeat that.
    pub fn operand(self, says_ground: bool) -> String {
        let mut parts = self.named_parts();
        if says_ground {
            parts
                .iter_mut()
                .for_each(|part| *part = part.without_groundness());
        }
        match parts[..] {
            [Self::ANY] => String::new(),
            [] | [_] => alternatives(&names(&parts)),
            _ => format!("({})", alternatives(&names(&parts))),
        }
    }

    /// Of a type that has a name.
    fn without_groundness(self) -> Self {
        match self {
            Self::GROUND => Self::ANY,
            _ if self.kinds == Kinds::LIST => Self::list(self.element().without_groundness()),
            _ => self,
        }
    }

    /// The atoms, if the type has only those and perhaps `[]`.
    fn constants(self) -> Option<&'static [Atom]> {
        (self.atoms()).filter(|_| self.kinds.within(Kinds::ATOM | Kinds::NIL))
    }

    /// The narrowest type that has a name and covers this one.
    fn named_cover(self) -> Self {
        let is_dict = |(name, _): (Atom, usize)| name == DICT;
        if self.constants().is_some() {
            self
        } else if self.kinds.within(Kinds::LIST) {
            Self::list(self.element().named_cover())
        } else if self.kinds == Kinds::RECORD
            && self.records().is_some_and(|mut all| all.all(is_dict))
        {
            Self::named("dict").unwrap_or(Self::ANY)
        } else {
            let mut all = WORDS.iter().map(|&(_, terms)| terms);
            all.find(|&terms| self.within(terms)).unwrap_or(Self::ANY)
        }
    }

    /// Of a type that has one.
    fn name(self) -> String {
        if let Some((word, _)) = WORDS.iter().find(|&&(_, terms)| terms == self) {
            return (*word).to_owned();
        }
        let Some(atoms) = self.constants() else {
            return format!("list({})", self.element().name());
        };
        let nil = self.kinds.meets(Kinds::NIL).then(|| "[]".to_owned());
        let constants = Vec::from_iter(atoms.iter().map(|&atom| quoted(atom)).chain(nil));
        format!("oneof([{}])", constants.join(","))
    }

    /// The named parts for variables and atomic terms. With `has_list`, `[]` needs none.
    fn atomic_parts(self, has_list: bool) -> Types {
        let mut constants = if has_list { Kinds::NONE } else { Kinds::NIL };
        constants.set(Kinds::ATOM, self.atoms().is_some());
        let groups = match self.kinds.meets(Kinds::BLOB) {
            true => &[Kinds::VAR, Kinds::ATOMIC][..],
            false => &[
                Kinds::VAR,
                Kinds::NUMBER,
                Kinds::ATOM - constants,
                Kinds::STRING,
                constants,
            ],
        };
        let present = groups.iter().filter(|&&kinds| self.kinds.meets(kinds));
        present
            .map(|&kinds| self.meet(Self::of(kinds)).named_cover())
            .collect()
    }

    /// Stops opening functors when `room` for them has run out, since types share their parts.
    fn described(self, room: &mut usize) -> String {
        if self.functors().is_empty() || *room == 0 {
            return self.to_string();
        }
        *room -= 1;
        let is_proper = (self.kinds & Kinds::CONS) == Kinds::FULL_LIST;
        let mut names = names(&self.atomic_parts(is_proper));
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

fn names(parts: &[Type]) -> Vec<String> {
    parts.iter().map(|part| part.name()).collect()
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
