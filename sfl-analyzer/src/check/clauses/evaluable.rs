//! The arithmetic functions of the systems that sfl reads, taken together.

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
