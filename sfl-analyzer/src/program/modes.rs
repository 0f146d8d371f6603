//! The modes that a project declares, in directives and in PlDoc comments.

use rustc_hash::FxHashMap;

use crate::program::{FileId, Mark, Origin, Place, PredId, Procedure, Program};
use crate::syntax::{Atom, Span};

/// One of the alternative modes of a predicate.
#[derive(Clone, Debug)]
pub(crate) struct DeclaredMode {
    pub place: Place,
    /// It stands in a comment, which no system enforces.
    pub is_comment: bool,
    pub args: Vec<DeclaredArg>,
    /// What follows `is`.
    pub answers: Option<DeclaredAnswers>,
}

/// What a mode says of one argument.
#[derive(Clone, Debug)]
pub(crate) struct DeclaredArg {
    /// `Fresh` says only that it is unbound, and not that it shares with nothing.
    pub call: Mark,
    pub exit: Promise,
    /// The text after the colon, such as `list(atom)`.
    pub type_name: Option<String>,
}

/// What a mode says of an argument on success.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Promise {
    Is(Mark),
    /// It is an output, so it is not left alone.
    Output,
    /// It is not bound further.
    Unchanged,
}

/// How many answers a mode declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DeclaredAnswers {
    Det,
    Semidet,
    /// `multi` or `nondet`.
    Several,
}

/// The declared modes of the project's predicates, each list in the order of the source.
pub(crate) fn declared_modes(program: &Program) -> FxHashMap<PredId, Vec<DeclaredMode>> {
    let mut modes: FxHashMap<PredId, Vec<DeclaredMode>> = FxHashMap::default();
    for declared in &program.declarations {
        let Some(id) = program.resolve(declared.module, declared.name, declared.call.len()) else {
            continue;
        };
        let arg = |(&call, &exit)| DeclaredArg {
            call,
            exit: Promise::Is(exit),
            type_name: None,
        };
        modes.entry(id).or_default().push(DeclaredMode {
            place: declared.place,
            is_comment: false,
            args: declared.call.iter().zip(&declared.exit).map(arg).collect(),
            answers: None,
        });
    }
    let mut documented: FxHashMap<(FileId, Atom, usize), Vec<_>> = FxHashMap::default();
    for header in headers(program) {
        let key = (header.mode.place.file, header.name, header.mode.args.len());
        (documented.entry(key).or_default()).push((header.module, header.mode));
    }
    for (id, predicate) in program.predicates.iter_enumerated() {
        let key = (predicate.place.file, predicate.name, predicate.arity);
        for (module, mode) in documented.get(&key).into_iter().flatten() {
            if is_meant(program, predicate, *module) {
                modes.entry(id).or_default().push(mode.clone());
            }
        }
    }
    modes
}

/// A line of PlDoc that gives a mode, whether or not there is such a predicate.
#[derive(Debug)]
pub(crate) struct Header<'p> {
    pub module: Option<&'p str>,
    pub name: Atom,
    /// An argument is written with `...`.
    pub is_variadic: bool,
    pub mode: DeclaredMode,
}

/// Those of the project's files.
pub(crate) fn headers(program: &Program) -> impl Iterator<Item = Header<'_>> {
    let files = program.files.iter_enumerated();
    files
        .filter(|(_, file)| file.origin == Origin::Project)
        .flat_map(|(id, file)| {
            file.comments.iter().filter_map(move |comment| {
                let template = template(&file.text[comment.start as usize..])?;
                let span = Span {
                    end: comment.start + template.length as u32,
                    ..*comment
                };
                Some(Header {
                    module: template.module,
                    name: template.name.into(),
                    is_variadic: template.args.iter().any(|arg| arg.contains("...")),
                    mode: DeclaredMode {
                        place: Place { file: id, span },
                        is_comment: true,
                        args: template.args.iter().map(|text| argument(text)).collect(),
                        answers: template.answers,
                    },
                })
            })
        })
}

/// A comment that names no module is about a predicate of its file's own module.
fn is_meant(program: &Program, predicate: &Procedure, module: Option<&str>) -> bool {
    match module {
        Some(name) => program.module(predicate.module).name == name,
        None => (predicate.clauses.last()).is_none_or(|clause| clause.module == predicate.module),
    }
}

/// A line like `%! name(+A, -B) is det.`
struct Template<'a> {
    module: Option<&'a str>,
    name: &'a str,
    args: Vec<&'a str>,
    answers: Option<DeclaredAnswers>,
    /// In bytes, up to the closing bracket.
    length: usize,
}

