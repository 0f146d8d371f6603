//! Reads a record from its line: `name/arity`, a word for each argument, and then its properties.
//!
//! An argument is `LETTER:TYPE>FRESH=SAME!@ROLE`, of which all but the letter may be left out. A record
//! is read once and kept, so its parts are leaked.

use super::record::{Description, Given, Mode, Orders, Test, Traits};
use super::{
    ArgEffect, ArgRole, ArgTypes, BuiltinType, Dialect, Need, Primitive, Provenance, Record,
};

/// The name and the arity that start a line.
pub(super) fn indicator(line: &str) -> Option<(&str, usize)> {
    let word = line.split_once(' ').map_or(line, |(word, _)| word);
    let (name, arity) = word.rsplit_once('/')?;
    Some((name, arity.parse().ok()?))
}

impl Record {
    /// `heading` has the properties that it shares with its neighbours. An error is the word that
    /// is wrong.
    pub(super) fn parse(line: &'static str, heading: &'static str) -> Result<Self, &'static str> {
        let (name, arity) = indicator(line).ok_or(line)?;
        let mut record = Self {
            name,
            ..Self::EMPTY
        };
        let mut words = line.split_ascii_whitespace().skip(1);
        for _ in 0..arity {
            let word = words.next().ok_or(line)?;
            record.add_argument(word).ok_or(word)?;
        }
        for word in heading.split_ascii_whitespace().chain(words) {
            record.add_property(word).ok_or(word)?;
        }
        Ok(record)
    }

    pub(super) fn add_argument(&mut self, word: &'static str) -> Option<()> {
        let (word, role) = split(word, '@');
        let (letter, types) = word.split_at_checked(1)?;
        let (effect, implied) = match letter.as_bytes()[0] {
            b'_' => (ArgEffect::Inspected, ArgRole::Data),
            b'N' => (ArgEffect::WasNonvar, ArgRole::Data),
            b'G' => (ArgEffect::WasGround, ArgRole::Data),
            b'g' => (ArgEffect::Ground, ArgRole::Data),
            b'l' => (ArgEffect::Linear, ArgRole::Data),
            b'a' => (ArgEffect::Any, ArgRole::Data),
            b's' | b'?' => (ArgEffect::Havoc, ArgRole::Data),
            b'w' => (ArgEffect::Store, ArgRole::Data),
            b':' => (ArgEffect::Havoc, ArgRole::Goals),
            b'/' => (ArgEffect::Havoc, ArgRole::Grammar),
            b'^' => (ArgEffect::Goal(0), ArgRole::Closure(0)),
            _ => {
                let lacks = letter.parse().ok()?;
                (ArgEffect::Goal(lacks), ArgRole::Closure(lacks))
            }
        };
        self.effects.push(effect);
        self.roles.push(role.map_or(Some(implied), arg_role)?);
        self.types.push(match types {
            "" => ArgTypes::ANY,
            _ => arg_types(types.strip_prefix(':')?)?,
        });
        Some(())
    }

    fn add_property(&mut self, word: &'static str) -> Option<()> {
        match split(word, '=') {
            ("dialect", Some(name)) => self.dialect = Dialect::from_name(name)?,
            ("model", Some(library)) => self.description = Description::Model(library),
            ("primitive", Some(name)) => {
                self.description = Description::Primitive(Primitive::from_name(name)?)
            }
            ("test", Some(kind)) => self.test = Some(test(kind)?),
            ("takes", Some(types)) => {
                self.takes = types.split(',').map(builtin_type).collect::<Option<_>>()?;
                (self.takes.len() == self.arity()).then_some(())?;
            }
            ("needs", Some(alternatives)) => {
                for letters in alternatives.split('|') {
                    let needs = self.for_each_argument(letters, need)?;
                    self.needs.push(needs.leak());
                }
            }
            (
                count @ ("det" | "semidet" | "det+choice" | "semidet+choice" | "multi" | "nondet"),
                forms,
            ) => {
                let enumerates = matches!(count, "multi" | "nondet");
                for letters in forms.unwrap_or_default().split(',') {
                    self.modes.push(Mode {
                        given: match forms {
                            Some(_) => self.for_each_argument(letters, given)?,
                            None => Vec::new(),
                        },
                        may_fail: !count.starts_with("det") && count != "multi",
                        enumerates,
                        may_leave_choice: enumerates || count.ends_with("+choice"),
                    });
                }
            }
            _ => self.traits |= Traits::from_name(&word.to_ascii_uppercase())?,
        }
        Some(())
    }

    fn for_each_argument<T>(&self, letters: &str, read: fn(u8) -> Option<T>) -> Option<Vec<T>> {
        (letters.len() == self.arity()).then(|| letters.bytes().map(read).collect())?
    }
}

