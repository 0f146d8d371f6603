//! Charts as SVG, with a row for each thing measured.

use super::markdown::{count, number};

const WIDTH: f64 = 760.0;
const LEFT: f64 = 190.0;
const PLOT: f64 = 500.0;
const TOP: f64 = 58.0;
const ROW: f64 = 18.0;
/// Told apart with any kind of colour blindness.
const COLOURS: [&str; 2] = ["#0072b2", "#d55e00"];

pub struct Chart {
    pub title: &'static str,
    pub style: Style,
    /// The names of the two series.
    pub series: [&'static str; 2],
    /// A label, and the value of each series that has one.
    pub rows: Vec<(String, [Option<f64>; 2])>,
}

pub enum Style {
    /// Dots on a logarithmic axis, for values that lie orders of magnitude apart.
    Dots,
    /// Bars from zero.
    Bars,
}

impl Chart {
    pub fn svg(&self) -> String {
        let (marks, bottom) = match self.style {
            Style::Dots => self.dots(),
            Style::Bars => self.bars(),
        };
        let height = bottom + 26.0;
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" \
             viewBox=\"0 0 {WIDTH} {height}\" font-family=\"sans-serif\" font-size=\"12\">\n"
        );
        svg += &rectangle(0.0, 0.0, WIDTH, height, "white");
        svg += &text(
            12.0,
            18.0,
            "font-size=\"14\" font-weight=\"bold\"",
            self.title,
        );
        for (index, name) in self.series.iter().enumerate() {
            let x = LEFT + 200.0 * index as f64;
            svg += &rectangle(x, 35.0, 10.0, 10.0, COLOURS[index]);
            svg += &text(x + 16.0, 40.0, "", name);
        }
        svg + &marks + "</svg>\n"
    }

    fn values(&self) -> impl Iterator<Item = f64> {
        let values = self.rows.iter().flat_map(|row| row.1).flatten();
        values.filter(|&value| value > 0.0)
    }

    /// The marks, and where they end.
    fn dots(&self) -> (String, f64) {
        let low = self.values().fold(1.0, f64::min).log10().floor();
        let high = self.values().fold(10.0, f64::max).log10().ceil();
        let x = |power: f64| LEFT + PLOT * (power.max(low) - low) / (high - low);
        let bottom = TOP + ROW * self.rows.len() as f64;
        let mut marks = String::new();
        for power in low as i32..=high as i32 {
            let tick = match u32::try_from(power) {
                Ok(power) => count(10_usize.pow(power)),
                Err(_) => format!("{:.*}", -power as usize, 10_f64.powi(power)),
            };
            let x = x(f64::from(power));
            marks += &rectangle(x, TOP, 1.0, bottom - TOP, "#ccc");
            marks += &text(x, bottom + 12.0, "text-anchor=\"middle\"", &tick);
        }
        for (row, (name, values)) in self.rows.iter().enumerate() {
            let y = TOP + ROW * (row as f64 + 0.5);
            marks += &(label(y, name) + &rectangle(LEFT, y, PLOT, 1.0, "#eee"));
            for (value, colour) in values.iter().zip(COLOURS) {
                marks += &match value.map(|value| x(value.log10())) {
                    Some(x) => {
                        format!("<circle cx=\"{x:.1}\" cy=\"{y}\" r=\"4\" fill=\"{colour}\"/>\n")
                    }
                    None => text(
                        LEFT + PLOT + 6.0,
                        y,
                        &format!("fill=\"{colour}\""),
                        "no answer",
                    ),
                };
            }
        }
        (marks, bottom)
    }

    fn bars(&self) -> (String, f64) {
        let longest = self.values().fold(f64::MIN_POSITIVE, f64::max);
        let (mut marks, mut y) = (String::new(), TOP);
        for (name, values) in &self.rows {
            let top = y;
            for (value, colour) in values.iter().zip(COLOURS) {
                let Some(value) = *value else { continue };
                let length = PLOT * value / longest;
                marks += &rectangle(LEFT, y + 1.0, length, ROW - 2.0, colour);
                marks += &text(LEFT + length + 6.0, y + ROW / 2.0, "", &number(value));
                y += ROW;
            }
            marks += &label((top + y) / 2.0, name);
            y += ROW / 2.0;
        }
        (marks, y - ROW)
    }
}

fn label(y: f64, name: &str) -> String {
    text(LEFT - 10.0, y, "text-anchor=\"end\"", name)
}

/// Text whose middle is at the height `y`.
fn text(x: f64, y: f64, attributes: &str, words: &str) -> String {
    let words = words.replace('&', "&amp;").replace('<', "&lt;");
    format!(
        "<text x=\"{x:.1}\" y=\"{:.1}\" {attributes}>{words}</text>\n",
        y + 4.0
    )
}

fn rectangle(x: f64, y: f64, width: f64, height: f64, colour: &str) -> String {
    format!(
        "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" fill=\"{colour}\"/>\n"
    )
}
