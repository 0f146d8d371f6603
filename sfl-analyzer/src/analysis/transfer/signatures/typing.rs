//! The types that a built-in leaves its arguments with.

use crate::analysis::domain::{Kinds, SharingDomain, Type};
use crate::analysis::state::{CellId, Frame};
use crate::analysis::step::Step;
use crate::builtins::{BuiltinType, Dialect, Record, Traits};
use crate::syntax::Atom;

/// The operations of an expression that are looked at for its type.
const EXPRESSION_FUEL: u32 = 32;

/// A bit for each argument that gets a narrower type for being a variable that no other holds.
pub(super) fn fresh_arguments<D: SharingDomain>(
    frame: &Frame<D>,
    signature: &Record,
    args: &[CellId],
) -> Step<u16> {
    let mut fresh = 0;
    for (at, (types, &arg)) in signature.types().iter().zip(args).enumerate() {
        if types.fresh != types.success
            && frame.is_free(arg)
            && !frame.may_share(&[arg], &args[..at])?
            && !frame.may_share(&[arg], &args[at + 1..])?
            // A delayed goal may bind it before the built-in does.
            && !frame.is_in_store(&[arg])?
        {
            fresh |= 1 << at;
        }
    }
    Ok(fresh)
}

/// The built-in has succeeded.
pub(super) fn assume_types<D: SharingDomain>(
    frame: &mut Frame<D>,
    signature: &Record,
    args: &[CellId],
    fresh: u16,
    dialect: Option<Dialect>,
) -> Step {
    for (at, (types, &arg)) in signature.types().iter().zip(args).enumerate() {
        let known = if fresh >> at & 1 == 1 {
            types.fresh
        } else {
            types.success
        };
        // Systems agree on numbers, but not on text, `[]` or streams.
        let is_portable = matches!(known, BuiltinType::Integer | BuiltinType::Number)
            && (known == types.success || signature.has(Traits::STANDARD));
        if known == BuiltinType::Nonvar {
            frame.narrow(arg, Kinds::NONVAR)?;
        } else if (is_portable || dialect.is_none_or(|dialect| dialect == signature.dialect))
            && let known = Type::from(known)
            && known != Type::ANY
        {
            let same = types.same_as.filter(|_| fresh >> at & 1 == 1);
            let or_same = same.map(|other| frame.type_of(args[usize::from(other)]));
            let or_same = or_same.map_or(Type::NONE, |other| other.meet(types.success.into()));
            frame.assume_type(arg, known.join(or_same))?;
        }
    }
    Ok(())
}

/// The kinds of number that an expression may evaluate to.
pub(super) fn value_kinds<D: SharingDomain>(frame: &Frame<D>, expression: CellId) -> Kinds {
    value_within(frame, expression, &mut { EXPRESSION_FUEL })
}

fn value_within<D: SharingDomain>(frame: &Frame<D>, expression: CellId, fuel: &mut u32) -> Kinds {
    let Some((name, args)) = frame.functor(expression).filter(|_| *fuel > 0) else {
        let kinds = frame.kinds(expression);
        return if kinds.within(Kinds::NUMBER) {
            kinds
        } else {
            Kinds::NUMBER
        };
    };
    *fuel -= 1;
    let mut operands = [Kinds::NONE; 2];
    for (kinds, arg) in operands.iter_mut().zip(args.clone()) {
        *kinds = value_within(frame, arg, fuel);
    }
    let has_natural_exponent = || frame.count(args.start + 1).is_some();
    match (name.as_str(), args.len()) {
        ("^", 2) if operands[0] == Kinds::INTEGER && has_natural_exponent() => Kinds::INTEGER,
        _ => result_kinds(name, args.len(), operands),
    }
}

fn result_kinds(name: Atom, arity: usize, [left, right]: [Kinds; 2]) -> Kinds {
    let either = left | right;
    match (name.as_str(), arity) {
        ("//" | "mod" | "rem" | "div" | ">>" | "<<" | "/\\" | "\\/" | "xor", 2) => Kinds::INTEGER,
        ("\\" | "msb" | "lsb" | "popcount" | "random" | "succ" | "numerator", 1) => Kinds::INTEGER,
        ("float" | "sqrt" | "exp" | "log" | "sin" | "cos" | "tan" | "atan", 1) => Kinds::FLOAT,
        ("pi" | "e" | "inf" | "nan" | "epsilon" | "random_float", 0) => Kinds::FLOAT,
        // Infinity is rounded to itself.
        ("truncate" | "integer" | "round" | "ceiling" | "floor", 1) => {
            Kinds::INTEGER | (left & Kinds::FLOAT)
        }
        ("-" | "+" | "abs", 1) | ("min" | "max", 2) => either,
        ("+" | "-" | "*" | "/", 2) if left == Kinds::FLOAT || right == Kinds::FLOAT => Kinds::FLOAT,
        ("+" | "-" | "*", 2) | ("sign", 1) if !either.meets(Kinds::FRACTION) => either,
        ("gcd", 2) if either == Kinds::INTEGER => either,
        _ => Kinds::NUMBER,
    }
}
