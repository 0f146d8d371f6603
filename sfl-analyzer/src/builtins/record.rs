//! All that is known of one built-in or library predicate.
//!
//! `notation` reads a record from its line, and `docs/builtins.md` explains each word.

use super::{ArgTypes, BuiltinType, Dialect, Primitive, Provenance};

/// Where the analysis learns what a call binds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Description {
    /// From the effects and the types of the record.
    Signature,
    /// The solver knows it. The record's effects are an upper bound.
    Primitive(Primitive),
    /// From the model of this library. The record's effects are an upper bound.
    Model(&'static str),
}

/// What a call that succeeds has done to one argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ArgEffect {
    /// It is only looked at.
    Inspected,
    /// It is only looked at, and is not a variable.
    WasNonvar,
    /// It is only looked at, and is ground.
    WasGround,
    /// It is unified with a ground term.
    Ground,
    /// It is unified with a new linear term, which may be a variable.
    Linear,
    /// It is unified with any new term, which shares with no other.
    Any,
    /// It may be bound in any way, and aliased with the other such arguments.
    Havoc,
    /// It is kept in, or taken from, the hidden store of global variables, attributes and
    /// delayed goals.
    Store,
    /// It is a goal that lacks so many arguments, and may be called. Otherwise it is as
    /// [`Self::Havoc`].
    Goal(u8),
}

impl ArgEffect {
    pub fn only_inspects(self) -> bool {
        matches!(self, Self::Inspected | Self::WasNonvar | Self::WasGround)
    }
}

/// The options that hold a goal, each with the number of arguments that its goal lacks.
pub(crate) type GoalOptions = &'static [(&'static str, usize)];

/// How an argument names or holds code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ArgRole {
    Data,
    /// A goal that lacks so many arguments.
    Closure(u8),
    /// The body of a grammar rule.
    Grammar,
    /// Any term within it may be called, with any further arguments.
    Goals,
    /// A list of options, of which these hold goals.
    Options(GoalOptions),
    Format,
    /// The arguments of the format that comes before it. `~@` calls one, and `~W` takes options.
    FormatArguments,
    /// A message or its lines, which are formats with their arguments.
    Message,
    Clause,
    Head,
    /// `Name/Arity`, or a list or a conjunction of them.
    Indicators,
    /// The files to load.
    Source,
    /// It names predicates in some other way, and they are not called.
    Names,
}

/// How far an argument is instantiated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Need {
    Nothing,
    Nonvar,
    Ground,
    /// A list with an end.
    List,
    /// A list with an end, whose first element is not a variable.
    ListWithHead,
}

/// Without what a call always raises an instantiation error: one of the alternatives must be met,
/// unless there is none. Each is to be zipped with the arguments.
pub(crate) type Needs = [&'static [Need]];

/// What a [`Mode`] asks of one argument at the call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Given {
    Anything,
    Bound,
    Ground,
    /// A proper list.
    List,
    GroundOrList,
    /// It is unbound, and in no other argument.
    Free,
}

/// The answers of the calls of one form, if the goals that they are given are det. A call that
/// raises agrees with every mode.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Mode {
    /// To be zipped with the arguments.
    pub given: Vec<Given>,
    pub may_fail: bool,
    /// Some such calls have a second answer. If not, none has.
    pub enumerates: bool,
    pub may_leave_choice: bool,
}

/// The orders of its two sides for which a comparison succeeds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Orders {
    pub less: bool,
    pub equal: bool,
    pub greater: bool,
}

/// Just when a predicate that binds nothing succeeds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Test {
    /// Its argument has the type that the record gives it.
    Type,
    /// It compares the values of two expressions.
    Values(Orders),
    /// It compares two terms in the standard order.
    Order(Orders),
    /// `==/2`, or with `false` its negation.
    Identical(bool),
}

