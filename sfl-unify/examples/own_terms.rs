//! Analyses two equations that are written in the caller's own term type.

use sfl_unify::{Config, Error, Kind, Narrow, State, Term};

/// The terms of a small language of lists.
enum Value {
    Slot(usize),
    Nil,
    Cons(Box<[Value; 2]>),
}

impl Term for Value {
    fn as_variable(&self) -> Option<usize> {
        match self {
            Self::Slot(slot) => Some(*slot),
            _ => None,
        }
    }

    fn arguments(&self) -> impl Iterator<Item = &Self> {
        match self {
            Self::Cons(parts) => parts.iter(),
            _ => [].iter(),
        }
    }
}

fn list(slots: &[usize]) -> Value {
    slots.iter().rev().fold(Value::Nil, |tail, &slot| {
        Value::Cons(Box::new([Value::Slot(slot), tail]))
    })
}

const NAMES: [&str; 4] = ["Pair", "Twice", "A", "B"];

/// Explains `Pair = [A, B], Twice = [A, A]`, and gives the state after it.
fn analyse() -> Result<State<Narrow>, Error> {
    let mut state = State::default();
    for slot in 0..NAMES.len() {
        state.declare(slot, Kind::Free)?;
    }
    for (slot, elements) in [(0, [2, 3]), (1, [2, 2])] {
        let step = state.explain(
            &Value::Slot(slot).side()?,
            &list(&elements).side()?,
            &Config::default(),
        )?;
        println!(
            "{} = [{}]",
            NAMES[slot],
            elements.map(|slot| NAMES[slot]).join(", ")
        );
        println!("{}\n", step.named(|slot| NAMES[slot]));
        state = step.after().clone();
    }
    Ok(state)
}

fn main() -> Result<(), Error> {
    analyse().map(drop)
}

#[test]
fn only_twice_loses_its_linearity() {
    let state = analyse().unwrap().named(|slot| NAMES[slot]).to_string();
    assert_eq!(
        state,
        "⟨{{Pair, Twice, A}, {Pair, B}}, {A, B}, {Pair, A, B}⟩"
    );
}
