//! The paper's own domain, beside the same domain in CiaoPP.

use anyhow::Result;

use super::markdown::{count, figures, number, ratio, speed_ups, table};
use super::{Bench, stem};

const PEER: &str = "shfrlin_amgu";

pub fn run(bench: &Bench) -> Result<String> {
    let (mut rows, mut times) = (Vec::new(), Vec::new());
    // The facts proved and the patterns contradicted, by sfl and by CiaoPP, where both answer.
    let (mut proved, mut contradicted) = ([0; 2], [0; 2]);
    for (path, run) in bench.programs.iter().zip(bench.recordings()?) {
        eprintln!("measuring {}", stem(path));
        let ours = bench.table(path, "--domain flat")?.score(&run.predicates);
        bench.note_contradictions(&format!("{} in flat", stem(path)), &ours);
        let our_ms = bench.analysis_ms(path, "--domain flat")?;
        let peer = bench.ciaopp.time(path, PEER)?;
        let theirs = (bench.ciaopp.sharing(path, PEER)?).map(|own| own.score(&run.predicates));
        if let (Ok(peer), Some(theirs)) = (peer, &theirs) {
            times.push((our_ms, peer.analysis_ms));
            for (tool, score) in [&ours, theirs].into_iter().enumerate() {
                proved[tool] += score.proved.len();
                contradicted[tool] += score.contradicted.len();
            }
        }
        rows.push([
            stem(path),
            count(ours.proved.len()),
            theirs.map_or(String::new(), |own| count(own.proved.len())),
            number(our_ms),
            peer.map_or_else(String::from, |peer| number(peer.analysis_ms)),
            peer.map_or(String::new(), |peer| ratio(peer.analysis_ms / our_ms)),
        ]);
    }
    let against =
        |[ours, theirs]: [usize; 2]| Some(format!("{} against {}", count(ours), count(theirs)));
    let mut summary = vec![
        (
            "Programs answered, by sfl and by CiaoPP".to_owned(),
            against([rows.len(), times.len()]),
        ),
        (
            "Facts of the real runs proved, where both answer".to_owned(),
            against(proved),
        ),
        (
            "Patterns that those runs contradict".to_owned(),
            against(contradicted),
        ),
    ];
    summary.extend(speed_ups("Analysis", &times));
    Ok([
        "## The paper's domain\n".to_owned(),
        format!(
            "`--domain flat` beside CiaoPP's `{PEER}`. {}\n",
            bench.ciaopp.conditions()
        ),
        figures(summary),
        table(
            [
                "program",
                "sfl facts",
                "CiaoPP facts",
                "sfl ms",
                "CiaoPP ms",
                "speed-up",
            ],
            rows,
        ),
    ]
    .join("\n"))
}
