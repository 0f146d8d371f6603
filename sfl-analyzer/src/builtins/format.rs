//! The directives of a format.

/// The letters of the directives that SWI-Prolog has, and that take one argument.
const TAKING_ONE: &str = "acdDeEfgGhHiIkpqrRsw@";

/// What a format does with one of its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FormatUse {
    /// The directive with this letter takes it, or `*` makes it the directive's number.
    Data(char),
    Goal,
    WriteOptions,
    /// SWI-Prolog has no directive with this letter, or the format ends before one.
    Unknown(Option<char>),
}

/// One for each argument that the format takes.
pub(crate) fn format_uses(format: &str) -> Vec<FormatUse> {
    let mut uses = Vec::new();
    let mut chars = format.chars().peekable();
    while chars.any(|char| char == '~') {
        if chars.next_if_eq(&'*').is_some() {
            uses.push(FormatUse::Data('*'));
        } else if chars.next_if_eq(&'`').is_some() {
            chars.next();
        }
        while chars.next_if(char::is_ascii_digit).is_some() {}
        chars.next_if_eq(&':');
        match chars.next() {
            Some('~' | 'n' | 'N' | 't' | '|' | '+') => {}
            Some('W') => uses.extend([FormatUse::Data('W'), FormatUse::WriteOptions]),
            Some('@') => uses.push(FormatUse::Goal),
            Some(letter) if TAKING_ONE.contains(letter) => uses.push(FormatUse::Data(letter)),
            other => uses.push(FormatUse::Unknown(other)),
        }
    }
    uses
}

#[cfg(test)]
mod tests {
    use super::FormatUse::*;
    use super::format_uses;

    #[test]
    fn each_argument_has_its_directive() {
        assert_eq!(
            format_uses("~w~~ ~`~t~20|~*c~2:d~n"),
            ['w', '*', 'c', 'd'].map(Data)
        );
        assert_eq!(format_uses("~W~@"), [Data('W'), WriteOptions, Goal]);
        assert_eq!(format_uses("~z 100~"), [Unknown(Some('z')), Unknown(None)]);
    }
}
