//! Declarations of modes, and Ciao's assertions.

use crate::builtins::Dialect;
use crate::lower::items::{ItemKind, Property};
use crate::lower::lowering::Lowering;
use crate::program::builder::Builder;
use crate::program::terms::{Listed, atom, shape, unqualified};
use crate::program::{Clause, Key, Mark, UnseenCause};
use crate::syntax::{Kind, Term, Tree};

/// Ciao's types and properties of one argument that hold of ground terms only.
const GROUND_TYPES: [&str; 17] = [
    "ground",
    "gnd",
    "gndstr",
    "int",
    "integer",
    "nnegint",
    "num",
    "number",
    "flt",
    "float",
    "atm",
    "atom",
    "atomic",
    "constant",
    "string",
    "character_code",
    "arithexpression",
];

impl Lowering<'_> {
    /// Lowers `body` if it is an assertion or another declaration of Ciao. Returns whether it is.
    pub(in crate::lower) fn assertion(&mut self, body: Term<'_>) -> bool {
        match shape(body).unwrap_or_default() {
            ("entry", 1) => self.entry(body.arg(0)),
            ("entry", 2) if atom(body.arg(0)).is_some() => self.entry(body.arg(1)),
            ("mode", 1) | ("pred", 1 | 2) => {
                self.modes(body);
                // `+ foreign(name)` says that the predicate is written in C.
                let is_foreign = |term: Term<'_>| {
                    matches!(shape(term), Some(("foreign" | "foreign_low", 0 | 1)))
                };
                if body.is("pred", 2) && body.subterms().any(is_foreign) {
                    let (head, _) = split(body.arg(1));
                    if let Some(key) = key_of(head) {
                        self.declare(None, key, Property::Open);
                        self.foreign();
                    }
                }
            }
            ("use_package" | "syntax", 1) => self.packages(body.arg(0)),
            (
                "calls" | "success" | "comp" | "prop" | "regtype" | "decl" | "texec" | "exit",
                1 | 2,
            )
            | ("test" | "modedef", 1 | 2)
                if self.is_written_as_operator(body) => {}
            ("fun_eval" | "fun_return", 1) => self.rewritten("this declaration"),
            // A package is a part of the files that use it.
            ("package", 1) => {
                self.syntax.set_dialect(Dialect::Ciao);
                self.unseen(UnseenCause::Expansion);
            }
            ("doc" | "comment", 2)
            | ("bundle", 1)
            | ("new_declaration" | "compilation_fact", 1 | 2)
            | ("redefining" | "load_compilation_module" | "use_compilation_module", 1)
            | (
                "add_sentence_trans" | "add_term_trans" | "add_goal_trans" | "add_clause_trans",
                1 | 2,
            )
            | ("extra_compiler_opts" | "extra_linker_opts" | "determinate", 1 | 2) => {}
            _ => return false,
        }
        true
    }

    /// Tells `:- test p(X) : ...` from a call of the program's own `test(X)`.
    fn is_written_as_operator(&self, goal: Term<'_>) -> bool {
        let text = self.source().text().unwrap_or_default();
        let written = text.get(goal.span().start as usize..).unwrap_or_default();
        let rest = shape(goal).and_then(|(name, _)| written.strip_prefix(name));
        !rest.is_some_and(|rest| rest.starts_with('('))
    }

    fn modes(&mut self, directive: Term<'_>) {
        let declared = directive.arg(directive.arity() - 1);
        for assertion in crate::program::terms::listed(declared)
            .into_iter()
            .map(|it| it.term)
        {
            let (head, properties) = split(assertion);
            let Some((name, arity)) = key_of(head) else {
                continue;
            };
            let mut call = Call::of(head, arity);
            // A word such as `in` is the name of a mode here, and no value.
            for (mark, arg) in call.marks.iter_mut().zip(head.args()) {
                if !matches!(shape(arg), Some(("+" | "++" | "-" | "--", 0 | 1))) {
                    *mark = Mark::Any;
                }
            }
            let mut exit = Call::of(head, arity);
            exit.marks.fill(Mark::Any);
            properties
                .into_iter()
                .for_each(|properties| call.read(properties));
            on_success(assertion)
                .into_iter()
                .for_each(|properties| exit.read(properties));
            let (call, exit) = (call.marks, exit.marks);
            self.push(None, ItemKind::Modes { name, call, exit });
        }
    }

    fn entry(&mut self, assertion: Term<'_>) {
        let (head, properties) = split(assertion);
        let Some(key) = key_of(head) else {
            let message = "an entry must be a goal or `Name/Arity`";
            return self.complain(head.span(), message, "names no predicate");
        };
        let mut call = Call::of(head, key.1);
        if let Some(properties) = properties {
            call.read(properties);
        }
        let mut tree = Tree::default();
        let mut builder = Builder::new(&mut tree, self.place.span);
        let args = builder.vars(key.1);
        let mut goals = Vec::new();
        // `var(X)` does not say that X shares with nothing.
        let open = call
            .marks
            .iter()
            .filter(|&&mark| mark != Mark::Ground)
            .count();
        for (index, mark) in call.marks.iter_mut().enumerate() {
            if *mark == Mark::Fresh && open > 1 && !call.apart[index] {
                *mark = Mark::Any;
                goals.push(builder.term("var", &[args[index]]));
            }
        }
        goals.push(builder.term(key.0, &args));
        let (head, body) = (builder.term("$entry", &args), builder.and(&goals));
        let clause = Clause::new(self.place, tree, head, Some(body));
        let marks = call.marks;
        self.push(None, ItemKind::Entry { key, clause, marks });
    }
}

