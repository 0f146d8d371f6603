//! What one file changes in the meaning of others.

use rayon::prelude::*;

use crate::lower::files::LoweredFiles;
use crate::lower::items::FileItems;
use crate::lower::lowering::Inherited;
use crate::lower::read_syntax::OperatorDeclaration;

impl LoweredFiles<'_> {
    /// Files are first read on their own. This reads again those to which it matters what
    /// operators were in force where they were loaded.
    pub(super) fn apply_project(&mut self) {
        let is_plain = |unit: &FileItems| unit.module.is_none();
        let may_inherit = |unit: &FileItems| is_plain(unit) || !unit.diagnostics.is_empty();
        let loaded = self.units.iter().flat_map(FileItems::loads);
        if !{ loaded }.any(|(source, _)| may_inherit(&self.units[self.position(source)])) {
            return;
        }
        let mut tops = self.tops();
        tops.sort_by_key(|&top| !is_plain(&self.units[top]));
        let mut seen = vec![false; self.units.len()];
        let mut again = Vec::new();
        let start = |&top: &usize| {
            (
                top,
                Vec::<OperatorDeclaration>::new(),
                is_plain(&self.units[top]),
            )
        };
        let mut pending: Vec<_> = tops.iter().rev().map(start).collect();
        while let Some((position, inherited, in_user)) = pending.pop() {
            if std::mem::replace(&mut seen[position], true) {
                continue;
            }
            let unit = &self.units[position];
            let loads: Vec<_> = unit.loads().filter(|load| !load.0.is_model()).collect();
            for (source, load) in loads.into_iter().rev() {
                let target = self.position(source);
                let own =
                    unit.operators[..load.operators]
                        .iter()
                        .map(|&operator| OperatorDeclaration {
                            global: operator.global || in_user,
                            ..operator
                        });
                let stays = is_plain(&self.units[target]);
                let all = inherited.iter().copied().chain(own);
                let passed = all.filter(|operator| operator.global || stays).collect();
                pending.push((target, passed, in_user && stays));
            }
            let text = unit.source().text().unwrap_or_default();
            let is_used = |operator: &OperatorDeclaration| text.contains(operator.name.as_str());
            if may_inherit(unit) && inherited.iter().any(is_used) {
                again.push((position, inherited));
            }
        }
        let read = |(position, inherited): &(usize, Vec<OperatorDeclaration>)| {
            self.lower(
                self.units[*position].source(),
                &Inherited {
                    operators: inherited.clone(),
                },
            )
        };
        let units: Vec<_> = again.par_iter().map(read).collect();
        let wanted = units.iter().flat_map(FileItems::needs).cloned().collect();
        for ((position, _), unit) in again.into_iter().zip(units) {
            self.units[position] = unit;
        }
        self.extend(wanted);
    }
}
