//! Why `refined` misses the optimum over three variables, where it does.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use sfl_unify::{Config, Narrow, State};

use super::small::{BOUND, Case, Code, GROUPS, code_of_state, decode, name};

/// Prints the share of the cases that each cause has, and its case with the fewest groups.
pub fn report(cases: &[Case]) -> Result<()> {
    let mut causes: BTreeMap<&str, Vec<&Case>> = BTreeMap::new();
    for case in cases {
        if refined(case, &case.before)? != case.best {
            causes.entry(cause(case)?).or_default().push(case);
        }
    }
    println!("what refined misses:");
    for (cause, missed) in causes {
        let share = 100.0 * missed.len() as f64 / cases.len() as f64;
        println!("  {share:5.2}% {cause}");
        let size = |case: &&&Case| case.before.sharing().groups().len();
        let case = missed.iter().min_by_key(size).context("no case")?;
        let [ours, best] = [refined(case, &case.before)?, case.best].map(decode);
        let (ours, best) = ours.zip(best).context("a result is no state")?;
        println!("         {case}");
        println!(
            "         gives {}, not {}",
            ours.named(name),
            best.named(name)
        );
    }
    Ok(())
}

fn refined(case: &Case, before: &State<Narrow>) -> Result<Code> {
    let (mut after, (x, term)) = (before.clone(), case.sides());
    after.unify(&x, &term, &Config::default())?;
    Ok(code_of_state(&after))
}

/// The first cause that applies.
fn cause(case: &Case) -> Result<&'static str> {
    let before = &case.before;
    let mut apart = 0;
    for part in before
        .sharing()
        .decompose(before.free(), Config::MAX_COMPONENTS)?
    {
        let (variables, free, linear) = (before.variables(), before.free(), before.linear());
        let part = State::new(*variables, part, *free, *linear)?;
        apart |= refined(case, &part)?;
    }
    let excess = apart & !case.best;
    Ok(if excess == 0 {
        "it needs the decomposition"
    } else if excess & GROUPS != 0 {
        "a group stays, even with the decomposition"
    } else if excess & BOUND != 0 {
        "freeness is lost, even with the decomposition"
    } else {
        "linearity is lost, even with the decomposition"
    })
}
