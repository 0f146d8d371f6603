//! The choices that steer the solver.

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub operator: sfl_unify::Operator,
    pub early_pruning: bool,
    /// Pos alone, in place of sharing × Pos.
    pub pos_only: bool,
    /// Record the state between the goals of each clause.
    pub points: bool,
    /// Record what the checks need.
    pub evidence: bool,
    /// Record which unifications may build a cyclic term.
    pub occurs_check: bool,
}
