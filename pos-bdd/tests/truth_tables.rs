//! Every operation agrees with a plain list of truth values, in each representation and across their borders.

use std::hash::{BuildHasher, RandomState};

use fastrand::Rng;
use pos_bdd::Pos;

/// Widths on both sides of the borders: one word to several at 7, and a table to a diagram at 13.
const WIDTHS_AND_CASES: [(usize, u64); 10] = [
    (1, 5),
    (2, 30),
    (4, 150),
    (6, 100),
    (7, 60),
    (8, 40),
    (10, 10),
    (12, 4),
    (13, 5),
    (14, 5),
];

/// A formula, and its value in each row. Bit i of a row is the value of the case's i-th variable.
#[derive(Clone)]
struct Sample {
    formula: Pos,
    rows: Vec<bool>,
}

struct Case {
    rng: Rng,
    /// Distinct, and in no order.
    variables: Vec<usize>,
}

fn for_each_case(test: impl Fn(&mut Case)) {
    for (width, cases) in WIDTHS_AND_CASES {
        for seed in 0..cases {
            println!("width {width}, seed {seed}");
            let mut rng = Rng::with_seed(seed * 100 + width as u64);
            let first = [0, 64 - width / 2, usize::MAX - width - 1][seed as usize % 3];
            let mut variables = Vec::from_iter(first..=first + width + 1);
            rng.shuffle(&mut variables);
            variables.truncate(width);
            test(&mut Case { rng, variables });
        }
    }
}

fn has(row: usize, set: usize) -> bool {
    row & set == set
}

impl Case {
    fn width(&self) -> usize {
        self.variables.len()
    }

    fn rows(&self, value: impl Fn(usize) -> bool) -> Vec<bool> {
        (0..1 << self.width()).map(value).collect()
    }

    fn members(&self, set: usize) -> Vec<usize> {
        let indices = (0..self.width()).filter(|i| has(set, 1 << i));
        indices.map(|i| self.variables[i]).collect()
    }

    fn index(&self, variable: usize) -> usize {
        self.variables.iter().position(|&v| v == variable).unwrap()
    }

    /// A set of up to `most` variables.
    fn set(&mut self, most: usize) -> usize {
        let width = self.width();
        (0..self.rng.usize(0..=most)).fold(0, |set, _| set | 1 << self.rng.usize(0..width))
    }

    fn all(&self, set: usize) -> Sample {
        Sample {
            formula: Pos::all(self.members(set)),
            rows: self.rows(|row| has(row, set)),
        }
    }

    fn connect(&self, connective: usize, f: &Sample, g: &Sample) -> Sample {
        let (formula, value): (_, fn(bool, bool) -> bool) = match connective {
            0 => (f.formula.and(&g.formula), |a, b| a && b),
            1 => (f.formula.or(&g.formula), |a, b| a || b),
            2 => (f.formula.implies(&g.formula), |a, b| !a || b),
            _ => (f.formula.equiv(&g.formula), |a, b| a == b),
        };
        Sample {
            formula: formula.unwrap(),
            rows: self.rows(|row| value(f.rows[row], g.rows[row])),
        }
    }

    /// A random tree of connectives with these variables as its leaves.
    fn tree(&mut self, leaves: &[usize]) -> Sample {
        if let [leaf] = leaves {
            return self.all(1 << leaf);
        }
        let (left, right) = leaves.split_at(self.rng.usize(1..leaves.len()));
        let (left, right) = (self.tree(left), self.tree(right));
        let connective = self.rng.usize(0..4);
        self.connect(connective, &left, &right)
    }

    /// Mostly a formula that depends on every variable, so that it is as wide as the case.
    fn sample(&mut self) -> Sample {
        let width = self.width();
        let mut leaves = Vec::from_iter(0..width);
        leaves.extend((0..self.rng.usize(0..3)).map(|_| self.rng.usize(0..width)));
        self.rng.shuffle(&mut leaves);
        let ground = self.set(2);
        match self.rng.usize(0..8) {
            0 => return self.all(ground),
            1 | 2 => leaves.truncate(self.rng.usize(1..=width)),
            3 | 4 => {}
            _ => return self.tree(&leaves),
        }
        let tree = self.tree(&leaves);
        self.connect(0, &tree, &self.all(ground))
    }

