//! Built-ins that take terms apart and put them together.

use crate::analysis::budgets::MAX_PARTS;
use crate::analysis::domain::{Kinds, SharingDomain, Type};
use crate::analysis::environment::NAMES;
use crate::analysis::state::{Cell, CellId, Cells, Constant, Frame};
use crate::analysis::step::{Step, Stop};
use crate::program::ModuleId;
use crate::syntax::{Atom, DICT};

pub(super) fn bind_ground<D: SharingDomain>(
    frame: &mut Frame<D>,
    term: CellId,
    kinds: impl Into<Type>,
) -> Step {
    let value = frame.ground_term(kinds);
    frame.unify(term, value)
}

/// The name, if it builds the same term in every dialect.
fn portable_name<D: SharingDomain>(frame: &Frame<D>, term: CellId) -> Option<Atom> {
    let (name, args) = frame.functor(term)?;
    (args.is_empty() && is_portable(name)).then_some(name)
}

/// Dialects differ on the names of list cells. That of a dict is no atom, and the order of its keys
/// is the system's.
fn is_portable(name: Atom) -> bool {
    name != "." && name != NAMES.cons && name != NAMES.nil && name != "dict" && name != DICT
}

/// The names of the terms of a type that has no variable at its top.
fn name_type(known: Type) -> Type {
    let atomic = known.meet(Kinds::ATOMIC.into());
    // A list cell is named by an atom, and in SWI-Prolog a record also by `[]` or a blob.
    let cons = if known.kinds().meets(Kinds::CONS) {
        Kinds::ATOM
    } else {
        Kinds::NONE
    };
    let other = Type::of(Kinds::ATOM | Kinds::NIL | Kinds::BLOB);
    let name = |(name, _)| {
        if is_portable(name) {
            Type::atom(name)
        } else {
            other
        }
    };
    let records = known
        .records()
        .map(|all| all.map(name).fold(Type::NONE, Type::join));
    atomic.join(cons.into()).join(records.unwrap_or(other))
}

fn fresh_cells<D: SharingDomain>(frame: &mut Frame<D>, count: u16) -> Cells {
    (0..count).map(|_| frame.push(Cell::FRESH)).collect()
}

/// `functor/3`, or with `only_compound`, `compound_name_arity/3`.
pub(super) fn functor<D: SharingDomain>(
    frame: &mut Frame<D>,
    args: &[CellId],
    only_compound: bool,
) -> Step {
    let (term, name, arity) = (args[0], args[1], args[2]);
    if let Cell::Struct {
        name: own,
        arity: count,
        ..
    } = frame.cell(term)
        && is_portable(own)
    {
        let own = frame.atom(own);
        frame.unify(name, own)?;
        let count = frame.push(Cell::Const(Constant::Number(count.to_string().into())));
        return frame.unify(arity, count);
    }
    let mut kinds = if only_compound {
        Kinds::COMPOUND
    } else {
        Kinds::NONVAR
    };
    match (portable_name(frame, name), frame.count(arity)) {
        (Some(name), Some(count @ 1..=MAX_PARTS)) if !frame.is_ground(term) => {
            let parts = fresh_cells(frame, count);
            let built = frame.compound(name, &parts)?;
            return frame.unify(term, built);
        }
        (_, Some(0)) => return zero_arity(frame, term, name),
        (_, Some(_)) => kinds = Kinds::COMPOUND,
        _ => {}
    }
    frame.fill(term, kinds)?;
    bind_ground(frame, name, name_type(frame.type_of(term)))?;
    bind_ground(frame, arity, Kinds::INTEGER)
}

/// A term without arguments is ground, whether it is atomic or `f()`.
fn zero_arity<D: SharingDomain>(frame: &mut Frame<D>, term: CellId, name: CellId) -> Step {
    frame.make_ground(&[term, name])
}

