//! The arguments of `sfl unify`, read into a state and equations.

use std::collections::BTreeSet;
use std::fmt::Display;

use sfl_unify::{Pos, Sharing, Side, State, VarSet, Wide};

use crate::cli::args;
use crate::syntax::{self, Flags, Kind, Operators, Term, parse_term};

/// One argument, as a Prolog term.
pub(super) struct Argument<'a> {
    /// What a message calls it.
    role: &'static str,
    text: &'a str,
    read: syntax::ReadTerm,
}

/// The arguments that are Prolog terms.
pub(super) struct Arguments<'a> {
    sharing: Argument<'a>,
    free: Vec<Argument<'a>>,
    linear: Vec<Argument<'a>>,
    equations: Vec<Argument<'a>>,
}

pub(super) struct Problem<'a> {
    /// Sorted. A variable's number is its index here.
    pub names: Vec<String>,
    pub state: State<Wide>,
    pub formula: Option<Pos>,
    pub equations: Vec<(Term<'a>, Term<'a>)>,
}

fn malformed(role: &str, text: &str, offset: usize, cause: impl Display) -> String {
    let column = 1 + text
        .char_indices()
        .take_while(|&(at, _)| at < offset)
        .count();
    format!("in {role} `{text}`, at column {column}: {cause}")
}

impl<'a> Argument<'a> {
    fn new(role: &'static str, text: &'a str, operators: &Operators) -> Result<Self, String> {
        let read = parse_term(text, operators, Flags::default())
            .map_err(|error| malformed(role, text, error.span.start as usize, error))?;
        let argument = Self { role, text, read };
        let anonymous = |term: &Term| variable_name(*term) == Some("_");
        if let Some(term) = argument.root().subterms().find(anonymous) {
            return Err(argument.refuse(term, "give this variable a name"));
        }
        Ok(argument)
    }

    fn root(&self) -> Term<'_> {
        self.read.tree.term(self.read.root)
    }

    fn refuse(&self, term: Term, cause: &str) -> String {
        malformed(self.role, self.text, term.span().start as usize, cause)
    }

    fn variables(&self, terms: Vec<Term>, names: &[String]) -> Result<Wide, String> {
        let cause = "expected a variable, which starts with a capital letter";
        let numbers: Result<Vec<_>, _> = (terms.into_iter())
            .map(|term| number(term, names).ok_or_else(|| self.refuse(term, cause)))
            .collect();
        Wide::from_variables(numbers?).map_err(|error| error.to_string())
    }
}

