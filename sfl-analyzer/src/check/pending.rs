use crate::analysis::Target;
use crate::builtins::{self, ArgEffect};
pub(super) use crate::program::suggest::nearest;
use crate::program::*;
use crate::syntax::{NodeId, Span, Term};
pub(super) struct SourceTerm {
    pub predicate: PredId,
    pub clause: usize,
    pub original: NodeId,
}
pub(super) fn is_multifile(_: &Predicate) -> bool {
    false
}
pub(super) fn is_declared_dynamic(it: &Predicate) -> bool {
    it.dynamic
}
pub(super) fn may_be_discontiguous(_: &Predicate) -> bool {
    true
}
pub(super) fn declared_det(_: &Predicate) -> Option<Place> {
    None
}
pub(super) fn source_terms(_: &Program) -> &[SourceTerm] {
    &[]
}
pub(super) fn source_term<'a>(
    program: &'a Program,
    term: &SourceTerm,
) -> (&'a Predicate, &'a Clause, Term<'a>) {
    let predicate = program.predicate(term.predicate);
    let clause = &predicate.clauses[term.clause];
    (predicate, clause, clause.tree.term(term.original))
}
pub(super) fn is_style_checked(_: &Program, _: Place, _: &str) -> bool {
    true
}
pub(super) fn has_strings(program: &Program, file: FileId) -> bool {
    is_swi(program, file) && !program.files[file].text.contains("double_quotes")
}
pub(super) fn is_swi(program: &Program, _: FileId) -> bool {
    program
        .dialect
        .is_none_or(|it| it == builtins::Dialect::Swi)
}
pub(super) fn is_protected(key: Key) -> bool {
    crate::link::iso::is_iso(&key.0, key.1)
}
pub(super) fn is_evaluable(name: &str, arity: usize) -> bool {
    include_str!("/tmp/ck/evaluable")
        .lines()
        .any(|it| it == format!("{name}/{arity}"))
}
pub(super) fn is_unseen(program: &Program, module: ModuleId, key: Key) -> bool {
    unseen(program, module, key).is_some()
}
pub(super) fn unseen(program: &Program, module: ModuleId, _: Key) -> Option<(Place, &'static str)> {
    program.module(module).has_unseen_definitions.then(|| {
        (
            Place {
                file: FileId::new(0),
                span: Span::default(),
            },
            "unseen",
        )
    })
}
pub(super) fn is_system(_: &Program, _: ModuleId, key: Key) -> bool {
    builtins::library_predicate(&key.0, key.1).is_some()
}
pub(super) fn exporter(_: &Program, _: Key) -> Option<&'static str> {
    None
}
pub(super) fn import_place(_: &Program, file: FileId) -> Place {
    Place {
        file,
        span: Span::default(),
    }
}
pub(super) fn goal_lacks(key: Key, target: Target, index: usize) -> Option<u8> {
    let signature = match target {
        Target::Signature(it) => *it,
        Target::Unknown => builtins::library_predicate(&key.0, key.1)?.cautious,
        _ => return None,
    };
    match signature.effects().get(index)? {
        ArgEffect::Goal(n) => Some(*n),
        _ => None,
    }
}
