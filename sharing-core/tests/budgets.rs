//! Where the budgets bite, what a widening keeps, and large cliques that are no widening.

use sharing_core::{Error, Narrow, Outcome, OverBudget, Sharing, Unions, VarSet, Wide};

fn set(letters: &str) -> Narrow {
    Narrow::from_variables(letters.bytes().map(|letter| usize::from(letter - b'a'))).unwrap()
}

/// `"xy z *abcd"` has the groups xy and z, and the clique abcd.
fn sharing(words: &str) -> Sharing<Narrow> {
    let groups = words
        .split_whitespace()
        .filter(|word| !word.starts_with('*'));
    let cliques = words
        .split_whitespace()
        .filter_map(|word| word.strip_prefix('*'));
    Sharing::new(groups.map(set), cliques.map(set))
}

fn singletons<G: VarSet>(range: std::ops::Range<usize>) -> Vec<G> {
    range
        .map(|variable| G::singleton(variable).unwrap())
        .collect()
}

#[test]
fn the_closure_of_independent_variables_is_an_exact_clique() {
    let independent: Sharing<Wide> = singletons(0..300).into_iter().collect();
    let clique = Sharing::new([], [independent.variables()]);
    assert_eq!(independent.closure(0), (clique.clone(), Outcome::EXACT));
    assert_eq!(clique.closure(0), (clique.clone(), Outcome::EXACT));
    assert_eq!(
        clique.pairwise_union(&clique, 0),
        (clique.clone(), Outcome::EXACT)
    );
    assert_eq!(
        clique.relevant(&clique.variables(), 0),
        (clique.clone(), Outcome::EXACT)
    );
    assert_eq!(
        clique.pairwise_union(&Sharing::default(), 0),
        (Sharing::default(), Outcome::EXACT)
    );
    assert_eq!(
        Sharing::default().pairwise_union(&clique, 0),
        (Sharing::default(), Outcome::EXACT)
    );
    assert_eq!(clique.members(usize::MAX).err(), Some(OverBudget));
}

#[test]
fn closing_around_one_variable_can_give_an_exact_clique() {
    let closed = |words: &str, free: &str| {
        let mut closed = sharing(words);
        let outcome = closed.close_relevant(&set("a"), &set(free), 0);
        assert_eq!(closed, sharing("*abcde"));
        outcome
    };
    assert_eq!(closed("a ab ac ad ae *bcde", ""), Outcome::EXACT);
    assert_eq!(closed("a ab ac ad ae *bcde", "a"), Outcome::WIDENED);
    assert_eq!(closed("ab ac ad ae *bcde", ""), Outcome::WIDENED);
    assert_eq!(closed("a ab ac ade *bcde", ""), Outcome::WIDENED);
    assert_eq!(closed("a ab ac ad ae", ""), Outcome::WIDENED);
}

#[test]
fn a_clique_is_spelled_out_up_to_the_budget() {
    let clique = sharing("*abcde *vwxyz");
    assert_eq!(clique.relevant_groups(&set("a"), 16).unwrap().len(), 16);
    assert_eq!(
        clique.relevant_groups(&set("a"), 15).err(),
        Some(OverBudget)
    );
    assert_eq!(clique.members(62).unwrap().len(), 62);
    assert_eq!(clique.members(61).err(), Some(OverBudget));
    assert_eq!(
        clique.relevant(&set("a"), 15),
        (sharing("*abcde"), Outcome::WIDENED)
    );
}

#[test]
fn unions_stop_at_the_budget() {
    let (none, groups) = (Narrow::default(), singletons::<Narrow>(0..7));
    assert_eq!(Unions::closure(&groups, &none, 127).unwrap().len(), 127);
    assert_eq!(Unions::closure(&groups, &none, 126).err(), Some(OverBudget));

    let mut unions = Unions::closure(&groups, &none, 127).unwrap();
    assert_eq!(unions.insert(set("ab")), Ok(false));
    unions.retain(|group| !group.contains(0));
    assert_eq!(unions.insert(set("bc")), Ok(false));
    assert_eq!(unions.insert(set("ab")), Ok(true));
    unions.sort();
    assert!(unions.is_sorted());
    assert_eq!(unions.insert(set("ab")), Ok(false));

    // Few results, but many pairs.
    let same = vec![set("a"); 33];
    assert_eq!(
        Unions::new(1).add_pairwise(&same[..32], &same[..1], &none),
        Ok(())
    );
    assert_eq!(
        Unions::new(1).add_pairwise(&same, &same[..1], &none),
        Err(OverBudget)
    );
}

#[test]
fn pairs_past_the_budget_keep_their_independence_if_they_can() {
    let (left, right) = (sharing("*abcdef"), sharing("x y"));
    assert_eq!(
        left.pairwise_union(&right, 16),
        (sharing("*abcdefx *abcdefy"), Outcome::WIDENED)
    );
    assert_eq!(
        left.pairwise_union(&right, 15),
        (sharing("*abcdefxy"), Outcome::WIDENED)
    );
}

