//! A generated program, as text that remembers which of its pieces can be made smaller.

use std::fmt;
use std::fs;
use std::path::Path;

use anyhow::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Goal,
    Term,
    /// Stays as it is, though its parts may shrink.
    Fixed,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node {
    Text(String),
    Parts(Role, Vec<Node>),
    /// Items with a separator between them. Any of them may be left out.
    Sequence(&'static str, Vec<Node>),
}

pub fn text(text: impl Into<String>) -> Node {
    Node::Text(text.into())
}

pub fn leaf(role: Role, content: impl Into<String>) -> Node {
    Node::Parts(role, vec![text(content)])
}

/// `open`, the items with commas between them, and `close`.
pub fn enclosed(role: Role, open: &str, items: Vec<Node>, close: &str) -> Node {
    let mut parts = vec![text(open)];
    for (index, item) in items.into_iter().enumerate() {
        parts.extend((index > 0).then(|| text(", ")));
        parts.push(item);
    }
    parts.push(text(close));
    Node::Parts(role, parts)
}

pub fn compound(role: Role, name: &str, arguments: Vec<Node>) -> Node {
    if arguments.is_empty() {
        return leaf(role, name);
    }
    enclosed(role, &format!("{name}("), arguments, ")")
}

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => f.write_str(text),
            Self::Parts(_, parts) => parts.iter().try_for_each(|part| part.fmt(f)),
            Self::Sequence(separator, items) => {
                items.iter().enumerate().try_for_each(|(index, item)| {
                    write!(f, "{}{item}", if index > 0 { separator } else { "" })
                })
            }
        }
    }
}

impl Node {
    fn children(&self) -> &[Node] {
        match self {
            Self::Text(_) => &[],
            Self::Parts(_, children) | Self::Sequence(_, children) => children,
        }
    }

    fn at(&mut self, path: &[usize]) -> &mut Node {
        match (self, path) {
            (Self::Parts(_, children) | Self::Sequence(_, children), [first, rest @ ..]) => {
                children[*first].at(rest)
            }
            (node, _) => node,
        }
    }

    /// The outermost nodes below this one that have `role`.
    fn nearest(&self, role: Role) -> Vec<Node> {
        (self.children().iter())
            .flat_map(|child| match child {
                Self::Parts(own, _) if *own == role => vec![child.clone()],
                _ => child.nearest(role),
            })
            .collect()
    }

    /// Shorter nodes that may stand in this one's place, the boldest first.
    fn replacements(&self) -> Vec<Node> {
        let mut found = match self {
            Self::Text(_) | Self::Parts(Role::Fixed, _) => return Vec::new(),
            Self::Parts(Role::Goal, _) => {
                let inner = self.nearest(Role::Goal).into_iter();
                [leaf(Role::Goal, "true")]
                    .into_iter()
                    .chain(inner)
                    .collect()
            }
            Self::Parts(Role::Term, _) => {
                let simple = ["a", "_"].map(|name| leaf(Role::Term, name));
                simple.into_iter().chain(self.nearest(Role::Term)).collect()
            }
            Self::Sequence(separator, items) => {
                let widths = [16, 4, 1].into_iter().filter(|width| *width < items.len());
                let gaps = widths.flat_map(|width| {
                    (0..items.len())
                        .step_by(width)
                        .map(move |from| (from, from + width))
                });
                gaps.map(|(from, to)| {
                    let rest = [&items[..from], &items[to.min(items.len())..]].concat();
                    Self::Sequence(separator, rest)
                })
                .collect::<Vec<_>>()
            }
        };
        let length = self.to_string().len();
        found.retain(|node| node.to_string().len() < length);
        found
    }

    /// Makes the tree as small as it can while `holds` is true of it.
    pub fn shrink(&mut self, holds: &mut dyn FnMut(&Node) -> bool) {
        while self.shrink_at(&mut Vec::new(), holds) {}
    }

    fn shrink_at(&mut self, path: &mut Vec<usize>, holds: &mut dyn FnMut(&Node) -> bool) -> bool {
        let mut shrunk = false;
        let mut turn = 0;
        // After a success the same turn is the next gap of a sequence, so none is tried twice.
        while let Some(smaller) = self.at(path).replacements().into_iter().nth(turn) {
            let before = std::mem::replace(self.at(path), smaller);
            if holds(self) {
                shrunk = true;
            } else {
                *self.at(path) = before;
                turn += 1;
            }
        }
        for index in 0..self.at(path).children().len() {
            path.push(index);
            shrunk |= self.shrink_at(path, holds);
            path.pop();
        }
        shrunk
    }

    /// Writes a program to `file`, and its module, if it has one, to the folder of that name.
    pub fn write_program(&self, file: &Path, comment: &str) -> Result<()> {
        let files = self.children();
        fs::write(file, format!("{comment}{}\n", files[0]))?;
        if let Some(module) = files.get(1) {
            let folder = file.with_extension("");
            fs::create_dir_all(&folder)?;
            fs::write(folder.join("helper.pl"), format!("{module}\n"))?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shrinking_keeps_only_what_matters() {
        let term = compound(Role::Term, "f", vec![leaf(Role::Term, "needle")]);
        let call = compound(Role::Goal, "p", vec![leaf(Role::Term, "hay"), term]);
        let mut goals = vec![leaf(Role::Goal, "hay"); 40];
        goals[23] = compound(Role::Goal, "once", vec![call]);
        let mut tree = Node::Sequence(", ", goals);
        tree.shrink(&mut |tree| tree.to_string().contains("needle"));
        assert_eq!(tree.to_string(), "p(a, needle)");
    }
}
