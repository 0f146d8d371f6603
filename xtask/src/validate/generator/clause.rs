//! Writes the terms and goals of one clause.

use std::collections::HashMap;

use super::features::{FEATURES, Feature};
use super::tree::{Node, Role, compound, enclosed, leaf, text};
use super::{Generator, Signature};

/// What a variable or an argument probably holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Unbound,
    Any,
    Compound,
    List,
    Integer,
    Atom,
}

pub struct Clause<'a> {
    pub generator: &'a mut Generator,
    /// The first predicate that it may call. Calls go only forwards, so that most runs end.
    first_callee: usize,
    /// The variables in use, the newest last.
    scope: Vec<(String, Sort)>,
    named: usize,
    /// How many goals enclose the one being written.
    nesting: usize,
}

impl<'a> Clause<'a> {
    pub fn new(generator: &'a mut Generator, first_callee: usize) -> Self {
        Self {
            generator,
            first_callee,
            scope: Vec::new(),
            named: 0,
            nesting: 0,
        }
    }

    pub fn chance(&mut self, percent: u32) -> bool {
        self.generator.chance(percent)
    }

    fn below(&mut self, bound: usize) -> usize {
        self.generator.random.usize(..bound)
    }

    fn name(&mut self) -> String {
        let (letter, round) = (char::from(b'A' + (self.named % 26) as u8), self.named / 26);
        self.named += 1;
        if round == 0 {
            letter.to_string()
        } else {
            format!("{letter}{round}")
        }
    }

    pub fn fresh(&mut self, sort: Sort) -> Node {
        let name = self.name();
        self.scope.push((name.clone(), sort));
        leaf(Role::Term, name)
    }

    pub fn variable(&mut self) -> Node {
        if self.scope.len() < 2 && self.chance(60) || self.scope.is_empty() || self.chance(6) {
            return self.fresh(Sort::Unbound);
        }
        let reach = if self.chance(70) { 4 } else { usize::MAX };
        let back = self.below(self.scope.len().min(reach));
        leaf(Role::Term, &self.scope[self.scope.len() - 1 - back].0)
    }

    /// A variable in use that has `sort`, or a new term of it.
    pub fn of_sort(&mut self, sort: Sort) -> Node {
        if sort == Sort::Any {
            return self.term();
        }
        if self.chance(4) {
            return self.variable();
        }
        let fitting = (0..self.scope.len()).filter(|&index| self.scope[index].1 == sort);
        let fitting: Vec<_> = fitting.collect();
        if let Some(index) = self
            .generator
            .random
            .choice(fitting)
            .filter(|_| self.chance(75))
        {
            if sort == Sort::Unbound {
                self.scope[index].1 = Sort::Any;
            }
            return leaf(Role::Term, &self.scope[index].0);
        }
        match sort {
            Sort::Unbound | Sort::Any => self.fresh(Sort::Any),
            Sort::Compound => self.structure(2),
            Sort::List => self.list(1),
            Sort::Integer => leaf(Role::Term, self.below(3).to_string()),
            Sort::Atom => leaf(Role::Term, self.generator.pick(&["a", "b"])),
        }
    }

    pub fn term(&mut self) -> Node {
        let depth = if self.generator.uses("deep") {
            1 + self.below(5)
        } else {
            2
        };
        self.term_within(depth)
    }

    fn term_within(&mut self, depth: usize) -> Node {
        match self.below(100) {
            0..10 => self.fresh(Sort::Unbound),
            10..22 => self.constant(),
            22..55 if depth > 0 => self.structure(depth),
            _ if depth > 2 => self.structure(depth),
            _ => self.variable(),
        }
    }

    /// A term of some type, whose parts mostly have one type too.
    fn datum(&mut self, depth: usize) -> Node {
        const TYPES: [&[&str]; 7] = [
            &["0", "7", "-3", "97", "100000000000000000000"],
            &["1.5", "0.0", "1r3", "2"],
            &["a", "b", "red", "'A b'", "''"],
            &["true", "false"],
            &["\"s\"", "\"12\"", "`ab`"],
            &["[]", "'[]'", "{}"],
            &["_", "a", "1"],
        ];
        let values = self.generator.pick(&TYPES);
        let length = self.below(4);
        let leaves: Vec<_> = (0..length)
            .map(|_| leaf(Role::Term, self.generator.pick(values)))
            .collect();
        match self.below(if depth == 0 { 4 } else { 10 }) {
            0..4 => leaf(Role::Term, self.generator.pick(values)),
            4 | 5 => enclosed(Role::Term, "[", leaves, "]"),
            6 if length > 0 => enclosed(Role::Term, "[", leaves, "|_]"),
            7 => enclosed(
                Role::Term,
                "[",
                vec![self.datum(depth - 1), self.datum(depth - 1)],
                "]",
            ),
            8 => compound(Role::Term, "-", vec![self.datum(0), self.datum(depth - 1)]),
            _ => compound(
                Role::Term,
                "node",
                vec![self.datum(depth - 1), self.variable()],
            ),
        }
    }

