//! The loops over lists of groups that every operation spends its time in.

use smallvec::{Array, SmallVec};

use crate::VarSet;
use crate::var_set::Sealed;

/// Up to this many groups out of place, moving each beats a full sort.
const MAX_MOVES: usize = 16;

/// `SmallVec::retain`, without a branch that depends on the group.
#[inline]
pub(crate) fn retain<A: Array<Item: VarSet>>(
    list: &mut SmallVec<A>,
    mut keep: impl FnMut(&mut A::Item) -> bool,
) {
    let items = list.as_mut_slice();
    let mut kept = 0;
    for index in 0..items.len() {
        let stays = keep(&mut items[index]);
        A::Item::shift(items, index, kept);
        kept += usize::from(stays);
    }
    list.truncate(kept);
}

/// Sorts a list that is mostly in order, and drops duplicates.
#[inline]
pub(crate) fn sort_distinct<A: Array<Item: Ord>>(list: &mut SmallVec<A>) {
    let items = list.as_mut_slice();
    let (mut moves, mut duplicates) = (0, false);
    for index in 1..items.len() {
        if items[index - 1] < items[index] {
            continue;
        }
        moves += 1;
        if moves > MAX_MOVES {
            items.sort_unstable();
            duplicates = true;
            break;
        }
        let mut place = index;
        if index > MAX_MOVES {
            place = items[..index].partition_point(|earlier| *earlier <= items[index]);
            items[place..=index].rotate_right(1);
        }
        while place > 0 && items[place - 1] > items[place] {
            items.swap(place - 1, place);
            place -= 1;
        }
        duplicates |= place > 0 && items[place - 1] == items[place];
    }
    if duplicates {
        list.dedup();
    }
}
