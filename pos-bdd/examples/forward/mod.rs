//! The groundness of each predicate's arguments on success.

use std::collections::BTreeMap;

use pos_bdd::Pos;

use crate::program::{Clause, Predicate};

/// What holds of each predicate's arguments on success, or `None` if it never succeeds.
pub type Successes<'a> = BTreeMap<Predicate<'a>, Option<Pos>>;

/// The least fixpoint, bottom-up, on top of the successes of the built-ins.
pub fn successes<'a>(
    program: &[Clause<'a>],
    mut successes: Successes<'a>,
) -> Result<Successes<'a>, pos_bdd::Error> {
    successes.extend(program.iter().map(|c| (c.head.predicate, None)));
    loop {
        let before = successes.clone();
        for clause in program {
            if let Some(new) = success(clause, &successes)? {
                let known = successes.entry(clause.head.predicate).or_default();
                *known = Some(known.as_ref().unwrap_or(&new).or(&new)?);
            }
        }
        if successes == before {
            return Ok(successes);
        }
    }
}

fn success(clause: &Clause, successes: &Successes) -> Result<Option<Pos>, pos_bdd::Error> {
    let mut state = Pos::truth();
    for goal in &clause.body {
        match successes.get(&goal.predicate) {
            Some(Some(known)) => {
                state.and_with(&known.substitute(|i| goal.arguments[i].clone())?)?
            }
            Some(None) => return Ok(None),
            None => {}
        }
    }
    state.image(clause.head.arguments.clone()).map(Some)
}
