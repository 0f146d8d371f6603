//! The archive: the binary, its completions and its man page, and the editors' set-ups.

use std::env::consts::{ARCH, OS};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;

use super::{LICENCES, Member, VERSION, binary_name, manual};
use crate::shell;

/// Each shell, with the name under which it looks for the script.
const COMPLETIONS: [(&str, &str); 5] = [
    ("bash", "sfl.bash"),
    ("zsh", "_sfl"),
    ("fish", "sfl.fish"),
    ("elvish", "sfl.elv"),
    ("powershell", "_sfl.ps1"),
];

fn stem() -> String {
    format!("sfl-{VERSION}-{ARCH}-{OS}")
}

pub fn build(sfl: &Path, out: &Path) -> Result<PathBuf> {
    let shipped = |path: &str| fs::read(shell::root().join("sfl-analyzer").join(path));
    let mut members = vec![
        Member::program(binary_name(), fs::read(sfl)?),
        Member::file("man/sfl.1", manual::page(sfl)?),
        Member::program("editors/pre-commit", shipped("editors/pre-commit")?),
    ];
    for (shell, file) in COMPLETIONS {
        let script = shell::output(Command::new(sfl).args(["completions", shell]))?;
        members.push(Member::file(format!("completions/{file}"), script));
    }
    for path in ["editors/neovim.lua", "editors/emacs.el"]
        .into_iter()
        .chain(LICENCES)
    {
        members.push(Member::file(path, shipped(path)?));
    }

    let path = out.join(format!("{}.tar.gz", stem()));
    let mut tar = tar::Builder::new(GzEncoder::new(File::create(&path)?, Compression::default()));
    for member in members {
        let mut header = tar::Header::new_gnu();
        header.set_metadata_in_mode(&sfl.metadata()?, tar::HeaderMode::Deterministic);
        header.set_size(member.bytes.len() as u64);
        header.set_mode(member.mode);
        let name = format!("{}/{}", stem(), member.path);
        tar.append_data(&mut header, name, &member.bytes[..])?;
    }
    tar.into_inner()?.finish()?;
    Ok(path)
}

/// Gives the archive's own folder.
pub fn unpack(archive: &Path, folder: &Path) -> Result<PathBuf> {
    tar::Archive::new(GzDecoder::new(File::open(archive)?)).unpack(folder)?;
    Ok(folder.join(stem()))
}
