//! How much of the benchmarks' real runs each tool proves.

use std::collections::BTreeSet;

use anyhow::Result;

use super::ciaopp::SHARING_DOMAINS;
use super::facts::Score;
use super::markdown::{count, percent, table};
use super::{Bench, stem};

/// What one analysis proves of all the programs.
#[derive(Default)]
struct Total {
    answers: usize,
    proved: usize,
    contradicted: usize,
}

impl Total {
    fn add(&mut self, score: &Score) {
        self.answers += 1;
        self.proved += score.proved.len();
        self.contradicted += score.contradicted.len();
    }
}

const OUR_DOMAINS: [&str; 3] = ["sfl", "flat", "pos"];

pub fn run(bench: &Bench) -> Result<String> {
    let mut ours = OUR_DOMAINS.map(|_| Total::default());
    let mut theirs = SHARING_DOMAINS.map(|_| Total::default());
    let (mut held, mut by_any, mut by_them_alone, mut cut_short) = (0, 0, 0, 0);
    let mut gaps = Vec::new();
    for (path, run) in bench.programs.iter().zip(bench.recordings()?) {
        eprintln!("scoring {}", stem(path));
        let mut scores = Vec::new();
        for (domain, total) in OUR_DOMAINS.iter().zip(&mut ours) {
            let score = (bench.table(path, &format!("--domain {domain}"))?).score(&run.predicates);
            bench.note_contradictions(&format!("{} in {domain}", stem(path)), &score);
            total.add(&score);
            scores.push(score);
        }
        let mut union = BTreeSet::new();
        for (domain, total) in SHARING_DOMAINS.iter().zip(&mut theirs) {
            if let Some(claims) = bench.ciaopp.sharing(path, domain)? {
                let score = claims.score(&run.predicates);
                total.add(&score);
                union.extend(score.proved);
            }
        }
        let own = &scores[0];
        held += own.held;
        by_any += union.len();
        by_them_alone += union.difference(&own.proved).count();
        cut_short += usize::from(run.is_cut_short);
        gaps.push((own.held - own.proved.len(), stem(path)));
    }
    gaps.retain(|gap| gap.0 > 0);
    gaps.sort_by(|a, b| b.cmp(a));

    let row = |name: String, total: &Total| {
        let Total {
            answers,
            proved,
            contradicted,
        } = *total;
        [
            name,
            count(answers),
            count(proved),
            percent(proved, held),
            count(contradicted),
        ]
    };
    let ours = (OUR_DOMAINS.iter().zip(&ours))
        .map(|(name, own)| row(format!("sfl, `--domain {name}`"), own));
    let theirs = (SHARING_DOMAINS.iter().zip(&theirs))
        .map(|(name, own)| row(format!("CiaoPP, `{name}`"), own));
    let theirs = theirs.filter(|_| bench.ciaopp.is_present());
    let mut peer = bench.ciaopp.conditions();
    if bench.ciaopp.is_present() {
        peer += &format!(
            " Its domains together prove {} facts ({}), of which sfl lacks {}.",
            count(by_any),
            percent(by_any, held),
            count(by_them_alone),
        );
    }
    Ok([
        "## Precision on the benchmarks\n".to_owned(),
        format!(
            "Each of the {} programs was run from `top/0` in SWI-Prolog, and {cut_short} were cut \
             short at {} inferences, the observer's own included. {} facts held throughout. {peer}\n",
            bench.programs.len(),
            count(bench.args.inferences as usize),
            count(held),
        ),
        table(["analysis", "answers", "facts proved", "share", "patterns contradicted"], ours.chain(theirs)),
        format!("sfl proves every fact of {} programs.\n", bench.programs.len() - gaps.len()),
        table(["program", "facts not proved"], gaps.into_iter().map(|(left, name)| [name, count(left)])),
    ]
    .join("\n"))
}
