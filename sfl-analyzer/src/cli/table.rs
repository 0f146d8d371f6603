//! Rows of text in aligned columns.

use std::io::{self, Write};

/// Writes `rows`. The first `text_columns` are aligned left, and the others right.
pub(super) fn write(
    out: &mut dyn Write,
    rows: &[Vec<String>],
    text_columns: usize,
) -> io::Result<()> {
    let width = |column: usize| {
        let cells = rows.iter().filter_map(|row| row.get(column));
        cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let widths: Vec<_> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    for row in rows {
        let mut line = String::new();
        for (column, (cell, width)) in row.iter().zip(&widths).enumerate() {
            let padding = " ".repeat(width - cell.chars().count());
            if column < text_columns {
                line.extend([cell, &padding, "  "]);
            } else {
                line.extend([&padding, cell, "  "]);
            }
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}
