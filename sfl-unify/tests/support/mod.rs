//! States and terms written as in the paper, with one letter for each variable.

use sfl_unify::{Config, PlainTerm, Sharing, Side, State, Term, VarSet};

/// `a` and `A` are variable 0, and so on.
pub fn index(letter: char) -> usize {
    assert!(letter.is_ascii_alphabetic(), "`{letter}` is no variable");
    usize::from(letter.to_ascii_lowercase() as u8 - b'a')
}

/// The letter of a variable.
pub fn letter(variable: usize) -> char {
    char::from(b'a' + variable as u8)
}

/// `"xy"` is {x, y}.
pub fn set<G: VarSet>(letters: &str) -> G {
    G::from_variables(letters.chars().map(index)).unwrap()
}

/// `"xy z *abcd"` has the groups xy and z, and the clique abcd.
pub fn sharing<G: VarSet>(words: &str) -> Sharing<G> {
    let groups = words
        .split_whitespace()
        .filter(|word| !word.starts_with('*'));
    let cliques = words
        .split_whitespace()
        .filter_map(|word| word.strip_prefix('*'));
    Sharing::new(groups.map(set), cliques.map(set))
}

/// ⟨S, F, L⟩ over X, which may be unsatisfiable.
pub fn state<G: VarSet>(variables: &str, groups: &str, free: &str, linear: &str) -> State<G> {
    let mut state = State::new(set(variables), sharing(groups), G::default(), set(linear)).unwrap();
    for variable in free.chars() {
        state.assume_free(index(variable)).unwrap();
    }
    state
}

/// Reads `f(X, g(Y), a)`, where capitals are variables.
pub fn term(text: &str) -> PlainTerm {
    fn read(tokens: &mut std::iter::Peekable<impl Iterator<Item = char>>) -> PlainTerm {
        let name = tokens.next().unwrap();
        if name.is_ascii_uppercase() {
            return PlainTerm::Variable(index(name));
        }
        let mut arguments = Vec::new();
        if tokens.next_if_eq(&'(').is_some() {
            arguments.push(read(tokens));
            while tokens.next() == Some(',') {
                arguments.push(read(tokens));
            }
        }
        PlainTerm::compound(name, arguments)
    }
    let mut tokens = text.chars().filter(|c| !c.is_whitespace()).peekable();
    let term = read(&mut tokens);
    assert_eq!(tokens.next(), None, "`{text}` is no term");
    term
}

/// The side that [`term`] gives.
pub fn side<G: VarSet>(text: &str) -> Side<G> {
    term(text).side().unwrap()
}

/// The sides of `"s = t"`.
pub fn equation<G: VarSet>(text: &str) -> (Side<G>, Side<G>) {
    let (s, t) = text.split_once('=').unwrap();
    (side(s), side(t))
}

/// The state after `"s = t"`, and whether it was widened.
pub fn unified<G: VarSet>(before: &State<G>, text: &str, config: &Config) -> (State<G>, bool) {
    let (mut after, (s, t)) = (before.clone(), equation(text));
    let outcome = after.unify(&s, &t, config).unwrap();
    (after, outcome.widened())
}
