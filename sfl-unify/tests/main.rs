//! All the tests in one binary, so that the generic code is compiled once.

mod calls;
mod explanations;
mod groundness;
mod lattice;
mod methods;
mod misuse;
mod oracle;
mod order;
mod paper;
mod patterns;
mod refined;
mod soundness;
#[cfg(feature = "serde")]
mod stored;
mod support;
mod terms;
mod vectors;
mod widening;
