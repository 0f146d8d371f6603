//! The Prolog flags that change how text is read.

/// What quoted text is read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Quotes {
    /// A string, or whatever the system's default is: [`super::Kind::Text`].
    Text,
    Codes,
    Chars,
    Atom,
}

/// The flags in force at a place in a file. The default is SWI-Prolog's syntax.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Flags {
    pub(super) double_quotes: Quotes,
    /// `None` if the back quote is a symbol character.
    pub(super) back_quotes: Option<Quotes>,
    pub(super) character_escapes: bool,
    /// Only names that start with `_` are variables.
    pub(super) var_prefix: bool,
    /// `1/3` is a number.
    pub(super) natural_rationals: bool,
    /// `Name(x)` is `'Name'(x)`.
    pub(super) variable_as_functor: bool,
    /// `a.b` is one atom.
    pub(super) dot_in_atom: bool,
    pub(super) nested_comments: bool,
    /// Without dicts, `'.'/2` is the list cell.
    pub(super) dicts: bool,
    /// `P(x)` is `call(P, x)`, as in Ciao.
    pub(super) variable_calls: bool,
    /// The escapes of SICStus and Ciao are read too.
    pub(super) foreign_escapes: bool,
    /// As in Ciao, a backslash before any other character stands for that character.
    pub(super) lenient_escapes: bool,
}

impl Default for Flags {
    fn default() -> Self {
        Self {
            double_quotes: Quotes::Text,
            back_quotes: Some(Quotes::Text),
            character_escapes: true,
            var_prefix: false,
            natural_rationals: false,
            variable_as_functor: false,
            dot_in_atom: false,
            nested_comments: true,
            dicts: true,
            variable_calls: false,
            foreign_escapes: false,
            lenient_escapes: false,
        }
    }
}

impl Flags {
    #[cfg(any(test, feature = "internals"))]
    pub fn iso() -> Self {
        let mut flags = Self::default();
        flags.leave_swi();
        flags
    }

    /// For a file that is known to be written for another system than SWI-Prolog.
    pub fn leave_swi(&mut self) {
        (self.nested_comments, self.dicts) = (false, false);
        (self.variable_calls, self.foreign_escapes) = (true, true);
    }

    /// For a file that is written for Ciao.
    pub fn allow_any_escape(&mut self) {
        self.lenient_escapes = true;
    }

    /// Reads double quotes as a list of characters, unless the file has said otherwise.
    pub fn default_to_chars(&mut self) {
        if self.double_quotes == Quotes::Text {
            self.double_quotes = Quotes::Chars;
        }
    }

    /// Follows `set_prolog_flag(name, value)`. Other flags, and values that a system would
    /// refuse, change nothing.
    pub fn set(&mut self, name: &str, value: &str) {
        let quotes = match value {
            "string" => Some(Quotes::Text),
            "codes" => Some(Quotes::Codes),
            "chars" => Some(Quotes::Chars),
            "atom" => Some(Quotes::Atom),
            _ => None,
        };
        let switch = match value {
            "true" | "on" => Some(true),
            "false" | "off" => Some(false),
            _ => None,
        };
        match (name, quotes, switch) {
            ("double_quotes", Some(quotes), _) => self.double_quotes = quotes,
            ("back_quotes", Some(quotes), _) => self.back_quotes = Some(quotes),
            ("back_quotes", ..) if value == "symbol_char" => self.back_quotes = None,
            ("rational_syntax", ..) if matches!(value, "natural" | "compatibility") => {
                self.natural_rationals = value == "natural";
            }
            ("character_escapes", _, Some(on)) => self.character_escapes = on,
            ("var_prefix", _, Some(on)) => self.var_prefix = on,
            ("allow_variable_name_as_functor", _, Some(on)) => self.variable_as_functor = on,
            ("allow_dot_in_atom", _, Some(on)) => self.dot_in_atom = on,
            ("iso", _, Some(on)) => self.nested_comments = !on,
            _ => {}
        }
    }
}
