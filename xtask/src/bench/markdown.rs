//! Tables and numbers for the reports.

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

/// A bound that the project has set itself.
pub enum Target {
    AtLeast(f64),
    AtMost(f64),
    Below(f64),
}

/// The headline figures: what each is, its value if it was measured, its unit, and its target.
pub fn targets(figures: &[(&str, Option<f64>, &str, Target)]) -> String {
    let rows = figures.iter().map(|(what, value, unit, target)| {
        let (relation, bound, met) = match *target {
            Target::AtLeast(bound) => ("≥", bound, value.map(|value| value >= bound)),
            Target::AtMost(bound) => ("≤", bound, value.map(|value| value <= bound)),
            Target::Below(bound) => ("<", bound, value.map(|value| value < bound)),
        };
        [
            what.to_string(),
            value.map_or("not measured".into(), |value| number(value) + unit),
            format!("{relation} {bound}{unit}"),
            met.map_or("", |met| if met { "yes" } else { "**no**" })
                .into(),
        ]
    });
    table(["figure", "measured", "target", "met"], rows)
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
    fn a_missed_or_missing_figure_is_not_called_met() {
        let table = targets(&[
            ("a", Some(50.0), "×", Target::AtLeast(50.0)),
            ("b", Some(5.0), "%", Target::Below(5.0)),
            ("c", None, "×", Target::AtMost(12.0)),
        ]);
        let expected = [
            "| a | 50.0× | ≥ 50× | yes |",
            "| b | 5.00% | < 5% | **no** |",
            "| c | not measured | ≤ 12× |  |",
        ];
        assert_eq!(Vec::from_iter(table.lines().skip(2)), expected);
    }
}
