//! Which value each variable of a clause stands for, and the conditions that unifications and
//! tests put on those values.

use smallvec::SmallVec;

use super::conditions::{Condition, Question, order};
use super::input::{Principal, class};
use super::run::Run;
use super::values::{Derivation, Value, Values};
use crate::analysis::domain::TypeTest;
use crate::analysis::results::ArgumentStates;
use crate::builtins::{Orders, Record, Test};
use crate::program::terms::variables_of;
use crate::syntax::{Atom, Kind, Term};

/// Terms are followed to this depth.
const MAX_DEPTH: u32 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Meaning {
    /// It has not occurred, so it is unbound and in no term.
    New,
    /// An argument that is unbound and in no other, and that nothing has touched.
    Output,
    Value(Value),
    Opaque,
}

#[derive(Clone, Debug)]
pub(super) struct Meanings {
    of: SmallVec<[Meaning; 12]>,
    /// No variable of any value has been bound since the choice, so a test sees them as they were.
    is_pristine: bool,
    /// Terms may be changed in place, so only the top of an argument is a value.
    is_mutable: bool,
    /// What the solver has found of values while they were pristine.
    ground: SmallVec<[Value; 4]>,
    bound: SmallVec<[Value; 4]>,
}

impl Meanings {
    pub fn new(variables: usize, is_mutable: bool) -> Self {
        Self {
            of: smallvec::smallvec![Meaning::New; variables],
            is_pristine: !is_mutable,
            is_mutable,
            ground: SmallVec::new(),
            bound: SmallVec::new(),
        }
    }

    /// Those at the start of a disjunction, where every term that is there becomes a value.
    pub fn at_choice(&self) -> Self {
        let mut fork = self.clone();
        if !self.is_mutable {
            fork.is_pristine = true;
            for (meaning, var) in fork.of.iter_mut().zip(0..) {
                if matches!(meaning, Meaning::Output | Meaning::Opaque) {
                    *meaning = Meaning::Value(Value::Local(var));
                }
            }
        }
        fork
    }

    /// The variables of `term` may have been bound in any way.
    pub fn touch(&mut self, term: Term, values: &Values) {
        for var in variables_of(term) {
            match self.of[var as usize] {
                Meaning::Value(value) if self.is_ground(value, values) => {}
                Meaning::New | Meaning::Output => self.of[var as usize] = Meaning::Opaque,
                _ => self.is_pristine = false,
            }
        }
    }

    /// Takes in what the solver knows of the arguments of a goal that is about to run.
    pub fn learn(&mut self, goal: Term, states: ArgumentStates) {
        // A goal that was woken may have bound them.
        self.is_pristine &= !states.in_store;
        if !self.is_pristine {
            return;
        }
        for (at, arg) in goal.args().enumerate() {
            let whole = self
                .value_of_variable(arg)
                .filter(|_| states.bound.contains(at));
            self.bound
                .extend(whole.filter(|it| !self.bound.contains(it)));
            for var in variables_of(arg).filter(|_| states.ground.contains(at)) {
                if let Meaning::Value(value) = self.of[var as usize]
                    && !self.ground.contains(&value)
                {
                    self.ground.push(value);
                }
            }
        }
    }

    fn is_ground(&self, value: Value, values: &Values) -> bool {
        values.input(value).is_ground() || self.ground.contains(&value)
    }

    pub fn is_ground_variable(&self, var: u32, values: &Values) -> bool {
        matches!(self.of[var as usize], Meaning::Value(value) if self.is_ground(value, values))
    }

    fn is_bound(&self, value: Value, values: &Values) -> bool {
        values.input(value).is_bound()
            || self.bound.contains(&value)
            || self.ground.contains(&value)
    }

    fn meaning(&self, term: Term) -> Option<Meaning> {
        match term.kind() {
            Kind::Var(var) => Some(self.of[var as usize]),
            _ => None,
        }
    }

    fn value_of_variable(&self, term: Term) -> Option<Value> {
        match self.meaning(term)? {
            Meaning::Value(value) => Some(value),
            _ => None,
        }
    }

    /// A variable whose top is as it was at the choice.
    fn stable_top(&self, term: Term, values: &Values) -> Option<Value> {
        let value = self.value_of_variable(term)?;
        (self.is_pristine || self.is_bound(value, values)).then_some(value)
    }

