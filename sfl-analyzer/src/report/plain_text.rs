//! The manual's Markdown as plain text. It has paragraphs, code, and tables.

/// Each paragraph is one line, and so is each row of a table. Indented code stays as it is.
pub(super) fn plain_text(markdown: &str) -> String {
    let blocks = markdown.trim_end().split("\n\n").map(|block| {
        if block.starts_with("    ") {
            block.to_owned()
        } else if block.starts_with('|') {
            table(block)
        } else {
            without_marks(
                &block
                    .replace("\n- ", "\r- ")
                    .replace('\n', " ")
                    .replace('\r', "\n"),
            )
        }
    });
    Vec::from_iter(blocks).join("\n\n")
}

/// Each cell comes after the heading of its column.
fn table(block: &str) -> String {
    let mut rows = block.lines().map(|row| {
        let inner = row.trim_start_matches('|').trim_end_matches('|');
        let cells = inner
            .split(" |")
            .map(|cell| without_marks(cell.trim()).replace("\\|", "|"));
        Vec::from_iter(cells)
    });
    let headings = rows.next().unwrap_or_default();
    let lines = rows.skip(1).map(|cells| {
        let filled = headings
            .iter()
            .zip(cells)
            .filter(|(_, cell)| !cell.is_empty());
        Vec::from_iter(filled.map(|(heading, cell)| format!("{heading}: {cell}"))).join("; ")
    });
    Vec::from_iter(lines).join("\n")
}

/// Drops the stars around bold text, and the back quotes around code. Code that could be taken for
/// a part of the sentence gets plain quotes.
fn without_marks(text: &str) -> String {
    let is_name = |code: &str| code.ends_with(char::is_alphanumeric) && !code.contains(' ');
    let parts = text.split('`').enumerate().map(|(at, part)| match at % 2 {
        0 => part.replace("**", ""),
        _ if is_name(part) => part.to_owned(),
        _ => format!("\"{part}\""),
    });
    parts.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paragraphs_code_and_tables_lose_their_marks() {
        let markdown = "**Not** `2**N`,\nbut:\n\n    X = `a`.\n\n\
                        | a | b | c |\n| --- | --- | --- |\n| `[H\\|T]` | | z |\n\n- one\n- two\n";
        let text = "Not 2**N, but:\n\n    X = `a`.\n\na: \"[H|T]\"; c: z\n\n- one\n- two";
        assert_eq!(plain_text(markdown), text);
    }
}
