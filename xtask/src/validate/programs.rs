//! The part `programs`: the given programs, or else GNU Prolog's examples.

use anyhow::Result;

use super::{Args, comparison, subject};
use crate::shell;

pub fn run(args: &Args) -> Result<()> {
    let inferences = if args.quick { 1_000_000 } else { 50_000_000 };
    let subjects = if args.paths.is_empty() {
        subject::gnu_examples(inferences)?
    } else {
        subject::programs_in(&args.paths, inferences)?
    };
    comparison::compare_all(&shell::sfl()?, &subjects, args.quick)
}