    /// A term that is wholly as it was at the choice. With `ground`, it must be ground too.
    fn stable(&self, term: Term, ground: bool, depth: u32, values: &mut Values) -> Option<Value> {
        if let Some(value) = self.value_of_variable(term) {
            let is_stable = self.is_pristine && !ground || self.is_ground(value, values);
            return is_stable.then_some(value);
        }
        let principal = Principal::of(term).filter(|it| !it.is_text() && depth < MAX_DEPTH)?;
        let mut part = |at| self.stable(term.arg(at), ground, depth + 1, values);
        let derivation = match (principal.kind, principal.arity) {
            (_, 0) => return Some(Value::Constant(principal)),
            (Kind::Compound(name), 1) => Derivation::Built(name, part(0)?, None),
            (Kind::Compound(name), 2) => Derivation::Built(name, part(0)?, Some(part(1)?)),
            _ => return None,
        };
        Some(values.derive(derivation))
    }

    /// Unifies an argument that is unbound and in no other with its term in the head.
    pub fn bind_output(&mut self, pattern: Term) {
        match pattern.kind() {
            Kind::Var(var) if self.of[var as usize] == Meaning::New => {
                self.of[var as usize] = Meaning::Output;
            }
            _ => self.enclose(pattern),
        }
    }

    /// A variable is bound to `term`, whose own variables stay as they are.
    fn enclose(&mut self, term: Term) {
        for var in variables_of(term) {
            let meaning = &mut self.of[var as usize];
            if matches!(meaning, Meaning::New | Meaning::Output) {
                *meaning = Meaning::Opaque;
            }
        }
    }

    /// Unifies `value` with `pattern`. Gives whether that may bind a variable that is not new.
    pub fn unify(
        &mut self,
        value: Value,
        pattern: Term,
        run: &mut Run,
        values: &mut Values,
    ) -> bool {
        let mut binds = false;
        let mut pending = SmallVec::<[_; 8]>::new();
        pending.push((value, self.is_ground(value, values), pattern, 0));
        while let Some((value, is_ground, pattern, depth)) = pending.pop() {
            if let Kind::Var(var) = pattern.kind() {
                match self.of[var as usize] {
                    Meaning::New | Meaning::Output => {
                        self.of[var as usize] = Meaning::Value(value);
                        if is_ground && !self.is_ground(value, values) {
                            self.ground.push(value);
                        }
                        continue;
                    }
                    Meaning::Value(other) if other == value => continue,
                    Meaning::Value(other) if is_ground && self.is_ground(other, values) => {
                        run.test(identical(value, other));
                        continue;
                    }
                    _ => {}
                }
            } else if let Some(principal) = Principal::of(pattern)
                && depth < MAX_DEPTH
                && (is_ground || self.is_bound(value, values))
            {
                // Text may be a list, and a partial list unifies with many.
                if is_ground || !principal.is_text() {
                    run.imply(Condition::Has(value, principal));
                }
                if principal.is_text() {
                    if is_ground {
                        run.may_fail();
                        continue;
                    }
                } else if !self.is_mutable || pattern.arity() == 0 {
                    run.need(Condition::Has(value, principal));
                    for (at, arg) in pattern.args().enumerate().rev() {
                        let child = values.derive(Derivation::Child(value, principal, at as u32));
                        let is_ground = is_ground || values.input(child).is_ground();
                        pending.push((child, is_ground, arg, depth + 1));
                    }
                    continue;
                }
            }
            run.may_fail();
            self.touch(pattern, values);
            self.is_pristine &= is_ground;
            binds = true;
        }
        binds
    }

    /// `Left = Right`, with the same result.
    pub fn equate(
        &mut self,
        goal: Term,
        states: ArgumentStates,
        run: &mut Run,
        values: &mut Values,
    ) -> bool {
        let sides = [(goal.arg(0), goal.arg(1)), (goal.arg(1), goal.arg(0))];
        let free = (0..2).find(|&at| states.free.contains(at));
        for (side, pattern) in sides {
            let is_new = matches!(self.meaning(pattern), Some(Meaning::New | Meaning::Output));
            if let Some(value) = self
                .value_of_variable(side)
                .filter(|_| is_new || free.is_none())
            {
                return self.unify(value, pattern, run, values);
            }
        }
        match free.map(|at| sides[at]) {
            Some((variable, term)) => {
                self.touch(variable, values);
                self.enclose(term);
            }
            None => {
                run.may_fail();
                self.touch(goal, values);
            }
        }
        free.is_none()
    }

