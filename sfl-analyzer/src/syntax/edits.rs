//! Changes of a text, and whether the changed text reads as they are meant to.

use std::ops::Range;

use super::{Atom, Flags, Kind, Operators, ReadTerm, Reader, Span, Term, parse_term};

/// Each holds a table of operators. Later changes take the place of the last.
const MAX_NOTATIONS: usize = 256;

/// Text that takes the place of a span. An empty span inserts.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub fn new(range: Range<usize>, text: impl Into<String>) -> Self {
        Self {
            span: Span::new(range.start, range.end),
            text: text.into(),
        }
    }
}

/// What some edits are meant to do to the terms of a text. All other terms must stay as they are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Intent {
    /// Nothing, but for the names of variables. No two variables become one.
    KeepTerms,
    /// The same, and each edit starts a comment.
    AddComment,
    /// The one edit is a term of its own.
    AddTerm,
    /// A term gets other names in the same structure.
    Rename,
    /// A term, or two neighbours, become another.
    Rewrite,
}

/// The operators and flags with which a file was read, each from an offset on.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notations(Vec<(usize, Operators, Flags)>);

impl Notations {
    /// The offsets come in order.
    pub fn record(&mut self, offset: usize, operators: &Operators, flags: Flags) {
        let is_full = self.0.len() == MAX_NOTATIONS;
        match self.0.last_mut() {
            Some(last) if last.1.shares_table(operators) && last.2 == flags => {}
            Some(last) if is_full => *last = (last.0, operators.clone(), flags),
            _ => self.0.push((offset, operators.clone(), flags)),
        }
    }

    fn at(&self, offset: usize) -> (Operators, Flags) {
        let known = self.0[..self.0.partition_point(|it| it.0 <= offset)].last();
        known.map_or_else(Default::default, |it| (it.1.clone(), it.2))
    }

    /// Whether `name` is an operator anywhere in the file.
    pub fn has_operator(&self, name: Atom) -> bool {
        let is_in = |operators: &Operators| {
            let roles = operators.roles(name);
            roles.prefix.is_some() || roles.follows_operand()
        };
        Operators::is_built_in(name) || self.0.iter().any(|it| is_in(&it.1))
    }

    /// `text` after `edits`, if it then reads as `intent` says.
    pub fn edited(&self, text: &str, edits: &[Edit], intent: Intent) -> Option<String> {
        let (changed, inserted) = apply(text, edits)?;
        let old_offset = |offset: usize| {
            let Some(last) = (inserted.partition_point(|it| it.start < offset)).checked_sub(1)
            else {
                return offset;
            };
            match offset.checked_sub(inserted[last].end) {
                Some(beyond) => edits[last].span.end as usize + beyond,
                None => edits[last].span.start as usize,
            }
        };
        let (old, _) = self.read(text, |offset| offset);
        let (new, comments) = self.read(&changed, old_offset);
        let holds = match (intent, difference(&old, &new)) {
            (Intent::KeepTerms, ([], [])) => true,
            (Intent::AddComment, ([], [])) => inserted.iter().all(|range| {
                let start = range.end - changed[range.clone()].trim_start().len();
                comments.iter().any(|it| it.start as usize == start)
            }),
            (Intent::AddTerm, ([], [Ok(added)])) => {
                let (operators, flags) = self.at(edits.first()?.span.start as usize);
                let meant = parse_term(&edits[0].text, &operators, flags).ok()?;
                nodes(&meant).eq(nodes(added))
            }
            (Intent::Rename, ([Ok(old)], [Ok(new)])) => {
                nodes(old).map(|it| it.1).eq(nodes(new).map(|it| it.1))
            }
            (Intent::Rewrite, ([_] | [_, _], [Ok(_)])) => true,
            _ => false,
        };
        holds.then_some(changed)
    }

    /// The terms and the comments of `text`.
    fn read<'a>(
        &self,
        text: &'a str,
        old_offset: impl Fn(usize) -> usize,
    ) -> (Vec<Reading<'a>>, Vec<Span>) {
        let (mut reader, mut terms) = (Reader::new(text), Vec::new());
        loop {
            let start = reader.offset();
            let (operators, flags) = self.at(old_offset(start));
            match reader.next(&operators, flags) {
                Some(read) => terms.push(read.map_err(|_| text[start..reader.offset()].trim())),
                None => break,
            }
        }
        // What follows `end_of_file.` is no term, and must stay too.
        terms.push(Err(text[reader.offset()..].trim()));
        (terms, reader.into_comments())
    }
}

/// A term, or the source of one that cannot be read.
type Reading<'a> = Result<ReadTerm, &'a str>;

/// Variables are numbered as they first occur, so their names do not count.
fn nodes(read: &ReadTerm) -> impl Iterator<Item = (Kind, usize)> {
    (read.term().subterms()).map(|part: Term<'_>| (part.kind(), part.arity()))
}

/// Both without the start and the end that they have in common.
fn difference<'r, 'a>(
    old: &'r [Reading<'a>],
    new: &'r [Reading<'a>],
) -> (&'r [Reading<'a>], &'r [Reading<'a>]) {
    let is_same = |pair: &(&Reading<'_>, &Reading<'_>)| match pair {
        (Ok(old), Ok(new)) => nodes(old).eq(nodes(new)),
        (old, new) => old.as_ref().err() == new.as_ref().err(),
    };
    let start = old.iter().zip(new).take_while(is_same).count();
    let (old, new) = (&old[start..], &new[start..]);
    let ends = old.iter().rev().zip(new.iter().rev());
    let end = ends.take_while(is_same).count();
    (&old[..old.len() - end], &new[..new.len() - end])
}

/// The changed text, and where each edit stands in it. `None` unless they are in order and apart.
pub(super) fn apply(text: &str, edits: &[Edit]) -> Option<(String, Vec<Range<usize>>)> {
    let (mut changed, mut inserted, mut done) = (String::new(), Vec::new(), 0);
    for edit in edits {
        changed += text.get(done..edit.span.start as usize)?;
        inserted.push(changed.len()..changed.len() + edit.text.len());
        changed += &edit.text;
        done = edit.span.end as usize;
    }
    Some((changed + text.get(done..)?, inserted))
}
