//! Text that is searched where it lies, so that a long list costs nothing at start-up.

/// Lines whose fields are split by tabs, sorted by the first field, which is a name.
#[derive(Clone, Copy, Debug)]
pub(super) struct Listing(pub &'static str);

impl Listing {
    /// The lines from the first whose name is not before `name`.
    pub fn from(self, name: &str) -> std::str::Lines<'static> {
        let bytes = self.0.as_bytes();
        let (mut start, mut end) = (0, bytes.len());
        while start < end {
            let before = &bytes[start..start.midpoint(end)];
            let line = start + memchr::memrchr(b'\n', before).map_or(0, |at| at + 1);
            let rest = &bytes[line..];
            let until = |stop| memchr::memchr(stop, rest).unwrap_or(rest.len());
            if &rest[..until(b'\t')] < name.as_bytes() {
                start = (line + until(b'\n') + 1).min(end);
            } else {
                end = line;
            }
        }
        self.0[start..].lines()
    }

    /// The lines that have this name.
    pub fn named(self, name: &str) -> impl Iterator<Item = &'static str> {
        let has_name = move |line: &&str| {
            line.strip_prefix(name)
                .is_some_and(|it| it.starts_with('\t'))
        };
        self.from(name).take_while(has_name)
    }

    /// What follows in each line that starts with this name and arity.
    pub fn all(self, name: &str, arity: usize) -> impl Iterator<Item = &'static str> {
        let lines = self.named(name).filter_map(fields);
        lines.filter(move |it| it.1 == arity).map(|it| it.2)
    }

    /// The lines in which a field, neither the first nor the last, is `field`.
    pub fn with_field(self, field: &str) -> impl Iterator<Item = &'static str> + use<> {
        let wanted = format!("\t{field}\t");
        let found = memchr::memmem::find_iter(self.0.as_bytes(), &wanted).into_owned();
        found.filter_map(move |at| {
            let start = self.0[..at].rfind('\n').map_or(0, |at| at + 1);
            self.0[start..].lines().next()
        })
    }
}

pub(super) fn fields(line: &str) -> Option<(&str, usize, &str)> {
    let (name, rest) = line.split_once('\t')?;
    let (arity, rest) = rest.split_once('\t')?;
    Some((name, arity.parse().ok()?, rest))
}