/// The head of an assertion, and what it says of calls.
fn split(mut assertion: Term<'_>) -> (Term<'_>, Option<Term<'_>>) {
    let mut properties = None;
    loop {
        match shape(assertion) {
            Some(("#" | "=>" | "+" | "is" | "::", 2)) => assertion = assertion.arg(0),
            Some((":", 2)) => {
                properties = Some(assertion.arg(1));
                assertion = assertion.arg(0);
            }
            // Where `:` binds tighter than `*`, `p/2 : a * b` is read as `(p/2 : a) * b`.
            Some(("*", 2)) if properties.is_none() => {
                let mut first = assertion;
                while first.is("*", 2) {
                    first = first.arg(0);
                }
                let head = if first.is(":", 2) {
                    first.arg(0)
                } else {
                    first
                };
                return (head, Some(assertion));
            }
            _ => return (assertion, properties),
        }
    }
}

/// What follows the `=>` of an assertion.
fn on_success(mut assertion: Term<'_>) -> Option<Term<'_>> {
    loop {
        assertion = match shape(assertion)? {
            ("=>", 2) => return Some(assertion.arg(1)),
            ("#" | "+" | "is", 2) => assertion.arg(0),
            (":" | "::", 2) => assertion.arg(1),
            _ => return None,
        };
    }
}

fn key_of(head: Term<'_>) -> Option<Key> {
    let listed = Listed {
        module: None,
        term: head,
        options: None,
    };
    (listed.indicator().map(|it| it.1)).or_else(|| head.functor())
}

/// What an entry says of each argument.
struct Call {
    variables: Vec<Option<Kind>>,
    marks: Vec<Mark>,
    /// It shares with no other argument.
    apart: Vec<bool>,
}

impl Call {
    fn of(head: Term<'_>, arity: usize) -> Self {
        let mut call = Self {
            variables: vec![None; arity],
            marks: vec![Mark::Any; arity],
            apart: vec![false; arity],
        };
        let is_indicator = head.functor().is_none_or(|key| Some(key) != key_of(head));
        for (index, arg) in head.args().enumerate().filter(|_| !is_indicator) {
            let (mode, inner) = match shape(arg) {
                Some((mode @ ("+" | "-" | "++" | "--" | "?" | "@"), 0 | 1)) => {
                    (mode, arg.args().next().unwrap_or(arg))
                }
                _ => ("", arg),
            };
            call.variables[index] = Some(inner.kind()).filter(|kind| matches!(kind, Kind::Var(_)));
            call.apart[index] = mode == "--";
            call.marks[index] = match mode {
                "++" => Mark::Ground,
                "+" if property(inner, 0) == Mark::Ground => Mark::Ground,
                "+" => Mark::Nonvar,
                "-" | "--" => Mark::Fresh,
                "" if arg.is_ground() => Mark::Ground,
                "" if call.variables[index].is_none() => Mark::Nonvar,
                _ => Mark::Any,
            };
        }
        call
    }

    fn read(&mut self, properties: Term<'_>) {
        let mut pending = vec![properties];
        while let Some(term) = pending.pop() {
            match shape(term).unwrap_or_default() {
                ("," | "[|]", 2) => pending.extend(term.args()),
                ("=>" | "+" | "#", 2) | ("{}", 1) => pending.push(term.arg(0)),
                ("*", 2) => self.product(term),
                ("mshare", 1 | 2) => self.sharing(term.arg(term.arity() - 1)),
                ("indep", 2) => {
                    let both: Vec<_> = term.args().flat_map(|arg| self.positions(arg)).collect();
                    let is_covered = |at| both.contains(&at) || self.marks[at] == Mark::Ground;
                    if (0..self.marks.len()).all(is_covered) {
                        both.into_iter().for_each(|at| self.apart[at] = true);
                    }
                }
                (_, 1..) if term.args().any(|arg| !self.positions(arg).is_empty()) => {
                    // Ciao has had both `list(X, int)` and `list(int, X)`.
                    let subject = term.args().find(|&arg| !self.positions(arg).is_empty());
                    let mark = property(term, 1);
                    let is_whole = term.is("ground", 1) || subject.is_some_and(Term::is_var);
                    for at in subject
                        .filter(|_| is_whole)
                        .map_or(Vec::new(), |it| self.positions(it))
                    {
                        self.narrow(at, mark);
                    }
                }
                _ if self.marks.len() == 1 => self.narrow(0, property(term, 0)),
                _ => {}
            }
        }
    }

    /// `ground * var`: a property for each argument.
    fn product(&mut self, mut term: Term<'_>) {
        let mut factors = Vec::new();
        while term.is("*", 2) {
            factors.push(term.arg(1));
            term = term.arg(0);
        }
        factors.push(if term.is(":", 2) { term.arg(1) } else { term });
        if factors.len() == self.marks.len() {
            for (at, factor) in factors.into_iter().rev().enumerate() {
                let members = if factor.is("{}", 1) {
                    factor.arg(0)
                } else {
                    factor
                };
                for member in crate::program::terms::listed(members) {
                    self.narrow(at, property(member.term, 0));
                }
            }
        }
    }

    fn sharing(&mut self, groups: Term<'_>) {
        let groups = crate::program::terms::list(groups).0.into_iter();
        let groups: Vec<_> = groups.map(|group| self.positions(group)).collect();
        for at in 0..self.marks.len() {
            let mut own = groups.iter().filter(|group| group.contains(&at)).peekable();
            self.apart[at] |= own.peek().is_some() && own.all(|group| group.len() == 1);
        }
    }

    /// The arguments that are variables of `term`.
    fn positions(&self, term: Term<'_>) -> Vec<usize> {
        let holds = |variable| term.subterms().any(|part| Some(part.kind()) == variable);
        (0..self.marks.len())
            .filter(|&at| holds(self.variables[at]))
            .collect()
    }

    fn narrow(&mut self, at: usize, mark: Mark) {
        if mark != Mark::Any && self.marks[at] != Mark::Ground {
            self.marks[at] = mark;
        }
    }
}

/// What a property says of its subject, which it has among its arguments `subjects` times.
fn property(term: Term<'_>, subjects: usize) -> Mark {
    let term = unqualified(term).1;
    let is_ground_type =
        |term: Term<'_>| atom(term).is_some_and(|name| GROUND_TYPES.contains(&name.as_str()));
    let (name, arity) = shape(term).unwrap_or_default();
    match (name, arity.wrapping_sub(subjects)) {
        (name, 0) if GROUND_TYPES.contains(&name) => Mark::Ground,
        ("list", 1) if term.args().any(is_ground_type) => Mark::Ground,
        ("nonvar" | "list" | "struct" | "callable", 0) | ("list", 1) => Mark::Nonvar,
        ("var", 0) => Mark::Fresh,
        _ => Mark::Any,
    }
}
