//! Conditional compilation: `:- if` and its companions go in, and whether a run loads each term
//! between them comes out. A condition that `decision` cannot settle is run like a directive, and
//! all its branches are loaded as optional.

mod decision;

use std::ops::Range;

use rustc_hash::FxHashMap;

use self::decision::Decision;
use crate::builtins::Dialect;
use crate::lower::items::{ItemKind, Property};
use crate::lower::lowering::Lowering;
use crate::program::builder::Builder;
use crate::program::terms::{atom, integer, shape, unqualified};
use crate::program::{Clause, Key, Place};
use crate::source::libraries::FileName;
use crate::syntax::Term;

/// Whether a run loads some text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Taken {
    Never,
    Maybe,
    Always,
}

impl Taken {
    fn of(condition: Option<bool>) -> Self {
        match condition {
            Some(true) => Self::Always,
            Some(false) => Self::Never,
            None => Self::Maybe,
        }
    }
}

#[derive(Debug)]
struct Block {
    place: Place,
    branch: Taken,
    /// Whether a run gets past the branches so far.
    rest: Taken,
    /// The first item of the current branch.
    first_item: usize,
}

/// The `:- if` blocks that are open.
#[derive(Debug, Default)]
pub(super) struct Blocks {
    open: Vec<Block>,
    /// The items of each undecided branch that has ended, the inner ones first.
    undecided: Vec<Range<usize>>,
}

impl Blocks {
    pub fn taken(&self) -> Taken {
        self.open.last().map_or(Taken::Always, |block| block.branch)
    }

    pub fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    /// Opens a block, whose first branch is to follow.
    fn open(&mut self, place: Place) {
        let rest = self.taken();
        self.open.push(Block {
            place,
            branch: Taken::Never,
            rest,
            first_item: 0,
        });
    }

    /// Starts a branch. Returns whether its condition is run, or `None` outside a block.
    fn branch(&mut self, condition: Option<bool>) -> Option<Taken> {
        let block = self.open.last_mut()?;
        let reached = block.rest;
        block.branch = reached.min(Taken::of(condition));
        block.rest = reached.min(Taken::of(condition.map(|holds| !holds)));
        Some(reached)
    }

    /// Closes a block, and returns where it was opened.
    pub fn close(&mut self) -> Option<Place> {
        self.open.pop().map(|block| block.place)
    }
}

impl Lowering<'_> {
    /// Lowers `goal` if it is `if`, `elif`, `else` or `endif`, and returns whether it is.
    pub(super) fn conditional_compilation(&mut self, goal: Term<'_>) -> bool {
        let form = shape(goal).unwrap_or_default();
        if !matches!(form, ("if" | "elif", 1) | ("else" | "endif", 0)) {
            return false;
        }
        let next_item = self.unit.items.len();
        if form.0 == "if" {
            self.blocks.open(self.place);
        }
        let Some(block) = self.blocks.open.last_mut() else {
            self.complain(goal.span(), "there is no `:- if` before this", "unmatched");
            return true;
        };
        let first_item = std::mem::replace(&mut block.first_item, next_item);
        if block.branch == Taken::Maybe {
            self.blocks.undecided.push(first_item..next_item);
        }
        match form.0 {
            "else" => drop(self.blocks.branch(Some(true))),
            "endif" => drop(self.blocks.close()),
            _ => self.branch(goal.arg(0)),
        }
        self.syntax
            .enter_branch(self.blocks.taken() == Taken::Maybe);
        true
    }

    /// For an `:- if` whose condition has a syntax error.
    pub(super) fn open_unread_block(&mut self) {
        self.blocks.open(self.place);
        self.blocks.branch(None);
    }

    fn branch(&mut self, condition: Term<'_>) {
        // A library that we lack may be there in a run.
        let exists = |name: Term<'_>| {
            let found = self.sources.find(&FileName::parse(name)?, self.source())?;
            (!found.guessed && !found.source.is_model()).then_some(true)
        };
        let dialect = self.dialect().unwrap_or(Dialect::Swi);
        let mut decision = Decision::new(dialect, &exists);
        let decided = decision.decide(condition);
        let rests_on_dialect = decided.is_some() && decision.asked_for_dialect;
        if self
            .blocks
            .branch(decided)
            .is_none_or(|reached| reached == Taken::Never)
        {
            return;
        }
        if rests_on_dialect && self.sources.dialect.is_none() {
            let message = format!("this condition is decided as with `--dialect {dialect}`");
            self.assume("dialect", message);
        }
        if decided.is_none() {
            self.push(None, ItemKind::Tested(tested(condition)));
            let mut tree = condition.tree().clone();
            let goal = Builder::new(&mut tree, self.place.span).guarded(condition.id());
            let clause = Clause::directive(self.place, tree, goal);
            self.scan(&clause, None);
            self.push(None, ItemKind::Condition(clause));
        }
    }

    /// A declaration that changes how a predicate is called is sure if all the clauses share its
    /// branch: a run that lacks it lacks them too.
    pub(super) fn settle_conditional_declarations(&mut self) {
        let mut clauses = FxHashMap::<Key, (usize, usize)>::default();
        let mut declarations = Vec::new();
        for (index, item) in self.unit.items.iter().enumerate() {
            match item.kind {
                ItemKind::Declare(key, Property::Meta(_) | Property::Transparent)
                    if item.conditional =>
                {
                    declarations.push((index, key));
                }
                ItemKind::Clause { key, .. } => {
                    clauses.entry(key).or_insert((index, index)).1 = index
                }
                _ => {}
            }
        }
        for (index, key) in declarations {
            let branch = self.blocks.undecided.iter().find(|it| it.contains(&index));
            let is_sure = (branch.zip(clauses.get(&key))).is_some_and(|(branch, (first, last))| {
                branch.contains(first) && branch.contains(last)
            });
            let item = &mut self.unit.items[index];
            item.conditional = !is_sure;
            if !is_sure && matches!(item.kind, ItemKind::Declare(_, Property::Transparent)) {
                // Its goals may also run in its own module.
                let module = item.module;
                self.place = item.place;
                self.declare(module, key, Property::Hook);
                self.declare(module, key, Property::Open);
            }
        }
    }
}

/// The predicates whose existence a condition asks about.
fn tested(condition: Term<'_>) -> Vec<Key> {
    let asked = condition.subterms().filter_map(|term| match shape(term)? {
        ("current_predicate", 2) => Some(term.arg(1)),
        ("current_predicate", 1) | ("predicate_property", 2) => Some(term.arg(0)),
        _ => None,
    });
    let key = |term| match unqualified(term).1 {
        term if term.is("/", 2) => {
            let name = atom(unqualified(term.arg(0)).1)?;
            Some((name, usize::from(u8::try_from(integer(term.arg(1))?).ok()?)))
        }
        term => term.functor(),
    };
    asked.filter_map(key).collect()
}
