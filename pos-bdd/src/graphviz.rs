//! Formulas as pictures.

use std::fmt::Display;

use crate::Pos;
use crate::diagram::FALSE;

impl Pos {
    /// The formula's decision diagram in Graphviz's DOT language, with `name(v)` for each variable v.
    ///
    /// The ground variables come first. A solid edge is taken if its variable is true, and a
    /// dashed one if not. Edges that lead to false are left out.
    pub fn to_dot<N: Display>(&self, name: impl Fn(usize) -> N) -> String {
        let label = |variable| {
            let name = name(variable).to_string();
            name.replace('\\', "\\\\").replace('"', "\\\"")
        };
        let (diagram, open) = (self.diagram(), Vec::from_iter(self.open()));
        let mut lines = vec!["n1 [label=\"true\", shape=box]".to_owned()];
        for (link, node) in (2..).zip(diagram.decisions()) {
            lines.push(format!(
                "n{link} [label=\"{}\"]",
                label(open[node.position])
            ));
            for (child, style) in [(node.high, ""), (node.low, " [style=dashed]")] {
                if child != FALSE {
                    lines.push(format!("n{link} -> n{child}{style}"));
                }
            }
        }
        let mut below = format!("n{}", diagram.root());
        for variable in Vec::from_iter(self.ground()).into_iter().rev() {
            lines.push(format!("g{variable} [label=\"{}\"]", label(variable)));
            lines.push(format!("g{variable} -> {below}"));
            below = format!("g{variable}");
        }
        format!("digraph {{\n  {};\n}}\n", lines.join(";\n  "))
    }
}
