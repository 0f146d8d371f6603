//! Text that is searched where it lies, so that a long list costs nothing at start-up.

use std::cmp::Ordering;

/// Lines of `name arity rest`, split by tabs and sorted by name, then by arity.
#[derive(Clone, Copy, Debug)]
pub(super) struct Listing(pub &'static str);

impl Listing {
    /// The name as it is stored, and the rest of its line.
    pub fn find(self, name: &str, arity: usize) -> Option<(&'static str, &'static str)> {
        let mut text = self.0;
        while !text.is_empty() {
            let before = &text.as_bytes()[..text.len() / 2];
            let start = before.iter().rposition(|&byte| byte == b'\n');
            let (earlier, rest) = text.split_at(start.map_or(0, |at| at + 1));
            let (line, later) = rest.split_once('\n').unwrap_or((rest, ""));
            let (own_name, own_arity, rest) = fields(line)?;
            match (name, arity).cmp(&(own_name, own_arity)) {
                Ordering::Less => text = earlier,
                Ordering::Equal => return Some((own_name, rest)),
                Ordering::Greater => text = later,
            }
        }
        None
    }

    #[cfg(test)]
    pub fn entries(self) -> impl Iterator<Item = (&'static str, usize, &'static str)> {
        self.0.lines().map(|line| fields(line).expect(line))
    }
}

fn fields(line: &str) -> Option<(&str, usize, &str)> {
    let (name, rest) = line.trim_end_matches('\r').split_once('\t')?;
    let (arity, rest) = rest.split_once('\t')?;
    Some((name, arity.parse().ok()?, rest))
}
