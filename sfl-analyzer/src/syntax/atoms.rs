//! Interning names without taking the global interner's locks.

use std::cell::Cell;
use std::sync::LazyLock;

use super::Atom;

/// The atoms that a reader saw last. A slot holds one atom, and a collision replaces it.
#[derive(Debug)]
pub(super) struct AtomCache {
    slots: Box<[Option<(Ends, Atom)>]>,
    /// The length of all the texts that it has served.
    bytes: usize,
}

thread_local! {
    /// Files share most of their names, so a reader leaves its cache to the thread's next one.
    static LEFT_BEHIND: Cell<Option<AtomCache>> = const { Cell::new(None) };
}

impl AtomCache {
    /// The cache grows with the bytes that a thread has read, so that a short run starts quickly.
    pub fn for_text(bytes: usize) -> Self {
        let left = LEFT_BEHIND.take();
        let bytes = bytes.saturating_add(left.as_ref().map_or(0, |left| left.bytes));
        let wanted = (bytes / 32).clamp(64, 8192).next_power_of_two();
        let slots = match left {
            Some(left) if left.slots.len() == wanted => left.slots,
            _ => vec![None; wanted].into(),
        };
        Self { slots, bytes }
    }

    /// Hands the cache on. This one must not be used again.
    pub fn leave_behind(&mut self) {
        let slots = std::mem::take(&mut self.slots);
        LEFT_BEHIND.set(Some(Self { slots, ..*self }));
    }

    #[inline]
    pub fn intern(&mut self, name: &str) -> Atom {
        let ends = Ends::of(name.as_bytes());
        let index = ends.hash() & (self.slots.len() - 1);
        match self.slots[index] {
            Some((known, atom)) if known == ends && (ends.is_whole() || atom == name) => atom,
            _ => self.slots[index].insert((ends, Atom::from(name))).1,
        }
    }
}

/// A name's length, and its first and last bytes. Most names are told apart by these alone,
/// without a look at the interner's memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Ends {
    first: u64,
    last: u64,
    len: usize,
}

impl Ends {
    #[inline]
    fn of(name: &[u8]) -> Self {
        let len = name.len();
        let (first, last) = if let Some(ends) = name.first_chunk().zip(name.last_chunk()) {
            (u64::from_le_bytes(*ends.0), u64::from_le_bytes(*ends.1))
        } else if let Some(ends) = name.first_chunk().zip(name.last_chunk()) {
            (
                u32::from_le_bytes(*ends.0).into(),
                u32::from_le_bytes(*ends.1).into(),
            )
        } else if len > 0 {
            (
                u16::from_le_bytes([name[0], name[len / 2]]).into(),
                name[len - 1].into(),
            )
        } else {
            (0, 0)
        };
        Self { first, last, len }
    }

    fn is_whole(self) -> bool {
        self.len <= 16
    }

    /// A product's high bits depend on all the bits of its factors.
    #[inline]
    fn hash(self) -> usize {
        const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
        let start = self.first.wrapping_add(self.len as u64).wrapping_mul(ODD);
        ((start ^ self.last).wrapping_mul(ODD) >> 48) as usize
    }
}

/// The atoms that the syntax itself uses.
#[derive(Debug)]
pub(super) struct SyntaxNames {
    pub anonymous: Atom,
    pub bar: Atom,
    pub braces: Atom,
    pub colon: Atom,
    pub comma: Atom,
    pub cons: Atom,
    pub dot: Atom,
    pub end_of_file: Atom,
    pub minus: Atom,
    pub nil: Atom,
}

pub(super) static NAMES: LazyLock<SyntaxNames> = LazyLock::new(|| SyntaxNames {
    anonymous: "_".into(),
    bar: "|".into(),
    braces: "{}".into(),
    colon: ":".into(),
    comma: ",".into(),
    cons: "[|]".into(),
    dot: ".".into(),
    end_of_file: "end_of_file".into(),
    minus: "-".into(),
    nil: "[]".into(),
});
