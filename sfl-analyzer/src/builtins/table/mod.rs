//! The signatures, a file to each topic, and a hash index over them that the compiler builds.

mod arithmetic;
mod ciao;
mod database;
pub mod exports;
mod foreign;
mod gnu;
mod internals;
mod libraries;
mod scryer;
mod sicstus;
mod streams;
mod system;
mod terms;
mod text;
mod threads;

use super::types::words;
use super::{Dialect, Signature};

/// Each topic is sorted by name, then by arity.
pub(super) static TOPICS: &[&[Signature]] = &[
    arithmetic::SIGNATURES,
    database::SIGNATURES,
    foreign::SIGNATURES,
    gnu::SIGNATURES,
    internals::SIGNATURES,
    libraries::SIGNATURES,
    streams::SIGNATURES,
    system::SIGNATURES,
    terms::SIGNATURES,
    text::SIGNATURES,
    threads::SIGNATURES,
    sicstus::SIGNATURES,
    scryer::SIGNATURES,
    ciao::SIGNATURES,
];

const SLOTS: usize = 4096;

/// A topic and a signature within it. Collisions move on to the next slot.
type Slot = (u8, u8);

const EMPTY: Slot = (u8::MAX, u8::MAX);

static INDEX: [Slot; SLOTS] = build_index();

const fn sig(name: &'static str, effects: &'static str, needs: &'static str) -> Signature {
    Signature::new(name, effects, needs)
}

const fn first_slot(name: &str, arity: usize) -> usize {
    let mut hash = arity as u32;
    let mut rest = name.as_bytes();
    while let [byte, tail @ ..] = rest {
        hash = (hash ^ *byte as u32).wrapping_mul(0x9E37_79B1);
        rest = tail;
    }
    (hash >> 16) as usize % SLOTS
}

const fn build_index() -> [Slot; SLOTS] {
    let mut index = [EMPTY; SLOTS];
    let mut room = SLOTS * 3 / 4;
    let mut topic = 0;
    while topic < TOPICS.len() {
        let signatures = TOPICS[topic];
        assert!(signatures.len() <= u8::MAX as usize, "split this topic");
        assert!(signatures.len() <= room, "double SLOTS");
        room -= signatures.len();
        let mut at = 0;
        while at < signatures.len() {
            let mut slot = first_slot(signatures[at].name, signatures[at].arity());
            while index[slot].0 != EMPTY.0 {
                slot = (slot + 1) % SLOTS;
            }
            index[slot] = (topic as u8, at as u8);
            at += 1;
        }
        topic += 1;
    }
    index
}

/// The signatures of `name/arity`, at most one for each dialect.
pub(super) fn all(name: &str, arity: usize) -> impl Iterator<Item = &'static Signature> {
    (first_slot(name, arity)..)
        .map(|slot| INDEX[slot % SLOTS])
        .take_while(|&slot| slot != EMPTY)
        .map(|(topic, at)| &TOPICS[topic as usize][at as usize])
        .filter(move |signature| signature.arity() == arity && signature.name == name)
}
