//! Formats that do not fit their arguments.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::evaluable::is_evaluable;
use super::matching::head;
use super::{SourceGoal, SureBindings, is_nonterminal, own_clauses, own_predicates, types, walk};
use crate::builtins::{self, ArgRole, Dialect, FormatUse, format_uses};
use crate::diagnostic::{Finding, Level};
use crate::program::terms::written_text;
use crate::program::{Clause, Origin, PredId, Program, Target};
use crate::syntax::{Kind, Term};

/// Where a predicate takes a format, and its arguments if it takes any.
#[derive(Clone, Copy, PartialEq, Eq)]
struct FormatPositions {
    format: usize,
    arguments: Option<usize>,
}

pub(super) struct Formats {
    /// The project's predicates that pass a format and its arguments on.
    wrappers: FxHashMap<PredId, FormatPositions>,
    /// `format_predicate/2` may add directives.
    has_own_directives: bool,
}

/// A call that passes on two or more arguments of its clause's head.
struct Forwarding {
    caller: PredId,
    callee: Result<FormatPositions, PredId>,
    /// For each argument of the call, its position in the head.
    sources: Vec<Option<usize>>,
}

fn builtin_positions(program: &Program, goal: &SourceGoal<'_, '_>) -> Option<FormatPositions> {
    let (name, arity) = goal.builtin(program)?;
    let record = match goal.target {
        Target::Signature(record) => record,
        _ => builtins::of_model(name, arity)?,
    };
    Some(FormatPositions {
        format: record.position(ArgRole::Format)?,
        arguments: record.position(ArgRole::FormatArguments),
    })
}

/// What the format does with each argument, or else its first directive that SWI-Prolog lacks.
fn known_uses(format: &str) -> Result<Vec<FormatUse>, String> {
    let known = |usage| match usage {
        FormatUse::Unknown(letter) => Err(std::iter::once('~').chain(letter).collect()),
        _ => Ok(usage),
    };
    format_uses(format).into_iter().map(known).collect()
}

fn forwardings(program: &Program, caller: PredId) -> Vec<Forwarding> {
    let mut found = Vec::new();
    let clauses = &program.predicate(caller).clauses;
    for clause in own_clauses(program, caller).filter(|it| head(it).arity() >= 2) {
        walk(program, caller, clause, |goal| {
            let callee = match (builtin_positions(program, goal), goal.target) {
                (Some(positions), _) => Ok(positions),
                (None, Target::Predicate(callee)) => Err(callee),
                _ => return,
            };
            let source = |arg: Term<'_>| {
                let at =
                    (head(clause).args()).position(|it| arg.is_var() && it.kind() == arg.kind())?;
                // A clause that looks into the argument may give it another meaning.
                (clauses
                    .iter()
                    .take(super::matching::MAX_COMPARED)
                    .all(|it| head(it).arg(at).is_var()))
                .then_some(at)
            };
            let sources: Vec<_> = goal.term.args().map(source).collect();
            if sources.iter().flatten().count() >= 2 {
                found.push(Forwarding {
                    caller,
                    callee,
                    sources,
                });
            }
        });
    }
    found
}

impl Formats {
    pub fn new(program: &Program) -> Self {
        let all: Vec<_> = (own_predicates(program))
            .flat_map_iter(|id| forwardings(program, id))
            .collect();
        let (mut waiting, mut ready) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
        for call in &all {
            match call.callee {
                Ok(positions) => ready.push((call, positions)),
                Err(callee) => waiting.entry(callee).or_default().push(call),
            }
        }
        let mut wrappers = FxHashMap::default();
        while let Some((call, inner)) = ready.pop() {
            let source = |at: usize| *call.sources.get(at)?;
            if let (Some(format), arguments @ Some(_)) =
                (source(inner.format), inner.arguments.and_then(source))
            {
                let own = FormatPositions { format, arguments };
                wrappers.entry(call.caller).or_insert(own);
                let callers = waiting.remove(&call.caller).into_iter().flatten();
                ready.extend(callers.map(|call| (call, own)));
            }
        }
        let mut files = program.files.iter().filter(|it| it.origin != Origin::Model);
        Self {
            wrappers,
            has_own_directives: files.any(|file| file.text.contains("format_predicate(")),
        }
    }

