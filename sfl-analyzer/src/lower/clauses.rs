//! A term of the source to the clause that it stands for.

use crate::lower::desugar::grammar;
use crate::program::builder::Builder;
use crate::program::terms::{shape, unqualified};
use crate::program::{Clause, Neck, Place};
use crate::syntax::{Atom, NodeId, Span, Term, Tree};

/// Why a term that was read is no clause.
#[derive(Clone, Debug)]
pub(super) struct Malformed {
    pub span: Span,
    pub message: String,
    pub label: &'static str,
}

#[derive(Debug)]
pub(super) struct Parsed {
    pub clause: Clause,
    /// The module of the head, if the source names one.
    pub module: Option<Atom>,
    /// The module of the body, if the source names one.
    pub context: Option<Atom>,
}

pub(super) fn parse(
    tree: &mut Tree,
    root: NodeId,
    place: Place,
    is_fact: bool,
) -> Result<Parsed, Malformed> {
    let (context, term) = unqualified(tree.term(root));
    let form = shape(term).filter(|_| !is_fact);
    let (left, mut body) = match form {
        Some((":-" | "=>" | "?=>" | "-->" | "==>", 2)) => (term.arg(0), Some(term.arg(1).id())),
        _ => (term, None),
    };
    // A guard or a pushback list may follow the head.
    let (outer, left) = unqualified(left);
    let (head, beside) = match form {
        Some(("=>" | "-->" | "==>", 2)) if left.is(",", 2) => (left.arg(0), Some(left.arg(1).id())),
        _ => (left, None),
    };
    let (inner, head) = unqualified(head);
    check_head(head)?;
    let mut head = head.id();
    let mut neck = Neck::Unify;
    match (form, body) {
        (Some(("=>", 2)), _) => neck = Neck::Subsume { guard: beside },
        (Some(("?=>", 2)), _) => neck = Neck::SubsumeWithoutCommit,
        (Some(("-->", 2)), Some(rule)) => {
            (head, body) = grammar::translate(tree, head, beside, rule)?;
        }
        (Some(("==>", 2)), Some(rule)) => {
            let (pushback, guard) = match beside {
                Some(list) if tree.term(list).is("[|]", 2) => (Some(list), None),
                guard => (None, guard),
            };
            // The `true` keeps leading terminals out of a head that must subsume the goal.
            let mut builder = Builder::new(tree, place.span);
            let nothing = builder.term("true", &[]);
            let nothing = builder.term("{}", &[nothing]);
            let rule = builder.and(&[nothing, rule]);
            (head, body) = grammar::translate(tree, head, pushback, rule)?;
            neck = Neck::Subsume { guard };
        }
        _ => {}
    }
    Ok(Parsed {
        clause: Clause {
            neck,
            ..Clause::new(place, std::mem::take(tree), head, body)
        },
        module: inner.or(outer).or(context),
        context,
    })
}

fn check_head(head: Term<'_>) -> Result<(), Malformed> {
    let message = match shape(head) {
        None if head.is_var() => "the head of a clause cannot be a variable".into(),
        None => "the head of a clause must be an atom or a compound term".into(),
        Some((":", 2)) => "the module of a head must be an atom".into(),
        Some((",", 2)) => {
            "a conjunction cannot be defined: is there a full stop in place of a comma above?"
                .into()
        }
        Some((name @ (";" | "->" | "*->"), 2) | (name @ "!", 0)) => {
            format!("the control construct `{name}` cannot be defined")
        }
        Some(_) => return Ok(()),
    };
    Err(Malformed {
        span: head.span(),
        message,
        label: "not a head",
    })
}