/// All subsets of `clique` that have its first variable.
fn around(clique: &str) -> Sharing<Narrow> {
    sharing(&format!("*{clique}"))
        .relevant(&set(&clique[..1]), 1000)
        .0
}

#[test]
fn widening_takes_the_largest_island_and_no_more() {
    let (large, small) = (around("abcdef"), around("wxyz"));
    let mut both = large.clone();
    both.union_with(&small);
    // 40 groups over 10 variables.
    assert_eq!(both.clone().widen(30), Outcome::EXACT);
    let mut widened = both.clone();
    assert_eq!(widened.widen(29), Outcome::WIDENED);
    assert_eq!(
        (widened.groups(), widened.cliques()),
        (small.groups(), &[set("abcdef")][..])
    );
    widened = both.clone();
    widened.widen(6);
    assert_eq!(widened.groups(), small.groups());
    both.widen(5);
    assert_eq!(both, sharing("*abcdef *wxyz"));
}

#[test]
fn widening_keeps_independent_pairs_while_it_can() {
    let mut both = around("abcdex");
    both.union_with(&around("abcdey"));
    let mut tight = both.clone();
    both.widen(16);
    assert_eq!(both, sharing("*abcdex *abcdey"));
    tight.widen(15);
    assert_eq!(tight, sharing("*abcdexy"));
    // Two cliques and seven variables.
    assert_eq!(both.widen(9), Outcome::EXACT);
    assert_eq!(both.widen(8), Outcome::WIDENED);
}

#[test]
fn independent_variables_are_never_widened() {
    let mut independent: Sharing<Wide> = singletons(0..300).into_iter().collect();
    assert_eq!(independent.widen(0), Outcome::EXACT);
    assert_eq!(independent.groups().len(), 300);
}

#[test]
fn the_decomposition_has_a_limit() {
    let choices = sharing("a ax b bx c cx");
    assert_eq!(choices.decompose(&set("abc"), 8).unwrap().len(), 8);
    assert_eq!(choices.decompose(&set("abc"), 7), Err(OverBudget));

    // The search finds out last, 2²⁰ times over, that z cannot be covered.
    let hopeless: Sharing<Narrow> = singletons::<Narrow>(0..20)
        .into_iter()
        .flat_map(|one| [one, one.union(&set("x"))])
        .collect();
    assert_eq!(
        hopeless.decompose(&set("abcdefghijklmnopqrstz"), 100),
        Err(OverBudget)
    );
}

#[test]
fn a_bad_renaming_is_an_error() {
    assert_eq!(
        sharing("a b").rename::<Narrow>(|_| 3),
        Err(Error::NotInjective(3))
    );
    let error = sharing("a").rename::<Narrow>(|_| 64).unwrap_err();
    assert_eq!(
        error.to_string(),
        "variable 64 is out of range: this set holds only variables below 64"
    );
}

#[test]
fn outcomes_combine() {
    let mut outcome = Outcome::EXACT | Outcome::EXACT;
    assert!(!outcome.widened());
    outcome |= Outcome::WIDENED;
    assert!(outcome.widened() && (outcome | Outcome::EXACT).widened());
}

#[test]
fn sharing_is_shown_in_the_papers_notation() {
    let name = |variable: usize| char::from(b'a' + variable as u8);
    assert_eq!(
        sharing("y xz *abcd").named(name).to_string(),
        "{{x, z}, {y}} ∪ ℘{a, b, c, d}"
    );
    assert_eq!(
        sharing("*abcd *bcde").to_string(),
        "℘{0, 1, 2, 3} ∪ ℘{1, 2, 3, 4}"
    );
    assert_eq!(format!("{:?} {:?}", sharing(""), sharing("a")), "∅ {{0}}");
}

#[test]
fn public_types_are_send_and_sync() {
    fn shared<T: Send + Sync + std::fmt::Debug>(_: Option<T>) {}
    shared::<(Sharing<Wide>, Unions<Wide>, Outcome, Error, OverBudget)>(None);
}

#[test]
fn extrapolation_keeps_the_islands_that_have_not_grown() {
    let mut known = sharing("ab bc xy z");
    assert_eq!(known.extrapolate(&sharing("ab z")), Outcome::EXACT);
    assert_eq!(known.extrapolate(&sharing("cd")), Outcome::WIDENED);
    assert_eq!(known, sharing("*abcd xy z"));
}

#[test]
fn the_members_of_a_large_clique_come_one_at_a_time() {
    let clique = Sharing::new([], [Narrow::from_bits(u64::MAX)]);
    assert!(clique.into_iter().take(3).eq(["a", "b", "ab"].map(set)));
    assert_eq!(Error::from(OverBudget).to_string(), OverBudget.to_string());
}
