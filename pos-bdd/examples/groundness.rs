//! A complete bottom-up groundness analyser for pure Prolog without operators.
//!
//! `forward` infers how the arguments of each predicate depend on each other on success. Give it a file,
//! or nothing for the program below. An undefined predicate may succeed with anything.

mod forward;
mod program;

use std::error::Error;

const PROGRAM: &str = "
    append([], Ys, Ys).
    append([X|Xs], Ys, [X|Zs]) :- append(Xs, Ys, Zs).
    reverse([], []).
    reverse([X|Xs], Ys) :- reverse(Xs, Zs), append(Zs, [X], Ys).
    length([], zero).
    length([_|Xs], s(N)) :- length(Xs, N).
    either(a, _).
    either(_, b).
    forever(X) :- forever(X).
";

fn report(text: &str) -> Result<String, Box<dyn Error>> {
    let mut report = String::new();
    for ((name, arity), success) in forward::successes(&program::read(text)?, Default::default())? {
        let formula = success.map(|f| f.display(|i| format!("A{}", i + 1)).to_string());
        let formula = formula.as_deref().unwrap_or("never succeeds");
        report += &format!("{name}/{arity}: {formula}\n");
    }
    Ok(report)
}

fn main() -> Result<(), Box<dyn Error>> {
    let text = match std::env::args_os().nth(1) {
        Some(path) => std::fs::read_to_string(path)?,
        None => PROGRAM.to_owned(),
    };
    print!("{}", report(&text)?);
    Ok(())
}

#[test]
fn the_sample_program_is_analysed() {
    let expected = "append/3: A3 ↔ A1 ∧ A2\n\
                    either/2: A1 ∨ A2\n\
                    forever/1: never succeeds\n\
                    length/2: A2\n\
                    reverse/2: A1 ↔ A2\n";
    assert_eq!(report(PROGRAM).unwrap(), expected);
}

#[test]
fn an_operator_is_refused() {
    let error = report("p(X) :- X = a.").unwrap_err();
    assert_eq!(error.to_string(), "cannot read `p ( X ) :- X = a .`");
}