    pub fn check(&self, program: &Program, goal: &SourceGoal<'_, '_>) -> Option<Finding> {
        let direct = builtin_positions(program, goal);
        let positions = direct.or_else(|| match goal.target {
            Target::Predicate(callee) => self.wrappers.get(&callee).copied(),
            _ => None,
        })?;
        let text = written_text(goal.arg(positions.format)?)?;
        if text == "[]" || goal.may_catch("format") || goal.scope.is_handed_over {
            return None;
        }
        let is_swi = program.dialect == Some(Dialect::Swi);
        // GNU Prolog has further directives, and takes those of C too.
        if !is_swi && (text.contains('%') || text.contains("~?") || text.contains("~S")) {
            return None;
        }
        let (message, mut help) = match known_uses(&text) {
            Ok(uses) => match positions.arguments {
                Some(at) => misfit(&uses, goal.arg(at)?, goal.bindings)?,
                None => wrong_count(uses.len(), 0)?,
            },
            Err(_) if self.has_own_directives || !super::is_swi(program) => return None,
            Err(directive) => (
                format!("`{directive}` is no directive of a format"),
                "write `~~` for a tilde",
            ),
        };
        if goal.key.1 == 2 && matches!(text.as_str(), "user_error" | "user_output") {
            help = "format/2 takes no stream: add the list of arguments, even if it is `[]`";
        }
        // Other systems pass over an argument too many, and debug/3 prints only on request.
        let is_refused = is_swi || help == TOO_FEW;
        let level = if is_refused && direct.is_some() && goal.key.0 == "format" {
            types::level(program, goal)
        } else {
            Level::Warning
        };
        let finding = Finding::new(level, goal.place(), "format", message);
        Some(finding.label("raises a format error").help(help))
    }
}

const TOO_FEW: &str = "add an argument, or remove a directive";

/// A message and its help.
type Misfit = (String, &'static str);

fn misfit<'a>(
    uses: &[FormatUse],
    arguments: Term<'a>,
    bindings: &SureBindings<'a>,
) -> Option<Misfit> {
    let (mut given, end) = bindings.list(arguments);
    match end.kind() {
        // `'[]'` is an atom like any other in SWI-Prolog, and a cyclic list is no list.
        _ if end.is("[]", 0) && end.span().range().len() == 4 => return None,
        Kind::Var(_) if bindings.resolve(end).is("[|]", 2) => return None,
        _ if end.is("[]", 0) => {}
        Kind::Var(_) if given.is_empty() && bindings.is_number(end) => given.push(end),
        Kind::Var(_) if given.len() > uses.len() => {}
        // Quoted text may be a list.
        Kind::Var(_) | Kind::Text(_) => return None,
        _ if given.is_empty() => given.push(end),
        _ => return None,
    }
    wrong_count(uses.len(), given.len()).or_else(|| {
        let wrong_letter = |(usage, arg): (&FormatUse, Term<'_>)| {
            let &FormatUse::Data(letter) = usage else {
                return None;
            };
            let is_wrong = match (letter, arg.kind()) {
                ('d' | 'D', Kind::Number(text)) => text.contains('.'),
                ('d' | 'D', Kind::Atom(name)) => !is_evaluable(&name, 0),
                ('s', Kind::Number(_)) => true,
                _ => false,
            };
            is_wrong.then_some(letter)
        };
        let letter = uses.iter().zip(given).find_map(wrong_letter)?;
        let message = format!("`~{letter}` does not take the argument that it is given");
        Some((message, "`~w` writes any term"))
    })
}

fn wrong_count(wanted: usize, given: usize) -> Option<Misfit> {
    let plural = if wanted == 1 { "" } else { "s" };
    let message = format!("the format takes {wanted} argument{plural}, and is given {given}");
    let help = if wanted < given {
        "add a directive such as `~w`, or remove an argument"
    } else {
        TOO_FEW
    };
    (wanted != given).then_some((message, help))
}

/// The terminals `Format-Arguments` of the grammar rules that `print_message/2` runs.
pub(super) fn check_message_lines(program: &Program, id: PredId, clause: &Clause) -> Vec<Finding> {
    let predicate = program.predicate(id);
    let is_hook =
        program.module(predicate.module).name == "prolog" && predicate.name.contains("message");
    if !is_hook || !is_nonterminal(program, clause, head(clause)) {
        return Vec::new();
    }
    let bindings = SureBindings::new(&clause.tree);
    let lines = clause
        .subterms()
        .filter(|it| it.is("[|]", 2) && it.arg(0).is("-", 2));
    let check = |line: Term<'_>| {
        let text = written_text(line.arg(0))?;
        let arguments = clause.tree.term(line.arg(1).id());
        (arguments.is("[|]", 2) || arguments.is("[]", 0)).then_some(())?;
        let (message, help) = misfit(&known_uses(&text).ok()?, arguments, &bindings)?;
        let finding = Finding::warning(clause.place_of(line.id()), "format", message);
        Some(finding.label("a line of a message").help(help))
    };
    lines.filter_map(|cell| check(cell.arg(0))).collect()
}