impl<'a> Arguments<'a> {
    pub fn new(args: &'a args::Unify) -> Result<Self, String> {
        let operators = Operators::default();
        let read = |role, text: &'a String| Argument::new(role, text, &operators);
        let variables = |role, texts: &'a [String]| -> Result<_, String> {
            let given = texts.iter().filter(|text| !text.trim().is_empty());
            given.map(|text| read(role, text)).collect()
        };
        Ok(Self {
            sharing: read("--sharing", &args.sharing)?,
            free: variables("--free", &args.free)?,
            linear: variables("--linear", &args.linear)?,
            equations: (args.equations.iter())
                .map(|text| read("the equation", text))
                .collect::<Result<_, _>>()?,
        })
    }

    pub fn problem(&self, formula: Option<&str>) -> Result<Problem<'_>, String> {
        let mut names = self.names(formula)?;
        Ok(Problem {
            state: self.state(&names)?,
            formula: (formula.map(|text| read_formula(text, &mut names))).transpose()?,
            equations: self.equations()?,
            names,
        })
    }

    fn names(&self, formula: Option<&str>) -> Result<Vec<String>, String> {
        let mut in_formula = Vec::new();
        if let Some(text) = formula {
            read_formula(text, &mut in_formula)?;
        }
        let is_variable = |name: &str| name != "_" && !name.starts_with(char::is_lowercase);
        if let Some(name) = in_formula.iter().find(|name| !is_variable(name)) {
            let cause = "is no variable's name, which starts with a capital letter";
            return Err(format!("in --pos, `{name}` {cause}"));
        }
        let arguments = [&self.free, &self.linear, &self.equations].into_iter();
        let all = arguments.flatten().chain([&self.sharing]);
        let named = all.flat_map(|own| own.read.tree.var_names());
        let names: BTreeSet<_> = named.map(|own| own.to_string()).chain(in_formula).collect();
        Ok(names.into_iter().collect())
    }

    fn state(&self, names: &[String]) -> Result<State<Wide>, String> {
        let sharing = &self.sharing;
        let list = |term, example| {
            let cause = format!("expected a list, such as {example}");
            elements(term).ok_or_else(|| sharing.refuse(term, &cause))
        };
        let groups: Vec<_> = (list(sharing.root(), "[[X,Y],[Z]]")?.into_iter())
            .map(|group| sharing.variables(list(group, "[X,Y]")?, names))
            .collect::<Result<_, _>>()?;
        let union = |arguments: &[Argument]| {
            arguments.iter().try_fold(Wide::default(), |all, own| {
                let terms = elements(own.root()).unwrap_or_else(|| conjuncts(own.root()));
                Ok::<_, String>(all.union(&own.variables(terms, names)?))
            })
        };
        State::new(
            Wide::from_variables(0..names.len()).map_err(|error| error.to_string())?,
            Sharing::new(groups.into_iter().filter(|own| !own.is_empty()), []),
            union(&self.free)?,
            union(&self.linear)?,
        )
        .map_err(|error| match error {
            sfl_unify::Error::FreeAndGround(variable) => format!(
                "{} cannot be free: it is in no group of --sharing, which makes it ground",
                names[variable]
            ),
            other => other.to_string(),
        })
    }

    fn equations(&self) -> Result<Vec<(Term<'_>, Term<'_>)>, String> {
        let mut equations = Vec::new();
        for argument in &self.equations {
            for term in conjuncts(argument.root()) {
                if !term.is("=", 2) {
                    return Err(argument.refuse(term, "expected two terms with `=` between them"));
                }
                equations.push((term.arg(0), term.arg(1)));
            }
        }
        Ok(equations)
    }
}

impl Problem<'_> {
    /// The term as an operator sees it.
    pub fn side(&self, term: Term) -> Result<Side<Wide>, sfl_unify::Error> {
        if let Some(variable) = number(term, &self.names) {
            return Side::variable(variable);
        }
        let (mut variables, mut repeated) = (Wide::default(), Wide::default());
        for variable in term.subterms().filter_map(|own| number(own, &self.names)) {
            if variables.contains(variable) {
                repeated.insert(variable)?;
            }
            variables.insert(variable)?;
        }
        Ok(Side::compound(variables, repeated))
    }
}

fn read_formula(text: &str, names: &mut Vec<String>) -> Result<Pos, String> {
    Pos::parse(text, names).map_err(|own| malformed("--pos", text, own.span().start, own.kind()))
}

fn variable_name(term: Term) -> Option<&'static str> {
    match term.kind() {
        Kind::Var(number) => Some(term.tree().var_names()[number as usize].as_str()),
        _ => None,
    }
}

fn number(term: Term, names: &[String]) -> Option<usize> {
    let name = variable_name(term)?;
    names.binary_search_by(|own| own.as_str().cmp(name)).ok()
}

/// The elements of a proper list.
fn elements(mut list: Term) -> Option<Vec<Term>> {
    let mut elements = Vec::new();
    while list.is("[|]", 2) {
        elements.push(list.arg(0));
        list = list.arg(1);
    }
    list.is("[]", 0).then_some(elements)
}

fn conjuncts(mut rest: Term) -> Vec<Term> {
    let mut conjuncts = Vec::new();
    while rest.is(",", 2) {
        conjuncts.push(rest.arg(0));
        rest = rest.arg(1);
    }
    conjuncts.push(rest);
    conjuncts
}
