//! Tables and numbers for the reports.

use super::measure::geometric_mean;

/// CiaoPP's shorter analyses are mostly its fixed costs, so they are left out of a mean.
const SUBSTANTIAL_MS: f64 = 20.0;

/// A table whose first column is text and whose others are aligned right.
pub fn table<const N: usize>(
    titles: [&str; N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> String {
    let mut text = format!("| {} |\n", titles.join(" | "));
    text += &format!("| --- |{}\n", " ---: |".repeat(N - 1));
    for row in rows {
        text += &format!("| {} |\n", row.join(" | "));
    }
    text
}

/// About three significant digits.
pub fn number(value: f64) -> String {
    match value {
        99.95.. => count(value.round() as usize),
        9.995.. => format!("{value:.1}"),
        0.9995.. => format!("{value:.2}"),
        _ => format!("{value:.3}"),
    }
}

/// With commas between the thousands.
pub fn count(value: usize) -> String {
    match value {
        ..1000 => value.to_string(),
        _ => format!("{},{:03}", count(value / 1000), value % 1000),
    }
}

pub fn ratio(value: f64) -> String {
    format!("{}×", number(value))
}

pub fn percent(part: usize, whole: usize) -> String {
    format!("{:.1}%", 100.0 * part as f64 / whole.max(1) as f64)
}

/// What a headline figure is, and its value if it was measured.
pub type Figure = (String, Option<String>);

pub fn figures(figures: impl IntoIterator<Item = Figure>) -> String {
    let row = |(what, value): Figure| [what, value.unwrap_or("not measured".into())];
    table(["figure", "measured"], figures.into_iter().map(row))
}

/// The mean and the least speed-up, from pairs of sfl's and CiaoPP's milliseconds.
pub fn speed_ups(title: &str, times: &[(f64, f64)]) -> [Figure; 2] {
    let substantial = times.iter().filter(|(_, theirs)| *theirs >= SUBSTANTIAL_MS);
    let ratios = Vec::from_iter(substantial.map(|(ours, theirs)| theirs / ours));
    let mean = format!(
        "{title}: geometric mean of the speed-up on the {} programs that take CiaoPP \
         {SUBSTANTIAL_MS} ms or more",
        ratios.len()
    );
    let least = ratios.iter().copied().reduce(f64::min);
    [
        (mean, geometric_mean(&ratios).map(ratio)),
        (
            format!("{title}: the least of those speed-ups"),
            least.map(ratio),
        ),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_three_digits() {
        let printed = [0.0123, 0.9999, 9.999, 99.99, 1_002_003.4].map(number);
        assert_eq!(printed, ["0.012", "1.00", "10.0", "100", "1,002,003"]);
    }

    #[test]
    fn a_speed_up_covers_only_the_programs_that_it_names() {
        let table = figures(speed_ups("A", &[(1.0, 20.0), (1.0, 80.0), (1.0, 5.0)]));
        assert!(table.contains("2 programs that take CiaoPP 20 ms or more | 40.0× |"));
        assert!(table.contains("speed-ups | 20.0× |"));
        assert!(figures(speed_ups("A", &[])).contains("not measured"));
    }
}
