//! Makes small programs from a seed. Each uses a few features, and most of its goals succeed.

mod clause;
mod features;
mod tree;

use clause::{Clause, Sort};
use features::{FEATURES, Feature};
pub use tree::Node;
use tree::{Role, compound, enclosed, leaf, text};

#[derive(Clone)]
struct Signature {
    name: String,
    sorts: Vec<Sort>,
}

struct Generator {
    random: fastrand::Rng,
    features: Vec<&'static Feature>,
    signatures: Vec<Signature>,
    /// The percentage of goals that a probe follows. Probes see much, but keep variables alive.
    probe_share: u32,
    /// The module being written, and the probes that it needs.
    module: &'static str,
    probes: Vec<Node>,
}

/// The name of the file, without `.pl`, in which the program of `seed` finds its module.
pub fn name(seed: u64) -> String {
    format!("seed_{seed}")
}

/// The program of `seed`, which is entered at `top`.
pub fn program(seed: u64) -> Node {
    let mut random = fastrand::Rng::with_seed(seed);
    let features = FEATURES
        .iter()
        .filter(|feature| random.u32(..100) < feature.share)
        .collect();
    let mut generator = Generator {
        probe_share: random.u32(15..70),
        random,
        features,
        signatures: Vec::new(),
        module: "user",
        probes: Vec::new(),
    };
    let count = generator.random.usize(2..6);
    generator.signatures = (0..count).map(|index| generator.signature(index)).collect();

    let has_module = generator.uses("modules");
    let in_user = if has_module {
        generator.random.usize(..count)
    } else {
        count
    };
    let mut clauses = generator.entries();
    if has_module {
        clauses.insert(0, text(format!(":- use_module({}/helper).", name(seed))));
    }
    clauses.splice(..0, generator.openings());
    let mut files = vec![generator.file(clauses, 0..in_user)];
    if has_module {
        generator.module = "helper";
        let header = generator.module_header(in_user);
        files.push(generator.file(header, in_user..count));
    }
    Node::Parts(Role::Fixed, files)
}

fn rule(head: Node, neck: &str, goals: Vec<Node>) -> Node {
    if goals.is_empty() && neck == ":-" {
        return Node::Parts(Role::Fixed, vec![head, text(".")]);
    }
    let goals = if goals.is_empty() {
        vec![leaf(Role::Goal, "true")]
    } else {
        goals
    };
    let body = Node::Sequence(",\n    ", goals);
    Node::Parts(
        Role::Fixed,
        vec![head, text(format!(" {neck}\n    ")), body, text(".")],
    )
}

