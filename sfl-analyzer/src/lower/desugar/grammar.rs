//! Grammar rules to clauses, with the meaning that SWI-Prolog gives them.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::lower::clauses::Malformed;
use crate::program::builder::{Builder, NAMES};
use crate::program::terms::{list, shape};
use crate::syntax::{Atom, Kind, NodeId, Span, Term, Tree};

/// The head and the body of `nonterminal, pushback --> body`.
pub(in crate::lower) fn translate(
    tree: &mut Tree,
    nonterminal: NodeId,
    pushback: Option<NodeId>,
    body: NodeId,
) -> Result<(NodeId, Option<NodeId>), Malformed> {
    let span = tree.term(nonterminal).span();
    let mut rule = Rule {
        vanishing: vanishing_parts(tree.term(body)),
        builder: Builder::new(tree, span),
    };
    let end = rule.builder.var();
    let body_end = pushback.map_or(end, |_| rule.builder.var());

    // Leading terminals go into the head, where they take part in the choice of a clause.
    let (first, rest) = match rule.term(body) {
        term if term.is(",", 2) => (term.arg(0).id(), Some(term.arg(1).id())),
        _ => (body, None),
    };
    let (start, goal) = match (rule.terminals(first), rest) {
        (Some(terminals), None) => (rule.prefixed(&terminals, body_end), None),
        (Some(terminals), Some(rest)) => {
            let middle = rule.builder.var();
            let start = rule.prefixed(&terminals, middle);
            (start, Some(rule.body(rest, middle, body_end)?))
        }
        (None, _) => {
            let start = rule.builder.var();
            (start, Some(rule.body(body, start, body_end)?))
        }
    };
    let restore = pushback.map(|pushback| rule.body(pushback, end, body_end));
    let goals: SmallVec<[_; 2]> = goal.into_iter().chain(restore.transpose()?).collect();
    rule.builder.span = rule.term(body).span();
    let body = (!goals.is_empty()).then(|| rule.builder.and(&goals));
    rule.builder.span = span;
    Ok((rule.extended(nonterminal, start, end)?, body))
}

struct Rule<'a> {
    builder: Builder<'a>,
    vanishing: FxHashSet<NodeId>,
}

/// The parts of `body` that are made of `{}` alone. SWI-Prolog unifies the lists before and after
/// such a part when it translates the rule, so the goal before it is given the rest itself.
fn vanishing_parts(body: Term<'_>) -> FxHashSet<NodeId> {
    let mut parts = FxHashSet::default();
    if !body.subterms().any(|part| part.is("{}", 0)) {
        return parts;
    }
    for part in body.subterms().collect::<Vec<_>>().into_iter().rev() {
        let vanishes = match shape(part) {
            Some(("{}", 0)) => true,
            Some(("," | "->" | "*->", 2)) => part.arg_ids().iter().all(|it| parts.contains(it)),
            Some((":", 2)) => parts.contains(&part.arg_ids()[1]),
            _ => false,
        };
        parts.extend(vanishes.then_some(part.id()));
    }
    parts
}

/// Bodies may be of any depth, so the work is kept on a stack of its own.
enum Task {
    /// Translates a body that runs between two lists.
    Body(NodeId, NodeId, NodeId),
    /// Translates a body that takes no input, without passing the list on.
    Test(NodeId, NodeId),
    Done(NodeId),
    /// Puts a functor of this arity around the latest results.
    Build(Atom, usize, Span),
}

fn takes_no_input(term: Term<'_>) -> bool {
    matches!(shape(term), Some(("!", 0) | ("{}" | "\\+", 1)))
}

