//! What the return from a call keeps. That it keeps nothing false is in `soundness.rs`.

use sfl_unify::{Config, Link, Narrow, Sharing, Side, State, VarSet, Wide};

use crate::support::{self, equation, set};

fn state(variables: &str, groups: &str, free: &str, linear: &str) -> State<Narrow> {
    support::state(variables, groups, free, linear)
}

/// Each link is `"before = after"`, and starts with `!` if it is intact.
fn returned(
    caller: &State<Narrow>,
    success: &State<Narrow>,
    links: &[&str],
    drop: &str,
    budget: usize,
) -> (State<Narrow>, bool) {
    let link = |text: &&str| {
        let (before, after) = equation(text.trim_start_matches('!'));
        Link::new(before, after, text.starts_with('!'))
    };
    let links: Vec<_> = links.iter().map(link).collect();
    let mut after = caller.clone();
    let outcome = after.return_from_call(
        success,
        &links,
        &set(drop),
        &Config::default().with_budget(budget),
    );
    (after, outcome.unwrap().widened())
}

fn applied<G: VarSet>(mut caller: State<G>, success: &State<G>) -> State<G> {
    assert!(
        !caller
            .apply_success(success, &Config::default())
            .unwrap()
            .widened()
    );
    caller
}

/// S′ = (S \ R) ∪ { G ∈ R^{*_K} : G ∩ A ∈ P }, with K = F ∪ PL.
#[test]
fn the_sharing_is_the_filtered_closure() {
    let mut rng = fastrand::Rng::with_seed(4);
    let mut random = |variables: Narrow| {
        let mut subset = || Narrow::from_bits(rng.u64(..) & rng.u64(..)).intersection(&variables);
        let sharing = Sharing::new([(); 9].map(|()| subset()), [subset().union(&subset())]);
        let free = subset()
            .intersection(&subset())
            .intersection(&sharing.variables());
        State::new(variables, sharing, free, subset()).unwrap()
    };
    for round in 0..1500 {
        let arguments = set(&"abcde"[..1 + round % 5]);
        let (caller, success) = (random(set("abcdefg")), random(arguments));
        let relevant = caller.sharing().relevant(&arguments, 512).0;
        let closed = relevant
            .closure_with_freeness(&caller.free().union(success.linear()), 512)
            .0;
        let members = closed.members(512).unwrap();
        let matching = members
            .iter()
            .filter(|group| success.sharing().contains(&group.intersection(&arguments)));
        let mut expected = caller.sharing().clone();
        expected.replace_relevant(&arguments, matching.copied(), []);
        assert_eq!(*applied(caller, &success).sharing(), expected);
    }
}

#[test]
fn an_outer_variable_keeps_what_the_callee_cannot_have_changed() {
    let caller = state("uvwxy", "ux vy wx wy", "uv", "uvwxy");
    assert_eq!(
        applied(caller.clone(), &state("xy", "x y", "x", "xy")),
        state("uvwxy", "ux vy wx wy", "ux", "vwy")
    );
    assert_eq!(
        applied(caller.clone(), &state("xy", "x y", "", "x")).linear(),
        &set("ux")
    );
    // w holds a variable of x and one of y, which the callee has made one.
    assert_eq!(
        applied(caller, &state("xy", "xy", "xy", "")),
        state("uvwxy", "uvxy uwxy vwxy wxy", "uvxy", "")
    );
}

#[test]
fn only_unions_that_match_cost_linearity() {
    let caller = state("wxyz", "wx wy z", "", "wxyz");
    assert_eq!(
        applied(caller.clone(), &state("xyz", "xz y", "", "xyz")),
        state("wxyz", "wxz wy", "", "wxyz")
    );
    assert_eq!(
        applied(caller, &state("xy", "y", "", "y")),
        state("wxyz", "wy z", "", "wyz")
    );
}

#[test]
fn an_intact_link_keeps_its_groups_apart() {
    let (caller, success) = (state("uvx", "ux vx", "u", "uvx"), state("a", "a", "", ""));
    assert_eq!(
        returned(&caller, &success, &["X = A"], "", 99).0,
        state("auvx", "aux avx auvx", "", "")
    );
    assert_eq!(
        returned(&caller, &success, &["!X = A"], "", 99).0,
        state("auvx", "aux avx", "u", "avx")
    );
    assert_eq!(
        returned(&caller, &success, &["!U = A"], "x", 99).0,
        state("auv", "au v", "au", "v")
    );
    assert_eq!(
        returned(&caller, &success, &["!f(U, X) = A"], "", 99).0,
        state("auvx", "aux avx", "u", "vx")
    );
    let clique = state("uvwx", "*uvwx", "uv", "");
    assert_eq!(
        returned(&clique, &success, &["!X = A"], "", 99).0.free(),
        &set("uv")
    );
    assert_eq!(
        returned(&clique, &success, &["X = A"], "", 99).0.free(),
        &set("")
    );
}

#[test]
fn links_may_be_terms() {
    let (caller, success) = (
        state("xyz", "x y xy z", "", ""),
        state("abc", "a b c", "ac", "b"),
    );
    let after = returned(&caller, &success, &["f(X, Y) = A", "Z = g(B)"], "", 99).0;
    assert_eq!(after, state("abcxyz", "ax ay bz c", "ac", "bxyz"));
}