fn without_marker(line: &str) -> Option<&str> {
    line.strip_prefix("%!").or_else(|| line.strip_prefix("%%"))
}

/// The template at the start of `text`. It may go on in further lines that start with `%!`.
fn template(text: &str) -> Option<Template<'_>> {
    let rest = without_marker(text)?.trim_start_matches([' ', '\t']);
    let (name, mut rest) = rest.split_at(rest.find(['(', '/', '\n', ' ', '\t'])?);
    let (module, name) = match name.rsplit_once(':') {
        Some((module, name)) => (Some(module), name),
        None => (None, name),
    };
    let mut args = Vec::new();
    if let Some(inside) = rest.strip_prefix('(') {
        (args, rest) = arguments(inside)?;
    }
    let length = text.len() - rest.len();
    let is_bare = args.is_empty();
    if let Some(after) = rest.strip_prefix("//") {
        args.extend(["", ""]);
        rest = after;
    }
    let answers = answers(rest);
    // Without brackets or a determinism, it is a line of prose.
    (!is_bare || answers.is_some()).then_some(Template {
        module,
        name: name.trim_matches('\''),
        args,
        answers,
        length,
    })
}

/// The arguments up to the closing bracket, and what follows that.
fn arguments(text: &str) -> Option<(Vec<&str>, &str)> {
    let (mut args, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, letter) in text.char_indices() {
        let after = &text[at + letter.len_utf8()..];
        match letter {
            '(' | '[' | '{' => depth += 1,
            ')' | ',' if depth == 0 => {
                let arg = text[start..at].trim();
                args.push(without_marker(arg).map_or(arg, str::trim_start));
                start = at + 1;
                if letter == ')' {
                    return Some((args, after));
                }
            }
            ')' | ']' | '}' => depth -= 1,
            '\n' if without_marker(after)?
                .trim_start()
                .starts_with(char::is_lowercase) =>
            {
                return None;
            }
            _ => {}
        }
    }
    None
}

fn answers(text: &str) -> Option<DeclaredAnswers> {
    let word = (text.trim_start_matches([' ', '\t']).strip_prefix("is "))?.trim_start();
    match word.split(|letter: char| !letter.is_alphabetic()).next()? {
        "det" => Some(DeclaredAnswers::Det),
        "semidet" => Some(DeclaredAnswers::Semidet),
        "multi" | "nondet" => Some(DeclaredAnswers::Several),
        _ => None,
    }
}

fn argument(text: &str) -> DeclaredArg {
    let named = text.trim_start_matches(['+', '-', '@', '?', ':', '!']);
    let sign = &text[..text.len() - named.len()];
    let nothing = Promise::Is(Mark::Any);
    let (call, exit) = match sign {
        "++" => (Mark::Ground, nothing),
        "+" => (Mark::Nonvar, nothing),
        "--" => (Mark::Fresh, Promise::Output),
        "-" => (Mark::Any, Promise::Output),
        "@" => (Mark::Any, Promise::Unchanged),
        _ => (Mark::Any, nothing),
    };
    let type_name = named.split_once(':').map(|(_, name)| name.trim());
    DeclaredArg {
        call,
        exit,
        type_name: type_name.filter(|name| !name.is_empty()).map(Into::into),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn templates_are_read() {
        let first = template("%!  p(++A, --B:list(f(x, y)), ?C) is det.").unwrap();
        assert_eq!((first.module, first.name), (None, "p"));
        assert_eq!(first.answers, Some(DeclaredAnswers::Det));
        let args: Vec<_> = first.args.iter().map(|text| argument(text)).collect();
        let calls: Vec<_> = args.iter().map(|arg| arg.call).collect();
        assert_eq!(calls, [Mark::Ground, Mark::Fresh, Mark::Any]);
        assert_eq!(args[1].type_name.as_deref(), Some("list(f(x, y))"));

        let second = template("%%\tm:'q'(+A,\r\n%%\t  @B)// is semidet.").unwrap();
        assert_eq!((second.module, second.name), (Some("m"), "q"));
        assert_eq!(second.args, ["+A", "@B", "", ""]);
        assert_eq!(second.answers, Some(DeclaredAnswers::Semidet));

        assert!(template("%! p is det.").unwrap().args.is_empty());
    }

    #[test]
    fn other_comments_are_passed_over() {
        for text in [
            "% p(+A)",
            "%! p is a word.",
            "%! p(+A,\np(b).",
            "%! p(+A",
            "%!",
            "%! p(\n%! q(+A))",
        ] {
            assert!(template(text).is_none(), "{text}");
        }
    }
}
