//! `cargo xtask snapshot`.

use anyhow::{Result, bail};

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: &Args) -> Result<()> {
    bail!("`snapshot` is not written yet")
}