fn split(word: &str, at: char) -> (&str, Option<&str>) {
    word.split_once(at)
        .map_or((word, None), |(before, after)| (before, Some(after)))
}

/// What stands in the brackets of `name(...)`.
fn within<'a>(name: &str, word: &'a str) -> Option<&'a str> {
    word.strip_prefix(name)?
        .strip_prefix('(')?
        .strip_suffix(')')
}

fn arg_role(word: &'static str) -> Option<ArgRole> {
    Some(match word {
        "goals" => ArgRole::Goals,
        "format" => ArgRole::Format,
        "formatted" => ArgRole::FormatArguments,
        "message" => ArgRole::Message,
        "clause" => ArgRole::Clause,
        "head" => ArgRole::Head,
        "indicators" => ArgRole::Indicators,
        "source" => ArgRole::Source,
        "names" => ArgRole::Names,
        _ => {
            let options = within("options", word)?.split(',').map(indicator);
            ArgRole::Options(options.collect::<Option<Vec<_>>>()?.leak())
        }
    })
}

fn arg_types(word: &'static str) -> Option<ArgTypes> {
    let (word, raises) = split(word, '!');
    let (word, same_as) = split(word, '=');
    let (success, fresh) = split(word, '>');
    let (fresh, provenance) = sourced_type(fresh.unwrap_or(success))?;
    Some(ArgTypes {
        success: sourced_type(success)?.0,
        fresh,
        same_as: match same_as {
            Some(number) => Some(number.parse::<u8>().ok()?.checked_sub(1)?),
            None => None,
        },
        raises: raises.is_some(),
        provenance,
    })
}

/// Three words stand for any term, and say only where its names come from.
fn sourced_type(word: &'static str) -> Option<(BuiltinType, Provenance)> {
    Some(match word {
        "own" => (BuiltinType::Any, Provenance::Fixed),
        "part" => (BuiltinType::Any, Provenance::Arguments),
        "words" => (BuiltinType::Any, Provenance::Text),
        _ => builtin_type(word).map(|known| (known, known.provenance()))?,
    })
}

fn builtin_type(word: &'static str) -> Option<BuiltinType> {
    if word.contains('|') {
        let members: Option<Vec<_>> = word.split('|').map(builtin_type).collect();
        return Some(BuiltinType::Either(members?.leak()));
    }
    if let Some(element) = within("list", word) {
        return Some(BuiltinType::List(Box::leak(builtin_type(element)?.into())));
    }
    if let Some(name) = word.strip_prefix('\'') {
        return name.strip_suffix('\'').map(BuiltinType::Word);
    }
    let named = BuiltinType::NAMED.iter().find(|(name, _)| *name == word);
    named.map(|&(_, known)| known)
}

fn test(word: &str) -> Option<Test> {
    let orders = |name| {
        within(name, word).map(|signs| Orders {
            less: signs.contains('<'),
            equal: signs.contains('='),
            greater: signs.contains('>'),
        })
    };
    match word {
        "type" => Some(Test::Type),
        "identical" => Some(Test::Identical(true)),
        "different" => Some(Test::Identical(false)),
        _ => (orders("values").map(Test::Values)).or(orders("order").map(Test::Order)),
    }
}

fn need(letter: u8) -> Option<Need> {
    Some(match letter {
        b'_' => Need::Nothing,
        b'n' => Need::Nonvar,
        b'g' => Need::Ground,
        b'l' => Need::List,
        b'h' => Need::ListWithHead,
        _ => return None,
    })
}

fn given(letter: u8) -> Option<Given> {
    Some(match letter {
        b'?' => Given::Anything,
        b'+' => Given::Bound,
        b'g' => Given::Ground,
        b'l' => Given::List,
        b'c' => Given::GroundOrList,
        b'-' => Given::Free,
        _ => return None,
    })
}
