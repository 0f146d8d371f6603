//! The benchmark programs, beside CiaoPP.

use std::path::Path;

use anyhow::Result;

use super::chart::{Chart, Style};
use super::ciaopp::{Answer, Ciaopp, DOMAINS, Outcome};
use super::markdown::{Target, number, ratio, table, targets};
use super::measure::{self, geometric_mean, median_of};
use super::{Bench, stem};
use crate::shell;

/// CiaoPP's shorter analyses are mostly its fixed costs, so they are left out of the mean.
const SUBSTANTIAL_MS: f64 = 20.0;

struct Row {
    name: String,
    analysis_ms: f64,
    wall_ms: f64,
    peak_mb: f64,
    ciaopp: Outcome,
}

pub fn run(bench: &Bench) -> Result<String> {
    let seconds = bench.args.ciaopp_seconds;
    let ciaopp = shell::tool("ciaopp", "sfl is measured alone, with no ratios")
        .map(|program| Ciaopp::new(program, bench.scratch.path(), seconds));
    let peer = match &ciaopp {
        Ok(_) => format!(
            "CiaoPP has its library cache, {seconds} s and 8 GB, and each row shows the fastest of \
             its domains `{}`.",
            DOMAINS.join("`, `")
        ),
        Err(missing) => {
            eprintln!("warning: {missing}");
            format!("**{missing}.**")
        }
    };
    let mut rows = Vec::new();
    for path in &bench.programs {
        eprintln!("measuring {}", stem(path));
        rows.push(measure(bench, path, ciaopp.as_ref().ok())?);
    }
    let chart = |title, ours: fn(&Row) -> f64, theirs: fn(Answer) -> f64| {
        let values = |row: &Row| [Some(ours(row)), row.ciaopp.ok().map(theirs)];
        let mut rows = Vec::from_iter(rows.iter().map(|row| (row.name.clone(), values(row))));
        rows.sort_by(|(_, a), (_, b)| b[0].unwrap_or(0.0).total_cmp(&a[0].unwrap_or(0.0)));
        Chart {
            title,
            style: Style::Dots,
            series: ["sfl", "CiaoPP's fastest domain"],
            rows,
        }
    };
    let analysis = chart(
        "Analysis, in milliseconds",
        |r| r.analysis_ms,
        |a| a.analysis_ms,
    );
    let process = chart(
        "The whole process, in milliseconds",
        |r| r.wall_ms,
        |a| a.wall_ms,
    );
    Ok([
        "## The benchmark programs\n".to_owned(),
        format!(
            "Each program is entered at `top/0`. The analysis is each tool's own figure, on one \
             thread; the process is the wall time from start to exit. Times are in milliseconds, \
             and are medians of {} runs of sfl and up to {} of CiaoPP. {peer}\n",
            5 * bench.runs(),
            bench.runs(),
        ),
        summary(&rows),
        bench.chart("analysis", &analysis)?,
        bench.chart("process", &process)?,
        details(&rows),
    ]
    .join("\n"))
}

fn measure(bench: &Bench, path: &Path, ciaopp: Option<&Ciaopp>) -> Result<Row> {
    let output = &bench.scratch.path().join("output");
    let sfl = |flags: &str| bench.sfl("analyze", path, &format!("--entry top {flags}"));
    let runs = 5 * bench.runs();
    Ok(Row {
        name: stem(path),
        peak_mb: measure::peak_mb(&sfl(""), output)?,
        analysis_ms: median_of(runs, || {
            Ok(measure::stats(sfl("--jobs 1"), output)?.analysis_ms)
        })?,
        wall_ms: median_of(runs, || measure::wall_ms(&mut sfl(""), output))?,
        ciaopp: match ciaopp {
            Some(ciaopp) => ciaopp.fastest(path, bench.runs())?,
            None => Err("not run"),
        },
    })
}

fn summary(rows: &[Row]) -> String {
    let (mut analysis, mut process) = (Vec::new(), Vec::new());
    for (row, peer) in rows.iter().filter_map(|row| Some((row, row.ciaopp.ok()?))) {
        process.push(peer.wall_ms / row.wall_ms);
        if peer.analysis_ms >= SUBSTANTIAL_MS {
            analysis.push(peer.analysis_ms / row.analysis_ms);
        }
    }
    let analysis_mean = format!(
        "Analysis: geometric mean of the speed-up on the {} programs that take CiaoPP \
         {SUBSTANTIAL_MS} ms or more",
        analysis.len()
    );
    let process_mean = format!(
        "Process: geometric mean of the speed-up on the {} programs that CiaoPP answers",
        process.len()
    );
    let together = format!("All {} programs, one after another", rows.len());
    let least = analysis.iter().copied().reduce(f64::min);
    let seconds = rows.iter().map(|row| row.wall_ms / 1e3).sum();
    let peak = rows.iter().map(|row| row.peak_mb).reduce(f64::max);
    targets(&[
        (
            &analysis_mean,
            geometric_mean(&analysis),
            "×",
            Target::AtLeast(50.0),
        ),
        (
            "Analysis: the least of those speed-ups",
            least,
            "×",
            Target::AtLeast(10.0),
        ),
        (
            &process_mean,
            geometric_mean(&process),
            "×",
            Target::AtLeast(100.0),
        ),
        (&together, Some(seconds), " s", Target::Below(17.0)),
        (
            "The highest peak memory",
            peak,
            " MB",
            Target::AtMost(256.0),
        ),
    ])
}

fn details(rows: &[Row]) -> String {
    let titles = [
        "program",
        "sfl analysis",
        "CiaoPP analysis",
        "speed-up",
        "sfl process",
        "CiaoPP process",
        "speed-up",
        "sfl MB",
        "CiaoPP's domain",
    ];
    let cells = |row: &Row| {
        let peer = |cell: &dyn Fn(Answer) -> String| row.ciaopp.map_or(String::new(), cell);
        [
            row.name.clone(),
            number(row.analysis_ms),
            peer(&|peer| number(peer.analysis_ms)),
            peer(&|peer| ratio(peer.analysis_ms / row.analysis_ms)),
            number(row.wall_ms),
            peer(&|peer| number(peer.wall_ms)),
            peer(&|peer| ratio(peer.wall_ms / row.wall_ms)),
            number(row.peak_mb),
            (row.ciaopp).map_or_else(String::from, |peer| format!("`{}`", peer.domain)),
        ]
    };
    table(titles, rows.iter().map(cells))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_means_cover_only_the_programs_that_they_name() {
        let row = |ciaopp: Result<(f64, f64), _>| Row {
            name: String::new(),
            analysis_ms: 1.0,
            wall_ms: 2.0,
            peak_mb: 1.0,
            ciaopp: ciaopp.map(|(analysis_ms, wall_ms)| Answer {
                domain: "shfr",
                analysis_ms,
                wall_ms,
            }),
        };
        let answers = [
            Ok((20.0, 20.0)),
            Ok((80.0, 200.0)),
            Ok((5.0, 16.0)),
            Err(""),
        ];
        let summary = summary(&answers.map(row));
        for expected in [
            "2 programs that take CiaoPP 20 ms or more | 40.0× | ≥ 50× | **no** |",
            "speed-ups | 20.0× | ≥ 10× | yes |",
            "3 programs that CiaoPP answers | 20.0× |",
        ] {
            assert!(summary.contains(expected), "{summary}");
        }
    }
}