    /// Checks the models, and all that a formula says about its variables.
    #[track_caller]
    fn check(&self, formula: &Pos, rows: &[bool]) {
        for (row, &value) in rows.iter().enumerate() {
            assert_eq!(formula.admits(self.members(!row)), value, "row {row:b}");
        }
        let those = |test: &dyn Fn(usize) -> bool| {
            let mut chosen = self.variables.clone();
            chosen.retain(|&v| test(1 << self.index(v)));
            chosen.sort_unstable();
            chosen
        };
        let ground = those(&|bit| (0..rows.len()).all(|row| has(row, bit) || !rows[row]));
        let support = those(&|bit| (0..rows.len()).any(|row| rows[row] != rows[row ^ bit]));
        let open = Vec::from_iter(support.iter().copied().filter(|v| !ground.contains(v)));
        assert_eq!(Vec::from_iter(formula.ground()), ground);
        assert_eq!(Vec::from_iter(formula.support()), support);
        assert_eq!(Vec::from_iter(formula.open()), open);
        assert_eq!(formula.open_len(), open.len());
        assert_eq!(formula.is_true(), support.is_empty());
        assert_eq!(formula.is_conjunction(), open.is_empty());
        for v in &self.variables {
            assert_eq!(formula.is_ground(*v), ground.contains(v));
        }
        assert_eq!(formula.ground_part(), Pos::all(ground));

        // The form is canonical: a detour through other representations leads back to it.
        let extra = Pos::iff([1000], 1001..1003).unwrap();
        let mut detour = formula.and(&extra).unwrap();
        detour.retain(|v| !(1000..1003).contains(&v));
        assert_eq!(&detour, formula);
        let hasher = RandomState::new();
        assert_eq!(hasher.hash_one(&detour), hasher.hash_one(formula));
    }

    /// The rows in which some value of the variables in `hidden` gives a model.
    fn exists(&self, rows: &[bool], hidden: usize) -> Vec<bool> {
        let mut seen = vec![false; rows.len()];
        for row in (0..rows.len()).filter(|&row| rows[row]) {
            seen[row & !hidden] = true;
        }
        self.rows(|row| seen[row & !hidden])
    }
}

fn word(variables: &[usize]) -> u64 {
    variables.iter().filter(|&&v| v < 64).map(|v| 1 << v).sum()
}

/// The row in which bit i is the value that `terms[i]` has in `row`.
fn values(terms: &[usize], row: usize) -> usize {
    let holding = (0..terms.len()).filter(|&i| has(row, terms[i]));
    holding.map(|i| 1 << i).sum()
}

#[test]
fn connectives() {
    for_each_case(|case| {
        let (f, g) = (case.sample(), case.sample());
        for connective in 0..4 {
            let result = case.connect(connective, &f, &g);
            case.check(&result.formula, &result.rows);
        }
        let mut both = f.formula.clone();
        both.and_with(&g.formula).unwrap();
        assert_eq!(both, g.formula.and(&f.formula).unwrap());
        assert_eq!(both.or(&f.formula).unwrap(), f.formula);
        assert_eq!(f.formula.or(&both).unwrap(), f.formula);
    });
}

#[test]
fn entailment_and_equality() {
    for_each_case(|case| {
        let (f, g) = (case.sample(), case.sample());
        let samples = [case.connect(0, &f, &g), case.connect(1, &f, &g), f, g];
        for f in &samples {
            for g in &samples {
                let expected = f.rows.iter().zip(&g.rows).all(|(f, g)| f <= g);
                assert_eq!(f.formula.entails(&g.formula), expected);
                assert_eq!(f.formula == g.formula, f.rows == g.rows);
            }
        }
    });
}

