//! Finds two alternatives that may both succeed.
//!
//! A table of facts has too many pairs to try, so the alternatives are first sorted into groups by
//! the functors that they ask for.

use rustc_hash::FxHashMap;

use super::conditions::Condition;
use super::input::Principal;
use super::run::Run;
use super::values::Value;

/// A group of this size is not split.
const FEW: usize = 8;

/// The comparisons allowed for each alternative, on average.
const FUEL: usize = 256;

/// How two alternatives may both succeed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Overlap {
    /// They are not proved to exclude each other.
    Possible,
    /// Nothing that we do not understand keeps the later from succeeding after the earlier.
    Shown(usize, usize),
}

/// With `wants_shown`, it looks on past an overlap that is only possible.
pub(super) fn overlap(runs: &[Run], wants_shown: bool) -> Option<Overlap> {
    let live: Vec<usize> = (0..runs.len()).filter(|&at| runs[at].is_live).collect();
    let mut search = OverlapSearch {
        runs,
        wants_shown,
        fuel: FUEL * live.len(),
        found: None,
    };
    search.group(live, &mut Vec::new());
    search.found
}

struct OverlapSearch<'a> {
    runs: &'a [Run],
    wants_shown: bool,
    fuel: usize,
    found: Option<Overlap>,
}

impl OverlapSearch<'_> {
    fn is_done(&self) -> bool {
        match self.found {
            Some(Overlap::Possible) => !self.wants_shown || self.fuel == 0,
            found => found.is_some(),
        }
    }

    fn spend(&mut self, amount: usize) {
        self.fuel = self.fuel.saturating_sub(amount);
        if self.fuel == 0 {
            self.found.get_or_insert(Overlap::Possible);
        }
    }

    /// `members` are in order, and do not differ in the functors of the `used` values.
    fn group(&mut self, members: Vec<usize>, used: &mut Vec<Value>) {
        let Some((_, earlier)) = members.split_last() else {
            return;
        };
        if self.is_done() || earlier.iter().all(|&at| self.runs[at].commits) {
            return;
        }
        self.spend(members.len());
        let Some(value) = self.best_split(&members, used) else {
            return self.pairs(&members);
        };
        let (mut groups, mut open) = (Vec::<Vec<usize>>::new(), Vec::new());
        let mut index = FxHashMap::default();
        for at in members {
            match self.functors(at).find(|asked| asked.0 == value) {
                Some((_, principal)) => {
                    let place = *index.entry(principal).or_insert(groups.len());
                    groups.resize_with(groups.len().max(place + 1), Vec::new);
                    groups[place].push(at);
                }
                None => open.push(at),
            }
        }
        used.push(value);
        for mut group in groups {
            if self.is_done() {
                break;
            }
            group.extend(&open);
            group.sort_unstable();
            self.group(group, used);
        }
        used.pop();
    }

    fn functors(&self, at: usize) -> impl Iterator<Item = (Value, Principal)> {
        let implied = self.runs[at].implied.iter();
        implied.filter_map(|condition| match *condition {
            Condition::Has(value, principal) if !principal.is_text() => Some((value, principal)),
            _ => None,
        })
    }

    /// The value of which most members ask a functor, if more than half do.
    fn best_split(&self, members: &[usize], used: &[Value]) -> Option<Value> {
        if members.len() <= FEW || used.len() == FUEL {
            return None;
        }
        let mut counts = FxHashMap::<Value, (usize, usize)>::default();
        for (value, _) in members.iter().flat_map(|&at| self.functors(at)) {
            let order = counts.len();
            counts.entry(value).or_insert((0, order)).0 += 1;
        }
        counts.retain(|value, (count, _)| 2 * *count > members.len() && !used.contains(value));
        let best = counts
            .into_iter()
            .max_by_key(|&(_, (count, order))| (count, std::cmp::Reverse(order)));
        best.map(|(value, _)| value)
    }

    fn pairs(&mut self, members: &[usize]) {
        for (place, &first) in members.iter().enumerate() {
            let earlier = &self.runs[first];
            if earlier.commits {
                continue;
            }
            for &second in &members[place + 1..] {
                self.spend(1);
                if self.is_done() {
                    return;
                }
                let later = &self.runs[second];
                let excludes = |own: &Condition| later.implied.iter().any(|it| own.excludes(*it));
                if earlier.implied.iter().any(excludes) {
                    continue;
                }
                let is_shown = later.never_fails() || later.is_decided() && earlier.is_decided();
                let is_hidden = || {
                    self.runs[first + 1..second]
                        .iter()
                        .any(|run| run.may_commit)
                };
                self.found = Some(if self.wants_shown && is_shown && !is_hidden() {
                    Overlap::Shown(first, second)
                } else {
                    Overlap::Possible
                });
            }
        }
    }
}
