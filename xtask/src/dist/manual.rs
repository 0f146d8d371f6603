//! The man page, made from the binary's own help so that the two cannot differ.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use super::VERSION;
use crate::shell;

/// The help indents what an option means further than this, and the option itself no further.
const MAX_ITEM_INDENT: usize = 6;

pub fn page(sfl: &Path) -> Result<String> {
    let help = |command: Option<&str>| shell::output(Command::new(sfl).args(command).arg("--help"));
    let general = help(None)?;
    let mut page = format!(".TH SFL 1 \"\" \"sfl {VERSION}\" \"User Commands\"\n");
    page += ".SH NAME\nsfl \\- a static analyser for Prolog\n.SH DESCRIPTION\n";
    page += &roff(&general);
    let listed = general
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1);
    let listed = listed
        .take_while(|line| !line.is_empty())
        .filter(|it| indent(it) == 2);
    let commands = Vec::from_iter(listed.filter_map(|line| line.split_whitespace().next()));
    ensure!(commands.contains(&"check"), "the help lists no commands");
    for command in commands.into_iter().filter(|&name| name != "help") {
        page += &format!(".SH SFL {}\n", command.to_uppercase());
        page += &roff(&help(Some(command))?);
    }
    Ok(page)
}

fn indent(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

fn roff(help: &str) -> String {
    let mut roff = String::new();
    for line in help.lines().filter(|line| !line.trim().is_empty()) {
        let text = line.trim().replace('\\', "\\e").replace('-', "\\-");
        let (item, meaning) = text.split_once("  ").unwrap_or((&text, ""));
        roff += &match indent(line) {
            0 if text.ends_with(':') => format!(".SS {}\n", text.trim_end_matches(':')),
            0 => format!(".PP\n\\&{text}\n"),
            1..=MAX_ITEM_INDENT if meaning.is_empty() => format!(".TP\n\\fB{item}\\fR\n"),
            1..=MAX_ITEM_INDENT => format!(".TP\n\\fB{item}\\fR\n\\&{}\n", meaning.trim()),
            _ => format!("\\&{text}\n.br\n"),
        };
    }
    roff
}

#[cfg(test)]
mod tests {
    #[test]
    fn options_become_tagged_paragraphs() {
        let help = "Options:\n  -j, --jobs <N>  Threads\n      --stats\n          .5 more\n";
        let expected = ".SS Options\n.TP\n\\fB\\-j, \\-\\-jobs <N>\\fR\n\\&Threads\n\
            .TP\n\\fB\\-\\-stats\\fR\n\\&.5 more\n.br\n";
        assert_eq!(super::roff(help), expected);
    }
}
