//! A complete bottom-up groundness analyser for pure Prolog without operators.
//!
//! It infers how the arguments of each predicate depend on each other on success. Give it a file,
//! or nothing for the program below. An undefined predicate may succeed with anything.

use std::collections::BTreeMap;
use std::error::Error;

use pos_bdd::Pos;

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

/// A name and an arity.
type Predicate<'a> = (&'a str, usize);

/// A head or a goal. For groundness, all that matters of an argument is its variables.
struct Atom<'a> {
    predicate: Predicate<'a>,
    arguments: Vec<Vec<usize>>,
}

struct Clause<'a> {
    head: Atom<'a>,
    body: Vec<Atom<'a>>,
}

/// What holds of each predicate's arguments on success, or `None` if it never succeeds.
type Successes<'a> = BTreeMap<Predicate<'a>, Option<Pos>>;

fn analyse<'a>(program: &[Clause<'a>]) -> Result<Successes<'a>, pos_bdd::Error> {
    let mut successes: Successes = program.iter().map(|c| (c.head.predicate, None)).collect();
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

fn read(text: &str) -> Result<Vec<Clause<'_>>, String> {
    let code = text.lines().filter_map(|line| line.split('%').next());
    let tokens: Vec<_> = code.flat_map(tokens).collect();
    let clauses = tokens.split_inclusive(|&token| token == ".");
    clauses
        .map(|tokens| clause(tokens).ok_or_else(|| format!("cannot read `{}`", tokens.join(" "))))
        .collect()
}

fn tokens(mut line: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = line.chars().next() {
        let word = line.find(|c: char| !c.is_alphanumeric() && c != '_');
        let length = match word.unwrap_or(line.len()) {
            0 if line.starts_with(":-") => 2,
            0 => first.len_utf8(),
            length => length,
        };
        if !first.is_whitespace() {
            tokens.push(&line[..length]);
        }
        line = &line[length..];
    }
    tokens
}

fn clause<'a>(tokens: &[&'a str]) -> Option<Clause<'a>> {
    let (mut atoms, mut variables) = (Vec::new(), Vec::new());
    let mut rest = tokens;
    loop {
        let expected = if atoms.is_empty() { ":-" } else { "," };
        atoms.push(atom(&mut rest, &mut variables)?);
        match *rest.split_off_first()? {
            "." => break,
            separator if separator == expected => {}
            _ => return None,
        }
    }
    let head = atoms.remove(0);
    Some(Clause { head, body: atoms })
}

fn atom<'a>(rest: &mut &[&'a str], variables: &mut Vec<&'a str>) -> Option<Atom<'a>> {
    let name = rest.split_off_first()?;
    name.starts_with(char::is_lowercase).then_some(())?;
    let (mut arguments, mut depth) = (Vec::<Vec<usize>>::new(), 0);
    while depth > 0 || rest.first() == Some(&"(") {
        let token = *rest.split_off_first()?;
        if let ("(", 0) | (",", 1) = (token, depth) {
            arguments.push(Vec::new());
        }
        match token {
            "(" | "[" => depth += 1,
            ")" | "]" => depth -= 1,
            "," | "|" => {}
            _ if token.starts_with(|c: char| c.is_uppercase() || c == '_') => {
                let known = variables.iter().position(|&v| v == token && v != "_");
                arguments.last_mut()?.push(known.unwrap_or(variables.len()));
                variables.extend(known.is_none().then_some(token));
            }
            _ => token.starts_with(char::is_alphanumeric).then_some(())?,
        }
    }
    let predicate = (*name, arguments.len());
    Some(Atom {
        predicate,
        arguments,
    })
}

fn report(text: &str) -> Result<String, Box<dyn Error>> {
    let mut report = String::new();
    for ((name, arity), success) in analyse(&read(text)?)? {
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
