//! The options that SWI-Prolog declares for its predicates.

use crate::builtins::listing::Listing;

static OPTIONS: Listing = Listing(include_str!("swi/options.tsv"));

/// The options that one argument of a predicate takes. A later release may have more.
#[derive(Clone, Copy, Debug)]
pub(crate) struct KnownOptions {
    pub position: usize,
    words: &'static str,
}

impl KnownOptions {
    pub fn of(name: &str, arity: usize) -> Option<Self> {
        let (number, words) = OPTIONS.all(name, arity).next()?.split_once('\t')?;
        let position = number.parse::<usize>().ok()?.checked_sub(1)?;
        Some(Self { position, words })
    }

    /// Each name, with its values if they are listed. A name may come again with other values.
    pub fn iter(
        self,
    ) -> impl Iterator<Item = (&'static str, Option<std::str::Split<'static, char>>)> {
        self.words
            .split(' ')
            .map(|word| match word.split_once('=') {
                Some((name, values)) => (name, Some(values.split(','))),
                None => (word, None),
            })
    }
}