#[test]
fn equations_and_assumptions() {
    for_each_case(|case| {
        let f = case.sample();
        let (left, right) = (case.set(3), case.set(3 * case.width()));
        let iff = Pos::iff(case.members(left), case.members(right)).unwrap();
        let rows = case.rows(|row| has(row, left) == has(row, right));
        case.check(&iff, &rows);

        let mut formula = f.formula.clone();
        (formula.and_iff(case.members(left), case.members(right))).unwrap();
        case.check(&formula, &case.rows(|row| f.rows[row] && rows[row]));

        let (mut at_once, mut in_turn) = (f.formula.clone(), f.formula);
        at_once.assume_all_ground(case.members(left));
        case.check(&at_once, &case.rows(|row| f.rows[row] && has(row, left)));
        for variable in case.members(left) {
            in_turn.assume_ground(variable);
        }
        assert_eq!(in_turn, at_once);
    });
}

#[test]
fn projection() {
    for_each_case(|case| {
        let f = case.sample();
        for hidden in [case.set(1), case.set(case.width())] {
            let (mut at_once, mut in_turn) = (f.formula.clone(), f.formula.clone());
            at_once.retain(|v| !case.members(hidden).contains(&v));
            case.check(&at_once, &case.exists(&f.rows, hidden));
            for variable in case.members(hidden) {
                in_turn.project_out(variable);
            }
            assert_eq!(in_turn, at_once);
        }
    });
}

#[test]
fn renaming() {
    for_each_case(|case| {
        let f = case.sample();
        let mut terms = Vec::from_iter((0..case.width()).map(|i| 1 << i));
        case.rng.shuffle(&mut terms);
        for merged in [false, true] {
            if merged {
                terms[0] = terms[case.width() - 1];
            }
            let renamed = f.formula.rename(|v| case.members(terms[case.index(v)])[0]);
            let rows = case.rows(|row| f.rows[values(&terms, row)]);
            case.check(&renamed.unwrap(), &rows);
        }
        let shifted = f.formula.rename(|v| v.wrapping_add(50)).unwrap();
        assert_eq!(shifted.rename(|v| v.wrapping_sub(50)).unwrap(), f.formula);
    });
}

#[test]
fn substitution() {
    for_each_case(|case| {
        let f = case.sample();
        for most in [1, 4] {
            let terms = Vec::from_iter((0..case.width()).map(|_| case.set(most)));
            let result = f.formula.substitute(|v| case.members(terms[case.index(v)]));
            let rows = case.rows(|row| f.rows[values(&terms, row)]);
            case.check(&result.unwrap(), &rows);
        }
    });
}

#[test]
fn image() {
    for_each_case(|case| {
        let f = case.sample();
        for count in [case.rng.usize(0..5), case.width(), case.width().min(9) + 5] {
            let most = case.rng.usize(1..6);
            let terms = Vec::from_iter((0..count).map(|_| case.set(most)));
            let image = f.formula.image(terms.iter().map(|&t| case.members(t)));
            let mut rows = vec![false; 1 << count];
            for row in (0..f.rows.len()).filter(|&row| f.rows[row]) {
                rows[values(&terms, row)] = true;
            }
            let arguments = Case {
                rng: case.rng.fork(),
                variables: (0..count).collect(),
            };
            arguments.check(&image.unwrap(), &rows);
        }
    });
}

/// Checks a result that is `None` exactly if the rows are not positive.
#[track_caller]
fn check_demand(case: &Case, demand: Option<Pos>, rows: &[bool]) {
    assert_eq!(demand.is_some(), rows[rows.len() - 1]);
    demand.inspect(|demand| case.check(demand, rows));
}

#[test]
fn universal_projection() {
    for_each_case(|case| {
        let f = case.sample();
        let negation = case.rows(|row| !f.rows[row]);
        for hidden in [case.set(1), case.set(2), case.set(case.width())] {
            let fails = case.exists(&negation, hidden);
            let demand = f.formula.forall(case.members(hidden));
            check_demand(case, demand, &case.rows(|row| !fails[row]));
        }
    });
}