pub(super) fn arg<D: SharingDomain>(frame: &mut Frame<D>, args: &[CellId]) -> Step {
    let (index, term, value) = (args[0], args[1], args[2]);
    frame.narrow(term, Kinds::COMPOUND)?;
    let part = match (
        frame.count(index),
        frame.functor(term).filter(|(name, _)| *name != DICT),
    ) {
        (Some(at), Some((_, mut parts))) => parts
            .nth(usize::from(at).checked_sub(1).ok_or(Stop::Fail)?)
            .ok_or(Stop::Fail)?,
        (at, _) => {
            let known = frame
                .type_of(term)
                .argument(at.and_then(|at| usize::from(at).checked_sub(1)));
            let part = frame.part(term)?;
            frame.assume_type(part, known)?;
            part
        }
    };
    bind_ground(frame, index, Kinds::INTEGER)?;
    frame.unify(value, part)
}

pub(super) fn univ<D: SharingDomain>(frame: &mut Frame<D>, term: CellId, list: CellId) -> Step {
    if let Some((name, parts)) = frame.functor(term).filter(|(name, _)| is_portable(*name)) {
        let elements: Cells = std::iter::once(frame.atom(name)).chain(parts).collect();
        let elements = frame.list(&elements)?;
        return frame.unify(list, elements);
    }
    if let Some(elements) = frame.elements(list)
        && let [name, parts @ ..] = &elements[..]
        && let Some(name) = portable_name(frame, *name)
        && (!parts.is_empty() || frame.is_free(term))
    {
        let built = match parts {
            [] => frame.atom(name),
            _ => frame.compound(name, parts)?,
        };
        return frame.unify(term, built);
    }
    if frame.is_free(term) {
        frame.narrow(list, Kinds::FULL_LIST)?;
        if let Some(head) = frame.pair(list, NAMES.cons) {
            frame.narrow(head, Kinds::ATOMIC)?;
        }
        let built = frame.alike(&[list], Kinds::NONVAR)?;
        return frame.unify(term, built);
    }
    frame.fill(term, Kinds::NONVAR)?;
    let name = frame.ground_term(name_type(frame.type_of(term)));
    let parts = frame.alike(&[term], Type::list(frame.type_of(term).argument(None)))?;
    let elements = frame.compound(NAMES.cons, &[name, parts])?;
    frame.unify(list, elements)
}

pub(super) fn length<D: SharingDomain>(frame: &mut Frame<D>, list: CellId, length: CellId) -> Step {
    if let Some(count @ 0..=MAX_PARTS) = frame.count(length)
        && frame.is_free(list)
    {
        let elements = fresh_cells(frame, count);
        let built = frame.list(&elements)?;
        return frame.unify(list, built);
    }
    let end = frame.list_end(list);
    if !frame.kinds(end).within(Kinds::LIST) {
        frame.instantiate(&[end], true)?;
        frame.narrow(end, Kinds::LIST)?;
    }
    bind_ground(frame, length, Kinds::INTEGER)
}

pub(super) fn strip_module<D: SharingDomain>(
    frame: &mut Frame<D>,
    args: &[CellId],
    context: ModuleId,
) -> Step {
    let mut module = frame.push(Cell::Const(Constant::Module(context)));
    let mut plain = args[0];
    while let Some(qualifier) = frame.pair(plain, NAMES.colon)
        && frame.kinds(qualifier) == Kinds::ATOM
    {
        (module, plain) = (qualifier, qualifier + 1);
    }
    let is_other = frame.functor(plain).is_some() && frame.pair(plain, NAMES.colon).is_none();
    if !is_other && frame.present_kinds(plain).meets(Kinds::RECORD) {
        // More modules may come off. They are atoms, so the variables stay.
        plain = frame.alike(&[plain], Kinds::ALL)?;
        if !matches!(frame.cell(module), Cell::Const(Constant::Outside)) {
            module = frame.ground_term(Kinds::ATOM | Kinds::NIL);
        }
    }
    frame.unify_all(smallvec::smallvec![(args[1], module), (args[2], plain)])
}
