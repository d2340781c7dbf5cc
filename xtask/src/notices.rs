//! The notices that our dependencies' licences require, made from `Cargo.lock` by cargo-about.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

const TOOL_VERSION: &str = "0.9.3";

/// Fails on a licence that `assets/notices/about.toml` does not allow. Returns the file.
pub fn generate(target_folder: &Path, targets: &[&str]) -> Result<PathBuf> {
    let (tools, path) =
        (target_folder.join("tools"), target_folder.join("THIRD-PARTY-NOTICES.txt"));
    // Cargo does nothing if it is there. Unoptimised, it builds in a third of the time.
    let mut install = Command::new(env!("CARGO"));
    install.args(["install", "cargo-about", "--locked", "--debug", "--features", "cli"]);
    install.env("CARGO_PROFILE_DEV_DEBUG", "false");
    crate::run(install.args(["--version", TOOL_VERSION, "--root"]).arg(&tools))?;

    crate::run(Command::new(env!("CARGO")).args(["fetch", "--locked"]))?;
    let mut about = Command::new(tools.join("bin/cargo-about"));
    about.args(["generate", "--frozen", "--fail", "--config", "assets/notices/about.toml"]);
    about.args(targets.iter().flat_map(|target| ["--target", target]));
    crate::run(about.arg("--output-file").arg(&path).arg("assets/notices/template.hbs"))
        .context("a dependency's licence is unknown, or not on the allowed list")?;
    Ok(path)
}
