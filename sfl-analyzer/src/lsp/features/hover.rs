//! What is known of the variable or the predicate under the cursor.

use std::path::Path;

use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind};

use super::variables::VariableUse;
use super::{doc_comment, indicator, qualified};
use crate::builtins;
use crate::lsp::occurrences::{NameUse, UseFinder};
use crate::lsp::snapshot::{Reported, Snapshot};
use crate::lsp::text::offset_before_edits;
use crate::program::{Origin, Place};
use crate::report::{pldoc, text};

pub(in crate::lsp) struct HoverQuery<'a> {
    pub path: &'a Path,
    /// The text that the editor has now, which `offset` is in.
    pub text: &'a str,
    pub offset: usize,
    /// The facts are those of the latest round.
    pub is_current: bool,
    pub markdown: bool,
}

impl HoverQuery<'_> {
    /// Takes the last facts if they have this place, and else what the loader knows.
    pub fn answer(&self, snapshot: &Snapshot, facts: Option<&Reported>) -> Option<Hover> {
        let with_facts = facts.and_then(|own| self.describe(&own.snapshot, facts));
        with_facts.or_else(|| self.describe(snapshot, None))
    }

    fn describe(&self, snapshot: &Snapshot, facts: Option<&Reported>) -> Option<Hover> {
        let file = snapshot.file(self.path)?;
        let offset = offset_before_edits(snapshot.text(file), self.text, self.offset)?;
        let (place, mut blocks): (Place, _) = match VariableUse::at(snapshot, file, offset) {
            Some(variable) => {
                let mut blocks = vec![self.code(&variable.name)];
                if let Some(facts) = facts {
                    let states = variable.states(facts)?.into_iter();
                    blocks.push(Vec::from_iter(states.map(|it| format!("- {it}"))).join("\n"));
                }
                (variable.place, blocks)
            }
            None => {
                let name = UseFinder::new(snapshot).at(file, offset)?;
                (name.place, self.predicate(snapshot, facts, name)?)
            }
        };
        match (facts, self.is_current) {
            (Some(_), true) => {}
            (Some(_), false) => blocks.push("These facts are from before the last change.".into()),
            (None, true) => blocks.push("Nothing is inferred for this place.".into()),
            (None, false) => blocks.push("The analysis has not come to this yet.".into()),
        }
        let kind = if self.markdown {
            MarkupKind::Markdown
        } else {
            MarkupKind::PlainText
        };
        let value = blocks.join("\n\n");
        Some(Hover {
            contents: HoverContents::Markup(MarkupContent { kind, value }),
            range: (snapshot.text(file) == self.text).then(|| snapshot.range(place)),
        })
    }

    fn predicate(
        &self,
        snapshot: &Snapshot,
        facts: Option<&Reported>,
        name: NameUse,
    ) -> Option<Vec<String>> {
        let program = snapshot.program();
        let Some(id) = name
            .target
            .filter(|&id| program.predicate(id).origin != Origin::Model)
        else {
            let (own, arity) = name.key;
            let export = builtins::exporters(program.dialect, &own, arity).next();
            let origin = match export
                .filter(|_| own.starts_with(char::is_alphabetic))?
                .library
            {
                "builtins" => "Built in.".into(),
                library => format!("From `library({library})`."),
            };
            return Some(vec![self.code(&indicator(name.key)), origin]);
        };
        let mut code = vec![qualified(program, id)];
        let mut blocks = Vec::new();
        if let Some((facts, own)) = facts.and_then(|it| Some((it, it.predicate(id)?))) {
            code.extend(pldoc::lines(&facts.report, own));
            let remarks = text::describe(own);
            let cases = remarks.iter().filter(|line| !line.starts_with(' ')).count();
            // The line of a lone case would repeat the declaration.
            let is_shown = |line: &&String| cases > 1 || code.len() == 1 || line.starts_with(' ');
            let bullet = |line: &String| match line.strip_prefix("  ") {
                Some(remark) if cases > 1 => format!("  - {remark}"),
                Some(remark) => format!("- {remark}"),
                None => format!("- `{line}`"),
            };
            let mut lines = Vec::from_iter(remarks.iter().filter(is_shown).map(bullet));
            let formula = own.groundness().filter(|&it| it != "true");
            lines.extend(formula.map(|it| format!("- groundness on success: `{it}`")));
            lines.extend(own.call().is_none().then(|| "- no run calls it".into()));
            blocks.extend((!lines.is_empty()).then(|| lines.join("\n")));
        }
        blocks.insert(0, self.code(&code.join("\n")));
        blocks.extend(doc_comment::of(snapshot, id));
        Some(blocks)
    }

    fn code(&self, code: &str) -> String {
        if self.markdown {
            format!("```prolog\n{code}\n```")
        } else {
            code.into()
        }
    }
}