#[test]
fn hopeless_unions_are_never_built() {
    // The closure of the caller's groups has 2¹⁰⁰ members.
    let all = Wide::from_variables(0..100).unwrap();
    let independent = State::new(
        all.clone(),
        all.singletons().collect(),
        all.clone(),
        all.clone(),
    )
    .unwrap();
    let aliased = State::new(
        all.clone(),
        Sharing::new([all.clone()], []),
        all.clone(),
        all,
    )
    .unwrap();
    assert_eq!(applied(independent.clone(), &aliased), aliased);
    assert_eq!(applied(independent.clone(), &independent), independent);
}

#[test]
fn anything_in_and_anything_out_is_a_clique_and_no_widening() {
    let (arguments, all) = (
        Narrow::from_variables(0..20).unwrap(),
        Narrow::from_variables(0..30).unwrap(),
    );
    let anything =
        |variables| State::new(variables, Sharing::new([], [variables]), set(""), set("")).unwrap();
    assert_eq!(applied(anything(all), &anything(arguments)), anything(all));
    let independent = State::new(
        arguments,
        arguments.singletons().collect(),
        arguments,
        arguments,
    )
    .unwrap();
    assert_eq!(
        applied(independent, &anything(arguments)),
        anything(arguments)
    );

    // Arguments that end ground shrink the caller's clique before it is spelled out.
    let mut success = anything(arguments);
    success
        .make_ground(&arguments.difference(&set("a")))
        .unwrap();
    assert_eq!(
        applied(anything(all), &success).sharing().cliques().len(),
        1
    );
    success.declare(20, sfl_unify::Kind::Free).unwrap();
    assert_eq!(
        applied(anything(Narrow::from_variables(0..23).unwrap()), &success)
            .sharing()
            .cliques(),
        []
    );
}

#[test]
fn past_the_budget_independent_arguments_stay_so() {
    let caller = state("stuvwxyz", "*stuvwx yz", "", "stuvwxyz");
    let after = returned(
        &caller,
        &state("ab", "a b", "", "ab"),
        &["X = A", "Y = B"],
        "xy",
        16,
    );
    assert_eq!(after, (state("abstuvwz", "*astuvw *bz", "", "ab"), true));
}

#[test]
fn there_may_be_more_links_than_a_word_has_bits() {
    let link = |before, after| {
        Link::new(
            Side::variable(before).unwrap(),
            Side::variable(after).unwrap(),
            false,
        )
    };
    for count in [63, 64] {
        let mut links = vec![link(23, 0); count];
        links.push(link(24, 1));
        let mut after = state("xy", "x y", "", "");
        after
            .return_from_call(
                &state("ab", "ab b", "", ""),
                &links,
                &set(""),
                &Config::default(),
            )
            .unwrap();
        assert_eq!(after, state("abxy", "abxy by", "", ""));
    }
}

#[test]
fn a_clique_of_the_success_joins_the_caller_only_through_a_link() {
    let (caller, success) = (
        state("ux", "u ux x", "", ""),
        state("abcd", "*abcd", "", ""),
    );
    assert_eq!(
        returned(&caller, &success, &["X = A"], "x", 99),
        (
            state(
                "abcdu",
                "*abcd u au abu acu adu abcu abdu acdu abcdu",
                "",
                ""
            ),
            false
        )
    );
    let (caller, success) = (state("ux", "ux", "", ""), state("abcde", "*abcd", "", ""));
    assert_eq!(
        returned(&caller, &success, &["X = E"], "x", 99),
        (state("abcdeu", "*abcd", "", ""), false)
    );
}

/// Linear variables, of which no two share unless a group says so.
fn linear(variables: &Wide, groups: impl IntoIterator<Item = Wide>) -> State<Wide> {
    let sharing = groups.into_iter().collect();
    State::new(
        variables.clone(),
        sharing,
        Wide::default(),
        variables.clone(),
    )
    .unwrap()
}

#[test]
fn unions_that_have_become_hopeless_are_dropped() {
    // Sixteen unions grow through forty arguments; all their stages together pass the budget.
    let [outer, arguments, later] =
        [0..16, 16..56, 17..56].map(|r| Wide::from_variables(r).unwrap());
    let (all, first) = (outer.union(&arguments), arguments.difference(&later));
    let with = |rest: &Wide| Vec::from_iter(outer.singletons().map(|one| one.union(rest)));
    let caller = linear(&all, with(&first).into_iter().chain(later.singletons()));
    let success = linear(&arguments, [arguments.clone()]);
    assert_eq!(applied(caller, &success), linear(&all, with(&arguments)));
}

#[test]
fn the_budget_bounds_the_steps_even_where_the_groups_are_few() {
    let widened = |count| {
        let all = Wide::from_variables(0..count).unwrap();
        let (mut caller, success) = (linear(&all, all.singletons()), linear(&all, [all.clone()]));
        let outcome = caller.apply_success(&success, &Config::default().with_budget(16));
        assert!(success.le(&caller));
        outcome.unwrap().widened()
    };
    assert_eq!([100, 800].map(widened), [false, true]);
}

#[test]
fn the_budget_counts_the_groups_beyond_those_of_the_success() {
    let (caller, success) = (state("uvx", "ux vx", "", "uvx"), state("a", "a", "", "a"));
    let within = |budget| returned(&caller, &success, &["X = A"], "x", budget);
    assert_eq!(within(1), (state("auv", "au av", "", "auv"), false));
    assert!(within(0).1);
}
