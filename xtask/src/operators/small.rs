//! States over x, y and z as numbers, and the cases `x = t` in them.

use std::fmt::{self, Display, Formatter};

use sfl_unify::{Narrow, Sharing, Side, State};

use super::oracle::case::side;
use super::oracle::concrete::{Facts, Tree};

/// What a state allows: bits 0 to 6 are the groups, 7 to 9 the variables that may be bound, and
/// 10 to 12 those that may be non-linear. The order of states is inclusion, and their join is `|`.
pub type Code = usize;

pub const CODES: usize = 1 << 13;

pub const GROUPS: Code = 0x7f;
pub const BOUND: Code = 7 << 7;
pub const NON_LINEAR: Code = 7 << 10;

fn encode(groups: impl Iterator<Item = u64>, free: u64, linear: u64) -> Code {
    let groups = groups.fold(0, |code, group| code | 1 << (group - 1));
    groups | ((!free & 7) << 7 | (!linear & 7) << 10) as Code
}

pub fn code_of_facts(facts: &Facts) -> Code {
    encode(
        facts.groups.iter().map(|&group| group as u64),
        facts.free as u64,
        facts.linear as u64,
    )
}

pub fn code_of_state(state: &State<Narrow>) -> Code {
    encode(
        state.sharing().groups().iter().map(|group| group.bits()),
        state.free().bits(),
        state.linear().bits(),
    )
}

/// The state whose code this is, if there is one.
pub fn decode(code: Code) -> Option<State<Narrow>> {
    let sharing: Sharing<Narrow> = (1..8)
        .filter(|group| code >> (group - 1) & 1 == 1)
        .map(Narrow::from_bits)
        .collect();
    let [free, linear] = [7, 10].map(|shift| Narrow::from_bits(!(code as u64 >> shift) & 7));
    let state = State::new(Narrow::from_bits(7), sharing, free, linear).ok()?;
    (code_of_state(&state) == code).then_some(state)
}

pub fn name(variable: usize) -> char {
    ['x', 'y', 'z'][variable]
}

/// The equation `x = term` in a state, and the join of its real results.
pub struct Case<'a> {
    pub before: State<Narrow>,
    pub term: &'a Tree,
    pub best: Code,
}

impl Case<'_> {
    pub fn sides(&self) -> (Side<Narrow>, Side<Narrow>) {
        (side(&Tree::Variable(0)), side(self.term))
    }
}

fn text(tree: &Tree) -> String {
    match tree {
        Tree::Variable(variable) => name(*variable).to_string(),
        Tree::Constant => "a".to_owned(),
        Tree::Pair(parts) => format!("f({}, {})", text(&parts[0]), text(&parts[1])),
    }
}

impl Display for Case<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "x = {} in {}", text(self.term), self.before.named(name))
    }
}