#[test]
fn weakest_pattern() {
    for_each_case(|case| {
        let f = case.sample();
        for count in [case.rng.usize(0..5), case.width(), case.width().min(9) + 5] {
            let most = case.rng.usize(1..6);
            let terms = Vec::from_iter((0..count).map(|_| case.set(most)));
            let pattern = (f.formula).weakest_pattern(terms.iter().map(|&t| case.members(t)));
            let mut rows = vec![true; 1 << count];
            for row in (0..f.rows.len()).filter(|&row| !f.rows[row]) {
                rows[values(&terms, row)] = false;
            }
            if let Ok(Some(pattern)) = &pattern {
                let called = pattern.substitute(|i| case.members(terms[i])).unwrap();
                assert!(called.entails(&f.formula));
            }
            let arguments = Case {
                rng: case.rng.fork(),
                variables: (0..count).collect(),
            };
            check_demand(&arguments, pattern.unwrap(), &rows);
        }
    });
}

#[test]
fn implicants() {
    for_each_case(|case| {
        let f = case.sample();
        let bits = || (0..case.width()).map(|i| 1 << i);
        let mut enough = f.rows.clone();
        for row in (0..enough.len()).rev() {
            enough[row] = bits().all(|bit| enough[row | bit]) && f.rows[row];
        }
        let is_minimal =
            |&row: &usize| enough[row] && bits().all(|bit| !has(row, bit) || !enough[row ^ bit]);
        let minimal = (0..enough.len()).filter(is_minimal);
        let mut expected = Vec::from_iter(minimal.map(|row| case.members(row)));
        expected.iter_mut().for_each(|set| set.sort_unstable());
        expected.sort();
        assert_eq!(Vec::from_iter(f.formula.implicants().unwrap()), expected);
        let one = f.formula.ground_implicant();
        assert!(one.is_conjunction() && expected.contains(&one.ground().collect()));
    });
}

#[test]
fn trimming() {
    for_each_case(|case| {
        let f = case.sample();
        let groups = Vec::from_iter((0..40).map(|_| case.set(5)));
        let is_model = |group: usize| f.rows[!group % f.rows.len()];
        let kept = (f.formula).trim(groups.clone(), |&group, v| has(group, 1 << case.index(v)));
        assert!(kept.eq(groups.iter().copied().filter(|&group| is_model(group))));
        for group in groups {
            let members = case.members(group);
            if members.iter().all(|&v| v < 64) {
                assert_eq!(f.formula.admits_word(word(&members)), is_model(group));
            }
        }
    });
}

#[test]
fn early_pruning() {
    for_each_case(|case| {
        let f = case.sample();
        let equations = [(); 2].map(|()| (case.set(2), case.set(4)));
        let sides = equations.map(|(left, right)| (case.members(left), case.members(right)));
        let pruning = f.formula.early_pruning(sides).unwrap();

        let solves = |row| equations.iter().all(|&(l, r)| has(row, l) == has(row, r));
        let after = case.rows(|row| f.rows[row] && solves(row));
        let models = (0..after.len()).filter(|&row| after[row]);
        let ground = models.fold(after.len() - 1, |ground, row| ground & row);
        case.check(pruning.after(), &after);
        let filter = case.rows(|row| f.rows[row] && has(row, ground));
        case.check(pruning.filter(), &filter);
        assert_eq!(Pos::all(pruning.ground()), case.all(ground).formula);
        assert_eq!(&pruning.clone().into_after(), pruning.after());
    });
}

#[test]
fn text_is_read_back() {
    for_each_case(|case| {
        let f = case.sample().formula;
        let f = f.rename(|v| case.index(v)).unwrap();
        let mut names = Vec::from_iter((0..case.width()).map(|v| format!("x{v}")));
        let ascii = f.to_text(|v| &names[v]).unwrap();
        assert_eq!(Pos::parse(&ascii, &mut names).unwrap(), f);
        assert_eq!(Pos::parse(&f.to_string(), &mut names).unwrap(), f);
    });
}

#[cfg(feature = "serde")]
#[test]
fn the_stored_form_is_read_back() {
    for_each_case(|case| {
        let f = case.sample().formula;
        let stored = serde_json::to_string(&f).unwrap();
        assert_eq!(serde_json::from_str::<Pos>(&stored).unwrap(), f);
    });
}