    fn constant(&mut self) -> Node {
        if self.generator.uses("types") && self.chance(50) {
            return self.datum(0);
        }
        let constants = [
            "a", "a", "a", "a", "b", "[]", "[]", "0", "1", "1.0", "\"s\"",
        ];
        leaf(Role::Term, self.generator.pick(&constants))
    }

    fn terms(&mut self, count: usize, depth: usize) -> Vec<Node> {
        (0..count).map(|_| self.term_within(depth)).collect()
    }

    fn list(&mut self, depth: usize) -> Node {
        let length = self.generator.pick(&[0, 1, 1, 2, 2, 2, 3]);
        enclosed(Role::Term, "[", self.terms(length, depth), "]")
    }

    pub fn structure(&mut self, depth: usize) -> Node {
        match self.below(20) {
            0..4 => compound(Role::Term, "f", self.terms(1, depth - 1)),
            4..15 => compound(Role::Term, "g", self.terms(2, depth - 1)),
            15 => compound(Role::Term, "h", self.terms(3, depth - 1)),
            16 | 17 => enclosed(Role::Term, "[", self.terms(2, depth - 1), "]"),
            _ => {
                let (head, tail) = (self.term_within(depth - 1), self.variable());
                Node::Parts(
                    Role::Term,
                    vec![text("["), head, text("|"), tail, text("]")],
                )
            }
        }
    }

    /// A call of a new predicate that does nothing, less `missing` arguments.
    pub fn probe(&mut self, missing: usize) -> Node {
        let mut arguments = Vec::new();
        for _ in 0..1 + self.below(5) {
            let argument = if self.chance(8) {
                self.structure(1)
            } else {
                self.variable()
            };
            if !arguments.contains(&argument) {
                arguments.push(argument);
            }
        }
        let name = self.generator.new_probe(arguments.len() + missing);
        compound(
            if missing == 0 {
                Role::Goal
            } else {
                Role::Fixed
            },
            &name,
            arguments,
        )
    }

    /// A call of a later predicate, less `missing` arguments.
    pub fn call(&mut self, missing: usize) -> Node {
        let callees = self.generator.signatures.iter().skip(self.first_callee);
        let callees: Vec<_> = callees
            .filter(|callee| callee.sorts.len() >= missing)
            .cloned()
            .collect();
        let Some(Signature { name, sorts }) = self.generator.random.choice(callees) else {
            return self.probe(missing);
        };
        let given = &sorts[..sorts.len() - missing];
        let arguments = given.iter().map(|&sort| self.argument(sort)).collect();
        compound(
            if missing == 0 {
                Role::Goal
            } else {
                Role::Fixed
            },
            &name,
            arguments,
        )
    }

    pub fn argument(&mut self, sort: Sort) -> Node {
        if sort == Sort::Any && self.chance(50) {
            self.variable()
        } else {
            self.of_sort(sort)
        }
    }

    fn closure(&mut self, missing: usize) -> Node {
        match (self.below(10), missing) {
            (0..2, 1) => compound(Role::Fixed, "=", vec![self.term()]),
            (0, 2) => text("(=)"),
            (1, 2) => text("copy_term"),
            (2..5, _) => self.probe(missing),
            _ => self.call(missing),
        }
    }

