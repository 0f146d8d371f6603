//! The modes that a project declares, in directives and in PlDoc comments.

use rustc_hash::FxHashMap;

use crate::program::{FileId, Mark, Origin, Place, PredId, Program};
use crate::syntax::{Atom, Span};

/// What a mode says of an argument on success.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Promise {
    Is(Mark),
    /// It is an output, so it is not left alone.
    Output,
    /// It is not bound further.
    Unchanged,
}

/// One of the alternative modes of a predicate.
#[derive(Clone, Debug)]
pub(super) struct DeclaredMode {
    pub place: Place,
    pub call: Vec<Mark>,
    pub exit: Vec<Promise>,
}

pub(super) fn modes(program: &Program) -> FxHashMap<PredId, Vec<DeclaredMode>> {
    let mut modes: FxHashMap<PredId, Vec<DeclaredMode>> = FxHashMap::default();
    for declared in &program.declarations {
        if let Some(id) = program.resolve(declared.module, declared.name, declared.call.len()) {
            modes.entry(id).or_default().push(DeclaredMode {
                place: declared.place,
                call: declared.call.clone(),
                exit: declared
                    .exit
                    .iter()
                    .map(|&mark| Promise::Is(mark))
                    .collect(),
            });
        }
    }
    let mut documented: FxHashMap<(FileId, Atom, usize), Vec<DeclaredMode>> = FxHashMap::default();
    for (file, id) in program.files.iter().zip((0..).map(FileId::new)) {
        let comments = file
            .comments
            .iter()
            .filter(|_| file.origin == Origin::Project);
        for comment in comments {
            if let Some((name, signs, length)) = template(&file.text[comment.start as usize..]) {
                let span = Span {
                    end: comment.start + length as u32,
                    ..*comment
                };
                let (call, exit) = signs.iter().map(|sign| meaning(sign)).unzip();
                let place = Place { file: id, span };
                documented
                    .entry((id, name, signs.len()))
                    .or_default()
                    .push(DeclaredMode { place, call, exit });
            }
        }
    }
    for (predicate, id) in program.predicates.iter().zip((0..).map(PredId::new)) {
        if let Some(own) = documented.get(&(predicate.place.file, predicate.name, predicate.arity))
        {
            modes.entry(id).or_default().extend_from_slice(own);
        }
    }
    modes
}

fn meaning(sign: &str) -> (Mark, Promise) {
    let nothing = Promise::Is(Mark::Any);
    match sign {
        "++" => (Mark::Ground, nothing),
        "+" => (Mark::Nonvar, nothing),
        "--" => (Mark::Fresh, Promise::Output),
        "-" => (Mark::Any, Promise::Output),
        "@" => (Mark::Any, Promise::Unchanged),
        _ => (Mark::Any, nothing),
    }
}

/// The name, the sign of each argument and the length of a template like `%! name(+A, -B)` at
/// the start of `text`. It may go on in further lines that start with `%!`.
fn template(text: &str) -> Option<(Atom, Vec<&str>, usize)> {
    let rest = text
        .strip_prefix("%!")
        .or_else(|| text.strip_prefix("%%"))?
        .trim_start_matches([' ', '\t']);
    let (name, rest) = rest.split_at(rest.find(['(', '\n', ' '])?);
    let name = name.rsplit(':').next()?.trim_matches('\'');
    let arguments = rest.strip_prefix('(')?;
    let (mut signs, mut depth) = (vec![sign(arguments)], 0);
    for (at, letter) in arguments.char_indices() {
        let after = &arguments[at + letter.len_utf8()..];
        match letter {
            '(' | '[' | '{' => depth += 1,
            ')' if depth == 0 => {
                if after.starts_with("//") {
                    signs.extend(["?", "?"]);
                }
                return Some((name.into(), signs, text.len() - after.len()));
            }
            ')' | ']' | '}' => depth -= 1,
            ',' if depth == 0 => signs.push(sign(after)),

            '\n' if !goes_on(after) => return None,
            _ => {}
        }
    }
    None
}

fn goes_on(line: &str) -> bool {
    let rest = line.strip_prefix("%!").or_else(|| line.strip_prefix("%%"));
    rest.is_some_and(|rest| !rest.trim_start().starts_with(char::is_lowercase))
}

fn sign(mut argument: &str) -> &str {
    argument = argument.trim_start();
    if let Some(rest) = argument
        .strip_prefix("%!")
        .or_else(|| argument.strip_prefix("%%"))
    {
        argument = rest.trim_start();
    }
    &argument[..argument.len() - argument.trim_start_matches(['+', '-', '@']).len()]
}

#[cfg(test)]
mod tests {
    use super::template;

    fn signs(text: &str) -> Option<String> {
        template(text).map(|(name, signs, _)| format!("{name} {}", signs.join("|")))
    }

    #[test]
    fn templates_are_read() {
        assert_eq!(
            signs("%!  p(++A, --B:list(f(x, y)), ?C) is det.").unwrap(),
            "p ++|--|"
        );
        assert_eq!(
            signs("%%\tm:'q'(+A,\r\n%%\t  @B)// is det.").unwrap(),
            "q +|@|?|?"
        );
    }

    #[test]
    fn other_comments_are_passed_over() {
        for text in [
            "% p(+A)",
            "%! p is det.",
            "%! p(+A,\np(b).",
            "%! p(+A",
            "%!",
            "%! p(\n%! q(+A))",
        ] {
            assert_eq!(signs(text), None, "{text}");
        }
    }
}