impl Generator {
    fn chance(&mut self, percent: u32) -> bool {
        self.random.u32(..100) < percent
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.random.usize(..items.len())]
    }

    fn uses(&self, name: &str) -> bool {
        self.features.iter().any(|feature| feature.name == name)
    }

    fn new_probe(&mut self, arity: usize) -> String {
        let name = format!("p{}", self.probes.len());
        self.probes
            .push(text(format!("{name}({}).", vec!["_"; arity].join(", "))));
        name
    }

    fn signature(&mut self, index: usize) -> Signature {
        use Sort::{Any, Compound, Integer, List, Unbound};
        let mut sorts: Vec<_> = (0..self.random.usize(1..5))
            .map(|_| self.pick(&[Any, Any, Any, Any, Unbound, Unbound, Compound, List]))
            .collect();
        if self.uses("recursion") && self.chance(55) {
            sorts.insert(0, self.pick(&[List, List, Integer]));
        }
        Signature {
            name: format!("q{index}"),
            sorts,
        }
    }

    /// `top`, and the cases that it runs, which an error in one of them does not stop.
    fn entries(&mut self) -> Vec<Node> {
        let (mut tops, mut cases) = (Vec::new(), Vec::new());
        for index in 0..self.random.usize(2..6) {
            tops.push(text(format!("top :- catch(case{index}, _, true), fail.")));
            let is_wide = index == 0 && self.uses("wide");
            let count = if is_wide { 10 } else { self.random.usize(2..6) };
            let width = if is_wide {
                self.random.usize(65..90)
            } else {
                0
            };
            let mut clause = Clause::new(self, 0);
            let row: Vec<_> = (0..width).map(|_| clause.fresh(Sort::Unbound)).collect();
            let mut goals = clause.goals(count);
            let position = clause.generator.random.usize(..=goals.len());
            goals.insert(position, clause.call(0));
            goals.push(clause.probe(0));
            if is_wide {
                // Probes at both ends keep the whole row alive.
                let [first, last] =
                    [(); 2].map(|()| compound(Role::Goal, &self.new_probe(width), row.clone()));
                goals.insert(0, first);
                goals.push(last);
            }
            cases.push(rule(text(format!("case{index}")), ":-", goals));
        }
        [tops, vec![text("top.")], cases].concat()
    }

    /// What the main file does before it loads its module. Each is left out half of the time.
    fn openings(&mut self) -> Vec<Node> {
        let features = self.features.iter();
        let mut templates: Vec<_> = features.flat_map(|it| it.openings.clone()).collect();
        templates.retain(|_| self.random.bool());
        templates.into_iter().map(|it| self.support(it)).collect()
    }

    fn module_header(&mut self, first: usize) -> Vec<Node> {
        let own = self.signatures[first..].iter();
        let own =
            own.map(|signature| text(format!("{}/{}", signature.name, signature.sorts.len())));
        let features = self.features.clone();
        let fixed = features
            .iter()
            .flat_map(|feature| &feature.exported)
            .map(|name| text(*name));
        let exports = Node::Sequence(", ", own.chain(fixed).collect());
        let mut clauses = vec![enclosed(
            Role::Fixed,
            ":- module(helper, [",
            vec![exports],
            "]).",
        )];
        for template in features.iter().flat_map(|feature| &feature.module_clauses) {
            clauses.push(self.support(template));
        }
        clauses
    }

    fn support(&mut self, template: &str) -> Node {
        Clause::new(self, usize::MAX).expand(Role::Fixed, &format!("{template}."))
    }

    fn file(&mut self, mut clauses: Vec<Node>, predicates: std::ops::Range<usize>) -> Node {
        for template in self
            .features
            .clone()
            .iter()
            .flat_map(|feature| &feature.clauses)
        {
            clauses.push(self.support(template));
        }
        for index in predicates {
            clauses.extend(self.predicate(index));
        }
        clauses.append(&mut self.probes);
        Node::Sequence("\n", clauses)
    }

    fn predicate(&mut self, index: usize) -> Vec<Node> {
        let signature = self.signatures[index].clone();
        let mut clauses = Vec::new();
        let is_tabled = self.uses("tabling") && self.chance(60);
        if is_tabled {
            let mut modes = vec!["_"; signature.sorts.len() - 1];
            modes.push(self.pick(&[
                "_",
                "_",
                "_",
                "first",
                "last",
                "max",
                "lattice(join/3)",
                "po(better/2)",
            ]));
            let restraint = if modes.iter().all(|&mode| mode == "_") {
                self.pick(&[
                    "",
                    "",
                    " as max_answers(1)",
                    " as subgoal_abstract(1)",
                    " as answer_abstract(1)",
                    " as subsumptive",
                ])
            } else {
                ""
            };
            clauses.push(text(format!(
                ":- table {}({}){restraint}.",
                signature.name,
                modes.join(", ")
            )));
        }
        let is_matching = !is_tabled && self.uses("matching") && self.chance(60);
        let recurs =
            self.uses("recursion") && matches!(signature.sorts[0], Sort::List | Sort::Integer);
        let count = self.random.usize(1..4) + usize::from(recurs);
        for position in 0..count {
            let is_last = position + 1 == count;
            let shape = Shape {
                is_matching,
                is_general: is_last && self.chance(75),
                is_guarded: !is_last
                    && (self.uses("guards") || self.uses("cuts"))
                    && self.chance(55),
                recurs: recurs && !is_last && (position == 0 || self.chance(50)),
            };
            clauses.push(self.clause(index, &shape));
        }
        if recurs && !is_matching && self.chance(40) {
            clauses[usize::from(is_tabled)..].rotate_right(1);
        }
        clauses
    }

    fn clause(&mut self, index: usize, shape: &Shape) -> Node {
        let Signature { name, sorts } = self.signatures[index].clone();
        let callee = self.recursive_callee(index);
        let count = self.random.usize(..4);
        let mut clause = Clause::new(self, index + 1);
        let (mut arguments, mut goals, mut smaller) = (Vec::new(), Vec::new(), None);
        if shape.recurs {
            let (part, rest) = (clause.fresh(Sort::Any), clause.fresh(sorts[0]));
            if sorts[0] == Sort::List {
                arguments.push(text(format!("[{part}|{rest}]")));
            } else {
                goals.push(text(format!("{part} > 0, {rest} is {part} - 1")));
                arguments.push(part);
            }
            smaller = Some(rest);
        }
        for &sort in &sorts[arguments.len()..] {
            let is_pattern = clause.chance(if sort == Sort::Unbound { 60 } else { 35 });
            arguments.push(match sort {
                Sort::Any | Sort::Unbound if is_pattern && !shape.is_general => clause.term(),
                _ if is_pattern && !shape.is_general => clause.of_sort(sort),
                _ => clause.fresh(sort),
            });
        }
        let mut head = compound(Role::Fixed, &name, arguments);
        if shape.is_guarded && shape.is_matching {
            head = enclosed(Role::Fixed, "", vec![head, clause.test()], "");
        } else if shape.is_guarded {
            let tests = clause.generator.pick(&[0, 1, 1, 1, 2]);
            goals.extend((0..tests).map(|_| clause.test()));
            goals.push(leaf(Role::Goal, "!"));
        }
        goals.extend(clause.goals(count));
        if let Some(smaller) = smaller {
            let others = callee.sorts[1..].iter().map(|&sort| clause.argument(sort));
            goals.push(compound(
                Role::Goal,
                &callee.name,
                [smaller].into_iter().chain(others).collect(),
            ));
            goals.extend(clause.goals(count % 2));
        }
        rule(head, if shape.is_matching { "=>" } else { ":-" }, goals)
    }

    /// The predicate itself, or for mutual recursion an earlier one that recurs on the same sort.
    fn recursive_callee(&mut self, index: usize) -> Signature {
        let other = self.random.usize(..=index);
        let fits = self.signatures[other].sorts[0] == self.signatures[index].sorts[0];
        self.signatures[if fits { other } else { index }].clone()
    }
}

/// How a clause is built.
struct Shape {
    /// It is written with `=>`.
    is_matching: bool,
    /// Its head fits every call.
    is_general: bool,
    /// It commits after some tests.
    is_guarded: bool,
    recurs: bool,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_seed_fixes_its_program() {
        for seed in 0..300 {
            assert_eq!(program(seed), program(seed));
            assert_ne!(program(seed), program(seed + 1));
        }
    }
}