impl Rule<'_> {
    fn term(&self, id: NodeId) -> Term<'_> {
        self.builder.tree.term(id)
    }

    fn body(&mut self, body: NodeId, start: NodeId, end: NodeId) -> Result<NodeId, Malformed> {
        let mut tasks = vec![Task::Body(body, start, end)];
        let mut results = Vec::new();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Body(body, start, end) => self.plan(body, start, end, &mut tasks)?,
                Task::Test(test, start) => self.plan_test(test, start, &mut tasks),
                Task::Done(goal) => results.push(goal),
                Task::Build(name, arity, span) => {
                    let first = results.len() - arity;
                    let goal = self.builder.tree.compound(name, &results[first..], span);
                    results.truncate(first);
                    results.push(goal);
                }
            }
        }
        Ok(results[0])
    }

    fn plan(
        &mut self,
        body: NodeId,
        start: NodeId,
        end: NodeId,
        tasks: &mut Vec<Task>,
    ) -> Result<(), Malformed> {
        let term = self.term(body);
        let span = term.span();
        let is_test = takes_no_input(term);
        let pair = match (term.functor(), term.arg_ids()) {
            (Some((name, _)), &[left, right]) => Some((name, left, right)),
            _ => None,
        };
        self.builder.span = span;
        let mut both = |name, left, right| tasks.extend([Task::Build(name, 2, span), right, left]);
        if is_test {
            // The rest is unified afterwards, which keeps a rule with a cut steadfast.
            let pass_on = self.builder.unify(end, start);
            both(NAMES.and, Task::Test(body, start), Task::Done(pass_on));
            return Ok(());
        }
        match pair.map(|(name, left, right)| (name.as_str(), name, left, right)) {
            Some(("," | "->" | "*->", name, left, right)) if self.vanishing.contains(&right) => {
                let nothing = self.builder.and(&[]);
                both(name, Task::Body(left, start, end), Task::Done(nothing));
            }
            Some(("," | "->" | "*->", name, left, right)) if takes_no_input(self.term(left)) => {
                both(name, Task::Test(left, start), Task::Body(right, start, end));
            }
            Some(("," | "->" | "*->", name, left, right)) => {
                let middle = self.builder.var();
                let left = Task::Body(left, start, middle);
                both(name, left, Task::Body(right, middle, end));
            }
            Some((";" | "|", _, left, right)) => {
                let left = Task::Body(left, start, end);
                both(";".into(), left, Task::Body(right, start, end));
            }
            Some((":", name, module, inner)) => {
                both(name, Task::Done(module), Task::Body(inner, start, end));
            }
            _ => tasks.push(Task::Done(self.goal(body, start, end)?)),
        }
        Ok(())
    }

    fn plan_test(&mut self, test: NodeId, start: NodeId, tasks: &mut Vec<Task>) {
        let term = self.term(test);
        match term.functor() {
            Some((name, 1)) if name == "\\+" => {
                let inner = term.arg(0).id();
                tasks.push(Task::Build(name, 1, term.span()));
                tasks.push(Task::Body(inner, start, self.builder.var()));
            }
            Some((_, 1)) => tasks.push(Task::Done(term.arg(0).id())),
            _ => tasks.push(Task::Done(test)),
        }
    }

    fn goal(&mut self, body: NodeId, start: NodeId, end: NodeId) -> Result<NodeId, Malformed> {
        if let Some(terminals) = self.terminals(body) {
            let input = self.prefixed(&terminals, end);
            return Ok(self.builder.unify(start, input));
        }
        let term = self.term(body);
        if term.is_var() {
            Ok(self.builder.term("phrase", &[body, start, end]))
        } else if term.is("[|]", 2) {
            // A partial list is appended when the rule runs.
            let lists = self.builder.term("lists", &[body, start, end]);
            Ok(self.builder.term("$sfl_havoc", &[lists]))
        } else {
            self.extended(body, start, end)
        }
    }

    /// The elements of a proper list or of quoted text.
    fn terminals(&mut self, body: NodeId) -> Option<Vec<NodeId>> {
        let term = self.term(body);
        if let Kind::Text(text) = term.kind() {
            let span = term.span();
            let letters = text.chars().map(|letter| {
                let kind = Kind::Number(u32::from(letter).to_string().into());
                self.builder.tree.leaf(kind, span)
            });
            return Some(letters.collect());
        }
        let (elements, tail) = list(term);
        (tail.is("[]", 0) || term.is("{}", 0)).then(|| elements.into_iter().map(Term::id).collect())
    }

    fn prefixed(&mut self, terminals: &[NodeId], rest: NodeId) -> NodeId {
        terminals.iter().rev().fold(rest, |rest, &terminal| {
            self.builder.term(NAMES.cell, &[terminal, rest])
        })
    }

    fn extended(&mut self, call: NodeId, start: NodeId, end: NodeId) -> Result<NodeId, Malformed> {
        let term = self.term(call);
        let Some((name, _)) = term.functor() else {
            return Err(Malformed {
                span: term.span(),
                message: "a nonterminal must be an atom or a compound term".into(),
                label: "cannot be called",
            });
        };
        let mut args: SmallVec<[NodeId; 8]> = term.arg_ids().into();
        args.extend([start, end]);
        Ok(self.builder.term(name, &args))
    }
}
