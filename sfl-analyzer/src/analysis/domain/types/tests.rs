//! The laws of types, against random concrete terms, cyclic ones too.

use fastrand::Rng;

use super::{Kinds, Precision, Type, Types};
use crate::analysis::environment::NAMES;
use crate::syntax::Atom;

#[derive(Clone, Debug)]
enum Node {
    /// A variable, a number or a string.
    Plain(Kinds),
    Atom(Atom),
    Compound(Atom, Vec<usize>),
}

/// Terms that share their parts. A term is the index of its node.
#[derive(Clone, Debug)]
struct Graph(Vec<Node>);

impl Graph {
    /// `extra` more names pass the limits on atoms and functors.
    fn random(random: &mut Rng, extra: usize) -> Self {
        const SIZE: usize = 40;
        let mut node = |at: usize| {
            let name = Atom::from(format!("n{}", random.usize(..2 + extra)));
            let choice = random.usize(if at < 6 { 0..6 } else { 3..16 });
            let mut arg = || match random.usize(..12) {
                0 => random.usize(..SIZE),
                1..6 => at - 1 - random.usize(..3),
                _ => random.usize(..at),
            };
            match choice {
                0 => Node::Plain(Kinds::INTEGER),
                1 => Node::Plain(Kinds::STRING),
                2 | 3 => Node::Atom(name),
                4 => Node::Plain(Kinds::VAR),
                5 => Node::Atom(NAMES.nil),
                6..12 => Node::Compound(NAMES.cons, vec![arg(), arg()]),
                12 | 13 => Node::Compound(name, vec![arg()]),
                _ => Node::Compound(name, vec![arg(), arg()]),
            }
        };
        Self((0..SIZE).map(&mut node).collect())
    }

    fn terms(&self) -> std::ops::Range<usize> {
        0..self.0.len()
    }

    fn cons(&self, term: usize) -> Option<(usize, usize)> {
        match &self.0[term] {
            Node::Compound(name, args) if *name == NAMES.cons => Some((args[0], args[1])),
            _ => None,
        }
    }

    fn kind(&self, term: usize) -> Kinds {
        let spine = std::iter::successors(Some(term), |&at| Some(self.cons(at)?.1));
        let end = spine.take(self.0.len() + 1).last().unwrap_or(term);
        match (&self.0[term], &self.0[end]) {
            (Node::Plain(kind), _) => *kind,
            (Node::Atom(name), _) if *name == NAMES.nil => Kinds::NIL,
            (Node::Atom(_), _) => Kinds::ATOM,
            _ if self.cons(term).is_none() => Kinds::RECORD,
            (_, Node::Atom(name)) if *name == NAMES.nil => Kinds::FULL_LIST,
            (_, Node::Plain(Kinds::VAR)) => Kinds::PARTIAL_LIST,
            _ => Kinds::IMPROPER_LIST,
        }
    }

    /// Membership, as the greatest fixpoint.
    fn has(&self, term: usize, own: Type) -> bool {
        let mut pairs = vec![(term, own)];
        let mut next = 0;
        while let Some(&(term, own)) = pairs.get(next) {
            next += 1;
            match &self.0[term] {
                _ if !own.kinds.meets(self.kind(term)) => return false,
                Node::Atom(name) if !own.has_atom(*name) => return false,
                Node::Compound(name, args) => {
                    let Some(types) = own.stated_arguments((*name, args.len())) else {
                        return false;
                    };
                    for pair in args.iter().copied().zip(types) {
                        if !pairs.contains(&pair) {
                            pairs.push(pair);
                        }
                    }
                }
                _ => {}
            }
        }
        true
    }

    fn is_ground(&self, term: usize) -> bool {
        self.has(term, Type::GROUND)
    }

    fn type_of(&self, term: usize, depth: usize) -> Type {
        match &self.0[term] {
            Node::Plain(kind) => Type::of(*kind),
            Node::Atom(name) => Type::atom(*name),
            _ if depth == 0 => Type::plain(self.kind(term), self.is_ground(term)),
            Node::Compound(name, args) => {
                let args = args.iter().map(|&arg| self.type_of(arg, depth - 1));
                Type::compound(*name, &args.collect::<Types>())
            }
        }
    }
}

/// Types of the terms of `graph`, and what the operations make of them.
fn random_types(random: &mut Rng, graph: &Graph) -> Vec<Type> {
    let mut types = vec![
        Type::GROUND,
        Type::GROUND.join(Type::VAR),
        Type::list(Type::GROUND),
        Type::of(Kinds::LIST | Kinds::OPEN_ENDED),
    ];
    for term in graph.terms() {
        let own = graph.type_of(term, random.usize(..5));
        assert!(graph.has(term, own), "{own:?}");
        types.push(own);
    }
    for _ in 0..60 {
        let [left, right] = [(); 2].map(|()| types[random.usize(..types.len())]);
        types.push(match random.usize(..10) {
            0 => Type::list(left),
            1 => left.meet(Type::of(Kinds::from_bits_truncate(random.u16(..)))),
            2 => left.bound_to(right).widened(Precision::Fine),
            3 => Type::list_onto(left, right),
            4 => Type::compound(NAMES.cons, &[left, right]),
            5..8 => left.join(right),
            _ => left.widen(right, Precision::Fine),
        });
    }
    types
}

/// Runs `check` on pairs of random types.
fn for_pairs(check: impl Fn(&mut Rng, &Graph, Type, Type)) {
    for seed in 0..40 {
        let mut random = Rng::with_seed(seed);
        let graph = Graph::random(&mut random, if seed % 4 == 0 { 30 } else { 0 });
        let types = random_types(&mut random, &graph);
        for &left in &types {
            let right = types[random.usize(..types.len())];
            check(&mut random, &graph, left, right);
        }
    }
}

