//! Goals that a built-in finds within an argument, where a signature or a model cannot tell them
//! from data.

/// How an argument holds goals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Embedding {
    /// The arguments of the format that comes before it. `~@` calls one, and `~W` takes options.
    FormatArguments,
    /// A list of options. Each of these holds a goal that lacks so many arguments.
    Options(&'static [(&'static str, usize)]),
    /// Any term within it may be called, with any further arguments.
    Anywhere,
}

/// The options of `write_term/2`.
pub(crate) const WRITE_OPTIONS: &[(&str, usize)] = &[("portray_goal", 2)];

/// The argument of `name/arity` that holds goals, if it has a signature in the table or a model.
/// The signature of an export says so itself.
pub(crate) fn described_embedding(name: &str, arity: usize) -> Option<(usize, Embedding)> {
    use Embedding::*;
    Some(match (name, arity) {
        ("format", 2) | ("format_to_chars" | "format_to_codes", 3 | 4) => (1, FormatArguments),
        ("format" | "debug" | "ansi_format" | "sformat", 3) | ("ansi_format", 4) => {
            (arity - 1, FormatArguments)
        }
        ("write_term", 2 | 3) | ("portray_clause" | "term_string" | "write_length", 3) => {
            (arity - 1, Options(WRITE_OPTIONS))
        }
        ("write_term_to_codes", 3 | 4) => (arity - 1, Options(WRITE_OPTIONS)),
        // These keep the options of writing in a list of their own.
        ("print_term" | "set_prolog_flag", 2) => (1, Options(WRITE_OPTIONS)),
        ("thread_create", 3) => (2, Options(&[("at_exit", 0)])),
        ("format_predicate", 2) => (1, Anywhere),
        _ => return None,
    })
}

/// What a format does with one of its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FormatUse {
    Data,
    Goal,
    WriteOptions,
}

/// One for each argument that the format takes.
pub(crate) fn format_uses(format: &str) -> Vec<FormatUse> {
    let mut uses = Vec::new();
    let mut chars = format.chars();
    while chars.any(|char| char == '~') {
        while let Some(char) = chars.next() {
            match char {
                '0'..='9' | ':' => continue,
                '`' => {
                    chars.next();
                    continue;
                }
                '*' => {
                    uses.push(FormatUse::Data);
                    continue;
                }
                '~' | 'n' | 'N' | 't' | '|' | '+' => {}
                'W' => uses.extend([FormatUse::Data, FormatUse::WriteOptions]),
                '@' => uses.push(FormatUse::Goal),
                _ => uses.push(FormatUse::Data),
            }
            break;
        }
    }
    uses
}
