//! The arithmetic functions of the systems that sfl reads, taken together.

use crate::program::{Key, Program};

/// By arity.
const FUNCTIONS: [&str; 4] = [
    "cputime e epsilon heapused inf max_integer max_tagged_integer min_integer \
     min_tagged_integer nan pi random random_float realtime",
    "+ ++ - -- \\ abs acos acosh acot acoth asin asinh atan atanh ceil ceiling cos cosh cot \
     coth dec denominator erf erfc eval exp float float_fractional_part float_integer_part \
     floor inc integer lgamma log log10 log2 lsb msb numerator popcount random rational \
     rationalize round sign sin sinh sqrt succ tan tanh trunc truncate",
    "# * ** + - / // /\\ << >< >> \\/ ^ acot2 atan atan2 cmpr copysign div exp gcd getbit lcm \
     log max maxr min minr mod nexttoward plus rdiv rem roundtoward xor",
    "plus powm",
];

pub(in crate::check) fn is_evaluable(name: &str, arity: usize) -> bool {
    (FUNCTIONS.get(arity)).is_some_and(|names| names.split(' ').any(|own| own == name))
}

/// Whether `library(arithmetic)` may make a function of a predicate with one more argument.
pub(in crate::check) fn is_own_function(program: &Program, (name, arity): Key) -> bool {
    let mut predicates = program.predicates.iter();
    predicates.any(|own| {
        own.key() == (name, arity + 1)
            && program.files[own.place.file]
                .text
                .contains("arithmetic_function")
    })
}
