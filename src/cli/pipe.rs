//! `seqmail reply --send`.

use std::process::ExitCode;

use crate::config::Config;

pub fn run(_raw: &[u8], _config: &Config) -> anyhow::Result<ExitCode> {
    anyhow::bail!("not built yet")
}