bitflags::bitflags! {
    /// What holds of a predicate as a whole. A record names each in lower case.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Traits: u32 {
        /// It has no side effect, and its answers depend on its arguments alone, as far as that
        /// holds of the goals and the expressions among them.
        const PURE = 1;
        const NEVER_SUCCEEDS = 1 << 1;
        /// It is there to throw an exception.
        const RAISES = 1 << 2;
        /// It prunes the choices of its goals and survives their failure, or does not run them now.
        const CONTAINS_GOALS = 1 << 3;
        /// It may leave attributes on variables.
        const DELAYS = 1 << 4;
        const CHANGES_IN_PLACE = 1 << 5;
        const ADDS_CLAUSES = 1 << 6;
        const REMOVES_CLAUSES = 1 << 7;
        const LOADS = 1 << 8;
        /// It may hand its arguments to `portray/1` or to a message hook.
        const PRINTS = 1 << 9;
        /// It makes any term from outside data.
        const READS = 1 << 10;
        /// It gives a term that other code has stored or rewritten.
        const FETCHES = 1 << 11;
        /// It keeps a copy of a term under a key, from where any module may fetch it.
        const KEEPS = 1 << 24;
        /// It is a usual way to put a predicate's name together.
        const MAKES_NAMES = 1 << 12;
        /// ISO Prolog defines it, with its corrigenda. No primitive is marked.
        const STANDARD = 1 << 13;
        /// SWI-Prolog does not let a program define it, though it is not standard.
        const PROTECTED = 1 << 14;
        /// SWI-Prolog compiles it in line, and so passes over the program's own definition.
        const INLINED = 1 << 15;
        /// The record holds only where its library is imported or autoloaded.
        const IMPORTED = 1 << 16;
    }
}

/// A built-in or a library predicate. The vectors of effects, types and roles have an element
/// for each argument, and the first two hold for every call that succeeds.
#[derive(Clone, Debug)]
pub(crate) struct Record {
    pub name: &'static str,
    /// The system whose meaning this is.
    pub dialect: Dialect,
    pub description: Description,
    /// The library of which it is only the interface and the summary.
    pub library: Option<&'static str>,
    pub test: Option<Test>,
    pub(super) effects: Vec<ArgEffect>,
    pub(super) types: Vec<ArgTypes>,
    pub(super) takes: Vec<BuiltinType>,
    pub(super) roles: Vec<ArgRole>,
    pub(super) needs: Vec<&'static [Need]>,
    pub(super) modes: Vec<Mode>,
    pub(super) traits: Traits,
}

impl Record {
    pub(super) const EMPTY: Self = Self {
        name: "",
        dialect: Dialect::Swi,
        description: Description::Signature,
        library: None,
        test: None,
        effects: Vec::new(),
        types: Vec::new(),
        takes: Vec::new(),
        roles: Vec::new(),
        needs: Vec::new(),
        modes: Vec::new(),
        traits: Traits::empty(),
    };

    pub fn arity(&self) -> usize {
        self.effects.len()
    }

    pub fn effects(&self) -> &[ArgEffect] {
        &self.effects
    }

    pub fn types(&self) -> &[ArgTypes] {
        &self.types
    }

    /// What each argument is meant to be, if that is stated. Only the checks read it: it is no fact.
    pub fn takes(&self) -> &[BuiltinType] {
        &self.takes
    }

    pub fn roles(&self) -> &[ArgRole] {
        &self.roles
    }

    pub fn needs(&self) -> &Needs {
        &self.needs
    }

    /// A call has what every mode that fits it says. One that none fits may do anything.
    pub fn modes(&self) -> &[Mode] {
        &self.modes
    }

    /// Whether it has any of `traits`.
    pub fn has(&self, traits: Traits) -> bool {
        self.traits.intersects(traits)
    }

    /// The first argument that has this role.
    pub fn position(&self, role: ArgRole) -> Option<usize> {
        self.roles.iter().position(|&found| found == role)
    }

    pub fn provenance(&self, position: usize) -> Provenance {
        match self.effects[position].only_inspects() {
            true => Provenance::Nothing,
            false => self.types[position].provenance,
        }
    }

    pub fn binds_nothing(&self) -> bool {
        self.effects.iter().all(|effect| effect.only_inspects())
    }

    /// Whether all that it does is to succeed or to fail, by what its arguments are.
    pub fn is_test(&self) -> bool {
        self.arity() > 0 && self.has(Traits::PURE) && self.binds_nothing()
    }

    pub fn uses_store(&self) -> bool {
        self.effects.contains(&ArgEffect::Store)
    }

    /// Whether an argument is itself a goal.
    pub fn calls_goals(&self) -> bool {
        (self.effects.iter()).any(|effect| matches!(effect, ArgEffect::Goal(_)))
    }

    /// The arguments within which it finds goals, where a model could not tell them from data.
    pub fn embeddings(&self) -> impl Iterator<Item = (usize, ArgRole)> + Clone {
        let roles = self.roles.iter().copied().enumerate();
        roles.filter(|(_, role)| match role {
            ArgRole::Options(_) | ArgRole::FormatArguments => true,
            ArgRole::Goals | ArgRole::Grammar => self.description == Description::Signature,
            _ => false,
        })
    }
}