    /// Clauses that the features bring stay with the core, so that they do not call themselves.
    fn features(&self) -> Vec<&'static Feature> {
        if self.first_callee > self.generator.signatures.len() {
            return vec![&FEATURES[0]];
        }
        self.generator.features.clone()
    }

    pub fn test(&mut self) -> Node {
        let tests: Vec<_> = self
            .features()
            .iter()
            .flat_map(|feature| &feature.tests)
            .collect();
        let template = *self.generator.pick(&tests);
        self.expand(Role::Goal, template)
    }

    fn goal(&mut self) -> Node {
        if self.chance(25) {
            return self.call(0);
        }
        let mut features = self.features();
        features.retain(|feature| !feature.goals.is_empty());
        let feature = if self.chance(20) {
            features[0]
        } else {
            self.generator.pick(&features)
        };
        let template = self.generator.pick(&feature.goals);
        if self.nesting >= 2 && template.contains("$g") {
            return self.expand(Role::Goal, "$u = $t");
        }
        // Brackets keep a conjunction whole when shrinking moves it.
        let goal = self.expand(Role::Goal, template);
        if has_outer_comma(template) {
            enclosed(Role::Goal, "( ", vec![goal], " )")
        } else {
            goal
        }
    }

    /// `count` goals, with probes between some of them.
    pub fn goals(&mut self, count: usize) -> Vec<Node> {
        let mut goals = Vec::new();
        for _ in 0..count {
            goals.push(self.goal());
            if self.chance(self.generator.probe_share) {
                goals.push(self.probe(0));
            }
        }
        goals
    }

    fn nested_goals(&mut self) -> Node {
        let outer = self.scope.len();
        self.nesting += 1;
        let count = 1 + self.below(2);
        let goals = self.goals(count);
        self.nesting -= 1;
        // What a branch brings in may be unbound after it, and often stays its own.
        for (name, _) in self.scope.split_off(outer) {
            if self.chance(40) {
                self.scope.push((name, Sort::Any));
            }
        }
        enclosed(Role::Goal, "( ", vec![Node::Sequence(", ", goals)], " )")
    }

    /// Fills the holes of `template`, which `features.txt` explains.
    pub fn expand(&mut self, role: Role, template: &str) -> Node {
        // A filling may start with a symbol, which would join that of an operator.
        let template = template.replace("-$", "- $").replace("=$", "= $");
        let mut pieces = template.split('$');
        let mut parts = vec![text(pieces.next().unwrap_or_default())];
        let mut repeated = HashMap::new();
        let mut results = Vec::new();
        for piece in pieces {
            let (hole, rest) = piece.split_at(1);
            let filling = match hole.as_bytes()[0] {
                b'x'..=b'z' => repeated
                    .entry(hole)
                    .or_insert_with(|| self.variable())
                    .clone(),
                b'1'..=b'9' => repeated
                    .entry(hole)
                    .or_insert_with(|| self.fresh(Sort::Any))
                    .clone(),
                b'N' => self.result(Sort::Any, &mut results),
                b'C' => self.result(Sort::Compound, &mut results),
                b'L' => self.result(Sort::List, &mut results),
                b'I' => self.result(Sort::Integer, &mut results),
                b'A' => self.result(Sort::Atom, &mut results),
                hole => self.fill(hole),
            };
            parts.extend([filling, text(rest)]);
        }
        self.scope.extend(results);
        Node::Parts(role, parts)
    }

    /// Mostly a new variable, which comes into use after the goal.
    fn result(&mut self, sort: Sort, results: &mut Vec<(String, Sort)>) -> Node {
        if self.chance(12) {
            return self.variable();
        }
        let name = self.name();
        results.push((name.clone(), sort));
        leaf(Role::Term, name)
    }

    fn fill(&mut self, hole: u8) -> Node {
        match hole {
            b'v' => self.variable(),
            b'u' => self.of_sort(Sort::Unbound),
            b't' => self.term(),
            b's' => self.structure(2),
            b'd' => self.datum(2),
            b'n' => text(self.generator.new_probe(1)),
            b'w' => text(self.generator.new_probe(2)),
            b'P' => text(&self.generator.new_probe(1)[1..]),
            b'k' => self.constant(),
            b'c' => self.of_sort(Sort::Compound),
            b'l' => self.of_sort(Sort::List),
            b'i' => self.of_sort(Sort::Integer),
            b'a' => self.of_sort(Sort::Atom),
            b'g' => self.nested_goals(),
            b'q' => self.test(),
            b'p' => self.call(0),
            b'o' => self.probe(0),
            b'e' => self.closure(1),
            b'f' => self.closure(2),
            b'h' => self.closure(3),
            b'M' if self.generator.uses("modules") => {
                text(self.generator.pick(&["user", "helper"]))
            }
            b'm' | b'M' => text(self.generator.module),
            _ => panic!("unknown hole ${}", char::from(hole)),
        }
    }
}

fn has_outer_comma(template: &str) -> bool {
    let mut depth = 0;
    template.chars().any(|character| {
        depth += i32::from("([".contains(character)) - i32::from(")]".contains(character));
        depth == 0 && character == ','
    })
}
