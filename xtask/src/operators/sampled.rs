//! Random cases over four variables, against the join of their real results.

use anyhow::{Result, ensure};
use fastrand::Rng;
use sfl_unify::{Config, Narrow, Operator, State};

use super::oracle::case::{exactly, random_size, random_tree, side};
use super::oracle::concrete::Tree;
use super::witness::{fitting, random_state};

/// The substitutions that are tried for one case, unless fewer reach an operator's result.
const TRIES: usize = 20_000;

/// Prints how often each operator is shown to be optimal, in `cases` equations `x = t`.
pub fn run(cases: usize) -> Result<()> {
    let mut rng = Rng::with_seed(4);
    let (mut optimal, mut done) = (vec![0; Operator::ALL.len()], 0);
    while done < cases {
        let Some(before) = random_state(&mut rng, 4, 8) else {
            continue;
        };
        let size = random_size(&mut rng);
        let term = random_tree(&mut rng, &[0, 1, 2, 3], size);
        let mut results = Vec::new();
        for &operator in Operator::ALL {
            let mut after = before.clone();
            let x = side(&Tree::Variable(0));
            after.unify(&x, &side(&term), &Config::new(operator))?;
            results.push(after);
        }
        let Some(best) = real_results(&mut rng, &before, &term, &results)? else {
            continue;
        };
        for ((operator, after), count) in Operator::ALL.iter().zip(&results).zip(&mut optimal) {
            ensure!(
                best.le(after),
                "{operator} is unsound on x0 = {term:?} in {before}: {after}"
            );
            *count += usize::from(best == *after);
        }
        done += 1;
    }
    println!("four variables: the share of {cases} random cases with an optimal result");
    for (operator, count) in Operator::ALL.iter().zip(optimal) {
        let share = 100.0 * count as f64 / cases as f64;
        println!("  {operator:>10} {share:7.1}%");
    }
    Ok(())
}

/// The join of the results of `x = term`, if a substitution solves it.
fn real_results(
    rng: &mut Rng,
    before: &State<Narrow>,
    term: &Tree,
    claims: &[State<Narrow>],
) -> Result<Option<State<Narrow>>> {
    let mut joined: Option<State<Narrow>> = None;
    for attempt in 0..TRIES {
        if let Some(mut world) = fitting(rng, before)
            && world.unify(&Tree::Variable(0), term).is_some()
        {
            let real = exactly(&world.facts());
            let all = joined.get_or_insert_with(|| real.clone());
            all.join(&real, &Config::default())?;
        }
        // Some tries go on past a claim, which gives an unsound one the chance to show.
        if attempt % 256 == 255 && joined.as_ref().is_some_and(|all| claims.contains(all)) {
            break;
        }
    }
    Ok(joined)
}