    /// `Result is Expression`, with the same result. `is_pure` says that a ground expression has
    /// the same value each time.
    pub fn evaluate(
        &mut self,
        (goal, states): (Term, ArgumentStates),
        is_pure: bool,
        run: &mut Run,
        values: &mut Values,
    ) -> bool {
        let (result, is_free) = (goal.arg(0), states.free.contains(0));
        let is_new = matches!(self.meaning(result), Some(Meaning::New | Meaning::Output));
        if is_pure
            && !self.is_mutable
            && (is_new || !is_free)
            && let Some(expression) = self.stable(goal.arg(1), false, 0, values)
        {
            let number = values.derive(Derivation::Evaluated(expression));
            return self.unify(number, result, run, values);
        }
        if !is_free {
            run.may_fail();
        }
        self.touch(result, values);
        !is_free
    }

    /// The condition under which a goal that binds nothing succeeds.
    pub fn condition(
        &self,
        test: PureTest,
        (goal, states): (Term, ArgumentStates),
        values: &mut Values,
    ) -> Option<Condition> {
        let mut sides = |ground| {
            let left = self.stable(goal.arg(0), ground, 0, values)?;
            Some((left, self.stable(goal.arg(1), ground, 0, values)?))
        };
        Some(match test {
            PureTest::Class(classes) => Condition::among(
                Question::Class(self.stable_top(goal.arg(0), values)?),
                classes,
            ),
            PureTest::Whole(name) => {
                let value = self.stable(goal.arg(0), false, 0, values)?;
                Condition::among(Question::Test(name, value), 1)
            }
            PureTest::Arithmetic(orders) => {
                let are_integers = states.integer.contains(0) && states.integer.contains(1);
                let void = if are_integers { order::UNORDERED } else { 0 };
                Condition::comparison(Question::Arithmetic, sides(false)?, orders, void)
            }
            // The order of two variables may change.
            PureTest::Order(orders) => {
                Condition::comparison(Question::StandardOrder, sides(true)?, orders, 0)
            }
            PureTest::Identical(holds) => {
                let whole = sides(false).map(|(left, right)| identical(left, right));
                let constant = [(0, 1), (1, 0)].into_iter().find_map(|(at, other)| {
                    let constant = Principal::of(goal.arg(other));
                    let constant = constant.filter(|it| it.arity == 0 && !it.is_text())?;
                    Some(Condition::Has(
                        self.stable_top(goal.arg(at), values)?,
                        constant,
                    ))
                });
                let condition = constant.or(whole)?;
                if holds {
                    condition
                } else {
                    condition.negated()
                }
            }
        })
    }
}

fn identical(left: Value, right: Value) -> Condition {
    Condition::comparison(Question::StandardOrder, (left, right), order::EQUAL, 0)
}

/// A built-in that binds nothing, and whose answer depends on its arguments alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PureTest {
    Class(u16),
    /// It looks below the top of its argument, or the systems differ on it.
    Whole(Atom),
    Arithmetic(u16),
    Order(u16),
    Identical(bool),
}

impl PureTest {
    pub fn of(record: &Record) -> Option<Self> {
        let orders = |orders: Orders| {
            (u16::from(orders.less) * order::LESS)
                | (u16::from(orders.equal) * order::EQUAL)
                | (u16::from(orders.greater) * order::GREATER)
        };
        Some(match record.test? {
            Test::Type => class::accepted_by(TypeTest::named(record.name)?)
                .map_or_else(|| Self::Whole(record.name.into()), Self::Class),
            // Only `=\=` holds of what is not a number.
            Test::Values(both) if both.less && both.greater => {
                Self::Arithmetic(orders(both) | order::UNORDERED)
            }
            Test::Values(some) => Self::Arithmetic(orders(some)),
            Test::Order(some) => Self::Order(orders(some)),
            Test::Identical(holds) => Self::Identical(holds),
        })
    }
}
