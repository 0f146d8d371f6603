//! Which records have been run. Any other must be listed in `untested.txt`, with the reason.

use std::collections::BTreeSet;

use super::probe::Sample;
use super::{Dialect, Record, written_out};

/// Each paragraph is a reason, as comments, and then the records that it excuses: `name/arity` for
/// SWI-Prolog's, `dialect:name/arity` for another system's, or `dialect:` for all of those.
const UNTESTED: &str = include_str!("untested.txt");

#[derive(Default)]
pub struct Coverage {
    records: BTreeSet<(Dialect, String, usize)>,
    /// SWI-Prolog's, by their place in their record.
    modes: BTreeSet<(String, usize, usize)>,
}

impl Coverage {
    pub fn add(&mut self, dialect: Dialect, name: &str, arity: usize) {
        self.records.insert((dialect, name.to_owned(), arity));
    }

    pub fn add_sample(&mut self, sample: &Sample) {
        self.add(Dialect::Swi, &sample.name, sample.arity);
        let modes = sample.modes.iter();
        (self.modes).extend(modes.map(|&at| (sample.name.clone(), sample.arity, at)));
    }

    /// Prints the counts, and gives the faults. A `quick` run need not meet every mode.
    pub fn report(&self, quick: bool) -> Vec<String> {
        let lines = UNTESTED.lines().filter(|line| !line.starts_with('%'));
        let listed: BTreeSet<_> = lines.flat_map(str::split_whitespace).collect();
        let mut unused = listed.clone();
        let (mut faults, mut run, mut excused) = (Vec::new(), 0, 0);
        // The predicates that models are made of exist in no system.
        for record in written_out().filter(|record| !record.name.starts_with("$sfl_")) {
            let (word, dialect) = (word(record), format!("{}:", record.dialect));
            let key = (record.dialect, record.name.to_owned(), record.arity());
            if self.records.contains(&key) {
                run += 1;
                let modes = (0..record.modes().len()).filter(|_| record.dialect == Dialect::Swi);
                let is_met =
                    |&at: &usize| quick || self.modes.contains(&(key.1.clone(), key.2, at));
                faults.extend(
                    modes
                        .filter(|at| !is_met(at))
                        .map(|at| format!("no call of {word} has shown {:?}", record.modes()[at])),
                );
            } else if let Some(excuse) = listed.get(&*word).or(listed.get(&*dialect)) {
                excused += 1;
                unused.remove(excuse);
            } else {
                faults.push(format!(
                    "{word} needs a sample, or a reason in untested.txt"
                ));
            }
        }
        let stale = |word| format!("{word} is in untested.txt, but has been run or has no record");
        faults.extend(unused.iter().map(stale));
        faults.iter().for_each(|fault| println!("wrong: {fault}"));
        println!(
            "{run} records were run, with {} modes, and {excused} are listed as untested",
            self.modes.len()
        );
        faults
    }
}

fn word(record: &Record) -> String {
    match record.dialect {
        Dialect::Swi => format!("{}/{}", record.name, record.arity()),
        dialect => format!("{dialect}:{}/{}", record.name, record.arity()),
    }
}