#[test]
fn join_meet_and_order_agree_with_the_terms() {
    for_pairs(|_, graph, left, right| {
        let (join, meet) = (left.join(right), left.meet(right));
        let is_within = left.within(right);
        for term in graph.terms() {
            let (is_left, is_right) = (graph.has(term, left), graph.has(term, right));
            assert!(
                !(is_left || is_right) || graph.has(term, join),
                "{left:?} {right:?}"
            );
            assert_eq!(
                is_left && is_right,
                graph.has(term, meet),
                "{left:?} {right:?} {meet:?}"
            );
            assert!(!(is_within && is_left) || is_right, "{left:?} {right:?}");
            assert!(!(is_left && left.is_ground()) || graph.is_ground(term));
        }
        assert!(left.within(left.join(Type::ANY)) && Type::NONE.within(left));
        assert!(left.meet(Type::GROUND).is_ground(), "{left:?}");
    });
}

#[test]
fn a_widening_keeps_the_terms() {
    for_pairs(|_, graph, own, _| {
        for precision in [Precision::Fine, Precision::Coarse, Precision::Outline] {
            let wide = own.widened(precision);
            assert!(!own.is_ground() || wide.is_ground(), "{own:?} {wide:?}");
            assert!(wide.kinds.within(own.kinds), "{own:?} {wide:?}");
            for term in graph.terms().filter(|&term| graph.has(term, own)) {
                assert!(graph.has(term, wide), "{own:?} {wide:?}");
            }
        }
    });
}

#[test]
fn a_type_that_is_nested_in_itself_stops_growing() {
    for_pairs(|random, _, start, other| {
        let name = [NAMES.cons, "n0".into(), "n1".into()][random.usize(..3)];
        let wraps_list = random.bool();
        let mut own = start;
        let is_stable = (0..40).any(|round| {
            let inner = if wraps_list { Type::list(own) } else { own };
            let next = own.widen(
                Type::compound(name, &[inner, other]),
                Precision::after(round),
            );
            std::mem::replace(&mut own, next) == next
        });
        assert!(is_stable, "{start:?} {other:?} {own:?}");
    });
}

#[test]
fn a_binding_keeps_a_term_in_its_new_type() {
    for_pairs(|random, graph, own, other| {
        // The value may hold the variables, so this also ties cycles.
        let (value, mut after) = (random.usize(graph.terms()), graph.clone());
        for node in &mut after.0 {
            if matches!(node, Node::Plain(Kinds::VAR)) && random.usize(..3) > 0 {
                *node = graph.0[value].clone();
            }
        }
        let value = after.type_of(value, random.usize(..4)).join(other);
        let (bound, closed) = (own.bound_to(value), own.closed());
        assert!(closed.is_closed(), "{own:?} {closed:?}");
        for term in graph.terms().filter(|&term| graph.has(term, own)) {
            assert!(after.has(term, bound), "{own:?} {value:?} {bound:?}");
            assert!(after.has(term, closed), "{own:?} {closed:?}");
        }
    });
}

#[test]
fn parts_and_wholes_have_the_types_that_are_given_for_them() {
    for_pairs(|_, graph, own, other| {
        let (list, onto) = (Type::list(own), Type::list_onto(own, other));
        for term in graph.terms() {
            let Node::Compound(name, args) = &graph.0[term] else {
                continue;
            };
            if graph.has(term, own) {
                let types = own.arguments(*name, args.len()).unwrap();
                for (at, &arg) in args.iter().enumerate() {
                    assert!(graph.has(arg, types[at]) && graph.has(arg, own.argument(Some(at))));
                }
            }
            let (mut rest, mut all_are_own) = (term, true);
            for _ in 0..8 {
                let Some((head, tail)) = graph.cons(rest) else {
                    break;
                };
                assert!(!graph.has(term, own) || graph.has(head, own.element()));
                all_are_own &= graph.has(head, own);
                assert!(!(all_are_own && graph.has(tail, other)) || graph.has(term, onto));
                assert!(!(all_are_own && graph.kind(tail) == Kinds::NIL) || graph.has(term, list));
                rest = tail;
            }
        }
    });
}

#[test]
fn the_names_of_a_type_cover_its_terms() {
    for_pairs(|_, graph, left, _| {
        let parts = left.named_parts();
        for term in graph.terms().filter(|&term| graph.has(term, left)) {
            assert!(
                parts.iter().any(|&part| graph.has(term, part)),
                "{left:?} as {left}"
            );
        }
    });
}

#[test]
fn types_read_as_prolog() {
    let [integer, nil] = [Kinds::INTEGER, Kinds::NIL].map(Type::of);
    let atom = |name: &str| Type::atom(name.into());
    let node = |left| Type::compound("t".into(), &[left, integer, atom("nil")]);
    let tree = atom("nil").widen(node(node(atom("nil"))), Precision::Fine);
    let pair = Type::compound("-".into(), &[atom("a"), Type::VAR]);
    for (own, name, description) in [
        (
            Type::list(integer.join(atom("a"))),
            "list(atomic)",
            "list(integer;oneof([a]))",
        ),
        (
            Type::list(pair),
            "list(pair)",
            "list(term('-'(oneof([a]),var)))",
        ),
        (atom("true").join(atom("false")), "boolean", "boolean"),
        (atom(";").join(nil), "oneof([';',[]])", "oneof([';',[]])"),
        (
            tree,
            "oneof([nil]);compound",
            "rec(oneof([nil]);term(t(self,integer,oneof([nil]))))",
        ),
        (
            Type::ground(Kinds::TEXT),
            "atom;string;list(ground)",
            "atom;string;list(ground)",
        ),
    ] {
        assert_eq!(
            (own.to_string(), own.description()),
            (name.into(), description.into())
        );
    }
}
