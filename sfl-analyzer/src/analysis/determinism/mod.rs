//! The solver's contexts to the number of answers of each.

use index_vec::IndexVec;

use crate::analysis::results::{ContextAnswers, ContextId, Contexts, Determinism, Surplus};
use crate::program::Program;

/// The answers of each context.
pub(crate) fn infer(_: &Program, contexts: &Contexts) -> IndexVec<ContextId, ContextAnswers> {
    let answers = contexts.iter().map(|context| match context.success {
        Some(_) => ContextAnswers::default(),
        None => ContextAnswers {
            determinism: Determinism::Failure,
            second_answer: Surplus::Never,
            choice_point: Surplus::Never,
        },
    });
    answers.collect()
}
