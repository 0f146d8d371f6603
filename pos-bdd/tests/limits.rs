//! Formulas at and past the limits: a right answer or an error, and never a panic.

use pos_bdd::{Error, MAX_VARIABLES, ParseError, ParseErrorKind, Pos, Pruning};

/// x(i) ↔ x(i + distance) for each i of `variables`. Its diagram doubles with each pair.
fn pairs(variables: std::ops::Range<usize>, distance: usize) -> Result<Pos, Error> {
    let mut formula = Pos::truth();
    for variable in variables {
        formula.and_iff([variable], [variable + distance])?;
    }
    Ok(formula)
}

#[test]
fn the_public_types_cross_threads() {
    fn crosses<T: Send + Sync + std::fmt::Debug>() {}
    crosses::<(Pos, Pruning, Error, ParseError)>();
}

#[test]
fn the_widest_formula_works_and_one_more_variable_is_refused() {
    let mut widest = Pos::iff([0], 1..MAX_VARIABLES).unwrap();
    assert_eq!(widest.open_len(), MAX_VARIABLES);
    assert!(widest.admits([0, 40_000]) && !widest.admits([40_000]));

    let too_many = Err(Error::TooManyVariables);
    assert_eq!(Pos::iff([0], 1..=MAX_VARIABLES), too_many);
    assert_eq!(widest.substitute(|v| [2 * v, 2 * v + 1]), too_many);
    let outside = Pos::iff([0], [MAX_VARIABLES]).unwrap();
    assert_eq!(widest.or(&outside), too_many);
    assert!(!widest.entails(&outside));
    assert_eq!(widest.and_with(&outside), too_many.map(drop));
    assert_eq!(widest.open_len(), MAX_VARIABLES);

    widest.retain(|v| v < 2);
    assert_eq!(Ok(widest), Pos::var(0).implies(&Pos::var(1)));
}

#[test]
fn ground_variables_do_not_count() {
    let many = Pos::all(10..10 + 2 * MAX_VARIABLES);
    let [f, g] = [0, 1].map(|v| many.and(&Pos::var(v)).unwrap());
    let either = Pos::var(0).or(&Pos::var(1)).unwrap();
    assert_eq!(f.or(&g), many.and(&either));
    assert_eq!(Pos::iff([], many.ground()).as_ref(), Ok(&many));
    assert_eq!(Pos::iff(many.ground(), []).as_ref(), Ok(&many));
    assert_eq!(Pos::truth().implies(&many).as_ref(), Ok(&many));
    assert_eq!(either.or(&many.and(&either).unwrap()).as_ref(), Ok(&either));
}

#[test]
fn a_diagram_that_blows_up_is_refused() {
    let (first, second) = (pairs(0..10, 100).unwrap(), pairs(10..20, 100).unwrap());
    assert_eq!(first.and(&second), Err(Error::TooComplex));
}

#[test]
fn a_renaming_that_blows_up_is_refused() {
    let mut neighbours = Pos::truth();
    for pair in 0..30 {
        neighbours.and_iff([2 * pair], [2 * pair + 1]).unwrap();
    }
    let apart = neighbours.rename(|v| v / 2 + v % 2 * 30);
    assert_eq!(apart, Err(Error::TooComplex));
}

#[test]
fn a_call_with_many_arguments_has_its_exact_pattern() {
    // p([X0|X1], X1, [X2|X3], X3, ...), with the variables numbered backwards.
    let arguments = (0..50).flat_map(|i| [vec![200 - 2 * i, 199 - 2 * i], vec![199 - 2 * i]]);
    let mut expected = Pos::truth();
    for i in 0..50 {
        expected.and_iff([2 * i], [2 * i, 2 * i + 1]).unwrap();
    }
    assert_eq!(Pos::truth().image(arguments), Ok(expected));
}

#[test]
fn a_renaming_of_too_many_small_steps_is_refused() {
    // The result is small, but each of its nodes is built anew for each variable.
    let reversed = |last: usize| Pos::iff([0], 1..=last)?.rename(|v| last - v);
    assert_eq!(reversed(100), Pos::iff([100], 0..100));
    assert_eq!(reversed(2000), Err(Error::TooComplex));
}

#[test]
fn a_text_of_too_many_large_operands_is_refused() {
    let premises = Vec::from_iter((0..1500).map(|i| format!("x{i}"))).join("&");
    let parse = |count| {
        let text = vec![format!("({premises} -> y)"); count].join(" | ");
        Pos::parse(&text, &mut Vec::new()).map_err(|error| error.kind())
    };
    assert_eq!(parse(2).unwrap().open_len(), 1501);
    assert_eq!(parse(6), Err(ParseErrorKind::Limit(Error::TooComplex)));
}

#[test]
fn a_head_with_200_arguments_has_its_weakest_pattern() {
    // p([X0|X1], X1, [X2|X3], X3, ...), numbered backwards, whose body needs every X.
    let variable = |i: usize| 500 - i;
    let head = (0..200).map(|i| Vec::from_iter((i..=i | 1).map(variable)));
    let pattern = Pos::all((0..200).map(variable)).weakest_pattern(head.clone());
    let pattern = pattern.unwrap().unwrap();
    let lists = Vec::from_iter((0..200).step_by(2));
    assert!(Pos::all(lists.clone()).entails(&pattern));
    assert!(
        !Pos::all(1..200)
            .or(&Pos::all(2..200))
            .unwrap()
            .entails(&pattern)
    );
    assert_eq!(pattern.implicants().unwrap().next(), Some(lists));

    let any = (1..200)
        .try_fold(Pos::var(0), |any, v| any.or(&Pos::var(v)))
        .unwrap();
    assert_eq!(
        any.weakest_pattern((0..200).map(|v| [199 - v])),
        Ok(Some(any.clone()))
    );
    assert!(any.implicants().unwrap().eq((0..200).map(|v| vec![v])));
}

#[test]
fn exponentially_many_implicants_come_one_at_a_time() {
    let mut choices = Pos::truth();
    for pair in 0..100 {
        let either = Pos::var(2 * pair).or(&Pos::var(2 * pair + 1)).unwrap();
        choices.and_with(&either).unwrap();
    }
    let first = Vec::from_iter(choices.implicants().unwrap().take(2));
    assert_eq!([&first[0][98..], &first[1][98..]], [[196, 198], [196, 199]]);
}

#[test]
fn a_demand_too_large_to_list_can_still_be_strengthened() {
    let demand = Pos::iff([0], 1..5000).unwrap();
    assert_eq!(demand.implicants().err(), Some(Error::TooComplex));
    assert_eq!(demand.ground_implicant(), Pos::all(0..5000));
}
