//! A Python wheel that holds the binary as a script, and no Python.

use std::env::consts::{ARCH, OS};
use std::fmt::Write as _;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, bail};
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use sha2::{Digest, Sha256};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::{LICENCES, Member, VERSION, binary_name, manual};
use crate::shell;

pub fn build(sfl: &Path, out: &Path) -> Result<PathBuf> {
    let binary = fs::read(sfl)?;
    let (stem, tag) = (
        format!("sfl_analyzer-{VERSION}"),
        format!("py3-none-{}", platform(&binary)?),
    );
    let metadata = format!(
        "Metadata-Version: 2.1\nName: sfl-analyzer\nVersion: {VERSION}\n\
         Summary: A static analyser and language server for Prolog\nLicense: {}\n",
        env!("CARGO_PKG_LICENSE")
    );
    let wheel =
        format!("Wheel-Version: 1.0\nGenerator: xtask\nRoot-Is-Purelib: false\nTag: {tag}\n");
    let mut members = vec![
        Member::program(format!("{stem}.data/scripts/{}", binary_name()), binary),
        Member::file(
            format!("{stem}.data/data/share/man/man1/sfl.1"),
            manual::page(sfl)?,
        ),
        Member::file(format!("{stem}.dist-info/METADATA"), metadata),
        Member::file(format!("{stem}.dist-info/WHEEL"), wheel),
    ];
    for name in LICENCES {
        let text = fs::read(shell::root().join(name))?;
        members.push(Member::file(format!("{stem}.dist-info/{name}"), text));
    }
    let mut record = String::new();
    for Member { path, bytes, .. } in &members {
        let digest = URL_SAFE_NO_PAD.encode(Sha256::digest(bytes));
        writeln!(record, "{path},sha256={digest},{}", bytes.len())?;
    }
    let own = format!("{stem}.dist-info/RECORD");
    members.push(Member::file(&own, format!("{record}{own},,\n")));

    let path = out.join(format!("{stem}-{tag}.whl"));
    let mut zip = ZipWriter::new(File::create(&path)?);
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Deflated);
    for member in members {
        zip.start_file(member.path, options.unix_permissions(member.mode))?;
        zip.write_all(&member.bytes)?;
    }
    zip.finish()?;
    Ok(path)
}

/// Installs it into a new virtual environment in `folder`, and gives the binary there.
pub fn install(wheel: &Path, folder: &Path) -> Result<PathBuf> {
    let (python, scripts) = if cfg!(windows) {
        ("python", "Scripts")
    } else {
        ("python3", "bin")
    };
    let python = shell::tool(python, "install Python with venv, to try the wheel")?;
    let environment = folder.join("environment");
    shell::output(Command::new(python).args(["-m", "venv"]).arg(&environment))?;
    let mut pip = Command::new(environment.join(scripts).join("pip"));
    pip.args(["install", "--no-index", "--disable-pip-version-check"]);
    shell::output(pip.arg(wheel).current_dir(folder))?;
    Ok(environment.join(scripts).join(binary_name()))
}

/// The tag of the systems on which `binary`, which is built for this one, runs.
fn platform(binary: &[u8]) -> Result<String> {
    Ok(match (OS, ARCH) {
        ("linux", _) => match newest_glibc(binary) {
            Some(minor) => format!("manylinux_2_{minor}_{ARCH}"),
            None => format!("linux_{ARCH}"),
        },
        ("macos", "aarch64") => "macosx_11_0_arm64".into(),
        ("macos", "x86_64") => "macosx_10_12_x86_64".into(),
        ("windows", "x86_64") => "win_amd64".into(),
        ("windows", "aarch64") => "win_arm64".into(),
        _ => bail!("no wheel tag is known for {OS} on {ARCH}"),
    })
}

/// The highest N of the symbol versions `GLIBC_2.N` that `binary` asks for.
fn newest_glibc(binary: &[u8]) -> Option<u32> {
    let strings = binary.split(|&byte| byte == 0);
    let versions =
        strings.filter_map(|string| str::from_utf8(string.strip_prefix(b"GLIBC_2.")?).ok());
    versions
        .filter_map(|rest| rest.split('.').next()?.parse().ok())
        .max()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_newest_symbol_version_decides() {
        let strings = b"\0GLIBC_2.2.5\0GLIBC_2.34\0GLIBC_2.9\0GLIBC_PRIVATE\0";
        assert_eq!(super::newest_glibc(strings), Some(34));
        assert_eq!(super::newest_glibc(b"static"), None);
    }
}
