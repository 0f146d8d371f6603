//! The cells of a frame. Every clause and branch needs a copy, so their memory is used again.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

use super::Cell;

/// The cells that a new heap has room for, which is enough for most clauses.
const ROOM: usize = 64;

/// Calls seldom nest deeper.
const MAX_SPARE: usize = 64;

thread_local! {
    static SPARE: RefCell<Vec<Vec<Cell>>> = const { RefCell::new(Vec::new()) };
}

#[derive(Debug)]
pub(super) struct Heap(Vec<Cell>);

impl Default for Heap {
    #[inline]
    fn default() -> Self {
        Self(
            SPARE
                .with_borrow_mut(Vec::pop)
                .unwrap_or_else(|| Vec::with_capacity(ROOM)),
        )
    }
}

impl Clone for Heap {
    #[inline]
    fn clone(&self) -> Self {
        let mut copy = Self::default();
        copy.extend_from_slice(self);
        copy
    }
}

impl Drop for Heap {
    #[inline]
    fn drop(&mut self) {
        self.clear();
        SPARE.with_borrow_mut(|spare| {
            if spare.len() < MAX_SPARE {
                spare.push(std::mem::take(&mut self.0));
            }
        });
    }
}

impl Deref for Heap {
    type Target = Vec<Cell>;

    #[inline]
    fn deref(&self) -> &Vec<Cell> {
        &self.0
    }
}

impl DerefMut for Heap {
    #[inline]
    fn deref_mut(&mut self) -> &mut Vec<Cell> {
        &mut self.0
    }
}
