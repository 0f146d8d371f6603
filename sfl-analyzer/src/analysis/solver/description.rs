//! An entry of a table, in terms that are free of the domain.

use super::table::Solver;
use crate::analysis::domain::SharingDomain;
use crate::analysis::results::{Context, ContextAnswers, ContextId, Event};
use crate::analysis::step::{Step, attempt};
use crate::analysis::transfer::Table;
use crate::program::{MetaArg, Origin};

pub(super) fn describe<D: SharingDomain>(
    solver: &Solver<D>,
    id: ContextId,
    events: Vec<Event>,
) -> Step<Context> {
    let predicate = solver.key(id).callee.predicate;
    let source = solver.env.predicate(predicate);
    let (mut frame, args) = solver.start(id);
    let holds_free =
        |&at: &usize| (frame.variables(&args[at..=at]).iter()).any(|&part| frame.is_free(part));
    let positions = (0..args.len()).filter(|_| solver.env.settings.evidence);
    let unground = positions.filter(holds_free).collect();
    let is_first_pass = solver.env.settings.pos_first && solver.env.settings.pos_only;
    let call_groundness = is_first_pass.then(|| frame.groundness(&args)).transpose()?;
    let mut call = frame.modes_apart(&args)?;
    let exit = match solver.success(id) {
        Some(success) => attempt(frame.return_from_call(&frame.formals(), success))?,
        None => None,
    };
    let mut success = exit.map(|()| frame.modes_apart(&args)).transpose()?;
    // The caller's own term may be a variable, to which the system has added a module.
    for (at, spec) in source.meta.iter().flatten().enumerate() {
        if *spec != MetaArg::Plain {
            (success.iter_mut().chain([&mut call])).for_each(|modes| modes.unqualify(at));
        }
    }
    let reported = exit.filter(|()| source.origin == Origin::Project);
    Ok(Context {
        predicate,
        call,
        success,
        groundness: reported.map(|()| frame.groundness(&args)).transpose()?,
        call_groundness: call_groundness.map(Box::new),
        unground,
        root: None,
        is_declared: false,
        widened: solver.is_widened(id),
        mutable: solver.is_mutable(id),
        answers: ContextAnswers::default(),
        events,
    })
}
