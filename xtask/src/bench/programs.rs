//! The benchmark programs, beside CiaoPP.

use std::path::Path;

use anyhow::Result;

use super::chart::{Chart, Style};
use super::ciaopp::{Answer, Outcome, SHARING_DOMAINS};
use super::markdown::{figures, number, ratio, speed_ups, table};
use super::measure::{self, geometric_mean, median_of};
use super::{Bench, stem};

struct Row {
    name: String,
    analysis_ms: f64,
    wall_ms: f64,
    peak_mb: f64,
    ciaopp: Outcome,
}

pub fn run(bench: &Bench) -> Result<String> {
    let peer = format!(
        "Each row shows the fastest of the domains `{}`. {}",
        SHARING_DOMAINS.join("`, `"),
        bench.ciaopp.conditions()
    );
    let mut rows = Vec::new();
    for path in &bench.programs {
        eprintln!("measuring {}", stem(path));
        rows.push(measure(bench, path)?);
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
        "## Speed on the benchmarks\n".to_owned(),
        format!(
            "Each program is entered at `top/0`. The analysis is each tool's own figure, on one \
             thread; the process is the wall time from start to exit. Times are in milliseconds, \
             and are medians of {} runs of sfl and at most {} of CiaoPP. {peer}\n",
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

fn measure(bench: &Bench, path: &Path) -> Result<Row> {
    let output = &bench.output();
    let sfl = || bench.sfl("analyze", path, "--entry top");
    Ok(Row {
        name: stem(path),
        peak_mb: measure::cost(&sfl(), output)?.peak_mb,
        analysis_ms: bench.analysis_ms(path, "")?,
        wall_ms: median_of(5 * bench.runs(), || measure::wall_ms(&mut sfl(), output))?,
        ciaopp: bench.ciaopp.fastest(path)?,
    })
}

fn summary(rows: &[Row]) -> String {
    let answered = || rows.iter().filter_map(|row| Some((row, row.ciaopp.ok()?)));
    let analysis =
        Vec::from_iter(answered().map(|(row, peer)| (row.analysis_ms, peer.analysis_ms)));
    let process = Vec::from_iter(answered().map(|(row, peer)| peer.wall_ms / row.wall_ms));
    let process_mean = format!(
        "Process: geometric mean of the speed-up on the {} programs that CiaoPP answers",
        process.len()
    );
    let together = format!("All {} programs, one after another", rows.len());
    let seconds = rows.iter().map(|row| row.wall_ms / 1e3).sum();
    let peak = rows.iter().map(|row| row.peak_mb).reduce(f64::max);
    figures(speed_ups("Analysis", &analysis).into_iter().chain([
        (process_mean, geometric_mean(&process).map(ratio)),
        (together, Some(number(seconds) + " s")),
        (
            "The highest peak memory".into(),
            peak.map(|own| number(own) + " MB"),
        ),
    ]))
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
